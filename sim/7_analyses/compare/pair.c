/* Opening the two sides, and giving them their settings and a clock. */
#include "7_analyses/compare/pair.h"

#include "1_base/names.h"
#include "1_base/units.h"
#include "5_scenarios/file/file.h"
#include "5_scenarios/nodes/settings.h"
#include "7_analyses/firmware/model.h"

#include <stdlib.h>
#include <string.h>

const char *sgc_side_name(const sgc_pair_side *side)
{
    return side->capture ? sgc_capture_describe(side->capture)->name : side->scenario->name;
}

static sgc_model *pending_model(const sgc_pair_side *side)
{
    return side->scenario->members[0].model;
}

bool sgc_side_steps(const sgc_pair_side *side)
{
    const sgc_model *model = side->model;
    return model && !sgc_is_continuous(model) && !sgc_is_device(model);
}

char *sgc_split_assignment(const char *text, const char **value, sgc_error *error)
{
    char *key = sgc_copy_text(text + strspn(text, " \t"), error), *sign = key ? strchr(key, '=') : NULL;
    if (sign)
        *sign = '\0';
    *value = sign ? sgc_trim(sign + 1) : NULL;
    return key ? sgc_trim(key) : NULL;
}

static bool open_side(sgc_pair_side *side, const char *name, const sgc_compare_options *options, sgc_error *error)
{
    if (sgc_names_a_capture(name))
        return (side->capture = sgc_capture_open(name, options->hints, error)) != NULL;
    side->scenario = sgc_scenario_load(name, error);
    return side->scenario != NULL;
}

/* Until its settings are all given, such a side is the whole scenario. */
static bool is_chain(const sgc_pair_side *side)
{
    return side->scenario && sgc_has_ending(side->scenario->name, SGC_SCENARIO_ENDING) &&
           !sgc_scenario_is_lone(side->scenario);
}

static bool take_firmware(sgc_pair_side *side, sgc_notes *notes, sgc_error *error)
{
    sgc_scenario *whole = side->scenario;
    if (!sgc_has_firmware_part(whole))
        return SGC_FAIL(error,
                        "%s: a side is a model, a capture or the blocks of a scenario, and this has none; save the "
                        "scenario's trace with `sgc_trace_open`",
                        whole->name);
    side->scenario = sgc_scenario_new(whole->name, error);
    bool taken =
        side->scenario &&
        sgc_scenario_keep_member(side->scenario, "", sgc_scenario_firmware_model(whole, notes, error), NULL, error);
    sgc_scenario_free(whole);
    return taken;
}

static bool prepare_side(sgc_pair_side *side, const sgc_compare_options *options, sgc_notes *notes, sgc_error *error)
{
    if (side->capture)
        return true;
    for (size_t i = 0; sgc_scenario_note(side->scenario, i); i++)
        sgc_note(notes, "%s", sgc_scenario_note(side->scenario, i));
    return (!is_chain(side) || take_firmware(side, notes, error)) &&
           (!options->hints || sgc_scenario_set_hints(side->scenario, options->hints, error)) &&
           (options->scale == 0 || sgc_scenario_set_scale(side->scenario, options->scale, error)) &&
           (!options->input || sgc_scenario_feed(side->scenario, options->input, error)) &&
           (!options->duration || sgc_scenario_set_duration(side->scenario, options->duration, error) ||
            SGC_FAIL_AT(error, "`duration`"));
}

static bool is_dcf_for(const sgc_pair_side *side, const char *key)
{
    return !side->capture && !is_chain(side) && sgc_member_profile(side->scenario->members) &&
           sgc_same_name(key, "dcf");
}

/* If not, the error says so, with a likely name. */
static bool has_setting(const sgc_pair_side *side, const char *key, sgc_error *error)
{
    if (side->capture)
        return sgc_capture_takes(side->capture, key, error);
    size_t index = 0;
    if (is_chain(side) && !sgc_scenario_member(side->scenario, key, &index, &key, error))
        return SGC_FAIL_AT(error, "%s", sgc_side_name(side));
    const sgc_model *model = side->scenario->members[index].model;
    const sgc_model_info *info = sgc_model_describe(model);
    return is_dcf_for(side, key) ||
           sgc_find_name(SGC_NAMES(info->settings, info->setting_count), "setting", key, &index, error) ||
           (sgc_is_device(model) && model->descriptor->device.objects->takes(model, key, error)) ||
           SGC_FAIL_AT(error, "%s", sgc_side_name(side));
}

static bool set_side(sgc_pair_side *side, const char *key, const char *value, sgc_error *error)
{
    side->differs_from_file = is_chain(side);
    if (is_chain(side) || is_dcf_for(side, key))
        return sgc_scenario_set(side->scenario, key, value, error);
    return side->capture ? sgc_capture_set_node(side->capture, value, error)
                         : sgc_model_set(pending_model(side), key, value, error);
}

