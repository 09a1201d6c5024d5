#include "5_scenarios/graph/expectation.h"

#include "1_base/names.h"
#include "1_base/number.h"
#include "1_base/ratio.h"
#include "1_base/units.h"
#include "2_files/frames/frame_text.h"
#include "5_scenarios/graph/scenario.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const struct {
    const char *name;
    const char *unit; /* NULL for that of the point */
} measures[] = {
    [SGC_MEASURE_FINAL] = {"final", NULL},
    [SGC_MEASURE_MIN] = {"min", NULL},
    [SGC_MEASURE_MAX] = {"max", NULL},
    [SGC_MEASURE_MEAN] = {"mean", NULL},
    [SGC_MEASURE_SWING] = {"swing", NULL},
    [SGC_MEASURE_OVERSHOOT] = {"overshoot", "%"},
    [SGC_MEASURE_SETTLING] = {"settling", "s"},
    [SGC_MEASURE_RISE] = {"rise", "s"},
    [SGC_MEASURE_MAX_ERROR] = {"max_error", NULL},
    [SGC_MEASURE_RMS_ERROR] = {"rms_error", NULL},
};

static const struct {
    const char *name;
    const char *unit; /* NULL for that of the last point */
    bool two_points, is_ratio;
} properties[] = {
    [SGC_GAIN_MARGIN - 1] = {"gain_margin", "", false, true},
    [SGC_PHASE_MARGIN - 1] = {"phase_margin", "deg", false, false},
    [SGC_DELAY_MARGIN - 1] = {"delay_margin", "s", false, false},
    [SGC_SENSITIVITY_PEAK - 1] = {"sensitivity_peak", "", false, true},
    [SGC_GAIN_IN_BAND - 1] = {"gain", "", true, true},
    [SGC_ERROR_BOUND - 1] = {"error_bound", NULL, true, false},
};

/* Each marker opens a clause, which runs to the next. They may come in any order. */
typedef enum { AT, FROM, TO, TOLERANCE, AT_MOST, AT_LEAST, BELOW, ABOVE, EQUAL, CLAUSES } clause;

static const struct {
    const char *text;
    clause opens;
} markers[] = {{"at", AT},       {"from", FROM},  {"to", TO},     {"+-", TOLERANCE}, {"+/-", TOLERANCE},
               {"±", TOLERANCE}, {"<=", AT_MOST}, {"≤", AT_MOST}, {">=", AT_LEAST},  {"≥", AT_LEAST},
               {"<", BELOW},     {">", ABOVE},    {"==", EQUAL},  {"=", EQUAL}};

static bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

/* The index of the marker at a place after the text's start, or the count of markers. Words stand between blanks. */
static size_t marker_at(const char *at)
{
    size_t i = 0;
    for (char start[8]; i < SGC_COUNT(markers); i++) {
        size_t length = strlen(markers[i].text);
        snprintf(start, sizeof start, "%.*s", (int)length, at);
        if (sgc_same_name(start, markers[i].text) &&
            (markers[i].opens > TO || (is_blank(at[-1]) && (!at[length] || is_blank(at[length])))))
            break;
    }
    return i;
}

/* Cuts the text, which is left with its subject. */
static bool split(char *text, char **clauses, sgc_error *error)
{
    for (char *at = text + (*text != '\0'); *at;) {
        size_t index = marker_at(at);
        if (index == SGC_COUNT(markers)) {
            at++;
            continue;
        }
        if (clauses[markers[index].opens])
            return SGC_FAIL(error, "\"%s\" stands twice; give each expectation a line", markers[index].text);
        *at = '\0';
        clauses[markers[index].opens] = at += strlen(markers[index].text);
    }
    for (size_t i = 0; i < CLAUSES; i++)
        clauses[i] = clauses[i] ? sgc_trim(clauses[i]) : NULL;
    return true;
}

static bool read_subject(const sgc_scenario *scenario, char *name, sgc_expectation *self, sgc_error *error)
{
    sgc_point point;
    size_t measure = SGC_MEASURE_EVERY_ROW;
    if (!sgc_scenario_probed_point(scenario, name, &point, error)) {
        char *dot = strrchr(name, '.');
        if (!dot)
            return false;
        *dot = '\0';
        /* The error is about the whole name, unless one of its two parts is right. */
        sgc_error about_point;
        if (!sgc_scenario_probed_point(scenario, name, &point, &about_point)) {
            if (sgc_name_index(SGC_NAMES(measures, SGC_COUNT(measures)), dot + 1) < SGC_COUNT(measures))
                *error = about_point;
            return false;
        }
        /* The frames within a window are the swing of their running count. */
        const char *word = sgc_counts_frames(name) && sgc_same_name(dot + 1, "count") ? "swing" : dot + 1;
        if (!sgc_find_name(SGC_NAMES(measures, SGC_COUNT(measures)), "measure", word, &measure, error))
            return false;
    }
    self->measure = (sgc_measure)measure;
    const char *unit =
        measure < SGC_COUNT(measures) && measures[measure].unit ? measures[measure].unit : point.port.unit;
    snprintf(self->unit, sizeof self->unit, "%s", unit);
    return snprintf(self->point, sizeof self->point, "%s", name) < (int)sizeof self->point ||
           SGC_FAIL(error, "the name \"%.60s...\" is too long", name);
}

