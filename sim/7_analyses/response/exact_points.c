#include "7_analyses/response/exact_points.h"

#include "1_base/number.h"
#include "1_base/progress.h"

/* A sweep with fewer points is not worth a run. Frequencies that were asked for are worth more. */
enum { LEAST_SWEEP_POINTS = 3, BUDGETS_FOR_ASKED = 4 };

typedef struct {
    const sgc_exact_response *response;
    double instants; /* that are left */
    sgc_lockstep twin, fixed;
    sgc_error *error;
} measurement;

/* The model has the part at the stimulus's own frequency, which is not the alias in a continuous output. */
static double complex expected_at(const sgc_exact_response *response, double hz)
{
    const sgc_injection *bench = response->bench;
    return bench->sampled || hz <= sgc_nyquist_of(bench) ? sgc_transfer_at(response->seen, hz) : NAN;
}

/* A sampled loop only repeats itself above half its rate, so there the gain is that at the one frequency. */
static double complex exact_at(const sgc_exact_response *response, double hz)
{
    sgc_transfer *curve = response->curve;
    if (response->bench->loop && (curve->nyquist_hz == 0 || hz <= curve->nyquist_hz))
        return sgc_transfer_at(curve, hz);
    return sgc_wanted_of(response->bench, expected_at(response, hz));
}

static sgc_bode_point point_of(const sgc_exact_response *response, double hz, double complex gain)
{
    bool aliased = hz > sgc_nyquist_of(response->bench);
    return (sgc_bode_point){.hz = hz,
                            .gain_db = sgc_decibels(gain),
                            .phase_deg = aliased ? NAN : sgc_locus_phase(response->locus, hz, gain),
                            .aliased = aliased,
                            .alias_hz = fabs(sgc_alias_hz(response->bench, hz))};
}

/* Whole cycles average the roundings out, but are not worth more than the transient. */
static sgc_injected_sine sine_at(const sgc_injection *bench, sgc_variant variant, double hz)
{
    return (sgc_injected_sine){variant, fabs(bench->amplitude), hz, hz * bench->settling_s < 8 && sgc_is_slow(bench)};
}

static bool spend(measurement *of, const sgc_lockstep *runs, sgc_injected_sine sine)
{
    const sgc_injection *bench = of->response->bench;
    double instants = sgc_tone_instants(bench, sine, !runs->count || !sgc_tone_goes_on(bench, fmin(sine.hz, runs->hz)));
    if (instants > of->instants)
        return false;
    of->instants -= instants;
    return true;
}

/* Beyond the safe input, the twin shows whether a limit is reached. Without one, the firmware's own run does. */
static bool avoid_limits(measurement *of, sgc_injected_sine *sine, bool *saturated, bool *fits)
{
    const sgc_injection *bench = of->response->bench;
    double complex expected = expected_at(of->response, sine->hz);
    *saturated = false;
    while (sine->amplitude > bench->safe && isfinite(cabs(expected))) {
        sgc_injected_sine tried = {SGC_REFERENCE, sine->amplitude, sine->hz, sine->linear};
        sgc_injected_tone twin;
        *fits = spend(of, &of->twin, tried);
        if (!*fits)
            break;
        if (!sgc_inject_timed_tone(bench, &of->twin, tried, &twin, of->error))
            return false;
        bool rounds = bench->twinless || bench->from.point.kind == SGC_POINT_OBJECT;
        double tolerance = (bench->twinless ? 0.05 : 0.005) * sgc_gain_scale(bench, expected) + 1e-4 * bench->peak_gain;
        *saturated = cabs(twin.gain - expected) >
                     tolerance + twin.drift + rounds * bench->to.point.port.integer / sine->amplitude;
        if (*saturated) /* what has wound up at a limit may stay so for long */
            sgc_lockstep_end(&of->twin);
        if (!*saturated || !sgc_injection_shrink(bench, &sine->amplitude))
            break;
    }
    return true;
}

/* A smooth stimulus sees a loop without the images of its sampling. The model knows both, and so converts. */
static void take_tone(const sgc_exact_response *response, sgc_injected_sine sine, sgc_injected_tone tone,
                      bool saturated, sgc_bode_point *point)
{
    const sgc_injection *bench = response->bench;
    double complex gain = sgc_wanted_of(bench, tone.gain),
                   expected = sgc_wanted_of(bench, expected_at(response, sine.hz));
    bool lost = cabs(gain - expected) > 0.05 * cabs(expected) ||
                (bench->to.point.port.integer && cabs(tone.gain) * sine.amplitude < 4 && cabs(expected) < 1e6);
    double complex converted = gain / expected * exact_at(response, sine.hz);
    *point = point_of(response, sine.hz, bench->loop && isfinite(cabs(converted)) ? converted : gain);
    point->amplitude = sine.amplitude;
    point->at_floor = lost && !saturated;
    point->saturated = saturated;
    point->unsettled = !lost && tone.drift > 0.05 * cabs(tone.gain);
}

