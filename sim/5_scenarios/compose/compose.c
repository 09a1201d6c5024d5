/* Composing a scenario from texts. */
#include "5_scenarios/compose/compose.h"

#include "1_base/names.h"
#include "1_base/number.h"
#include "1_base/units.h"
#include "2_files/frames/log_hints.h"
#include "5_scenarios/graph/action.h"
#include "5_scenarios/nodes/settings.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

static bool keep_place(char **slot, const sgc_scenario *scenario, sgc_error *error)
{
    free(*slot);
    *slot = NULL;
    return !scenario->place || sgc_replace_text(slot, scenario->place, error);
}

/* The text with the reader's folder before the path that starts at `path`. The caller frees it. */
static char *with_folder(const sgc_scenario *scenario, const char *text, const char *path, sgc_error *error)
{
    if (!scenario->folder || !path || !*path || *path == '/' || (*path == '-' && (!path[1] || path[1] == '#')))
        return sgc_copy_text(text, error);
    return sgc_format_text(error, "%.*s%s%s", (int)(path - text), text, scenario->folder, path);
}

/* A wire may have named a model before it was added. */
static bool settle_problems(sgc_scenario *scenario, sgc_error *error)
{
    for (size_t i = 0; i < scenario->action_count; i++)
        if (scenario->actions[i].problem && !sgc_action_parse(scenario, &scenario->actions[i], error))
            return false;
    return true;
}

bool sgc_scenario_add(sgc_scenario *scenario, const char *name, const char *type, sgc_error *error)
{
    if (!strspn(name, LETTERS) || name[strspn(name, LETTERS "0123456789_")] || strlen(name) > 64)
        return SGC_FAIL(error, "\"%.200s\": a model's name is a letter and then up to 63 letters, digits or \"_\"",
                        name);
    if (sgc_scenario_is_lone(scenario))
        return SGC_FAIL(error, "%s was opened alone, and takes no other model", scenario->name);
    if (sgc_name_index(SGC_NAMES(scenario->members, scenario->member_count), name) < scenario->member_count)
        return SGC_FAIL(error, "there is a model \"%s\" already", name);
    if (scenario->member_count == SGC_MOST_MODELS)
        return SGC_FAIL(error, "a scenario holds at most %d models", SGC_MOST_MODELS);
    char *located = with_folder(scenario, type, strchr(type, '.') ? type : NULL, error);
    bool added = located && sgc_scenario_keep_member(scenario, name, sgc_model_new(located, SGC_FIXED, error),
                                                     scenario->place, error);
    free(located);
    return added && settle_problems(scenario, error);
}

static const sgc_setting *setting_of(const sgc_model *model, const char *key)
{
    const sgc_model_info *info = sgc_model_describe(model);
    size_t index = sgc_name_index(SGC_NAMES(info->settings, info->setting_count), key);
    return index < info->setting_count ? &info->settings[index] : NULL;
}

bool sgc_scenario_set(sgc_scenario *scenario, const char *key, const char *value, sgc_error *error)
{
    size_t member;
    sgc_ratio hz;
    if (!sgc_scenario_member(scenario, key, &member, &key, error))
        return false;
    sgc_model *model = scenario->members[member].model;
    const sgc_setting *setting = setting_of(model, key);
    if (!setting && sgc_same_name(key, "dcf"))
        return sgc_scenario_apply_dcf(scenario, scenario->members[member].name, value, error);
    sgc_next for_bus =
        setting ? SGC_END : sgc_member_set_for_bus(scenario, &scenario->members[member], key, value, error);
    if (for_bus != SGC_END)
        return for_bus == SGC_MORE;
    if (!setting && sgc_same_name(key, "rate"))
        return sgc_parse_exact(value, "Hz", &hz, error) && sgc_model_set_rate(model, hz, error);
    char *located = with_folder(scenario, value, setting && setting->kind == SGC_PATH ? value : NULL, error);
    bool set = located && sgc_model_set(model, key, located, error);
    free(located);
    return set;
}

bool sgc_scenario_set_rate(sgc_scenario *scenario, const char *rate, sgc_error *error)
{
    sgc_ratio hz;
    if (!sgc_parse_exact(rate, "Hz", &hz, error))
        return false;
    if (sgc_scenario_is_lone(scenario) && !sgc_is_device(scenario->members[0].model) &&
        !sgc_model_set_rate(scenario->members[0].model, hz, error))
        return false;
    if (hz.num == 0)
        return SGC_FAIL(error, "a rate must be above 0");
    scenario->rate = hz;
    return true;
}

/* Takes the action over. What drives a point from the start takes the place of what did. */
static bool add_action(sgc_scenario *scenario, sgc_action *action, const char *key, sgc_error *error)
{
    bool added = action->value && sgc_replace_text(&action->key, key, error) &&
                 keep_place(&action->place, scenario, error) &&
                 (action->kind == SGC_ACT_SET || sgc_action_parse(scenario, action, error));
    bool from_start = added && action->kind == SGC_ACT_DRIVE && action->time.num == 0;
    const sgc_action *before = from_start ? sgc_scenario_driver(scenario, &action->point) : NULL;
    if (before) {
        sgc_action replaced = *before;
        scenario->actions[before - scenario->actions] = *action;
        *action = replaced;
    } else {
        added = added && sgc_scenario_keep_action(scenario, action, error);
    }
    sgc_action_clear(action);
    return added;
}