static bool read_times(char *const *clauses, sgc_expectation *self, sgc_error *error)
{
    if (clauses[AT] && (clauses[FROM] || clauses[TO] || self->measure != SGC_MEASURE_EVERY_ROW))
        return SGC_FAIL(error, "\"at\" is for a plain value; a window and a measure take \"from\" and \"to\"");
    sgc_ratio *const times[] = {[AT] = &self->at, [FROM] = &self->from, [TO] = &self->to};
    for (size_t i = 0; i < SGC_COUNT(times); i++)
        if (clauses[i] && !sgc_parse_exact(clauses[i], "s", times[i], error))
            return false;
    return true;
}

bool sgc_parse_tolerance(const char *text, const char *unit, double value, double *tolerance, sgc_error *error)
{
    bool share = sgc_has_ending(text, "%") && !sgc_has_ending(unit, "%");
    if (!sgc_parse_quantity(text, share ? "%" : unit, tolerance, error))
        return false;
    if (*tolerance < 0)
        return SGC_FAIL(error, "a tolerance cannot be negative");
    *tolerance = share ? *tolerance * fabs(value) / 100 : *tolerance;
    return true;
}

static bool read_point(const sgc_scenario *scenario, char *text, char *name, sgc_point *point, sgc_error *error)
{
    snprintf(name, sizeof((sgc_expectation){0}.point), "%s", sgc_trim(text));
    return sgc_scenario_point(scenario, name, point, error);
}

static bool read_points(const sgc_scenario *scenario, char *list, sgc_expectation *self, sgc_error *error)
{
    const char *name = properties[self->property - 1].name, *unit = properties[self->property - 1].unit;
    bool two = properties[self->property - 1].two_points;
    char *close = strchr(list, ')'), *comma = strchr(list, ',');
    if (!close || close[1] || two != (comma != NULL))
        return SGC_FAIL(error, "write %s(%s)", name, two ? "FROM, TO" : "POINT");
    *close = '\0';
    if (comma)
        *comma = '\0';
    sgc_point point;
    if (!read_point(scenario, list, self->point, &point, error))
        return false;
    if (!point.drivable)
        return SGC_FAIL(error, "%s cannot be driven; name an input or a writable object", self->point);
    if (comma && !read_point(scenario, comma + 1, self->to_point, &point, error))
        return false;
    snprintf(self->unit, sizeof self->unit, "%s", unit ? unit : point.port.unit);
    return true;
}

static bool read_band(char *const *clauses, sgc_expectation *self, sgc_error *error)
{
    bool has_band = clauses[FROM] || clauses[TO];
    if (self->property != SGC_GAIN_IN_BAND)
        return (!has_band && !clauses[AT]) ||
               SGC_FAIL(error, "%s takes no time and no frequency", properties[self->property - 1].name);
    if (has_band == (clauses[AT] != NULL))
        return SGC_FAIL(error, "give a band or one frequency, as in \"from 45Hz to 65Hz\" or \"at 50Hz\"");
    sgc_ratio *const hz[] = {[AT] = &self->at, [FROM] = &self->from, [TO] = &self->to};
    for (size_t i = 0; i < SGC_COUNT(hz); i++)
        if (clauses[i] && !sgc_parse_exact(clauses[i], "Hz", hz[i], error))
            return false;
    return !self->from.den || !self->to.den || sgc_ratio_value(self->from) <= sgc_ratio_value(self->to) ||
           SGC_FAIL(error, "the band ends below its start");
}

/* A gain without a limit is in dB. */
static bool take_unit_of_limit(char *const *clauses, sgc_expectation *self, sgc_error *error)
{
    const char *unit = self->property == SGC_GAIN_IN_BAND ? "dB" : "";
    double number;
    for (size_t i = AT_MOST; i <= EQUAL; i++) {
        const char *rest = clauses[i] ? sgc_scan_number(clauses[i], &number) : NULL;
        unit = rest ? rest + strspn(rest, " \t") : unit;
    }
    bool is_ratio = properties[self->property - 1].is_ratio;
    self->unit_factor = 1;
    self->in_decibels = is_ratio && sgc_same_name(unit, "dB");
    if (is_ratio && *unit && !self->in_decibels)
        return SGC_FAIL(error, "write a plain factor or one in dB, not in \"%.30s\"", unit);
    bool in_steps = self->property == SGC_ERROR_BOUND && sgc_same_name(unit, "LSB");
    if (*unit && !is_ratio && !in_steps && !sgc_unit_factor(self->unit, unit, &self->unit_factor, error))
        return false;
    if (*unit)
        snprintf(self->unit, sizeof self->unit, "%s", unit);
    return true;
}

