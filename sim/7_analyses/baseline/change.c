#include "7_analyses/baseline/change.h"

#include "1_base/number.h"
#include "7_analyses/baseline/curves.h"

#include <string.h>

typedef enum { LOWER = -1, NEITHER, HIGHER } direction;

static const struct {
    const char *key, *name;
    direction better;
    bool is_answer;
} merits[SGC_MERITS] = {
    [SGC_MERIT_STABLE] = {"stable", "Stable", HIGHER, true},
    [SGC_MERIT_OVERFLOW] = {"overflow", "Can overflow", LOWER, true},
    [SGC_MERIT_ERROR_BOUND] = {"error_bound", "Error bound", LOWER, false},
    [SGC_MERIT_DEAD_BAND] = {"dead_band_lsb", "Dead band", LOWER, false},
    [SGC_MERIT_SAFE_MIN] = {"safe_input_min", "Lowest safe input", LOWER, false},
    [SGC_MERIT_SAFE_MAX] = {"safe_input_max", "Highest safe input", HIGHER, false},
    [SGC_MERIT_LOOP_STABLE] = {"closed_loop_stable", "Loop stable", HIGHER, true},
    [SGC_MERIT_PHASE_MARGIN] = {"phase_margin_deg", "Phase margin", HIGHER, false},
    [SGC_MERIT_GAIN_MARGIN_UP] = {"gain_margin_up_db", "Gain margin", HIGHER, false},
    [SGC_MERIT_GAIN_MARGIN_DOWN] = {"gain_margin_down_db", "Gain margin downward", HIGHER, false},
    [SGC_MERIT_DELAY_MARGIN] = {"delay_margin_s", "Delay margin", HIGHER, false},
    [SGC_MERIT_SENSITIVITY_PEAK] = {"sensitivity_peak", "Sensitivity peak", LOWER, false},
    [SGC_MERIT_DC_GAIN] = {"dc_gain", "DC gain", NEITHER, false},
    [SGC_MERIT_CUTOFF] = {"cutoff_hz", "Cut-off", NEITHER, false},
    [SGC_MERIT_PEAK_GAIN] = {"peak_gain_db", "Peak gain", NEITHER, false},
    [SGC_MERIT_DELAY] = {"delay_s", "Delay at DC", LOWER, false},
    [SGC_MERIT_OVERSHOOT] = {"overshoot_pct", "Overshoot", LOWER, false},
    [SGC_MERIT_SETTLING] = {"settling_s", "Settling to 2 %", LOWER, false},
    [SGC_MERIT_TYPICAL_STEP] = {"typical_step", "Cost of a typical step", LOWER, false},
    [SGC_MERIT_WORST_STEP] = {"worst_step", "Cost of the worst step", LOWER, false},
    [SGC_MERIT_CODE] = {"code_bytes", "Code size", LOWER, false},
    [SGC_MERIT_STATE] = {"state_bytes", "State size", LOWER, false},
};

const char *sgc_trend_name(sgc_trend trend)
{
    static const char *const names[SGC_TRENDS] = {"worse", "better", "changed", "not compared", "unchanged"};
    return names[trend];
}

static bool is_whole(double value)
{
    return value == round(value);
}

/* What the analyses' own floating point can leave between equal figures. A count is exact. */
static bool are_equal(double a, double b)
{
    if (is_whole(a) && is_whole(b))
        return a == b;
    return isfinite(a - b) && fabs(a - b) <= 1e-6 * fmax(fabs(a), fabs(b)) + 1e-12;
}

/* Four, or as many as tell two figures apart. */
static int digits_for(const double *values)
{
    int digits = 4;
    while (digits < 9 && !are_equal(values[0], values[1]) && !isnan(values[0] + values[1]) &&
           strcmp(sgc_format_number(values[0], digits).text, sgc_format_number(values[1], digits).text) == 0)
        digits++;
    return digits;
}

static const char *before_unit(const char *unit)
{
    if (!*unit || strcmp(unit, "°") == 0)
        return "";
    return *unit >= '0' && *unit <= '9' ? " x " : " ";
}

static void write_value(char *text, size_t size, double value, int digits, const char *unit)
{
    /* A large figure reads better whole than with an exponent. */
    double shown = fabs(value) >= pow(10, digits) ? round(value) : value;
    if (isfinite(value))
        snprintf(text, size, "%s%s%s", sgc_format_number(shown, digits).text, before_unit(unit), unit);
    else
        snprintf(text, size, "%s", isnan(value) ? "not established" : "no limit");
}

/* A level, an angle, a share and a `position` change by their difference, and all else by a share of what it was. */
static void write_amount(sgc_figure_change *change, const char *unit, bool position)
{
    double before = change->values[SGC_BEFORE], after = change->values[SGC_AFTER], by = after - before;
    if (!isfinite(by) || are_equal(before, after))
        return;
    bool share = strcmp(unit, "%") == 0,
         level = strcmp(unit, "dB") == 0 || strcmp(unit, "°") == 0 || strcmp(unit, "deg") == 0;
    char size[120];
    if (share || level || position || before <= 0 || after <= 0)
        write_value(size, sizeof size, fabs(by), 3, share ? "points" : unit);
    else
        write_value(size, sizeof size, fabs(100 * by / before), 3, "%");
    snprintf(change->amount, sizeof change->amount, "%s%s", by > 0 ? "+" : "-", size);
}

static sgc_trend trend_of(double before, double after, direction better)
{
    if (isnan(before) || isnan(after))
        return SGC_NOT_COMPARED;
    if (are_equal(before, after))
        return SGC_UNCHANGED;
    if (better == NEITHER)
        return SGC_CHANGED;
    return (after > before) == (better == HIGHER) ? SGC_BETTER : SGC_WORSE;
}

