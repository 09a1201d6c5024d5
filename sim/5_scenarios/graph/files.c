#include "5_scenarios/graph/files.h"

#include "1_base/guard.h"
#include "4_models/model/descriptor.h"
#include "5_scenarios/graph/scenario.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Of @FILE or @FILE#COLUMN. */
static bool visit_recording(const char *source, sgc_file_visitor visit, sgc_error *error)
{
    const char *name = source + 1, *column = access(name, F_OK) == 0 ? NULL : strrchr(name, '#');
    char *path = sgc_format_text(error, "%.*s", (int)(column ? (size_t)(column - name) : strlen(name)), name);
    bool visited = path && visit(path, error);
    free(path);
    return visited;
}

static bool visit_recordings(const sgc_sum *sum, sgc_file_visitor visit, sgc_error *error)
{
    for (size_t i = 0; i < sum->count; i++)
        if (sgc_is_recording(&sum->each[i]) && !visit_recording(sum->each[i].source, visit, error))
            return false;
    return true;
}

static bool visit_settings(const sgc_model *model, sgc_file_visitor visit, sgc_error *error)
{
    const sgc_model_info *info = sgc_model_describe(model);
    for (size_t i = 0; i < info->setting_count; i++) {
        const char *path = model->pending[i].text;
        if (info->settings[i].kind == SGC_PATH && path && !visit(path, error))
            return false;
    }
    return true;
}

bool sgc_scenario_visit_files(const sgc_scenario *scenario, sgc_file_visitor visit, sgc_error *error)
{
    bool visited = !scenario->feed || visit(scenario->feed, error);
    for (size_t i = 0; visited && i < scenario->action_count; i++)
        visited = visit_recordings(&scenario->actions[i].sum, visit, error);
    for (size_t i = 0; visited && i < scenario->member_count; i++)
        visited = visit_settings(scenario->members[i].model, visit, error);
    return visited;
}

static bool guard_input(const char *path, sgc_error *error)
{
    return !*path || strcmp(path, "-") == 0 || sgc_guard_path(path, SGC_FILE_READ, error);
}

bool sgc_scenario_guard_files(const sgc_scenario *scenario, sgc_error *error)
{
    for (size_t i = 0; i < scenario->member_count; i++)
        if (scenario->members[i].eeprom && !sgc_guard_path(scenario->members[i].eeprom, SGC_FILE_UPDATED, error))
            return false;
    return (!scenario->replay || guard_input(scenario->replay, error)) &&
           sgc_scenario_visit_files(scenario, guard_input, error);
}

static bool can_be_read_again(const char *path, sgc_error *error)
{
    (void)error;
    struct stat status;
    return strcmp(path, "-") != 0 && (stat(path, &status) != 0 || S_ISREG(status.st_mode));
}

bool sgc_scenario_is_repeatable(const sgc_scenario *scenario)
{
    sgc_error unused;
    for (size_t i = 0; i < scenario->member_count; i++)
        if (scenario->members[i].eeprom)
            return false;
    return (!scenario->replay || can_be_read_again(scenario->replay, &unused)) &&
           sgc_scenario_visit_files(scenario, can_be_read_again, &unused);
}
