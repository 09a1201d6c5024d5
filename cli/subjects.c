#include "subjects.h"

#include "notes.h"
#include "subject_labels.h"
#include "values.h"

#include "1_base/error.h"
#include "1_base/names.h"
#include "4_models/model/descriptor.h"
#include "5_scenarios/graph/files.h"
#include "5_scenarios/nodes/settings.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

const option each_set_option = {"--set", "KEY=VALUE", "for each subject that has the setting; a.KEY to f.KEY for one",
                                REPEATS};
const option vary_values_option = {"--vary", "KEY=A,B,C", "one subject at up to six values of a setting", 0};

bool blame_subject(const subject_list *list, size_t index, sgc_error *error)
{
    if (list->overlaid)
        sgc_error_locate(error, "%s", list->each[index].label);
    return false;
}

void print_subject_note(const subject_list *list, size_t index, const char *note)
{
    char labelled[sizeof list->each->label + 2 * sizeof(sgc_error)];
    snprintf(labelled, sizeof labelled, "%s: %s", list->each[index].label, note);
    print_note(list->overlaid ? labelled : note);
}

static bool list_operands(const arguments *given, subject_list *list, sgc_error *error)
{
    if (given->operand_count > MOST_SUBJECTS)
        return SGC_FAIL(error, "\"%s\" is a seventh subject, and a figure holds six", given->operands[MOST_SUBJECTS]);
    for (; list->count < given->operand_count; list->count++)
        list->each[list->count].operand = given->operands[list->count];
    return true;
}

static bool list_values(const arguments *given, const char *text, subject_list *list, sgc_error *error)
{
    if (given->operand_count > 1)
        return SGC_FAIL(error, "--vary takes one subject, and \"%s\" is a second; name each, with --set a.KEY=VALUE",
                        given->operands[1]);
    const given_option pair = {&vary_values_option, text};
    const char *values;
    list->varied_text = split_pair(&pair, &list->varied_key, &values, error);
    if (!list->varied_text)
        return false;
    for (char *item = list->varied_text + (values - list->varied_text), *next; item; item = next) {
        next = strchr(item, ',');
        if (next)
            *next++ = '\0';
        const char *value = sgc_trim(item);
        if (!*value)
            return SGC_FAIL(error, "--vary %s: value %zu is empty", text, list->count + 1);
        if (list->count == MOST_SUBJECTS)
            return SGC_FAIL(error, "--vary %s: \"%s\" is a seventh value, and a figure holds six; sweep takes more",
                            list->varied_key, value);
        list->each[list->count++] = (listed_subject){.operand = given->operands[0], .value = value};
    }
    return true;
}

static bool has_device(const sgc_scenario *scenario)
{
    for (size_t i = 0; i < scenario->member_count; i++)
        if (sgc_member_profile(&scenario->members[i]))
            return true;
    return false;
}

/* If not, the error says so, with a likely name. */
static bool has_setting(const sgc_scenario *scenario, const char *key, sgc_error *error)
{
    size_t index;
    if (!sgc_scenario_member(scenario, key, &index, &key, error))
        return false;
    const sgc_member *member = &scenario->members[index];
    const sgc_model_info *info = sgc_model_describe(member->model);
    if (sgc_find_name(SGC_NAMES(info->settings, info->setting_count), "setting", key, &index, error))
        return true;
    if (!sgc_is_device(member->model))
        return sgc_same_name(key, "rate");
    return (sgc_member_profile(member) && (sgc_same_name(key, "dcf") || sgc_same_name(key, "node"))) ||
           member->model->descriptor->device.objects->takes(member->model, key, error);
}

static bool is_pair(const option *which)
{
    return which == &set_option || which == &in_option;
}

/* Whether an option that is addressed to no subject concerns this one. If not, the error says why. */
static bool concerns(const sgc_scenario *scenario, const given_option *given, sgc_error *error)
{
    if (given->option == &dcf_option)
        return has_device(scenario) || SGC_FAIL(error, "--dcf is for a CANopen device");
    if (!is_pair(given->option) || !strchr(given->value, '='))
        return true;
    const char *key, *value;
    sgc_point point;
    char *copy = split_pair(given, &key, &value, error);
    bool has = copy && (given->option == &set_option ? has_setting(scenario, key, error)
                                                     : sgc_scenario_point(scenario, key, &point, error));
    free(copy);
    return has;
}

static bool has_model_named(const subject_list *list, const char *name)
{
    for (size_t i = 0; i < list->count; i++) {
        const sgc_scenario *scenario = list->each[i].scenario;
        if (scenario &&
            sgc_name_index(SGC_NAMES(scenario->members, scenario->member_count), name) < scenario->member_count)
            return true;
    }
    return false;
}

