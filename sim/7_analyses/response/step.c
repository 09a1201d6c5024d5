/* The step response of one block. */
#include "1_base/number.h"
#include "7_analyses/response/block_setup.h"
#include "7_analyses/response/response.h"
#include "7_analyses/response/step_result.h"

#include <math.h>
#include <stdlib.h>

/* Rests first, then takes the step, and keeps the output's change from there on. */
static bool record(sgc_block_setup *setup, sgc_variant variant, sgc_step *step, double *change, double *resting,
                   sgc_error *error)
{
    /* A whole number of the periods of a model that has one, so that the step starts a period. */
    uint64_t start = setup->least_ticks ? setup->least_ticks : setup->memory;
    double x, y, rest = 0;
    if (!sgc_block_setup_start(setup, variant, (sgc_stimulus){step->amplitude, 0, start}, error))
        return false;
    for (uint64_t n = 0; n < start; n++)
        if (!sgc_block_setup_next(setup, &x, &rest, error))
            return false;
    for (size_t n = 0; n < step->count; n++) {
        if (!sgc_block_setup_next(setup, &x, &y, error))
            return false;
        change[n] = y - rest;
        step->saturated = step->saturated || (variant == SGC_FIXED && sgc_block_setup_clips(setup, y));
    }
    *resting = rest;
    return true;
}

static bool record_new(sgc_block_setup *setup, sgc_variant variant, sgc_step *step, double **change, sgc_error *error)
{
    double rest;
    *change = sgc_allocate(step->count, sizeof **change, error);
    return *change && record(setup, variant, step, *change, &rest, error);
}

static bool record_fixed(sgc_block_setup *setup, sgc_step *step, double *rest, sgc_error *error)
{
    step->amplitude = sgc_block_setup_first_amplitude(setup, cabs(sgc_block_setup_formula(setup, SGC_REFERENCE, 0)));
    step->measured = sgc_allocate(step->count, sizeof *step->measured, error);
    bool recorded = step->measured && record(setup, SGC_FIXED, step, step->measured, rest, error);
    while (recorded && step->saturated && sgc_block_setup_shrink(setup, &step->amplitude)) {
        step->saturated = false;
        recorded = record(setup, SGC_FIXED, step, step->measured, rest, error);
    }
    return recorded;
}

static void judge(sgc_block_setup *setup, sgc_step *step, bool integrates)
{
    double final = setup->unstable || integrates ? NAN : sgc_final_value(step->measured, step->count);
    step->metrics = sgc_step_metrics_of(step->measured, step->count, step->interval_s, final);
    sgc_find_peak(step, NULL, step->measured, step->count);
    if (integrates && !setup->unstable)
        sgc_path_note(setup->path, "In open loop the integral keeps the output moving, so it has no final value.");
    if (step->saturated && !setup->unstable)
        sgc_path_note(setup->path, "The output saturates under a step of %s; try a smaller amplitude.",
                      SGC_NUMBER(step->amplitude));
    if (fabs(step->amplitude) < setup->dead_band)
        sgc_path_note(setup->path, "A step of %s lies inside the tolerance, and is ignored.",
                      SGC_NUMBER(step->amplitude));
    else if (fabs(final) < setup->floor)
        sgc_path_note(setup->path, "The output ends within the quantisation floor of where it began.");
}

static bool measure(sgc_block_setup *setup, const sgc_response_options *options, sgc_step *step, sgc_error *error)
{
    size_t asked;
    if (!sgc_read_duration(options->duration, setup->rate_hz, &asked, error))
        return false;

    /* The figures need the whole response, even where less of it is to be shown. */
    bool integrates = !isfinite(cabs(sgc_block_setup_formula(setup, SGC_REFERENCE, 0)));
    /* A limit cycle shows only after the transient, and over several of its periods. */
    double memories = integrates || setup->unstable ? 1.2 : 3;
    double whole = fmin(fmax(memories * (double)setup->memory, SGC_LEAST_STEP_SAMPLES), SGC_MOST_STEP_SAMPLES);
    step->count = integrates && asked ? asked : (size_t)fmax((double)asked, whole);
    step->interval_s = 1 / setup->rate_hz;
    double rest;
    if (!record_fixed(setup, step, &rest, error))
        return false;
    sgc_find_oscillation(step, rest);
    judge(setup, step, integrates);
    step->count = asked ? asked : sgc_worth_showing(step);
    return record_new(setup, SGC_REFERENCE, step, &step->reference, error) &&
           (!setup->has_ideal || record_new(setup, SGC_IDEAL, step, &step->ideal, error));
}

bool sgc_block_step(const sgc_scenario *scenario, const sgc_response_options *options, sgc_step *step, sgc_error *error)
{
    sgc_block_setup setup;
    bool measured =
        sgc_block_setup_open(&setup, scenario, options, &step->path, error) && measure(&setup, options, step, error);
    sgc_block_setup_close(&setup);
    return measured;
}