static bool read_property(const sgc_scenario *scenario, char *subject, char *const *clauses, sgc_expectation *self,
                          sgc_error *error)
{
    char *list = strchr(subject, '(');
    *list++ = '\0';
    size_t index;
    if (!sgc_find_name(SGC_NAMES(properties, SGC_COUNT(properties)), "property", sgc_trim(subject), &index, error))
        return false;
    self->property = (sgc_property)(index + 1);
    return read_points(scenario, list, self, error) && read_band(clauses, self, error) &&
           take_unit_of_limit(clauses, self, error);
}

static bool read_what(const sgc_scenario *scenario, char *subject, char *const *clauses, sgc_expectation *self,
                      sgc_error *error)
{
    if (strchr(subject, '(') && !sgc_counts_frames(subject))
        return read_property(scenario, subject, clauses, self, error);
    return read_subject(scenario, subject, self, error) && read_times(clauses, self, error);
}

double sgc_expectation_convert(const sgc_expectation *expectation, double value)
{
    return expectation->in_decibels ? 20 * log10(value) : expectation->unit_factor * value;
}

static bool lacks_relation(sgc_error *error)
{
    return SGC_FAIL(error, "an expectation has one of <, <=, >, >= and =, as in \"tank.y at 2s = 5 +- 1%%\"");
}

static bool read_limits(char *const *clauses, sgc_expectation *self, sgc_error *error)
{
    size_t relation = EQUAL, count = 0;
    for (size_t i = AT_MOST; i <= EQUAL; i++) {
        relation = clauses[i] ? i : relation;
        count += clauses[i] != NULL;
    }
    if (count == 0 && !clauses[TOLERANCE])
        return true;
    if (count != 1)
        return lacks_relation(error);
    if (clauses[TOLERANCE] && relation != EQUAL)
        return SGC_FAIL(error, "a tolerance goes with \"=\"");
    double value, tolerance = 0;
    if (!sgc_parse_quantity(clauses[relation], self->unit, &value, error) ||
        (clauses[TOLERANCE] && !sgc_parse_tolerance(clauses[TOLERANCE], self->unit, value, &tolerance, error)))
        return false;
    self->low = relation == AT_MOST || relation == BELOW ? -INFINITY : value - tolerance;
    self->high = relation == AT_LEAST || relation == ABOVE ? INFINITY : value + tolerance;
    self->strict = relation == BELOW || relation == ABOVE;
    return true;
}

/* Splits a copy of the text, and starts the expectation with its name and without limits. */
static bool begin(char *text, char **clauses, sgc_expectation *self, sgc_error *error)
{
    *self = (sgc_expectation){.low = -INFINITY, .high = INFINITY};
    if (!text || !split(text, clauses, error))
        return false;
    snprintf(self->name, sizeof self->name, "%s", sgc_trim(text));
    for (size_t i = AT; i <= TO; i++) {
        size_t length = strlen(self->name);
        if (clauses[i])
            snprintf(self->name + length, sizeof self->name - length, " %s %s", markers[i].text, clauses[i]);
    }
    return true;
}

bool sgc_expectation_parse(const sgc_scenario *scenario, const char *text, sgc_expectation *expectation,
                           sgc_error *error)
{
    char *copy = sgc_copy_text(text, error), *clauses[CLAUSES] = {0};
    bool parsed = begin(copy, clauses, expectation, error) &&
                  read_what(scenario, sgc_trim(copy), clauses, expectation, error) &&
                  read_limits(clauses, expectation, error);
    free(copy);
    return parsed;
}

static bool read_frequency(char *const *clauses, sgc_expectation *self, sgc_error *error)
{
    if (clauses[FROM] || clauses[TO])
        return SGC_FAIL(error, "a figure of a response has no window");
    return !clauses[AT] || sgc_parse_exact(clauses[AT], "Hz", &self->at, error);
}

bool sgc_expectation_parse_figure(const char *text, const char *unit, sgc_expectation *expectation, sgc_error *error)
{
    char *copy = sgc_copy_text(text, error), *clauses[CLAUSES] = {0};
    bool parsed = begin(copy, clauses, expectation, error);
    if (parsed) {
        snprintf(expectation->point, sizeof expectation->point, "%s", sgc_trim(copy));
        snprintf(expectation->unit, sizeof expectation->unit, "%s", unit);
        parsed = read_frequency(clauses, expectation, error) && read_limits(clauses, expectation, error);
    }
    free(copy);
    return parsed;
}

double sgc_expectation_margin(const sgc_expectation *expectation, double value)
{
    double above = isinf(expectation->low) ? INFINITY : value - expectation->low;
    double below = isinf(expectation->high) ? INFINITY : expectation->high - value;
    return isnan(value) ? NAN : fmin(above, below);
}

bool sgc_expectation_allows(const sgc_expectation *expectation, double value)
{
    double inside = sgc_expectation_margin(expectation, value);
    return expectation->strict ? inside > 0 : inside >= 0;
}

bool sgc_scenario_expect(sgc_scenario *scenario, const char *expectation, sgc_error *error)
{
    sgc_expectation parsed;
    return sgc_expectation_parse(scenario, expectation, &parsed, error) &&
           (sgc_expectation_has_limit(&parsed) || lacks_relation(error)) &&
           sgc_scenario_keep_expectation(scenario, expectation, error);
}