/* The operand that "b.KEY=VALUE" addresses, or -1. Where it cannot mean one of several, a model may have that name. */
static int addressee(const subject_list *list, size_t operand_count, const given_option *given)
{
    const char letter[] = {(char)tolower((unsigned char)given->value[0]), '\0'};
    int index = *letter - 'a';
    if (!is_pair(given->option) || index < 0 || index >= MOST_SUBJECTS || given->value[1] != '.')
        return -1;
    if (operand_count == 1)
        return index == 0 && !has_model_named(list, letter) ? 0 : -1;
    return (size_t)index < operand_count || !has_model_named(list, letter) ? index : -1;
}

/* Before the labels are known. */
static bool blame_operand(const arguments *given, size_t index, sgc_error *error)
{
    if (given->operand_count > 1)
        sgc_error_locate(error, "subject %c", (int)('a' + index));
    return false;
}

static bool share_option(subject_list *list, const arguments *given, given_option shared, option_use *use,
                         sgc_error *error)
{
    bool several = given->operand_count > 1;
    int only = addressee(list, given->operand_count, &shared);
    if (only >= (int)given->operand_count)
        return SGC_FAIL(error, "%s %s: there is no subject %c, as %zu are given", shared.option->name, shared.value,
                        shared.value[0], given->operand_count);
    use->text = shared.value += only < 0 ? 0 : 2;
    sgc_error refusals = {""};
    for (size_t i = 0; i < list->count; i++) {
        sgc_scenario *scenario = list->each[i].scenario;
        if (several && only >= 0 && (size_t)only != i)
            continue;
        bool fits = scenario ? !several || only >= 0 || concerns(scenario, &shared, error)
                             : !(is_pair(shared.option) || shared.option == &dcf_option) ||
                                   SGC_FAIL(error, "a recording takes no %s", shared.option->name);
        if (!fits)
            sgc_error_append(&refusals, "%s%s: %s", *refusals.message ? "\n  " : "", list->each[i].operand,
                             error->message);
        else if (scenario && !apply_subject_option(scenario, &shared, error))
            return blame_operand(given, i, error);
        use->takers |= (unsigned)fits << i;
    }
    return use->takers || SGC_FAIL(error, "%s", refusals.message);
}

static bool share_options(subject_list *list, const arguments *given, option_use *uses, sgc_error *error)
{
    for (size_t i = 0; i < given->option_count; i++) {
        given_option shared = given->options[i];
        if (shared.option == &each_set_option)
            shared.option = &set_option;
        if (!share_option(list, given, shared, &uses[i], error))
            return false;
    }
    return true;
}

static bool load(subject_list *list, bool (*is_recording)(const char *), sgc_error *error)
{
    for (listed_subject *each = list->each; each != list->each + list->count; each++) {
        if (is_recording && is_recording(each->operand)) {
            if (each->value)
                return SGC_FAIL(error, "--vary: %s is a recording, and has no settings", each->operand);
            continue;
        }
        each->scenario = sgc_scenario_load(each->operand, error);
        /* An option may take the place of a file that the scenario names, so the guard is told before and after. */
        if (!each->scenario || !sgc_scenario_guard_files(each->scenario, error))
            return false;
    }
    return true;
}

/* A varied value comes after every --set. */
static bool finish(const subject_list *list, size_t index, sgc_error *error)
{
    const listed_subject *subject = &list->each[index];
    if (subject->value && !sgc_scenario_set(subject->scenario, list->varied_key, subject->value, error))
        return SGC_FAIL_AT(error, "--vary %s=%.200s", list->varied_key, subject->value);
    if (!sgc_scenario_guard_files(subject->scenario, error))
        return false;
    for (size_t i = 0; sgc_scenario_note(subject->scenario, i); i++)
        print_subject_note(list, index, sgc_scenario_note(subject->scenario, i));
    return true;
}

bool open_subject_list(const arguments *given, bool (*is_recording)(const char *operand), subject_list *list,
                       sgc_error *error)
{
    const char *varied = option_value(given, &vary_values_option);
    *list = (subject_list){.overlaid = varied || given->operand_count > 1};
    option_use *uses = sgc_allocate(given->option_count, sizeof *uses, error);
    bool opened = uses && (varied ? list_values(given, varied, list, error) : list_operands(given, list, error)) &&
                  load(list, is_recording, error) && share_options(list, given, uses, error);
    if (opened)
        label_subjects(list, given, uses);
    free(uses);
    for (size_t i = 0; opened && i < list->count; i++)
        opened = !list->each[i].scenario || finish(list, i, error);
    return opened;
}

void close_subject_list(subject_list *list)
{
    for (size_t i = 0; i < list->count; i++)
        sgc_scenario_free(list->each[i].scenario);
    free(list->varied_text);
}
