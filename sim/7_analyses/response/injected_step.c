/* The step response between two points of a device or scenario. */
#include "1_base/number.h"
#include "1_base/ratio.h"
#include "7_analyses/response/explore.h"
#include "7_analyses/response/linear_bench.h"
#include "7_analyses/response/stated_response.h"
#include "7_analyses/response/step_result.h"

#include <stdlib.h>

/* A step is one run, so it may take more than the points of a frequency response. */
enum { STEP_BUDGETS = 16 };

typedef struct {
    sgc_injection bench;
    bool returns; /* the linear model's step ends at 0 */
    sgc_record measured, reference;
} step_test;

static void scale(const sgc_record *to, const sgc_record *from, double factor)
{
    for (size_t i = 0; i < to->count; i++)
        to->change[i] = factor * from->change[i];
}

/* Records the twin at the largest amplitude at which it follows `measured`, which holds the response to `small`. */
static bool record_twin(const step_test *on, double small, sgc_step *step, sgc_error *error)
{
    const sgc_injection *bench = &on->bench;
    do {
        if (!sgc_record_step(&on->reference, bench, SGC_REFERENCE, step->amplitude, error))
            return false;
        step->saturated = !sgc_record_is_scaled(&on->reference, &on->measured, step->amplitude / small,
                                                bench->twinless ? 0.05 : 0.01, bench->to.point.port.integer);
    } while (step->saturated && bench->settles && sgc_injection_shrink(bench, &step->amplitude));
    return true;
}

/* Firmware without a twin loses more of a smaller step to its roundings. Only a limit takes more from a larger one. */
static bool measure_reference(const step_test *on, sgc_step *step, sgc_error *error)
{
    const sgc_injection *bench = &on->bench;
    double small = bench->twinless ? sgc_half_amplitude(bench, bench->amplitude) : bench->small;
    if (!sgc_record_step(&on->measured, bench, SGC_REFERENCE, small, error) || !record_twin(on, small, step, error))
        return false;
    if (bench->twinless && sgc_record_peak(&on->reference) > sgc_record_peak(&on->measured) * step->amplitude / small)
        step->saturated = false;
    return true;
}

/* Beyond the safe input the twin shows whether a limit is reached, and is the reference if one is. */
static bool compute_reference(const step_test *on, sgc_step *step, sgc_error *error)
{
    if (sgc_linear_bench_step(&on->bench, &on->measured, error) != SGC_DECIDED)
        return false;
    if (!step->computed && fabs(step->amplitude) > on->bench.safe && !record_twin(on, 1, step, error))
        return false;
    step->exact = !step->saturated;
    if (step->exact)
        scale(&on->reference, &on->measured, step->amplitude);
    return true;
}

/* Whether the scenario has no waveform or noise of its own that would move the output at rest. */
static bool is_quiet(const sgc_injection *bench, const sgc_record *twin, double ripple)
{
    if (bench->twinless)
        return !sgc_has_waveforms(bench->scenario);
    sgc_ripple own = sgc_late_ripple(twin->resting, twin->count);
    return !own.sustained || own.high - own.low < ripple / 100;
}

/* A limit cycle at rest is not the one after the step, so only its mean is subtracted. Gives the level at rest. */
static double keep_own_ripple(const sgc_injection *bench, const sgc_record *record)
{
    sgc_ripple late = sgc_late_ripple(record->resting, record->count);
    if (!late.sustained)
        return record->resting[record->count - 1];
    double rest = 0;
    for (size_t i = record->count / 2; i < record->count; i++)
        rest += record->resting[i] / ceil((double)record->count / 2);
    rest = bench->to.point.port.integer ? round(rest) : rest;
    for (size_t i = 0; i < record->count; i++)
        record->change[i] += record->resting[i] - rest;
    return rest;
}

/* Where the linear model stands in for the twin, that is run only if there is a ripple to be explained. */
static bool find_oscillation(const step_test *on, sgc_step *step, sgc_error *error)
{
    const sgc_injection *bench = &on->bench;
    const sgc_record *measured = &on->measured;
    sgc_ripple late = sgc_late_ripple(measured->change, measured->count);
    sgc_record twin = on->reference;
    bool needs_twin = step->exact && !bench->twinless &&
                      (late.sustained || sgc_late_ripple(measured->resting, measured->count).sustained);
    if (needs_twin)
        twin.change = twin.resting; /* which overwrites it, and is all that is wanted */
    if (needs_twin && !sgc_record_step(&twin, bench, SGC_REFERENCE, 0, error))
        return false;
    if (is_quiet(bench, &twin, late.high - late.low))
        sgc_find_oscillation(step, keep_own_ripple(bench, measured));
    return true;
}

static void judge(const step_test *on, sgc_step *step)
{
    const sgc_injection *bench = &on->bench;
    double final = bench->settles ? sgc_final_value(step->measured, step->count) : NAN;
    /* What is left of a response that returns is a rounding, against which nothing can be measured. */
    if (fabs(final) <= (on->returns ? SGC_SETTLING_BAND : SGC_SETTLING_BAND / 100) * sgc_record_peak(&on->measured))
        final = 0;
    sgc_step_tracker tracker = sgc_step_tracker_start(0, final);
    for (size_t i = 0; i < step->count; i++)
        sgc_step_tracker_add(&tracker, (sgc_sample){step->measured[i], (double)i * step->interval_s});
    step->metrics = sgc_step_tracker_metrics(&tracker, step->continuous);
    /* A flat peak is found better without the roundings. */
    bool follows =
        step->exact && final == 0 && sgc_record_is_scaled(&on->measured, &on->reference, 1, SGC_SETTLING_BAND, false);
    sgc_find_peak(step, NULL, follows ? on->reference.change : step->measured, step->count);
    if (!bench->settles && !step->oscillates)
        sgc_path_note(&step->path, "%s does not settle, so it has no final value.", bench->to.name);
    if (step->saturated)
        sgc_path_note(&step->path,
                      "The response to a step of %s is not linear; a smaller one may stay clear of the limits.",
                      SGC_NUMBER(step->amplitude));
}

