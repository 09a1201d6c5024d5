#include "7_analyses/sweep/metrics.h"

#include "1_base/names.h"
#include "1_base/number.h"
#include "1_base/ratio.h"
#include "3_math/curves/crossings.h"
#include "7_analyses/expectations/evaluate.h"
#include "7_analyses/expectations/property.h"
#include "7_analyses/response/wiring.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { FINAL, RISE, SETTLING, OVERSHOOT, UNDERSHOOT, DC_GAIN, CUTOFF, GAIN_MARGIN, PHASE_MARGIN, GAIN, PHASE };

static const struct {
    const char *name;
    const char *unit; /* NULL for that of the point that is read */
} figures[] = {
    [FINAL] = {"step.final", NULL},
    [RISE] = {"step.rise_s", "s"},
    [SETTLING] = {"step.settling_s", "s"},
    [OVERSHOOT] = {"step.overshoot_pct", "%"},
    [UNDERSHOOT] = {"step.undershoot_pct", "%"},
    [DC_GAIN] = {"bode.dc_gain", ""},
    [CUTOFF] = {"bode.cutoff_hz", "Hz"},
    [GAIN_MARGIN] = {"bode.gain_margin", ""},
    [PHASE_MARGIN] = {"bode.phase_margin_deg", "deg"},
    [GAIN] = {"bode.gain_db", "dB"},
    [PHASE] = {"bode.phase_deg", "deg"},
};

/* A model may be named "step" or "bode" too. Then only the figures' own names are taken for figures. */
static bool names_a_figure(const sgc_scenario *scenario, const char *name)
{
    char first[8];
    snprintf(first, sizeof first, "%.*s", (int)strcspn(name, "."), name);
    return (sgc_same_name(first, "step") || sgc_same_name(first, "bode")) &&
           (sgc_name_index(SGC_NAMES(figures, SGC_COUNT(figures)), name) < SGC_COUNT(figures) ||
            sgc_name_index(SGC_NAMES(scenario->members, scenario->member_count), first) == scenario->member_count);
}

static const char *unit_of(const sgc_metrics *metrics, const sgc_scenario *scenario, size_t figure, sgc_error *error)
{
    sgc_named_point from, to;
    if (figures[figure].unit)
        return figures[figure].unit;
    bool found = sgc_choose_from(scenario, metrics->from, &from, error) &&
                 sgc_choose_to(scenario, metrics->to, &from.point, &to, error);
    return found ? to.point.port.unit : NULL;
}

static bool parse_figure(sgc_metrics *metrics, const sgc_scenario *scenario, const char *name, sgc_metric *metric,
                         sgc_error *error)
{
    if (!sgc_find_name(SGC_NAMES(figures, SGC_COUNT(figures)), "figure", name, &metric->figure, error))
        return false;
    const char *unit = unit_of(metrics, scenario, metric->figure, error);
    if (!unit || !sgc_expectation_parse_figure(metric->text, unit, &metric->wanted, error))
        return false;
    if (!sgc_same_name(metric->wanted.point, name))
        return SGC_FAIL(error, "after %s come \"at\" and a limit, or nothing", name);
    metric->source = metric->figure < DC_GAIN ? SGC_FROM_STEP : SGC_FROM_BODE;
    metric->low_is_worse = metric->figure == GAIN_MARGIN || metric->figure == PHASE_MARGIN;
    if (metric->figure < GAIN)
        return !metric->wanted.at.den || SGC_FAIL(error, "%s takes no \"at\"", name);
    if (!metric->wanted.at.den)
        return SGC_FAIL(error, "give a frequency, as in \"%s at 50Hz\"", name);
    double hz = sgc_ratio_value(metric->wanted.at);
    while (metric->place < metrics->hz_count && metrics->hz[metric->place] != hz)
        metric->place++;
    if (metric->place == metrics->hz_count && !sgc_grow(&metrics->hz, metrics->hz_count++, sizeof hz, error))
        return false;
    metrics->hz[metric->place] = hz;
    return true;
}

static sgc_metric *append(sgc_metrics *metrics, const char *text, sgc_error *error)
{
    if (!sgc_grow(&metrics->each, metrics->count, sizeof *metrics->each, error))
        return NULL;
    sgc_metric *metric = &metrics->each[metrics->count++];
    return sgc_replace_text(&metric->text, text + strspn(text, " \t"), error) ? metric : NULL;
}

static bool parse_expectation(const sgc_scenario *scenario, size_t place, sgc_metric *metric, sgc_error *error)
{
    metric->place = place;
    bool parsed = sgc_expectation_parse(scenario, metric->text, &metric->wanted, error);
    sgc_property property = metric->wanted.property;
    metric->low_is_worse = metric->wanted.measure == SGC_MEASURE_MIN || property == SGC_GAIN_MARGIN ||
                           property == SGC_PHASE_MARGIN || property == SGC_DELAY_MARGIN;
    return parsed;
}