static sgc_trend trend_of_merit(sgc_merit_name name, double before, double after)
{
    /* A negative delay is a lead, of which more is no better. */
    bool leads = name == SGC_MERIT_DELAY && fmin(before, after) < 0;
    return trend_of(before, after, leads ? NEITHER : merits[name].better);
}

static void write_merit(sgc_figure_change *change, size_t side, sgc_merit_name name, const sgc_merit *merit)
{
    char *text = change->texts[side];
    const size_t size = sizeof change->texts[side];
    if (!merit->applies)
        snprintf(text, size, "does not apply");
    else if (merits[name].is_answer && !isnan(merit->value))
        snprintf(text, size, "%s", merit->value != 0 ? "yes" : "no");
    else if (name == SGC_MERIT_CUTOFF && isinf(merit->value))
        snprintf(text, size, "none");
    else
        write_value(text, size, merit->value, digits_for(change->values), merit->unit);
}

/* A gain of 1 comes out a few roundings from 0 dB. */
static sgc_merit tidy(const sgc_merit *merit)
{
    sgc_merit tidied = *merit;
    if (!merit->applies)
        tidied.value = NAN;
    else if (strcmp(merit->unit, "dB") == 0 && fabs(merit->value) <= SGC_NEGLIGIBLE_DB)
        tidied.value = 0;
    return tidied;
}

sgc_figure_change sgc_change_of_merit(sgc_merit_name name, const sgc_merit *before, const sgc_merit *after)
{
    sgc_merit sides[SGC_VERSIONS] = {tidy(before), tidy(after)};
    /* These two come from a search and an extrapolation, which are no finer than this. */
    bool rough = name == SGC_MERIT_CUTOFF || name == SGC_MERIT_DELAY;
    if (rough && fabs(sides[1].value / sides[0].value - 1) <= 1e-4)
        sides[0].value = sides[1].value;
    sgc_figure_change change = {.key = merits[name].key, .values = {sides[0].value, sides[1].value}};
    snprintf(change.name, sizeof change.name, "%s", merits[name].name);
    for (size_t side = 0; side < SGC_VERSIONS; side++)
        write_merit(&change, side, name, &sides[side]);
    bool alike = strcmp(before->unit, after->unit) == 0;
    change.trend = alike ? trend_of_merit(name, sides[0].value, sides[1].value) : SGC_NOT_COMPARED;
    change.reversed = merits[name].is_answer && change.trend <= SGC_BETTER;
    if (alike && !merits[name].is_answer)
        write_amount(&change, after->unit, name == SGC_MERIT_SAFE_MIN || name == SGC_MERIT_SAFE_MAX);
    return change;
}

static void write_reading(sgc_figure_change *change, size_t side, const sgc_stated *stated, bool with_limit)
{
    char *text = change->texts[side], value[96];
    const size_t size = sizeof change->texts[side];
    if (!stated->text || !stated->reading) {
        snprintf(text, size, "%s", stated->text ? "not established" : "not stated");
        return;
    }
    write_value(value, sizeof value, stated->reading->value, digits_for(change->values), stated->parsed.unit);
    snprintf(text, size, "%s, %s%s%.250s", value, stated->reading->met ? "passed" : "FAILED", with_limit ? " as " : "",
             with_limit ? stated->text : "");
}

static bool have_same_limits(const sgc_expectation *a, const sgc_expectation *b)
{
    return a->low == b->low && a->high == b->high && a->strict == b->strict && strcmp(a->unit, b->unit) == 0;
}

/* A pass that comes with another limit is no improvement of what is measured. */
static sgc_trend trend_of_readings(const sgc_stated *before, const sgc_stated *after)
{
    const sgc_reading *old = before->reading, *new = after->reading;
    if (old->met && !new->met)
        return SGC_WORSE;
    if (!have_same_limits(&before->parsed, &after->parsed))
        return SGC_CHANGED;
    if (new->met && !old->met)
        return SGC_BETTER;
    sgc_trend of_value = trend_of(old->value, new->value, NEITHER);
    if (of_value != SGC_CHANGED)
        return of_value;
    double was = sgc_expectation_margin(&after->parsed, old->value);
    double is = sgc_expectation_margin(&after->parsed, new->value);
    if (is > was)
        return SGC_BETTER;
    return is < was ? SGC_WORSE : SGC_CHANGED;
}

sgc_figure_change sgc_change_of_expectation(const sgc_stated *before, const sgc_stated *after)
{
    sgc_figure_change change = {
        .key = "expectation",
        .trend = SGC_NOT_COMPARED,
        .values = {before->reading ? before->reading->value : NAN, after->reading ? after->reading->value : NAN}};
    snprintf(change.name, sizeof change.name, "%s", after->text ? after->text : before->text);
    bool both = before->text && after->text, moved = both && !have_same_limits(&before->parsed, &after->parsed);
    write_reading(&change, SGC_BEFORE, before, moved);
    write_reading(&change, SGC_AFTER, after, false);
    if (!both) {
        change.trend = SGC_CHANGED;
        snprintf(change.amount, sizeof change.amount, "%s", after->text ? "added" : "removed");
        return change;
    }
    if (before->reading && after->reading) {
        change.trend = trend_of_readings(before, after);
        change.reversed = before->reading->met != after->reading->met;
    }
    if (moved)
        snprintf(change.amount, sizeof change.amount, "another limit");
    else
        write_amount(&change, after->parsed.unit, false);
    return change;
}