/* The controller is watched in the very run that gives the response. */
static bool record_fixed(step_test *on, sgc_step *step, sgc_error *error)
{
    sgc_controller *controller = sgc_step_own_controller(step);
    for (sgc_watched *each = controller->signals; each != controller->signals + SGC_CONTROLLER_SIGNALS; each++) {
        each->values = *each->name ? sgc_allocate(step->count, sizeof *each->values, error) : NULL;
        if (*each->name && !each->values)
            return false;
    }
    on->bench.watched = controller;
    bool recorded = sgc_record_step(&on->measured, &on->bench, SGC_FIXED, step->amplitude, error);
    on->bench.watched = NULL;
    return recorded;
}

static bool record(step_test *on, sgc_step *step, sgc_error *error)
{
    bool by_model = step->exact;
    step->amplitude = on->bench.amplitude;
    step->count = on->measured.count;
    step->interval_s = 1 / sgc_ratio_value(on->measured.rate);
    step->continuous = !on->bench.sampled;
    if (!(by_model ? compute_reference(on, step, error) : measure_reference(on, step, error)))
        return false;
    if (step->computed) {
        scale(&on->measured, &on->reference, 1);
        return true;
    }
    return record_fixed(on, step, error) && find_oscillation(on, step, error);
}

static bool measure(step_test *on, const sgc_response_options *options, sgc_step *step, sgc_error *error)
{
    const sgc_injection *bench = &on->bench;
    size_t asked;
    double ask_hz = bench->sampled ? sgc_ratio_value(bench->clock) : 1e3 / bench->settling_s;
    if (!sgc_read_duration(options->duration, ask_hz, &asked, error))
        return false;
    /* The figures need the whole response, even where less of it is to be shown. */
    double asked_s = (double)asked / ask_hz,
           seconds = fmax(asked_s, bench->settles || !asked ? 2 * bench->settling_s : 0);
    bool made =
        sgc_record_new(&on->measured, bench, seconds, error) && sgc_record_new(&on->reference, bench, seconds, error);
    step->measured = on->measured.change;
    step->reference = on->reference.change;
    if (!made || !record(on, step, error))
        return false;
    judge(on, step);
    if (step->computed || (bench->twinless && !step->exact)) {
        free(step->reference);
        step->reference = NULL;
    }
    step->count =
        asked ? (size_t)fmin((double)step->count, ceil(asked_s / step->interval_s - 1e-6)) : sgc_worth_showing(step);
    return true;
}

/* What does not settle soon leaves its limits, beyond which only a run can follow it. */
static sgc_outcome consult_model(step_test *on, sgc_step *step, sgc_error *error)
{
    sgc_injection *bench = &on->bench;
    sgc_transfer seen;
    sgc_outcome outcome = sgc_linear_bench_transfer(bench, &seen, error);
    if (outcome == SGC_DECIDED && !seen.modes.stable)
        outcome = SGC_UNDECIDE(error, "its linear model is unstable or integrates, and so leaves its limits");
    if (outcome == SGC_DECIDED)
        outcome = sgc_linear_bench_time(bench, &seen, error);
    if (outcome == SGC_DECIDED) {
        on->returns = fabs(seen.dc_gain) <= 1e-6 * bench->peak_gain;
        double instants = 2 * (sgc_injection_resting_s(bench) + 2 * bench->settling_s) * bench->fastest_hz;
        step->exact = true;
        step->computed = instants > STEP_BUDGETS * sgc_linear_bench_budget(bench);
    }
    sgc_transfer_clear(&seen);
    return outcome;
}

static bool prepare(step_test *on, const sgc_response_options *options, sgc_step *step, sgc_error *error)
{
    sgc_injection *bench = &on->bench;
    sgc_outcome outcome = bench->linearised ? consult_model(on, step, &bench->obstacle) : SGC_NOT_DECIDED;
    if (outcome == SGC_BROKEN)
        return SGC_FAIL(error, "%s", bench->obstacle.message);
    if (outcome == SGC_NOT_DECIDED)
        return sgc_injection_explore(bench, options->amplitude, false, &step->path, error);
    if (step->computed)
        sgc_path_note(
            &step->path,
            "The fixed-point code was not run, as it would take %s s to settle; the response is the linear model's.",
            SGC_ROUGHLY(bench->settling_s));
    return sgc_linear_bench_notes(bench, true, &step->path, error) != SGC_BROKEN &&
           (step->computed || sgc_injection_find_rest(bench, &step->path, error)) &&
           sgc_linear_bench_amplitude(bench, options->amplitude, false, error);
}

bool sgc_injected_step(const sgc_scenario *scenario, const sgc_response_options *options, sgc_step *step,
                       sgc_error *error)
{
    step_test on = {0};
    bool measured = sgc_injection_open(&on.bench, scenario, options, false, &step->path, error) &&
                    prepare(&on, options, step, error) &&
                    sgc_find_controller(scenario, on.bench.from.point.member, on.bench.to.point.member,
                                        sgc_step_own_controller(step), error) &&
                    measure(&on, options, step, error) && sgc_add_stated_step(&on.bench, step, error);
    sgc_injection_close(&on.bench);
    return measured;
}
