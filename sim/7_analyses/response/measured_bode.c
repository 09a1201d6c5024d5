/* The frequency response of a device or scenario that has no linear model, from sines alone. */
#include "1_base/number.h"
#include "1_base/progress.h"
#include "7_analyses/response/explore.h"
#include "7_analyses/response/injected_bode.h"

#include <stdlib.h>

enum {
    POINTS_IN_A_DECADE = 20,
    MOST_SPLITS = 8,
    MOST_LOCUS_POINTS = 600,
    LEAST_SWEEP_POINTS = 8,
    SWEEP_INSTANTS = 1 << 25
};

typedef struct {
    const sgc_injection *bench;
    sgc_locus locus;      /* of the reference, up to half the sampler's rate */
    double strongest;     /* of its gains */
    sgc_injected_tone dc; /* of the reference, for a small signal */

    /* On a slow bench. */
    sgc_lockstep small, large, fixed;
    double last_amplitude; /* of a measured point, or 0 */

    sgc_error *error;
    bool failed; /* in reference_at, which cannot say so */
} measurement;

static bool inject(measurement *of, sgc_lockstep *runs, sgc_injected_sine sine, int spans, sgc_injected_tone *tone)
{
    return sine.hz > 0 && sgc_is_slow(of->bench) ? sgc_inject_next_tone(of->bench, runs, sine, spans, tone, of->error)
                                                 : sgc_inject_tone(of->bench, sine, tone, of->error);
}

static bool inject_small(measurement *of, double hz, sgc_injected_tone *tone)
{
    if (hz > 0)
        return inject(of, &of->small, (sgc_injected_sine){SGC_REFERENCE, of->bench->small, hz, true}, 0, tone);
    *tone = of->dc;
    return true;
}

static double complex reference_at(void *context, double hz)
{
    measurement *of = context;
    sgc_injected_tone tone = {0};
    of->failed = of->failed || !inject_small(of, hz, &tone);
    return of->failed ? NAN : sgc_wanted_of(of->bench, tone.gain);
}

/* From well below the pace of the step response. An analog input is followed past its sampler's Nyquist frequency. */
static sgc_band usual_band(const measurement *of)
{
    const sgc_injection *bench = of->bench;
    double low = pow(10, floor(log10(0.5 / bench->settling_s))), high = 1e4 * low;
    if (bench->sampler_hz > 0)
        high = sgc_nyquist_of(bench) * (of->bench->loop || bench->from.point.port.integer ? 1 : 9.75);
    else if (bench->slowest_hz > 0)
        high = 0.49 * bench->slowest_hz;
    else if (bench->fastest_hz > 0)
        high = fmin(high, bench->fastest_hz / 10);
    return (sgc_band){fmin(low, high / 100), high};
}

/* Whether the phase has fallen through -180 degrees, so that there is a gain margin. */
static bool has_turned(const sgc_locus *locus)
{
    for (size_t i = 1; i < locus->count; i++)
        if (locus->points[i].phase_deg < -180 && locus->points[i - 1].phase_deg >= -180)
            return true;
    return false;
}

/* No mode is sharper than the settling time allows, so closer points would show nothing. */
static bool may_split(const measurement *of, double low_hz, double high_hz, int splits)
{
    return splits < MOST_SPLITS && of->locus.count < MOST_LOCUS_POINTS &&
           (splits < 3 || (high_hz - low_hz) * of->bench->settling_s > 0.25);
}