static bool set(sgc_pair *pair, const char *key, const char *value, sgc_error *error)
{
    static const char *const letters[] = {"aA", "bB"};
    bool addressed = key[0] && strchr("aAbB", key[0]) && key[1] == '.', taken = false;
    const char *name = addressed ? key + 2 : key;
    sgc_error refusals = {""};
    for (size_t i = 0; i < 2; i++) {
        if (addressed && !strchr(letters[i], key[0]))
            continue;
        if (!has_setting(&pair->sides[i], name, error))
            sgc_error_append(&refusals, "%s%s", *refusals.message ? "\n  " : "", error->message);
        else if (!(taken = set_side(&pair->sides[i], name, value, error)))
            return false;
    }
    return taken || SGC_FAIL(error, "%s", refusals.message);
}

static bool give_setting(sgc_pair *pair, const char *text, sgc_error *error)
{
    const char *value;
    char *key = sgc_split_assignment(text, &value, error);
    bool given = key && (value ? set(pair, key, value, error) : SGC_FAIL(error, "`settings` %s: write KEY=VALUE", key));
    free(key);
    return given;
}

static bool power_on(sgc_pair_side *side, sgc_error *error)
{
    if (side->capture)
        return true;
    sgc_model *model = sgc_scenario_model(side->scenario, SGC_FIXED, error);
    sgc_model_free(side->model);
    side->model = model;
    return model && (!model->descriptor->behaviour.check || model->descriptor->behaviour.check(model, error) ||
                     SGC_FAIL_AT(error, "%s", sgc_side_name(side)));
}

/* How much a side's own clock means: most if it is fixed, and little for a user's code, which may not state it. */
static int rank_of(const sgc_pair_side *side)
{
    if (!sgc_side_steps(side))
        return side->model != NULL;
    const sgc_descriptor *descriptor = side->model->descriptor;
    if (descriptor->period_setting || descriptor->kind == SGC_KIND_DEVICE)
        return 5;
    if (descriptor->kind == SGC_KIND_PLANT)
        return 2;
    return descriptor->kind == SGC_KIND_PROGRAM ? 3 : 4;
}

/* The sides run tick for tick. One whose clock is fixed keeps it, and refuses only a rate that was asked for. */
static bool set_clock(sgc_pair_side *side, sgc_ratio rate, bool asked, sgc_error *error)
{
    if (side->capture)
        return true;
    bool fixed = !sgc_model_set_rate(pending_model(side), rate, error);
    if (fixed && sgc_side_steps(side))
        return !asked || SGC_FAIL_AT(error, "`rate`");
    side->scenario->rate = rate;
    return power_on(side, error);
}

static bool set_clocks(sgc_pair *pair, const char *asked, sgc_error *error)
{
    pair->lead = rank_of(&pair->sides[1]) > rank_of(&pair->sides[0]);
    const sgc_model *lead = pair->sides[pair->lead].model;
    pair->rate = lead ? sgc_model_rate(lead) : (sgc_ratio){0, 1};
    if (!lead && !asked && (sgc_capture_is_log(pair->sides[0].capture) || sgc_capture_is_log(pair->sides[1].capture))) {
        pair->rate = (sgc_ratio){1000, 1};
        sgc_note(&pair->notes, "A log has no clock, so a tick is 1 ms; `rate` gives another.");
    }
    if (asked && !(sgc_parse_exact(asked, "Hz", &pair->rate, error) &&
                   (pair->rate.num > 0 || SGC_FAIL(error, "a rate must be above 0"))))
        return SGC_FAIL_AT(error, "`rate`");
    return set_clock(&pair->sides[0], pair->rate, asked, error) && set_clock(&pair->sides[1], pair->rate, asked, error);
}

bool sgc_pair_open(sgc_pair *pair, const sgc_compare_options *options, sgc_error *error)
{
    bool open = open_side(&pair->sides[0], options->sides[0], options, error) &&
                open_side(&pair->sides[1], options->sides[1], options, error) &&
                (!options->dcf || set(pair, "dcf", options->dcf, error));
    for (size_t i = 0; open && i < options->setting_count; i++)
        open = give_setting(pair, options->settings[i], error);
    for (size_t i = 0; open && i < 2; i++)
        open = prepare_side(&pair->sides[i], options, &pair->notes, error);
    return open && power_on(&pair->sides[0], error) && power_on(&pair->sides[1], error) &&
           set_clocks(pair, options->rate, error) && sgc_pair_connect(pair, options, error);
}

void sgc_pair_clear(sgc_pair *pair)
{
    for (size_t i = 0; i < 2; i++) {
        sgc_model_free(pair->sides[i].model);
        sgc_scenario_free(pair->sides[i].scenario);
        sgc_capture_close(pair->sides[i].capture);
        sgc_texts_clear(&pair->sides[i].names);
    }
    sgc_notes_clear(&pair->notes);
}