static bool add(sgc_metrics *metrics, sgc_scenario *scenario, const char *text, sgc_error *error)
{
    sgc_metric *metric = append(metrics, text, error);
    if (!metric)
        return false;
    char name[64];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(metric->text, " \t<>=≤≥"), metric->text);
    if (names_a_figure(scenario, name))
        return parse_figure(metrics, scenario, name, metric, error) || SGC_FAIL_AT(error, "metric %.200s", text);
    if (!parse_expectation(scenario, scenario->expectation_count, metric, error))
        return SGC_FAIL_AT(error, "metric %.200s", text);
    if (metric->wanted.measure == SGC_MEASURE_EVERY_ROW && !metric->wanted.at.den &&
        !sgc_expectation_has_limit(&metric->wanted))
        return SGC_FAIL(error, "metric %.200s: add a measure such as .final or .max, a time, or a limit", text);
    return sgc_scenario_keep_expectation(scenario, metric->text, error);
}

static bool uses(const sgc_metrics *metrics, sgc_metric_source source)
{
    for (size_t i = 0; i < metrics->count; i++)
        if (metrics->each[i].source == source)
            return true;
    return false;
}

static bool keep_point(char **slot, const sgc_scenario *scenario, const char *name, sgc_error *error)
{
    sgc_point point;
    return !name || (sgc_scenario_point(scenario, name, &point, error) && sgc_replace_text(slot, name, error));
}

static bool check_path_is_used(const sgc_metrics *metrics, sgc_error *error)
{
    bool step = uses(metrics, SGC_FROM_STEP), bode = uses(metrics, SGC_FROM_BODE);
    if (metrics->loop && !bode)
        return SGC_FAIL(error, "a loop is named, but no metric of bode, such as bode.phase_margin_deg");
    if ((metrics->from || metrics->to) && !step && (!bode || metrics->loop))
        return SGC_FAIL(error, "the ends of a response are named, but no metric is measured between them");
    return !metrics->amplitude || step || bode ||
           SGC_FAIL(error, "an amplitude is given, but no metric of step or bode");
}

bool sgc_metrics_parse(sgc_metrics *metrics, sgc_scenario *scenario, const sgc_sweep_options *options, sgc_error *error)
{
    static const size_t of_path[] = {OVERSHOOT, RISE, SETTLING, CUTOFF}, of_loop[] = {PHASE_MARGIN, GAIN_MARGIN};
    bool parsed = keep_point(&metrics->from, scenario, options->from, error) &&
                  keep_point(&metrics->to, scenario, options->to, error) &&
                  keep_point(&metrics->loop, scenario, options->loop, error) &&
                  (!options->amplitude || sgc_replace_text(&metrics->amplitude, options->amplitude, error));
    for (size_t i = 0; parsed && i < scenario->expectation_count; i++) {
        sgc_metric *metric = append(metrics, scenario->expectations[i].text, error);
        parsed = metric && parse_expectation(scenario, i, metric, error);
    }
    for (size_t i = 0; parsed && i < options->metric_count; i++)
        parsed = add(metrics, scenario, options->metrics[i], error);
    size_t defaults = 0;
    if (options->loop)
        defaults = SGC_COUNT(of_loop);
    else if (!metrics->count)
        defaults = SGC_COUNT(of_path);
    for (size_t i = 0; parsed && !options->metric_count && i < defaults; i++)
        parsed = add(metrics, scenario, figures[(options->loop ? of_loop : of_path)[i]].name, error);
    return parsed && check_path_is_used(metrics, error);
}

void sgc_metrics_clear(sgc_metrics *metrics)
{
    for (size_t i = 0; i < metrics->count; i++)
        free(metrics->each[i].text);
    free(metrics->each);
    free(metrics->from);
    free(metrics->to);
    free(metrics->loop);
    free(metrics->amplitude);
    free(metrics->hz);
}

/* `measured` is the figure in words, or why there is none. */
static void judge(const sgc_metrics *metrics, size_t index, double value, const char *measured, sgc_findings *findings)
{
    const sgc_metric *metric = &metrics->each[index];
    findings->values[index] = value;
    if (!sgc_expectation_has_limit(&metric->wanted))
        return;
    findings->missed[index] = isnan(value) || !sgc_expectation_allows(&metric->wanted, value);
    if (findings->missed[index])
        sgc_note(&findings->reasons, "expected %s, measured %s", metric->text, measured);
}

static bool measure_run(const sgc_metrics *metrics, const sgc_scenario *scenario, sgc_findings *findings,
                        sgc_error *error)
{
    sgc_reading *readings = sgc_scenario_evaluate(scenario, &findings->notes, NULL, error);
    if (!readings)
        return false;
    for (size_t i = 0; i < metrics->count; i++) {
        const sgc_metric *metric = &metrics->each[i];
        if (metric->source != SGC_FROM_RUN)
            continue;
        const sgc_reading *reading = &readings[metric->place];
        judge(metrics, i, reading->value, reading->text, findings);
        if (isnan(reading->value) && !findings->missed[i])
            sgc_note(&findings->notes, "%s: %s", metric->wanted.name, reading->text);
    }
    free(readings);
    return true;
}

