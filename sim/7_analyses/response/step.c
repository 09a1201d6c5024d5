/* The step response of one block. */
#include "1_base/number.h"
#include "7_analyses/response/response.h"
#include "7_analyses/response/rig.h"
#include "7_analyses/response/step_result.h"

#include <math.h>
#include <stdlib.h>

/* Rests first, then takes the step, and keeps the output's change from there on. */
static bool record(sgc_rig *rig, sgc_variant variant, sgc_step *step, double *change, double *resting, sgc_error *error)
{
    /* A whole number of the periods of a model that has one, so that the step starts a period. */
    uint64_t start = rig->least_ticks ? rig->least_ticks : rig->memory;
    double x, y, rest = 0;
    if (!sgc_rig_start(rig, variant, (sgc_stimulus){step->amplitude, 0, start}, error))
        return false;
    for (uint64_t n = 0; n < start; n++)
        if (!sgc_rig_next(rig, &x, &rest, error))
            return false;
    for (size_t n = 0; n < step->count; n++) {
        if (!sgc_rig_next(rig, &x, &y, error))
            return false;
        change[n] = y - rest;
        step->saturated = step->saturated || (variant == SGC_FIXED && sgc_rig_clips(rig, y));
    }
    *resting = rest;
    return true;
}

static bool record_new(sgc_rig *rig, sgc_variant variant, sgc_step *step, double **change, sgc_error *error)
{
    double rest;
    *change = sgc_allocate(step->count, sizeof **change, error);
    return *change && record(rig, variant, step, *change, &rest, error);
}

static bool record_fixed(sgc_rig *rig, sgc_step *step, double *rest, sgc_error *error)
{
    step->amplitude = sgc_rig_first_amplitude(rig, cabs(sgc_rig_formula(rig, SGC_REFERENCE, 0)));
    step->measured = sgc_allocate(step->count, sizeof *step->measured, error);
    bool recorded = step->measured && record(rig, SGC_FIXED, step, step->measured, rest, error);
    while (recorded && step->saturated && sgc_rig_shrink(rig, &step->amplitude)) {
        step->saturated = false;
        recorded = record(rig, SGC_FIXED, step, step->measured, rest, error);
    }
    return recorded;
}

static void judge(sgc_rig *rig, sgc_step *step, bool integrates)
{
    double final = rig->unstable || integrates ? NAN : sgc_final_value(step->measured, step->count);
    step->metrics = sgc_step_metrics_of(step->measured, step->count, step->interval_s, final);
    if (integrates && !rig->unstable)
        sgc_path_note(rig->path, "In open loop the integral keeps the output moving, so it has no final value.");
    if (step->saturated && !rig->unstable)
        sgc_path_note(rig->path, "The output saturates under a step of %s; try a smaller amplitude.",
                      SGC_NUMBER(step->amplitude));
    if (fabs(step->amplitude) < rig->dead_band)
        sgc_path_note(rig->path, "A step of %s lies inside the tolerance, and is ignored.",
                      SGC_NUMBER(step->amplitude));
    else if (fabs(final) < rig->floor)
        sgc_path_note(rig->path, "The output ends within the quantisation floor of where it began.");
}

static bool measure(sgc_rig *rig, const sgc_response_options *options, sgc_step *step, sgc_error *error)
{
    size_t asked;
    if (!sgc_read_duration(options->duration, rig->rate_hz, &asked, error))
        return false;

    /* The figures need the whole response, even where less of it is to be shown. */
    bool integrates = !isfinite(cabs(sgc_rig_formula(rig, SGC_REFERENCE, 0)));
    /* A limit cycle shows only after the transient, and over several of its periods. */
    double memories = integrates || rig->unstable ? 1.2 : 3;
    double whole = fmin(fmax(memories * (double)rig->memory, SGC_LEAST_STEP_SAMPLES), SGC_MOST_STEP_SAMPLES);
    step->count = integrates && asked ? asked : (size_t)fmax((double)asked, whole);
    step->interval_s = 1 / rig->rate_hz;
    double rest;
    if (!record_fixed(rig, step, &rest, error))
        return false;
    sgc_find_oscillation(step, rest);
    judge(rig, step, integrates);
    step->count = asked ? asked : sgc_worth_showing(step);
    return record_new(rig, SGC_REFERENCE, step, &step->reference, error) &&
           (!rig->has_ideal || record_new(rig, SGC_IDEAL, step, &step->ideal, error));
}

bool sgc_block_step(const sgc_scenario *scenario, const sgc_response_options *options, sgc_step *step, sgc_error *error)
{
    sgc_rig rig;
    bool measured = sgc_rig_open(&rig, scenario, options, &step->path, error) && measure(&rig, options, step, error);
    sgc_rig_close(&rig);
    return measured;
}
