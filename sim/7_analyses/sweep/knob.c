#include "7_analyses/sweep/knob.h"

#include "1_base/names.h"
#include "1_base/number.h"
#include "1_base/ratio.h"
#include "1_base/units.h"
#include "4_models/circuit/netlist.h"
#include "7_analyses/sweep/control.h"

#include <sigchain/sweep.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define BETWEEN_COEFFICIENTS " \t\r\n,;[]"

static const sgc_value *value_of(const sgc_model *model, const char *name, const sgc_setting **setting)
{
    const sgc_model_info *info = sgc_model_describe(model);
    size_t index = sgc_name_index(SGC_NAMES(info->settings, info->setting_count), name);
    if (index == info->setting_count)
        return NULL;
    *setting = &info->settings[index];
    return model->pending[index].text ? &model->pending[index] : &model->values[index];
}

/* The setting that names the netlist whose values this one replaces, or NULL. */
static const sgc_value *netlist_of(const sgc_model *model, const char *name)
{
    static const char of_device[] = "circuit_param";
    const sgc_setting *setting;
    char file[64] = "file";
    if (strncasecmp(name, of_device, sizeof of_device - 1) == 0)
        snprintf(file, sizeof file, "circuit%s", name + sizeof of_device - 1);
    else if (!sgc_same_name(name, "param"))
        return NULL;
    const sgc_value *value = value_of(model, file, &setting);
    return value && setting->kind == SGC_PATH ? value : NULL;
}

static bool is_piece(const sgc_knob *knob)
{
    return knob->kind == SGC_KNOB_PART || knob->kind == SGC_KNOB_COEFFICIENT;
}

static bool overlap(const sgc_knob *a, const sgc_knob *b)
{
    if (strcmp(a->identity, b->identity) != 0)
        return false;
    if (!is_piece(a) || !is_piece(b))
        return true;
    return a->kind == SGC_KNOB_PART ? sgc_same_name(a->part, b->part) : a->place == b->place;
}

/* `part` may be NULL. */
static bool append(sgc_knobs *knobs, sgc_knob knob, const char *key, const char *part, sgc_error *error)
{
    if (knobs->count == SGC_SWEEP_MOST_AXES)
        return SGC_FAIL(error, "a sweep varies at most %d values", SGC_SWEEP_MOST_AXES);
    if (!sgc_grow(&knobs->each, knobs->count, sizeof knob, error))
        return false;
    sgc_knob *added = &knobs->each[knobs->count++];
    *added = knob;
    added->key = sgc_copy_text(key, error);
    added->name = sgc_format_text(error, "%s%s%s", key, part ? ":" : "", part ? part : "");
    if (!added->key || !added->name)
        return false;
    added->part = part ? added->name + strlen(key) + 1 : NULL;
    for (const sgc_knob *other = knobs->each; other != added; other++)
        if (overlap(other, added))
            return SGC_FAIL(error, "%.200s is varied already, as %.200s", added->name, other->name);
    return true;
}

/* "R*" takes the elements of one level: R1, but neither X1.R1 nor a parameter. */
static bool matches(const sgc_named_value *value, const char *pattern)
{
    size_t length = strlen(pattern);
    if (!length || pattern[length - 1] != '*')
        return sgc_same_name(value->name, pattern);
    return value->kind && strncasecmp(value->name, pattern, length - 1) == 0 && !strchr(value->name + length - 1, '.');
}

static const char *unit_of_element(char kind)
{
    static const char kinds[] = "RLCVI";
    static const char *const units[] = {"ohm", "H", "F", "V", "A"};
    return kind && strchr(kinds, kind) ? units[strchr(kinds, kind) - kinds] : "";
}