/* Extends the locus to a frequency, with points between where the phase or the gain strays from its course. */
static bool follow(measurement *of, double hz, int splits)
{
    sgc_locus *locus = &of->locus;
    double complex gain = reference_at(of, hz);
    if (!locus->count) {
        double slope = round(log2(cabs(gain / reference_at(of, hz / 2))));
        return !of->failed &&
               sgc_locus_add(locus, (sgc_locus_point){hz, gain, sgc_phase_at_start(gain, slope)}, of->error);
    }
    sgc_locus_point last = locus->points[locus->count - 1],
                    before = locus->points[locus->count - 1 - (locus->count > 1)];
    double course = last.hz > before.hz ? (last.phase_deg - before.phase_deg) / (last.hz - before.hz) : 0;
    double guess = last.phase_deg + fmin(course, 0) * (hz - last.hz), phase = sgc_phase_near(gain, guess);
    bool matters =
        cabs(gain) > locus->floor && (fmax(cabs(gain), cabs(last.gain)) >= locus->faint || !has_turned(locus));
    double slope = last.hz > before.hz ? log(cabs(last.gain / before.gain)) / log(last.hz / before.hz) : NAN;
    bool bends = fabs(log(cabs(gain / last.gain)) - slope * log(hz / last.hz)) > 0.1 &&
                 fmax(cabs(gain), cabs(last.gain)) > 0.01 * (of->bench->loop ? 1 : of->strongest);
    of->strongest = fmax(of->strongest, cabs(gain));
    if ((fabs(phase - guess) > 40 || bends) && matters && may_split(of, last.hz, hz, splits))
        return follow(of, sqrt(last.hz * hz), splits + 1) && follow(of, hz, splits + 1);
    return !of->failed && sgc_locus_add(locus, (sgc_locus_point){hz, gain, phase}, of->error);
}

/* Whether, past a gain margin, the gain has stayed under `faint` (-60 dB) for an octave. A notch is narrower. */
static bool has_faded(const sgc_locus *locus)
{
    double last_strong_hz = locus->count ? locus->points->hz : 0;
    for (size_t i = 0; i < locus->count; i++)
        last_strong_hz = cabs(locus->points[i].gain) >= locus->faint ? locus->points[i].hz : last_strong_hz;
    return has_turned(locus) && locus->points[locus->count - 1].hz > 2 * last_strong_hz;
}

/* Around a loop the margins need the curve until it has faded. Otherwise only the cut-off needs it. */
static bool has_enough(const measurement *of, bool only_asked)
{
    const sgc_locus *locus = &of->locus;
    bool past_cutoff = locus->count && !(cabs(locus->points[locus->count - 1].gain) > 0.5 * fabs(locus->dc));
    return has_faded(locus) || (only_asked && !of->bench->loop && past_cutoff);
}

static bool draw_reference(measurement *of, sgc_band range, const sgc_response_options *options, sgc_bode_curve *curve)
{
    sgc_band below = {range.low, fmin(range.high, sgc_nyquist_of(of->bench))}, above = {below.high, range.high};
    bool drawn = true;
    for (size_t i = 0, count = sgc_points_in(below, POINTS_IN_A_DECADE); drawn && i < count; i++) {
        double hz = sgc_spaced(below, i, count);
        drawn = follow(of, hz, 0);
        sgc_progress_tell("Measuring the curve", (double)i / (double)count);
        if (hz >= sgc_highest_asked(options) && has_enough(of, sgc_only_asked(options)))
            break;
    }
    drawn = drawn && (!of->bench->loop || sgc_locus_add_extremes(&of->locus, of->error));
    for (size_t i = 0; drawn && i < of->locus.count; i++) {
        sgc_locus_point at = of->locus.points[i];
        drawn = sgc_append_point(curve,
                                 (sgc_bode_point){.hz = at.hz,
                                                  .gain_db = sgc_decibels(at.gain),
                                                  .phase_deg = cabs(at.gain) > of->locus.floor ? at.phase_deg : NAN},
                                 of->error);
    }
    /* Aliases repeat with the rate, so they need a denser grid. */
    for (size_t i = 1, count = sgc_points_in(above, 8 * POINTS_IN_A_DECADE);
         drawn && above.high > above.low && i < count; i++) {
        double hz = sgc_spaced(above, i, count);
        drawn = sgc_append_point(
            curve, (sgc_bode_point){.hz = hz, .gain_db = sgc_decibels(reference_at(of, hz)), .phase_deg = NAN},
            of->error);
    }
    return drawn && !of->failed;
}

