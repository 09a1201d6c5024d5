/* Composing a scenario. */
#include "engine/scenario.h"

#include "base/names.h"
#include "base/number.h"
#include "base/units.h"
#include "bus/settings.h"
#include "scenario/file.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

static bool keep(char **slot, const char *text, sgc_error *error)
{
    return !text || sgc_replace_text(slot, text, error);
}

sgc_scenario *sgc_scenario_new(const char *name, sgc_error *error)
{
    sgc_scenario *scenario = sgc_allocate(1, sizeof *scenario, error);
    if (scenario && keep(&scenario->name, name, error))
        return scenario;
    free(scenario);
    return NULL;
}

/* Takes the model over, also when it fails. */
static bool add_member(sgc_scenario *scenario, const char *name, sgc_model *model, const char *place, sgc_error *error)
{
    if (!model || !sgc_grow(&scenario->members, scenario->member_count, sizeof *scenario->members, error)) {
        sgc_model_free(model);
        return false;
    }
    sgc_member *added = &scenario->members[scenario->member_count++];
    added->model = model;
    return keep(&added->name, name, error) && keep(&added->place, place, error);
}

static bool add_action(sgc_scenario *scenario, sgc_action action, const char *key, const char *value, const char *place,
                       sgc_error *error)
{
    if (!sgc_grow(&scenario->actions, scenario->action_count, sizeof action, error))
        return false;
    sgc_action *added = &scenario->actions[scenario->action_count++];
    *added = (sgc_action){.kind = action.kind, .time = action.time, .member = action.member};
    return keep(&added->key, key, error) && keep(&added->value, value, error) && keep(&added->place, place, error);
}

static bool add_statement(sgc_statement **list, size_t *count, const char *text, const char *place, sgc_error *error)
{
    if (!sgc_grow(list, *count, sizeof **list, error))
        return false;
    sgc_statement *added = &(*list)[(*count)++];
    return keep(&added->text, text, error) && keep(&added->place, place, error);
}

bool sgc_scenario_keep_frame(sgc_scenario *scenario, sgc_sent_frame frame, const char *place, sgc_error *error)
{
    if (!sgc_grow(&scenario->frames, scenario->frame_count, sizeof frame, error))
        return false;
    sgc_sent_frame *added = &scenario->frames[scenario->frame_count++];
    *added = frame;
    added->place = NULL;
    return keep(&added->place, place, error);
}

sgc_scenario *sgc_scenario_load(const char *name, sgc_error *error)
{
    if (sgc_names_a_scenario_file(name))
        return sgc_scenario_read(name, error);
    sgc_scenario *scenario = sgc_scenario_new(name, error);
    if (scenario && add_member(scenario, "", sgc_model_new(name, SGC_FIXED, error), NULL, error))
        return scenario;
    sgc_scenario_free(scenario);
    return NULL;
}

static bool copy_into(sgc_scenario *copy, const sgc_scenario *from, sgc_error *error)
{
    copy->scale = from->scale;
    copy->bit_rate = from->bit_rate;
    copy->duration = from->duration;
    copy->rate = from->rate;
    bool copied = keep(&copy->title, from->title, error) && keep(&copy->loop, from->loop, error) &&
                  keep(&copy->feed, from->feed, error) && keep(&copy->feed_place, from->feed_place, error) &&
                  keep(&copy->hints, from->hints, error) && keep(&copy->replay, from->replay, error);
    for (size_t i = 0; copied && i < from->frame_count; i++)
        copied = sgc_scenario_keep_frame(copy, from->frames[i], from->frames[i].place, error);
    for (size_t i = 0; copied && i < from->member_count; i++) {
        const sgc_member *each = &from->members[i];
        copied = add_member(copy, each->name, sgc_model_as_noted(each->model, SGC_FIXED, error), each->place, error) &&
                 sgc_member_copy_for_bus(&copy->members[i], each, error);
    }
    for (size_t i = 0; copied && i < from->action_count; i++) {
        const sgc_action *each = &from->actions[i];
        copied = add_action(copy, *each, each->key, each->value, each->place, error);
    }
    for (size_t i = 0; copied && i < from->probe_count; i++)
        copied = add_statement(&copy->probes, &copy->probe_count, from->probes[i].text, from->probes[i].place, error);
    for (size_t i = 0; copied && i < from->expectation_count; i++)
        copied = add_statement(&copy->expectations, &copy->expectation_count, from->expectations[i].text,
                               from->expectations[i].place, error);
    return copied;
}