/* An action on an input, whose text may name a recording. */
static bool act_on_input(sgc_scenario *scenario, sgc_action action, const char *port, const char *text,
                         sgc_error *error)
{
    const char *key, *at = strchr(text, '@');
    if (!sgc_scenario_member(scenario, port, &action.member, &key, error) ||
        !sgc_member_point(scenario, action.member, key, &action.point, error))
        return false;
    if (!action.point.drivable)
        return SGC_FAIL(error, "%s is %s, not an input", port,
                        action.point.kind == SGC_POINT_OUTPUT ? "an output" : "read-only");
    action.on_point = true;
    action.value = with_folder(scenario, text, at ? at + 1 : NULL, error);
    return add_action(scenario, &action, key, error);
}

bool sgc_scenario_drive(sgc_scenario *scenario, const char *port, const char *source, sgc_error *error)
{
    return act_on_input(scenario, (sgc_action){.kind = SGC_ACT_DRIVE, .time = {0, 1}}, port, source, error);
}

/* An object's constant is a number, perhaps with a unit, or a word. Its source is a waveform, a file or a wire. */
static bool is_drive(const sgc_scenario *scenario, const char *key, const char *value)
{
    sgc_point point;
    sgc_error unused;
    double number;
    if (!sgc_scenario_point(scenario, key, &point, &unused) || point.kind != SGC_POINT_OBJECT)
        return sgc_scenario_point(scenario, key, &point, &unused);
    return strpbrk(value, "(@*") || (!sgc_scan_number(value, &number) && strchr(value, '.'));
}

bool sgc_scenario_assign(sgc_scenario *scenario, const char *key, const char *value, sgc_error *error)
{
    return (is_drive(scenario, key, value) ? sgc_scenario_drive : sgc_scenario_set)(scenario, key, value, error);
}

bool sgc_scenario_change(sgc_scenario *scenario, const char *time, const char *key, const char *value, sgc_error *error)
{
    sgc_action action = {.kind = is_drive(scenario, key, value) ? SGC_ACT_DRIVE : SGC_ACT_SET};
    if (!sgc_parse_exact(time, "s", &action.time, error))
        return false;
    if (action.kind == SGC_ACT_DRIVE)
        return act_on_input(scenario, action, key, value, error);
    if (!sgc_scenario_member(scenario, key, &action.member, &key, error))
        return false;
    /* A model of the same type tells now whether the name and the range are right. */
    sgc_model *trial = sgc_model_of(scenario->members[action.member].model->descriptor, SGC_FIXED, error);
    if (trial)
        trial->running = true;
    bool fits = trial && sgc_model_set(trial, key, value, error);
    sgc_model_free(trial);
    if (!fits)
        return false;
    sgc_error no_point;
    action.on_point = sgc_member_point(scenario, action.member, key, &action.point, &no_point);
    action.value = sgc_copy_text(value, error);
    return add_action(scenario, &action, key, error);
}

bool sgc_scenario_fault(sgc_scenario *scenario, const char *time, const char *port, const char *fault, sgc_error *error)
{
    sgc_action action = {.kind = SGC_ACT_FAULT};
    return sgc_parse_exact(time, "s", &action.time, error) && act_on_input(scenario, action, port, fault, error);
}

bool sgc_scenario_probe(sgc_scenario *scenario, const char *point, sgc_error *error)
{
    sgc_point found;
    return sgc_scenario_probed_point(scenario, point, &found, error) && sgc_scenario_keep_probe(scenario, point, error);
}

bool sgc_scenario_feed(sgc_scenario *scenario, const char *path, sgc_error *error)
{
    char *located = with_folder(scenario, path, path, error);
    bool kept = located && sgc_replace_text(&scenario->feed, located, error) &&
                keep_place(&scenario->feed_place, scenario, error);
    free(located);
    return kept;
}

bool sgc_scenario_set_scale(sgc_scenario *scenario, double scale, sgc_error *error)
{
    if (scale == 0 || !isfinite(scale))
        return SGC_FAIL(error, "a scale must be a number other than 0");
    scenario->scale = scale;
    return true;
}

bool sgc_scenario_set_hints(sgc_scenario *scenario, const char *hints, sgc_error *error)
{
    char *sorted = sgc_log_hints_first(hints, error);
    bool kept = sorted && sgc_replace_text(&scenario->hints, sorted, error);
    free(sorted);
    return kept;
}

bool sgc_scenario_set_duration(sgc_scenario *scenario, const char *duration, sgc_error *error)
{
    sgc_ratio seconds;
    if (!sgc_parse_exact(duration, "s", &seconds, error))
        return false;
    if (seconds.num == 0)
        return SGC_FAIL(error, "a duration must be above 0");
    scenario->duration = seconds;
    return true;
}