static bool differ(double complex gain, double complex expected, double part)
{
    return cabs(gain - expected) > part * cabs(expected);
}

/* Within half a percent, and what the small signal's own measurement leaves open. */
static bool agree(const measurement *of, double complex gain, sgc_injected_tone small)
{
    double scale = sgc_gain_scale(of->bench, small.gain);
    /* An object at the break rounds what comes back, even in the reference. */
    const sgc_point *from = &of->bench->from.point;
    bool rounds = of->bench->loop && from->kind == SGC_POINT_OBJECT && from->port.integer;
    if (of->bench->twinless) /* in which every whole number is rounded */
        return cabs(gain - small.gain) <=
               0.02 * scale + 2.0 * of->bench->to.point.port.integer / fabs(of->bench->small) + small.drift;
    return cabs(gain - small.gain) <= 0.005 * scale + rounds / fabs(of->bench->small) + small.drift + of->locus.floor;
}

/* Firmware without a twin is tried at half the amplitude instead. A smaller gain there is its rounding, not a limit. */
static bool find_linear_amplitude(measurement *of, sgc_injected_tone small, sgc_injected_sine *sine,
                                  sgc_injected_tone *other, bool *saturated)
{
    const sgc_injection *bench = of->bench;
    do {
        sgc_injected_sine tried = *sine;
        tried.amplitude = bench->twinless ? sgc_half_amplitude(bench, sine->amplitude) : sine->amplitude;
        if (!inject(of, &of->large, tried, 0, other))
            return false;
        *saturated = !agree(of, other->gain, small) &&
                     (!bench->twinless ||
                      cabs(sgc_wanted_of(of->bench, other->gain)) > cabs(sgc_wanted_of(of->bench, small.gain)));
        /* What has wound up at a limit may stay so for long. */
        if (*saturated)
            sgc_lockstep_end(&of->large);
    } while (*saturated && sgc_injection_shrink(bench, &sine->amplitude));
    return true;
}

/* The largest amplitude at which the reference is linear, and then the real code at that. */
static bool measure_at(measurement *of, double hz, sgc_bode_point *point, double complex *gain)
{
    const sgc_injection *bench = of->bench;
    sgc_injected_sine sine = {SGC_REFERENCE, fabs(bench->amplitude), hz, false};
    sgc_injected_tone small, large, fixed;
    if (!inject_small(of, hz, &small))
        return false;
    /* On a slow bench each try is dear, so the first is near what the last point could take. */
    while (of->last_amplitude > 0 && sine.amplitude > 2.5 * of->last_amplitude &&
           sgc_injection_shrink(bench, &sine.amplitude))
        continue;
    bool saturated;
    if (!find_linear_amplitude(of, small, &sine, &large, &saturated))
        return false;
    sine.variant = SGC_FIXED;
    fixed = small;
    if (!bench->twinless && !inject(of, &of->fixed, sine, large.spans, &fixed))
        return false;
    if (saturated)
        sgc_lockstep_end(&of->fixed);
    of->last_amplitude = hz > 0 && sgc_is_slow(bench) ? sine.amplitude : 0;
    *gain = sgc_wanted_of(of->bench, fixed.gain);
    bool aliased = hz > sgc_nyquist_of(bench);
    bool nothing = bench->loop && cabs(sgc_wanted_of(of->bench, small.gain)) <= of->locus.floor;
    bool lost = nothing || differ(*gain, sgc_wanted_of(of->bench, large.gain), 0.05) ||
                (bench->to.point.port.integer && cabs(fixed.gain) * sine.amplitude < 4);
    *point = (sgc_bode_point){.hz = hz,
                              .gain_db = sgc_decibels(*gain),
                              .phase_deg = aliased || nothing ? NAN : sgc_locus_phase(&of->locus, hz, *gain),
                              .amplitude = sine.amplitude,
                              .at_floor = lost && !saturated,
                              .saturated = saturated,
                              .unsettled = !lost && fixed.drift > 0.05 * cabs(fixed.gain),
                              .aliased = aliased,
                              .alias_hz = fabs(sgc_alias_hz(bench, hz))};
    return true;
}