sgc_scenario *sgc_scenario_as_noted(const sgc_scenario *scenario, sgc_error *error)
{
    sgc_scenario *copy = sgc_scenario_new(scenario->name, error);
    if (copy && copy_into(copy, scenario, error))
        return copy;
    sgc_scenario_free(copy);
    return NULL;
}

bool sgc_scenario_apply(sgc_scenario *scenario, sgc_error *error)
{
    for (const sgc_member *each = scenario->members; each != scenario->members + scenario->member_count; each++)
        if (!sgc_model_apply(each->model, error))
            return SGC_FAIL_AT_PLACE(error, each->place);
    return true;
}

sgc_scenario *sgc_scenario_copy(const sgc_scenario *scenario, sgc_error *error)
{
    sgc_scenario *copy = sgc_scenario_as_noted(scenario, error);
    if (copy && sgc_scenario_apply(copy, error))
        return copy;
    sgc_scenario_free(copy);
    return NULL;
}

bool sgc_scenario_repeat(sgc_scenario *scenario, size_t count, sgc_error *error)
{
    size_t action_count = scenario->action_count;
    bool repeated = keep(&scenario->members[0].name, "copy1", error);
    for (size_t i = 1; repeated && i < count; i++) {
        char name[32];
        snprintf(name, sizeof name, "copy%zu", i + 1);
        repeated =
            add_member(scenario, name, sgc_model_as_noted(scenario->members[0].model, SGC_FIXED, error), NULL, error) &&
            sgc_member_copy_for_bus(&scenario->members[i], scenario->members, error);
        for (size_t k = 0; repeated && k < action_count; k++) {
            sgc_action action = scenario->actions[k];
            action.member = i;
            repeated = add_action(scenario, action, action.key, action.value, action.place, error);
        }
    }
    return repeated;
}

static void free_statements(sgc_statement *list, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        free(list[i].text);
        free(list[i].place);
    }
    free(list);
}

void sgc_scenario_free(sgc_scenario *scenario)
{
    if (!scenario)
        return;
    for (size_t i = 0; i < scenario->member_count; i++) {
        free(scenario->members[i].name);
        free(scenario->members[i].place);
        free(scenario->members[i].bus_writes);
        free(scenario->members[i].eeprom);
        sgc_model_free(scenario->members[i].model);
    }
    for (size_t i = 0; i < scenario->action_count; i++) {
        free(scenario->actions[i].key);
        free(scenario->actions[i].value);
        free(scenario->actions[i].place);
    }
    for (size_t i = 0; i < scenario->frame_count; i++)
        free(scenario->frames[i].place);
    free_statements(scenario->probes, scenario->probe_count);
    free_statements(scenario->expectations, scenario->expectation_count);
    free(scenario->members);
    free(scenario->actions);
    free(scenario->name);
    free(scenario->title);
    free(scenario->loop);
    free(scenario->feed);
    free(scenario->feed_place);
    free(scenario->hints);
    free(scenario->replay);
    free(scenario->frames);
    sgc_texts_clear(&scenario->warnings);
    free(scenario);
}

const char *sgc_scenario_name(const sgc_scenario *scenario)
{
    return scenario->name;
}

const char *sgc_scenario_note(const sgc_scenario *scenario, size_t index)
{
    return index < scenario->warnings.count ? scenario->warnings.items[index] : NULL;
}