static void judge_figure(const sgc_metrics *metrics, size_t index, double value, sgc_findings *findings)
{
    judge(metrics, index, value, isnan(value) ? "none" : sgc_format_number(value, 9).text, findings);
}

static bool measure_step(const sgc_metrics *metrics, const sgc_scenario *scenario, sgc_findings *findings,
                         sgc_error *error)
{
    sgc_response_options options = {.from = metrics->from, .to = metrics->to, .amplitude = metrics->amplitude};
    sgc_step *step = sgc_step_measure(scenario, &options, error);
    if (!step)
        return SGC_FAIL_AT(error, "step");
    const sgc_step_metrics *found = &step->metrics;
    const double values[] = {found->final, found->rise_s, found->settling_s, found->overshoot_pct,
                             found->undershoot_pct};
    for (size_t i = 0; i < metrics->count; i++)
        if (metrics->each[i].source == SGC_FROM_STEP)
            judge_figure(metrics, i, values[metrics->each[i].figure], findings);
    for (size_t i = 0; sgc_step_note(step, i); i++)
        sgc_note(&findings->notes, "%s", sgc_step_note(step, i));
    sgc_step_free(step);
    return true;
}

static double value_or(const sgc_margin *margin, double without)
{
    return margin ? margin->value : without;
}

/* A loop has margins only if it is stable. A plain response has its crossings, and an infinite gain margin only if it
 * is exact, since between two measured points nobody has looked.
 */
static double margin_of(const sgc_bode *bode, size_t figure)
{
    if (bode->path.method == SGC_OF_OPEN_LOOP && figure == PHASE_MARGIN)
        return bode->phase_margin_deg;
    if (bode->path.method == SGC_OF_OPEN_LOOP)
        return sgc_gain_margin_either_way(bode) < bode->gain_margin_up ? bode->gain_margin_down : bode->gain_margin_up;
    if (figure == PHASE_MARGIN)
        return value_or(sgc_least_phase_margin(&bode->phase_margins), NAN);
    return value_or(sgc_least_gain_margin(&bode->gain_margins),
                    bode->exact || bode->path.method != SGC_BY_INJECTION ? INFINITY : NAN);
}

static double bode_figure(const sgc_bode *bode, const sgc_metric *metric)
{
    switch (metric->figure) {
    case DC_GAIN:
        return bode->dc_gain;
    case CUTOFF:
        return bode->cutoff_hz;
    case GAIN_MARGIN:
    case PHASE_MARGIN:
        return margin_of(bode, metric->figure);
    case GAIN:
        return bode->measured.points[metric->place].gain_db;
    default:
        return bode->measured.points[metric->place].phase_deg;
    }
}

/* The crossings of a plain response come with its sweep. */
static bool has_margin(const sgc_metrics *metrics)
{
    for (const sgc_metric *each = metrics->each; each != metrics->each + metrics->count; each++)
        if (each->source == SGC_FROM_BODE && (each->figure == GAIN_MARGIN || each->figure == PHASE_MARGIN))
            return true;
    return false;
}

static bool measure_bode(const sgc_metrics *metrics, const sgc_scenario *scenario, sgc_findings *findings,
                         sgc_error *error)
{
    sgc_response_options options = {.from = metrics->loop ? NULL : metrics->from,
                                    .to = metrics->loop ? NULL : metrics->to,
                                    .loop = metrics->loop,
                                    .amplitude = metrics->amplitude,
                                    .hz = metrics->hz,
                                    .hz_count = metrics->hz_count,
                                    .no_sweep = metrics->loop || !has_margin(metrics)};
    sgc_bode *bode = sgc_bode_measure(scenario, &options, error);
    if (!bode)
        return SGC_FAIL_AT(error, "bode");
    for (size_t i = 0; i < metrics->count; i++)
        if (metrics->each[i].source == SGC_FROM_BODE)
            judge_figure(metrics, i, bode_figure(bode, &metrics->each[i]), findings);
    for (size_t i = 0; sgc_bode_note(bode, i); i++)
        sgc_note(&findings->notes, "%s", sgc_bode_note(bode, i));
    sgc_bode_free(bode);
    return true;
}

bool sgc_metrics_measure(const sgc_metrics *metrics, const sgc_scenario *scenario, sgc_findings *findings)
{
    static bool (*const measure[SGC_METRIC_SOURCES])(const sgc_metrics *, const sgc_scenario *, sgc_findings *,
                                                     sgc_error *) = {measure_run, measure_step, measure_bode};
    bool complete = true;
    for (sgc_metric_source source = SGC_FROM_RUN; source < SGC_METRIC_SOURCES; source++) {
        sgc_error error;
        if (uses(metrics, source) && !measure[source](metrics, scenario, findings, &error)) {
            sgc_note(&findings->reasons, "%s", error.message);
            complete = false;
        }
    }
    return complete;
}