/* Under an integrator nothing is left of a constant stimulus at the break, and the loop's gain has no bound. */
static bool measure_dc(measurement *of, sgc_bode *bode)
{
    sgc_bode_point point;
    double complex gain;
    bode->dc_gain = of->locus.dc = NAN;
    if (!sgc_inject_tone(of->bench, (sgc_injected_sine){SGC_REFERENCE, of->bench->small, 0, true}, &of->dc, of->error))
        return false;
    if (!of->bench->settles || (of->bench->loop && cabs(of->dc.gain) < 1e-4))
        return true;
    of->locus.dc = creal(sgc_wanted_of(of->bench, of->dc.gain));
    of->locus.floor = 1e-7 * (of->bench->loop ? 1 : fabs(of->locus.dc));
    if (!measure_at(of, 0, &point, &gain))
        return false;
    bode->dc_gain = creal(gain);
    return true;
}

/* A limit at the operating point cuts off half of a sine of any size, so no change of amplitude would show it. */
static bool check_both_ways(const measurement *of, sgc_response_path *path)
{
    const sgc_injection *bench = of->bench;
    sgc_injected_tone up = of->dc, down;
    if (!sgc_inject_tone(bench, (sgc_injected_sine){SGC_REFERENCE, -bench->small, 0, true}, &down, of->error))
        return false;
    if (cabs(up.gain - down.gain) > 0.5 * fmax(cabs(up.gain), cabs(down.gain)) + 1e-3 * of->bench->loop &&
        cabs(up.gain) + cabs(down.gain) > 1e-7)
        sgc_note_limit_at_rest(bench, path);
    return true;
}

/* Near a limit even the small signal may be cut off, and in a dead band lost, so each margin is confirmed at another
 * amplitude.
 */
static bool confirm(measurement *of, double hz, double *figure, sgc_bode *bode)
{
    const sgc_injection *bench = of->bench;
    double other = bench->small == bench->amplitude ? sgc_half_amplitude(bench, bench->small) : 2 * bench->small;
    sgc_injected_tone small, second;
    if (!inject_small(of, hz, &small) ||
        !inject(of, &of->small, (sgc_injected_sine){SGC_REFERENCE, other, hz, true}, 0, &second))
        return false;
    /* Near half a clock's rate, the image of a sine comes round the loop too, and is not counted. */
    bool own_clock = bench->sampled && bench->cycle_s * bench->sampler_hz < 1.5;
    if (!own_clock && hz * bench->cycle_s > 0.1)
        sgc_path_note(&bode->path,
                      "No margin is established at %s Hz, near half the rate of a clock that ticks every %s s. Break "
                      "the loop at that clock.",
                      SGC_ROUGHLY(hz), SGC_NUMBER(bench->cycle_s));
    else if (other == bench->small || !agree(of, second.gain, small))
        sgc_path_note(
            &bode->path,
            "No margin is established at %s Hz, where the loop's gain differs between amplitudes of %s and %s.",
            SGC_ROUGHLY(hz), SGC_NUMBER(bench->small), SGC_NUMBER(other));
    else
        return true;
    *figure = NAN;
    return true;
}

/* Sines cannot show that there is no crossing, so a margin without one stays NAN. */
static bool establish_gain_margin(measurement *of, bool upward, double *figure, sgc_bode *bode)
{
    const sgc_margin *nearest = NULL;
    for (const sgc_margin *at = bode->gain_margins.each; at != bode->gain_margins.each + bode->gain_margins.count; at++)
        if ((at->value > 1) == upward && (!nearest || (at->value < nearest->value) == upward))
            nearest = at;
    *figure = nearest ? nearest->value : NAN;
    return !nearest || confirm(of, nearest->hz, figure, bode);
}

