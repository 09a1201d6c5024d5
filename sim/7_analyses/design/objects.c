#include "7_analyses/design/objects.h"

#include "1_base/error.h"
#include "1_base/names.h"
#include "1_base/number.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

typedef struct {
    const char *name;
    int32_t value;
} fixed_object;

/* A block's setting NAME is the object PREFIX.NAME.CHANNEL, unless the device is bound to its default. */
typedef struct {
    const char *device, *block, *prefix;
    const char *bound[2];
    const char *period_ms; /* the object that clocks a block without a period of its own */
    fixed_object first, last;
    const char *left_to_do;
} home;

/* Its enable resets the AIO22's PID, so it comes first. */
#define AIO22(name)                                                                                                    \
    {                                                                                                                  \
        name, "pid_standard", "pid", {"derivative", "track_shift"}, NULL, {"pid.enable", 1}, {"release", 1}, NULL      \
    }

static const home homes[] = {
    AIO22("aio22u"),
    AIO22("aio22i"),
    {"ax022401", "iir3", "ai.filter", {"rounding"}, "ai.filter.constant", {NULL, 0}, {"ai.filter", 3}, NULL},
    {"ax022401",
     "pid_percent",
     "pid",
     {"derivative", "track_shift"},
     NULL,
     {NULL, 0},
     {NULL, 0},
     "The PID still needs its target, its feedback and an output that reads it, as in "
     "examples/scenarios/valve_windup.ini."},
};

typedef struct {
    const home *home;
    int64_t channel;
    sgc_placement *placement;
} placing;

static bool find_home(const char *block, const char *where, placing *self, sgc_error *error)
{
    char device[64];
    size_t length = strcspn(where, ".");
    snprintf(device, sizeof device, "%.*s", (int)length, where);
    self->channel = 1;
    if (where[length] && !sgc_parse_integer(where + length + 1, 1, 2, &self->channel, error))
        return SGC_FAIL_AT(error, "the channel");
    for (size_t i = 0; i < SGC_COUNT(homes); i++) {
        self->home = &homes[i];
        if (sgc_same_name(homes[i].device, device) && strcmp(homes[i].block, block) == 0)
            return true;
    }
    sgc_error_set(error, "no object of %s takes the settings of %s; there are", device, block);
    for (size_t i = 0; i < SGC_COUNT(homes); i++)
        sgc_error_append(error, "%s %s in %s", i ? "," : "", homes[i].block, homes[i].device);
    return false;
}

static void put(placing *self, const char *prefix, const char *name, int32_t value)
{
    sgc_placement *to = self->placement;
    snprintf(to->objects[to->count].name, sizeof to->objects->name, "%s%s%s.%d", prefix, *name ? "." : "", name,
             (int)self->channel);
    to->objects[to->count++].value = value;
}

static void put_fixed(placing *self, fixed_object object)
{
    if (object.name)
        put(self, object.name, "", object.value);
}

static bool put_period(placing *self, double hz, sgc_error *error)
{
    double ms = 1000 / hz, whole = fmin(fmax(round(ms), 1), 1000);
    if (fabs(ms - whole) > 1e-6 * whole)
        return SGC_FAIL(error, "%s filters every 1 to 1000 whole ms, not at %s Hz; try `rate_hz` 1000/%s",
                        self->home->device, SGC_NUMBER(hz), SGC_NUMBER(whole));
    put(self, self->home->period_ms, "", (int32_t)whole);
    return true;
}

static bool put_setting(placing *self, const sgc_setting *setting, const char *text, sgc_error *error)
{
    /* No object holds it: both devices keep the sum of errors, which shows only when a gain changes. */
    if (strcmp(setting->name, "retune") == 0)
        return true;
    for (size_t i = 0; i < SGC_COUNT(self->home->bound); i++)
        if (self->home->bound[i] && strcmp(self->home->bound[i], setting->name) == 0)
            return strcmp(text, setting->initial) == 0 ||
                   SGC_FAIL(error, "%s always has %s=%s, not %s", self->home->device, setting->name, setting->initial,
                            text);
    int64_t value = 0;
    if (setting->kind == SGC_CHOICE)
        while (strcmp(setting->choices[value], text) != 0)
            value++;
    else if (!sgc_parse_integer(text, INT32_MIN, INT32_MAX, &value, error))
        return false;
    put(self, self->home->prefix, setting->name, (int32_t)value);
    return true;
}

static bool is_accepted(const sgc_placement *placement, sgc_error *error)
{
    sgc_model *device = sgc_model_new(placement->device, SGC_FIXED, error);
    bool accepted = device != NULL;
    for (size_t i = 0; accepted && i < placement->count; i++)
        accepted = sgc_model_set(device, placement->objects[i].name,
                                 sgc_format_number(placement->objects[i].value, 10).text, error);
    accepted = accepted && sgc_model_apply(device, error);
    sgc_model_free(device);
    return accepted;
}

bool sgc_place_block(const sgc_model *block, double rate_hz, const char *where, sgc_placement *placement,
                     sgc_error *error)
{
    const sgc_model_info *info = sgc_model_describe(block);
    placing self = {.placement = placement};
    if (!find_home(info->name, where, &self, error))
        return false;
    *placement = (sgc_placement){.device = self.home->device, .left_to_do = self.home->left_to_do};
    put_fixed(&self, self.home->first);
    bool placed = !self.home->period_ms || put_period(&self, rate_hz, error);
    for (size_t i = 0; placed && i < info->setting_count; i++)
        placed = put_setting(&self, &info->settings[i], sgc_model_setting(block, i), error);
    put_fixed(&self, self.home->last);
    return placed && is_accepted(placement, error);
}

sgc_model *sgc_design_model(const sgc_design *design, sgc_error *error)
{
    const sgc_design_request *request = &design->request;
    sgc_model *model = sgc_model_new(request->block, SGC_FIXED, error);
    bool ready = model && (!request->rounding || sgc_model_set(model, "rounding", request->rounding, error));
    for (size_t i = 0; ready && i < design->set_count; i++)
        ready = sgc_model_set(model, design->set[i].name, sgc_format_number(design->set[i].value, 10).text, error);
    if (ready && sgc_model_apply(model, error))
        return model;
    sgc_model_free(model);
    return NULL;
}
