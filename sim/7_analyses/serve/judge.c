#include "7_analyses/serve/judge.h"

#include "1_base/names.h"
#include "1_base/number.h"
#include "1_base/ratio.h"
#include "6_running/engine/simulation.h"
#include "7_analyses/expectations/evaluate.h"
#include "7_analyses/verify/scenario.h"

#include <stdlib.h>

typedef struct {
    sgc_gauge gauge;
    size_t probe;
    double *values;    /* of a step: each row of its window */
    sgc_error dropped; /* why it cannot be judged, or "" */
} live_gauge;

struct sgc_judge {
    const sgc_scenario *scenario;
    live_gauge *gauges; /* one for each expectation */
    bool reference;
    uint64_t rows, step_rows;
    double last_s;
};

static bool prepare(sgc_judge *judge, sgc_gauge *gauge, const char *text, sgc_error *why)
{
    if (!sgc_expectation_parse(judge->scenario, text, &gauge->expectation, why))
        return false;
    if (gauge->expectation.property != SGC_OF_A_RUN)
        return SGC_FAIL(why, "the linear model lacks what a master has set; verify judges it as the file has it");
    return sgc_place_gauge(gauge, judge->scenario, judge->scenario->rate, why);
}

sgc_judge *sgc_judge_new(const sgc_scenario *scenario, sgc_texts *probes, sgc_error *error)
{
    sgc_judge *judge = sgc_allocate(1, sizeof *judge, error);
    if (!judge || !(judge->gauges = sgc_allocate(scenario->expectation_count, sizeof *judge->gauges, error))) {
        free(judge);
        return NULL;
    }
    judge->scenario = scenario;
    for (size_t i = 0; i < scenario->expectation_count; i++) {
        live_gauge *each = &judge->gauges[i];
        const sgc_expectation *wanted = &each->gauge.expectation;
        sgc_error why;
        if (!prepare(judge, &each->gauge, scenario->expectations[i].text, &why)) {
            each->dropped = why;
            continue;
        }
        each->probe = sgc_name_index(SGC_NAMES(probes->items, probes->count), wanted->point);
        if (each->probe == probes->count)
            sgc_texts_add(probes, "%s", wanted->point);
        judge->reference |= sgc_measures_the_error(wanted->measure);
    }
    return judge;
}

void sgc_judge_free(sgc_judge *judge)
{
    if (!judge)
        return;
    for (size_t i = 0; i < judge->scenario->expectation_count; i++)
        free(judge->gauges[i].values);
    free(judge->gauges);
    free(judge);
}

bool sgc_judge_needs_reference(const sgc_judge *judge)
{
    return judge->reference;
}

/* A step that finds no more room gives up its own, and the run goes on. */
static void keep_step_row(sgc_judge *judge, live_gauge *each, double value)
{
    size_t count = (size_t)each->gauge.window.rows;
    if (judge->step_rows == SGC_MOST_STEP_ROWS) {
        sgc_error_set(&each->dropped, "the windows of steps hold more than %d rows; end this one with \"to\"",
                      SGC_MOST_STEP_ROWS);
    } else if (sgc_grow(&each->values, count, sizeof value, &each->dropped)) {
        each->values[count] = value;
        judge->step_rows++;
        return;
    }
    judge->step_rows -= count;
    free(each->values);
    each->values = NULL;
}

static size_t column_of(const sgc_judge *judge, const live_gauge *each)
{
    if (!judge->reference)
        return each->probe;
    bool of_error = sgc_measures_the_error(each->gauge.expectation.measure);
    return each->probe * SGC_TWIN_COLUMNS + (of_error ? SGC_TWIN_COLUMNS - 1 : 0);
}

void sgc_judge_add_row(sgc_judge *judge, double t, const double *row)
{
    for (size_t i = 0; i < judge->scenario->expectation_count; i++) {
        live_gauge *each = &judge->gauges[i];
        sgc_gauge *gauge = &each->gauge;
        if (*each->dropped.message || judge->rows >= gauge->end)
            continue;
        sgc_sample sample = {row[column_of(judge, each)], t};
        if (judge->rows == 0 || judge->rows < gauge->first)
            gauge->initial = sample;
        if (judge->rows < gauge->first)
            continue;
        if (sgc_measures_a_step(gauge->expectation.measure))
            keep_step_row(judge, each, sample.value);
        sgc_summary_add(&gauge->window, sample);
    }
    judge->rows++;
    judge->last_s = t;
}

static sgc_reading read_gauge(const sgc_judge *judge, const live_gauge *each)
{
    sgc_gauge gauge = each->gauge;
    double hz = sgc_ratio_value(judge->scenario->rate);
    gauge.step = sgc_step_tracker_start(gauge.initial.value, gauge.window.last.value);
    for (uint64_t i = 0; each->values && i < gauge.window.rows; i++)
        sgc_step_tracker_add(&gauge.step, (sgc_sample){each->values[i], (double)(gauge.first + i) / hz});
    return sgc_gauge_read(&gauge);
}

/* Whether a reading of a window's start fails whatever the rest would have held. */
static bool fails_for_good(const sgc_expectation *wanted, const sgc_reading *reading)
{
    if (reading->met)
        return false;
    switch (wanted->measure) {
    case SGC_MEASURE_EVERY_ROW:
        return true;
    case SGC_MEASURE_MIN:
        return reading->value <= wanted->low;
    case SGC_MEASURE_MAX:
    case SGC_MEASURE_SWING:
    case SGC_MEASURE_MAX_ERROR:
        return reading->value >= wanted->high;
    default:
        return false;
    }
}

static bool settle(const sgc_judge *judge, const live_gauge *each, const sgc_simulation *simulation, bool complete,
                   sgc_reading *reading, sgc_error *why)
{
    const sgc_gauge *gauge = &each->gauge;
    if (*each->dropped.message)
        return SGC_FAIL(why, "%s", each->dropped.message);
    const char *lacking = sgc_simulation_lacks_reference(simulation, each->probe);
    if (lacking && sgc_measures_the_error(gauge->expectation.measure))
        return SGC_FAIL(why, "%s has no floating-point reference to measure an error against", lacking);
    if (gauge->window.rows == 0)
        return SGC_FAIL(why, "the run ended at %s s, before it got there", SGC_NUMBER(judge->last_s));
    *reading = read_gauge(judge, each);
    bool covered = gauge->end == UINT64_MAX ? complete : gauge->end <= judge->rows;
    if (covered || fails_for_good(&gauge->expectation, reading))
        return true;
    return SGC_FAIL(why, "the run ended at %s s, short of %s", SGC_NUMBER(judge->last_s),
                    gauge->end == UINT64_MAX ? "its duration" : "the window's end");
}

bool sgc_judge_conclude(const sgc_judge *judge, const sgc_simulation *simulation, bool complete,
                        sgc_verification *verification, sgc_reading *readings, sgc_error *error)
{
    const sgc_scenario *scenario = judge->scenario;
    bool added = true;
    for (size_t i = 0; added && i < scenario->expectation_count; i++) {
        const sgc_statement *statement = &scenario->expectations[i];
        sgc_reading reading;
        sgc_error why;
        if (!settle(judge, &judge->gauges[i], simulation, complete, &reading, &why)) {
            added = sgc_check_skipped(verification, scenario->name, statement->text, why.message, error);
            continue;
        }
        readings[i] = reading;
        added = sgc_check_reading(verification, scenario->name, statement, &reading, error);
    }
    return added;
}