static bool establish_phase_margin(measurement *of, sgc_bode *bode)
{
    const sgc_margins *margins = &bode->phase_margins;
    double least = margins->count ? INFINITY : NAN, delay_s = INFINITY;
    for (const sgc_margin *at = margins->each; at != margins->each + margins->count && !isnan(least); at++) {
        least = fmin(least, fabs(at->value));
        delay_s = fmin(delay_s, fmod(at->value + 360, 360) / 360 / at->hz);
        if (!confirm(of, at->hz, &least, bode))
            return false;
    }
    bode->phase_margin_deg = least;
    bode->delay_margin_s = isnan(least) ? NAN : delay_s;
    return true;
}

static double sensitivity_at(void *of, double hz)
{
    return 1 / cabs(1 + reference_at(of, hz));
}

/* The peak between the neighbours of the highest point, by golden sections. */
static bool establish_sensitivity_peak(measurement *of, sgc_bode *bode)
{
    enum { SECTIONS = 8 };
    const sgc_locus_point *first = of->locus.points, *last = first + of->locus.count - 1, *top = first;
    for (const sgc_locus_point *at = first; at <= last; at++)
        top = cabs(1 + at->gain) < cabs(1 + top->gain) ? at : top;
    sgc_band around = {top[-(top > first)].hz, top[top < last].hz};
    double hz = top->hz, peak = 1 / cabs(1 + top->gain);
    for (int i = 0; i < SECTIONS; i++) {
        bool upward = around.high - hz > hz - around.low;
        double tried = hz + 0.382 * ((upward ? around.high : around.low) - hz), value = sensitivity_at(of, tried);
        *(upward == (value > peak) ? &around.low : &around.high) = value > peak ? hz : tried;
        hz = value > peak ? tried : hz;
        peak = fmax(peak, value);
    }
    bode->sensitivity_peak = peak;
    return !of->failed && confirm(of, hz, &bode->sensitivity_peak, bode);
}

static bool find_crossings(measurement *of, const sgc_response_options *options, sgc_bode *bode)
{
    const sgc_injection *bench = of->bench;
    bode->cutoff_hz = bench->loop ? NAN : sgc_find_cutoff(&of->locus);
    if (bench->loop || (sgc_could_be_closed(bench, &bode->path) && !sgc_only_asked(options)))
        sgc_find_margins(&of->locus, bode);
    if (!bench->loop || !of->locus.count || of->failed)
        return !of->failed;
    bode->loop_decided = bode->closed_loop_stable = true;
    return establish_gain_margin(of, true, &bode->gain_margin_up, bode) &&
           establish_gain_margin(of, false, &bode->gain_margin_down, bode) && establish_phase_margin(of, bode) &&
           establish_sensitivity_peak(of, bode);
}

/* A point takes six runs through the transient. Where the budget is short, the sweep has fewer, and leaves out those
 * whose cycles last longer than that.
 */
static size_t plan_sweep(const measurement *of, sgc_band *sweep)
{
    const sgc_injection *bench = of->bench;
    double affordable = SWEEP_INSTANTS / (12 * bench->settling_s * bench->fastest_hz);
    if (bench->loop && of->locus.count)
        sweep->high = fmin(sweep->high, of->locus.points[of->locus.count - 1].hz);
    if (!sgc_is_slow(bench) || affordable >= SGC_SWEEP_POINTS)
        return SGC_SWEEP_POINTS;
    sweep->low = fmin(fmax(sweep->low, 2 / bench->settling_s), sweep->high / 10);
    return (size_t)fmax(affordable, LEAST_SWEEP_POINTS);
}

