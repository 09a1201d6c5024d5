#include "7_analyses/verify/paths.h"

#include "1_base/error.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_AXES = 3, LONGEST_SETTINGS = 256 };

/* Every combination of one choice from each axis is checked. "|" parts the choices, and a space the settings of one.
 * KEY<VALUE drives a point.
 */
typedef struct {
    const char *device, *from, *to;
    const char *axes[MOST_AXES];
} signal_path;

#define AIO22_FILTERS "filter.1=0|filter.1=1|filter.1=2|filter.1=3|filter.1=4|filter.1=5|filter.1=6"
#define AIO22U_RANGES "range.1=1|range.1=2"
#define RM_AVERAGES "average.1=1|average.1=8"
#define RM_CURRENTS "range.1=0-20mA|range.1=4-20mA"
#define RM_VOLTAGES "range.1=0-10V|range.1=bipolar"
#define RM_THERMOCOUPLES "range.1=B|range.1=E|range.1=J|range.1=K|range.1=N|range.1=R|range.1=S|range.1=T"
#define AX_FILTERS                                                                                                     \
    "ai.filter.1=none|ai.filter.1=moving ai.filter.constant.1=8|ai.filter.1=repeating ai.filter.constant.1=8|"         \
    "ai.filter.1=third_order"

static const signal_path paths[] = {
    {"aio22u", "in1", "6401.1", {AIO22U_RANGES, AIO22_FILTERS}},
    {"aio22u", "6411.1", "out1", {AIO22U_RANGES}},
    {"aio22i", "in1", "6401.1", {AIO22_FILTERS}},
    {"aio22i", "6411.1", "out1", {NULL}},
    {"ai08dp", "in1", "6401.1", {"range.1=0|range.1=1"}},
    {"canai8",
     "in1",
     "6401.1",
     {"firmware=canopen|firmware=generic",
      "range.1=0-10V|range.1=bipolar|range.1=0-20mA|range.1=4-20mA|range.1=temperature", "average=0|average=5"}},
    {"rm221", "in1", "6401.1", {RM_CURRENTS, RM_AVERAGES}},
    {"rm221", "in1", "6401.1", {"slot.1=rm221-1", RM_VOLTAGES, RM_AVERAGES}},
    {"rm222", "in1", "6401.1", {RM_CURRENTS, RM_AVERAGES}},
    {"rm222", "in1", "6401.1", {"slot.1=rm222-1", "range.1=0-10V", RM_AVERAGES}},
    {"rm224-0", "in1", "6401.1", {RM_THERMOCOUPLES, RM_AVERAGES}},
    {"rm224-1", "in1", "6401.1", {"range.1=pt100|" RM_THERMOCOUPLES, RM_AVERAGES}},
    {"rm231", "6411.1", "out1", {"out_range.1=0-20mA|out_range.1=4-20mA|out_range.1=0-10V", "6411.1<5000"}},
    {"rm231", "6411.1", "out1", {"slot.1=rm231-2", "out_range.1=bipolar"}},
    {"rm200", "in1", "6401.1", {"slot.1=rm221-0 slot.2=rm231-0"}},
    {"rm200", "6411.1", "out1", {"slot.1=rm221-0 slot.2=rm231-0"}},
    {"ax022401", "in1", "7100.1", {"ai.range.1=0|ai.range.1=1|ai.range.1=2|ai.range.1=3", AX_FILTERS}},
    {"ax022401", "in1", "7100.1", {"ai.type.1=current", "ai.range.1=0|ai.range.1=1", AX_FILTERS}},
    {"ax022401", "in1", "7100.1", {"ai.type.1=resistance|ai.mains.1=0|ai.mains.1=2|ai.mains.1=3"}},
    {"ax022401", "in1", "7130.1", {NULL}},
    {"ax022401",
     "in1",
     "out1",
     {"ao.type.1=current|ao.type.1=voltage|ao.type.1=pwm", "ao.ramp_up.1=0 ao.ramp_down.1=0"}},
};

typedef struct {
    const signal_path *path;
    sgc_path_visitor *visit;
    void *context;
} visitor;

static bool apply_settings(sgc_scenario *scenario, const char *settings, sgc_error *error)
{
    char words[LONGEST_SETTINGS], *rest;
    snprintf(words, sizeof words, "%s", settings);
    for (char *key = strtok_r(words, " ", &rest); key; key = strtok_r(NULL, " ", &rest)) {
        char *mark = key + strcspn(key, "=<");
        bool drives = *mark == '<';
        *mark = '\0';
        if (!(drives ? sgc_scenario_drive : sgc_scenario_set)(scenario, key, mark + 1, error))
            return false;
    }
    return true;
}

/* Each of the settings has a space before it. */
static bool visit_settings(const visitor *self, const char *settings, sgc_error *error)
{
    const signal_path *path = self->path;
    sgc_scenario *scenario = sgc_scenario_load(path->device, error);
    char *name = path->from
                     ? sgc_format_text(error, "%s to %s%s%s", path->from, path->to, *settings ? "," : "", settings)
                     : sgc_copy_text("defaults", error);
    bool visited = scenario && name && apply_settings(scenario, settings, error) &&
                   self->visit(self->context, scenario, path->from, path->to, name, error);
    if (!visited && name)
        sgc_error_locate(error, "%s (%s)", path->device, name);
    free(name);
    sgc_scenario_free(scenario);
    return visited;
}

static bool visit_axis(const visitor *self, size_t axis, const char *settings, sgc_error *error)
{
    if (axis == MOST_AXES || !self->path->axes[axis])
        return visit_settings(self, settings, error);
    for (const char *choice = self->path->axes[axis]; *choice; choice += *choice == '|') {
        char more[LONGEST_SETTINGS];
        size_t length = strcspn(choice, "|");
        snprintf(more, sizeof more, "%s %.*s", settings, (int)length, choice);
        if (!visit_axis(self, axis + 1, more, error))
            return false;
        choice += length;
    }
    return true;
}

bool sgc_visit_paths(const char *device, sgc_path_visitor *visit, void *context, sgc_error *error)
{
    bool listed = false;
    for (const signal_path *path = paths; path != paths + SGC_COUNT(paths); path++) {
        if (strcmp(path->device, device) != 0)
            continue;
        listed = true;
        if (!visit_axis(&(visitor){path, visit, context}, 0, "", error))
            return false;
    }
    return listed || visit_settings(&(visitor){&(signal_path){.device = device}, visit, context}, "", error);
}