static bool add_matching(sgc_knobs *knobs, sgc_knob knob, const char *key, const char *pattern,
                         const sgc_named_values *values, sgc_error *error)
{
    sgc_names names = SGC_NAMES(values->each, values->count);
    size_t before = knobs->count, unused;
    bool several = strchr(pattern, '*') != NULL;
    for (size_t i = 0; i < values->count && (several || knobs->count == before); i++) {
        if (!matches(&values->each[i], pattern))
            continue;
        /* A parameter of the same name is what an override reaches. */
        knob.nominal = values->each[sgc_name_index(names, values->each[i].name)].value;
        knob.unit = unit_of_element(values->each[i].kind);
        if (!append(knobs, knob, key, values->each[i].name, error))
            return false;
    }
    return knobs->count > before || sgc_find_name(names, "part or parameter", pattern, &unused, error);
}

static bool add_parts(sgc_knobs *knobs, sgc_knob knob, const char *key, const char *pattern, const char *file,
                      sgc_error *error)
{
    if (!*file)
        return SGC_FAIL(error, "no netlist is set, so there are no parts");
    sgc_named_values values;
    knob.kind = SGC_KNOB_PART;
    bool added =
        sgc_netlist_values(file, knob.whole, &values, error) && add_matching(knobs, knob, key, pattern, &values, error);
    sgc_named_values_clear(&values);
    return added;
}

/* The number at a place of a list, or the text's end. */
static const char *coefficient_at(const char *text, size_t place)
{
    text += strspn(text, BETWEEN_COEFFICIENTS);
    for (; place && *text; place--) {
        text += strcspn(text, BETWEEN_COEFFICIENTS);
        text += strspn(text, BETWEEN_COEFFICIENTS);
    }
    return text;
}

static bool add_coefficient(sgc_knobs *knobs, sgc_knob knob, const char *key, const char *part, sgc_error *error)
{
    int64_t ordinal;
    if (!sgc_parse_integer(part, 1, INT32_MAX, &ordinal, error))
        return SGC_FAIL_AT(error, "the numbers of %s are counted from 1", key);
    knob.kind = SGC_KNOB_COEFFICIENT;
    knob.place = (size_t)ordinal - 1;
    if (!sgc_scan_number(coefficient_at(knob.whole, knob.place), &knob.nominal))
        return SGC_FAIL(error, "%s is \"%.200s\", which has no number in place %s", key, knob.whole, part);
    return append(knobs, knob, key, part, error);
}

/* A device whose settings conflict until a point resolves them has no nominal values. */
static double object_at_power_on(const sgc_model *model, uint32_t handle)
{
    sgc_error unused;
    sgc_model *twin = sgc_model_twin(model, SGC_FIXED, &unused);
    double value = twin ? twin->descriptor->device.objects->read(twin, handle) : NAN;
    sgc_model_free(twin);
    return value;
}

static bool describe_point(sgc_knob *knob, const sgc_scenario *scenario, const sgc_point *point, sgc_error *error)
{
    if (!point->drivable)
        return SGC_FAIL(error, "it is %s", point->kind == SGC_POINT_OUTPUT ? "an output" : "read-only");
    const sgc_action *driver = sgc_scenario_driver(scenario, point);
    snprintf(knob->identity, sizeof knob->identity, "%zu %d %lu", point->member, (int)point->kind,
             (unsigned long)point->index);
    knob->kind = driver || point->kind == SGC_POINT_INPUT ? SGC_KNOB_INPUT : SGC_KNOB_SETTING;
    knob->unit = point->port.unit;
    knob->integer = point->port.integer;
    if (knob->kind == SGC_KNOB_SETTING)
        knob->nominal = object_at_power_on(scenario->members[point->member].model, point->index);
    else if (!driver || !sgc_parse_quantity(driver->value, knob->unit, &knob->nominal, error))
        knob->nominal = NAN;
    return true;
}