static bool measure_points(measurement *of, const sgc_response_options *options, sgc_band sweep, sgc_bode_curve *curve)
{
    size_t count = options->hz_count || options->no_sweep ? options->hz_count : plan_sweep(of, &sweep);
    for (size_t i = 0; i < count; i++) {
        sgc_bode_point point;
        double complex gain;
        /* A point that was asked for gets its amplitude whatever came before it. */
        of->last_amplitude = options->hz_count ? 0 : of->last_amplitude;
        if (!measure_at(of, options->hz_count ? options->hz[i] : sgc_spaced(sweep, i, count), &point, &gain) ||
            !sgc_append_point(curve, point, of->error))
            return false;
        sgc_progress_tell("Measuring points", (double)i / (double)count);
    }
    return true;
}

/* A user's firmware stands in for the reference, and no curve can be followed through its oscillation. */
static bool trace_reference(measurement *of, sgc_band range, const sgc_response_options *options, sgc_bode *bode)
{
    const sgc_injection *bench = of->bench;
    if (bench->twinless && bench->oscillates) {
        sgc_path_note(
            &bode->path,
            "%s oscillates after a step of %s, so there is no phase, cut-off or margin; try a smaller amplitude.",
            bench->to.name, SGC_NUMBER(bench->amplitude));
        return true;
    }
    return check_both_ways(of, &bode->path) && draw_reference(of, range, options, &bode->analytic);
}

/* The gain of a loop is measured while it is closed, so one that does not settle has none. */
static bool give_up_on_loop(const measurement *of, const sgc_response_options *options, sgc_bode *bode)
{
    const sgc_injection *bench = of->bench;
    if (!bench->oscillates && !bench->grows)
        return SGC_FAIL(of->error,
                        "the loop through %s does not settle, and its gain is measured while it is closed; "
                        "lower its gain by a known factor, which the gain margins then include",
                        bench->from.name);
    bode->loop_decided = true;
    bode->dc_gain = bode->cutoff_hz = NAN;
    sgc_path_note(&bode->path, "The closed loop %s, so its gain cannot be measured; lower it by a known factor.",
                  bench->grows ? "runs away" : "oscillates");
    for (size_t i = 0; i < options->hz_count; i++)
        if (!sgc_append_point(&bode->measured,
                              (sgc_bode_point){.hz = options->hz[i],
                                               .gain_db = NAN,
                                               .phase_deg = NAN,
                                               .amplitude = bench->amplitude,
                                               .unsettled = true},
                              of->error))
            return false;
    return true;
}

static bool measure(measurement *of, const sgc_response_options *options, sgc_bode *bode)
{
    const sgc_injection *bench = of->bench;
    if (bench->loop && !bench->settles)
        return give_up_on_loop(of, options, bode);
    of->locus = (sgc_locus){.response = reference_at,
                            .context = of,
                            .precision = sgc_is_slow(bench) ? 1e-4 : 1e-5,
                            .faint = of->bench->loop ? 1e-3 : 0,
                            .floor = 1e-7,
                            .nyquist_hz = bench->sampled ? sgc_nyquist_of(bench) : 0};
    sgc_band sweep = usual_band(of), range = sweep;
    if (!sgc_include_asked(options, of->bench->loop ? sgc_nyquist_of(bench) : INFINITY, &range, of->error))
        return false;
    if (options->no_alias_curve || sgc_only_asked(options))
        range.high = fmin(range.high, sgc_nyquist_of(bench));
    if (!measure_dc(of, bode) || !trace_reference(of, range, options, bode) ||
        !measure_points(of, options, sweep, &bode->measured))
        return false;
    bode->analytic.count = bench->twinless ? 0 : bode->analytic.count;
    return find_crossings(of, options, bode);
}

bool sgc_measured_bode(sgc_injection *bench, const sgc_response_options *options, sgc_bode *bode, sgc_error *error)
{
    measurement of = {.bench = bench, .error = error};
    bool measured =
        sgc_injection_explore(bench, options->amplitude, true, &bode->path, error) && measure(&of, options, bode);
    bode->nyquist_hz = bench->sampler_hz / 2;
    free(of.locus.points);
    sgc_lockstep_end(&of.small);
    sgc_lockstep_end(&of.large);
    sgc_lockstep_end(&of.fixed);
    return measured;
}