sgc_model *sgc_scenario_model(const sgc_scenario *scenario, sgc_variant variant, sgc_error *error)
{
    if (scenario->member_count == 1)
        return sgc_model_twin(scenario->members[0].model, variant, error);
    sgc_error_set(error, "%s holds %zu models, and this takes one", scenario->name, scenario->member_count);
    return NULL;
}

/* The text with the reader's folder before the path that starts at `path`. The caller frees it. */
static char *with_folder(const sgc_scenario *scenario, const char *text, const char *path, sgc_error *error)
{
    if (!scenario->folder || !path || !*path || *path == '/' || (*path == '-' && (!path[1] || path[1] == '#')))
        return sgc_copy_text(text, error);
    return sgc_format_text(error, "%.*s%s%s", (int)(path - text), text, scenario->folder, path);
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
    bool added =
        located && add_member(scenario, name, sgc_model_new(located, SGC_FIXED, error), scenario->place, error);
    free(located);
    return added;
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
    if (sgc_scenario_is_lone(scenario) && !scenario->members[0].model->descriptor->objects &&
        !sgc_model_set_rate(scenario->members[0].model, hz, error))
        return false;
    if (hz.num == 0)
        return SGC_FAIL(error, "a rate must be above 0");
    scenario->rate = hz;
    return true;
}

/* An action on an input, whose text may name a recording. */
static bool act_on_input(sgc_scenario *scenario, sgc_action action, const char *port, const char *text,
                         sgc_error *error)
{
    sgc_point point;
    const char *key, *at = strchr(text, '@');
    if (!sgc_scenario_member(scenario, port, &action.member, &key, error) ||
        !sgc_member_point(scenario, action.member, key, &point, error))
        return false;
    if (!point.drivable)
        return SGC_FAIL(error, "%s is %s, not an input", port,
                        point.kind == SGC_POINT_OUTPUT ? "an output" : "read-only");
    char *located = with_folder(scenario, text, at ? at + 1 : NULL, error);
    const sgc_action *before =
        action.kind == SGC_ACT_DRIVE && action.time.num == 0 ? sgc_scenario_driver(scenario, &point) : NULL;
    bool acted = located != NULL;
    if (acted && before) {
        sgc_action *replaced = &scenario->actions[before - scenario->actions];
        free(replaced->place);
        replaced->place = NULL;
        acted = keep(&replaced->value, located, error) && keep(&replaced->place, scenario->place, error);
    } else if (acted) {
        acted = add_action(scenario, action, key, located, scenario->place, error);
    }
    free(located);
    return acted;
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
    return fits && add_action(scenario, action, key, value, scenario->place, error);
}

bool sgc_scenario_fault(sgc_scenario *scenario, const char *time, const char *port, const char *fault, sgc_error *error)
{
    sgc_action action = {.kind = SGC_ACT_FAULT};
    return sgc_parse_exact(time, "s", &action.time, error) && act_on_input(scenario, action, port, fault, error);
}

bool sgc_scenario_probe(sgc_scenario *scenario, const char *point, sgc_error *error)
{
    sgc_point found;
    return sgc_scenario_probed_point(scenario, point, &found, error) &&
           add_statement(&scenario->probes, &scenario->probe_count, point, scenario->place, error);
}

bool sgc_scenario_keep_expectation(sgc_scenario *scenario, const char *text, sgc_error *error)
{
    return add_statement(&scenario->expectations, &scenario->expectation_count, text, scenario->place, error);
}

bool sgc_scenario_feed(sgc_scenario *scenario, const char *path, sgc_error *error)
{
    char *located = with_folder(scenario, path, path, error);
    free(scenario->feed_place);
    scenario->feed_place = NULL;
    bool kept = located && keep(&scenario->feed, located, error) && keep(&scenario->feed_place, scenario->place, error);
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
    return sgc_replace_text(&scenario->hints, hints, error);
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