/* Leaves the exact value where the budget ends. */
static bool measure_at(measurement *of, sgc_bode_point *point)
{
    const sgc_injection *bench = of->response->bench;
    sgc_injected_sine sine = sine_at(bench, SGC_FIXED, point->hz);
    sgc_injected_tone tone;
    bool saturated, fits = isfinite(cabs(exact_at(of->response, point->hz))) || point->aliased;
    if (fits && !avoid_limits(of, &sine, &saturated, &fits))
        return false;
    if (!fits || !spend(of, &of->fixed, sine))
        return true;
    if (!sgc_inject_timed_tone(bench, &of->fixed, sine, &tone, of->error))
        return false;
    if (saturated)
        sgc_lockstep_end(&of->fixed);
    take_tone(of->response, sine, tone, saturated, point);
    return true;
}

/* The most points that the budget allows over the sweep; or all, if it allows too few to measure any. */
static size_t plan_sweep(measurement *of, sgc_band sweep)
{
    const sgc_injection *bench = of->response->bench;
    for (size_t count = SGC_SWEEP_POINTS; count >= LEAST_SWEEP_POINTS && of->instants > 0; count--) {
        double instants = 0;
        for (size_t i = 0; i < count; i++) {
            sgc_injected_sine sine = sine_at(bench, SGC_FIXED, sgc_spaced(sweep, i, count));
            instants += sgc_tone_instants(bench, sine, i == 0 || !sgc_tone_goes_on(bench, sine.hz));
        }
        if (instants * (fabs(bench->amplitude) > bench->safe ? 2 : 1) <= of->instants)
            return count;
    }
    of->instants = 0;
    return SGC_SWEEP_POINTS;
}

/* A limit at the operating point cuts off half of a sine of any size. */
static void note_limit_nearby(const sgc_injection *bench, sgc_bode *bode)
{
    bool all = bode->measured.count > 0 && !bench->chosen;
    for (size_t i = 0; i < bode->measured.count; i++)
        all = all && bode->measured.points[i].saturated;
    if (all)
        sgc_note_limit_at_rest(bench, &bode->path);
}

static void note_computed(const sgc_injection *bench, sgc_bode *bode)
{
    if (isfinite(bench->settling_s))
        sgc_note_points(bode, SGC_COMPUTED_POINTS,
                        "the value is the linear model's, as a run of the fixed-point code would take too long");
}

static bool prepare_runs(measurement *of, const sgc_response_options *options, sgc_response_path *path)
{
    sgc_injection *bench = of->response->bench;
    double budget = sgc_linear_bench_budget(bench) * (options->hz_count ? BUDGETS_FOR_ASKED : 1);
    double resting = sgc_injection_resting_s(bench) * bench->fastest_hz;
    if (!isfinite(bench->settling_s) || 4 * resting > budget)
        return !options->amplitude || sgc_linear_bench_amplitude(bench, options->amplitude, true, of->error);
    of->instants = budget - resting;
    return sgc_injection_find_rest(bench, path, of->error) &&
           sgc_linear_bench_amplitude(bench, options->amplitude, true, of->error);
}

bool sgc_add_exact_points(const sgc_exact_response *response, const sgc_response_options *options, sgc_band sweep,
                          sgc_bode *bode, sgc_error *error)
{
    measurement of = {.response = response, .error = error};
    bool added = prepare_runs(&of, options, &bode->path);
    size_t count = options->hz_count || !added ? options->hz_count : plan_sweep(&of, sweep);
    for (size_t i = 0; added && i < count; i++) {
        double hz = options->hz_count ? options->hz[i] : sgc_spaced(sweep, i, count);
        sgc_bode_point point = point_of(response, hz, exact_at(response, hz));
        sgc_progress_tell("Measuring points", (double)i / (double)count);
        added = (of.instants <= 0 || measure_at(&of, &point)) && sgc_append_point(&bode->measured, point, error);
    }
    sgc_lockstep_end(&of.twin);
    sgc_lockstep_end(&of.fixed);
    note_limit_nearby(response->bench, bode);
    note_computed(response->bench, bode);
    return added;
}