/* What is not a setting of the model: its clock, an input or an object. */
static bool describe_other(sgc_knob *knob, const sgc_scenario *scenario, size_t member, const char *name,
                           sgc_error *error)
{
    const sgc_model *model = scenario->members[member].model;
    const sgc_model_info *info = sgc_model_describe(model);
    const sgc_objects *objects = model->descriptor->device.objects;
    sgc_point point;
    size_t unused;
    if (sgc_same_name(name, "rate")) {
        snprintf(knob->identity, sizeof knob->identity, "%zu rate", member);
        knob->unit = "Hz";
        knob->nominal = model->pending_rate.num ? sgc_ratio_value(model->pending_rate) : NAN;
        return true;
    }
    if (sgc_member_point(scenario, member, name, &point, error))
        return describe_point(knob, scenario, &point, error);
    if (!objects)
        return sgc_find_name(SGC_NAMES(info->settings, info->setting_count), "setting", name, &unused, error);
    knob->numeric = false;
    return objects->takes(model, name, error);
}

static bool add(sgc_knobs *knobs, const sgc_scenario *scenario, const char *key, const char *part, sgc_error *error)
{
    size_t member;
    const char *name;
    if (!sgc_scenario_member(scenario, key, &member, &name, error))
        return false;
    const sgc_model *model = scenario->members[member].model;
    const sgc_setting *setting = NULL;
    const sgc_value *value = value_of(model, name, &setting);
    sgc_knob knob = {.unit = value ? setting->unit : "", .numeric = true, .nominal = NAN};
    snprintf(knob.identity, sizeof knob.identity, "%zu %s", member, value ? setting->name : name);
    if (!value && !describe_other(&knob, scenario, member, name, error))
        return false;
    if (part && !(value && (setting->kind == SGC_TEXT || setting->kind == SGC_INTEGER_LIST)))
        return SGC_FAIL(error, "%s has no parts; \":\" follows a circuit's param or a list of numbers", key);
    if (part) {
        const sgc_value *file = netlist_of(model, name);
        knob.whole = value->text;
        knob.integer = setting->kind == SGC_INTEGER_LIST;
        return file ? add_parts(knobs, knob, key, part, file->text, error)
                    : add_coefficient(knobs, knob, key, part, error);
    }
    if (value) {
        knob.integer = setting->kind == SGC_INTEGER;
        knob.numeric = knob.integer || setting->kind == SGC_REAL || setting->kind == SGC_DURATION;
        knob.nominal = value->number;
    }
    return append(knobs, knob, key, NULL, error);
}

bool sgc_knobs_add(sgc_knobs *knobs, const sgc_scenario *scenario, const char *name, sgc_error *error)
{
    char *key = sgc_copy_text(name, error), *part = key ? strchr(key, ':') : NULL;
    if (part)
        *part++ = '\0';
    bool added = key && add(knobs, scenario, sgc_trim(key), part ? sgc_trim(part) : NULL, error);
    free(key);
    return added;
}

void sgc_knobs_clear(sgc_knobs *knobs)
{
    for (size_t i = 0; i < knobs->count; i++) {
        free(knobs->each[i].name);
        free(knobs->each[i].key);
    }
    free(knobs->each);
    *knobs = (sgc_knobs){0};
}

bool sgc_knob_number(const sgc_knob *knob, const char *text, double *number, sgc_error *error)
{
    if (knob->kind == SGC_KNOB_PART)
        return sgc_spice_number(text, number) || SGC_FAIL(error, "\"%.200s\" is not a number", text);
    return sgc_parse_quantity(text, knob->unit, number, error);
}

char *sgc_knob_turn(const sgc_knob *knob, const char *before, const char *value, sgc_error *error)
{
    if (knob->kind == SGC_KNOB_PART) /* of two values for a part, the later counts */
        return sgc_format_text(error, "%s%s%s=%s", before, *before ? " " : "", knob->part, value);
    if (knob->kind != SGC_KNOB_COEFFICIENT)
        return sgc_copy_text(value, error);
    const char *at = coefficient_at(before, knob->place);
    return sgc_format_text(error, "%.*s%s%s", (int)(at - before), before, value,
                           at + strcspn(at, BETWEEN_COEFFICIENTS));
}
