/* The frequency response between two points of a device or scenario, or around a loop. */
#include "1_base/number.h"
#include "3_math/curves/crossings.h"
#include "7_analyses/response/injected_pulse.h"
#include "7_analyses/response/injected_tone.h"

#include <stdlib.h>
#include <string.h>

enum { POINTS_IN_A_DECADE = 20, MOST_SPLITS = 3, LEAST_SWEEP_POINTS = 8, SWEEP_INSTANTS = 1 << 25 };

typedef struct {
    sgc_injection bench;
    sgc_locus locus;      /* of the reference, up to half the sampler's rate */
    sgc_injected_tone dc; /* of the reference, for a small signal */

    /* On a slow bench. */
    sgc_pulse pulse;
    sgc_lockstep small, large, fixed;
    double last_amplitude; /* of a measured point, or 0 */

    sgc_error *error;
    bool failed; /* in reference_at, which cannot say so */
} measurement;

/* With a stimulus of 1 added, the point of a break carries 1/(1 + L). */
static double complex wanted_of(const measurement *of, double complex gain)
{
    return of->bench.loop ? 1 / gain - 1 : gain;
}

static bool inject(measurement *of, sgc_lockstep *runs, sgc_injected_sine sine, int spans, sgc_injected_tone *tone)
{
    return sine.hz > 0 && sgc_is_slow(&of->bench) ? sgc_inject_next_tone(&of->bench, runs, sine, spans, tone, of->error)
                                                  : sgc_inject_tone(&of->bench, sine, tone, of->error);
}

static bool inject_small(measurement *of, double hz, sgc_injected_tone *tone)
{
    if (hz > of->pulse.top_hz)
        return inject(of, &of->small, (sgc_injected_sine){SGC_REFERENCE, of->bench.small, hz, true}, 0, tone);
    *tone = of->dc;
    if (hz > 0)
        *tone = (sgc_injected_tone){.gain = sgc_pulse_gain(&of->pulse, hz)};
    return true;
}

static double complex reference_at(void *context, double hz)
{
    measurement *of = context;
    sgc_injected_tone tone = {0};
    of->failed = of->failed || !inject_small(of, hz, &tone);
    return of->failed ? NAN : wanted_of(of, tone.gain);
}

static double nyquist_of(const sgc_injection *bench)
{
    return bench->sampler_hz > 0 ? bench->sampler_hz / 2 : INFINITY;
}

static bool confirm_pulse(measurement *of, const sgc_pulse *pulse, bool *confirmed)
{
    *confirmed = true;
    for (int octaves = 0; *confirmed && octaves <= 3; octaves += 3) {
        double hz = ldexp(pulse->top_hz, -octaves);
        sgc_injected_tone tone;
        if (!inject_small(of, hz, &tone))
            return false;
        *confirmed = cabs(sgc_pulse_gain(pulse, hz) - tone.gain) <= 5e-4 * sgc_gain_scale(&of->bench, tone.gain);
    }
    return true;
}

/* The narrowest pulse that two sines confirm, if there is one. */
static bool find_pulse(measurement *of)
{
    const sgc_injection *bench = &of->bench;
    double pace_s = fmax(fmax(bench->cycle_s, bench->mean_s), 1 / bench->slowest_hz);
    double width_s = fmax(bench->settling_s / 100, 10 * pace_s);
    while (width_s < bench->settling_s) {
        sgc_pulse pulse;
        bool confirmed = false;
        bool tried = sgc_inject_pulse(bench, width_s, &pulse, of->error) && confirm_pulse(of, &pulse, &confirmed);
        if (tried && confirmed) {
            of->pulse = pulse;
            return true;
        }
        free(pulse.stimulus);
        if (!tried)
            return false;
        width_s *= 4;
    }
    return true;
}

/* From well below the pace of the step response. An analog input is followed past its sampler's Nyquist frequency. */
static sgc_band usual_band(const measurement *of)
{
    const sgc_injection *bench = &of->bench;
    double low = pow(10, floor(log10(0.5 / bench->settling_s))), high = 1e4 * low;
    if (bench->sampler_hz > 0)
        high = nyquist_of(bench) * (of->bench.loop || bench->from.point.port.integer ? 1 : 9.75);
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

/* Extends the locus to a frequency, with points between where the phase strays from its course. */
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
    if (fabs(phase - guess) > 40 && splits < MOST_SPLITS && matters)
        return follow(of, sqrt(last.hz * hz), splits + 1) && follow(of, hz, splits + 1);
    return !of->failed && sgc_locus_add(locus, (sgc_locus_point){hz, gain, phase}, of->error);
}

static size_t points_in(sgc_band range, double density)
{
    return 2 + (size_t)(density * log10(range.high / range.low));
}

static bool append(sgc_bode_curve *curve, sgc_bode_point point, sgc_error *error)
{
    if (!sgc_grow(&curve->points, curve->count, sizeof point, error))
        return false;
    curve->points[curve->count++] = point;
    return true;
}

/* Whether, past a gain margin, the gain has stayed under `faint` (-60 dB) for an octave. A notch is narrower. */
static bool has_faded(const sgc_locus *locus)
{
    double last_strong_hz = locus->count ? locus->points->hz : 0;
    for (size_t i = 0; i < locus->count; i++)
        last_strong_hz = cabs(locus->points[i].gain) >= locus->faint ? locus->points[i].hz : last_strong_hz;
    return has_turned(locus) && locus->points[locus->count - 1].hz > 2 * last_strong_hz;
}

/* A curve that has faded goes on only as far as `asked_hz`. */
static bool draw_reference(measurement *of, sgc_band range, double asked_hz, sgc_bode_curve *curve)
{
    sgc_band below = {range.low, fmin(range.high, nyquist_of(&of->bench))}, above = {below.high, range.high};
    bool drawn = true;
    for (size_t i = 0, count = points_in(below, POINTS_IN_A_DECADE); drawn && i < count; i++) {
        double hz = sgc_spaced(below, i, count);
        drawn = follow(of, hz, 0);
        if (hz >= asked_hz && has_faded(&of->locus))
            break;
    }
    for (size_t i = 0; drawn && i < of->locus.count; i++) {
        sgc_locus_point at = of->locus.points[i];
        drawn = append(curve,
                       (sgc_bode_point){.hz = at.hz,
                                        .gain_db = sgc_decibels(at.gain),
                                        .phase_deg = cabs(at.gain) > of->locus.floor ? at.phase_deg : NAN},
                       of->error);
    }
    /* Aliases repeat with the rate, so they need a denser grid. */
    for (size_t i = 1, count = points_in(above, 8 * POINTS_IN_A_DECADE); drawn && above.high > above.low && i < count;
         i++) {
        double hz = sgc_spaced(above, i, count);
        drawn =
            append(curve, (sgc_bode_point){.hz = hz, .gain_db = sgc_decibels(reference_at(of, hz)), .phase_deg = NAN},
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
    double scale = sgc_gain_scale(&of->bench, small.gain);
    /* An object at the break rounds what comes back, even in the reference. */
    const sgc_point *from = &of->bench.from.point;
    bool rounds = of->bench.loop && from->kind == SGC_POINT_OBJECT && from->port.integer;
    return cabs(gain - small.gain) <= 0.005 * scale + rounds / fabs(of->bench.small) + small.drift + of->locus.floor;
}

/* The largest amplitude at which the reference is linear, and then the real code at that. */
static bool measure_at(measurement *of, double hz, sgc_bode_point *point, double complex *gain)
{
    const sgc_injection *bench = &of->bench;
    sgc_injected_sine sine = {SGC_REFERENCE, fabs(bench->amplitude), hz, false};
    sgc_injected_tone small, large, fixed;
    if (!inject_small(of, hz, &small))
        return false;
    /* On a slow bench each try is dear, so the first is near what the last point could take. */
    while (of->last_amplitude > 0 && sine.amplitude > 2.5 * of->last_amplitude &&
           sgc_injection_shrink(bench, &sine.amplitude))
        continue;
    bool saturated;
    do {
        if (!inject(of, &of->large, sine, 0, &large))
            return false;
        saturated = !agree(of, large.gain, small);
        /* What has wound up at a limit may stay so for long. */
        if (saturated)
            sgc_lockstep_end(&of->large);
    } while (saturated && sgc_injection_shrink(bench, &sine.amplitude));
    sine.variant = SGC_FIXED;
    if (!inject(of, &of->fixed, sine, large.spans, &fixed))
        return false;
    if (saturated)
        sgc_lockstep_end(&of->fixed);
    of->last_amplitude = hz > 0 && sgc_is_slow(bench) ? sine.amplitude : 0;
    *gain = wanted_of(of, fixed.gain);
    bool aliased = hz > nyquist_of(bench);
    bool nothing = bench->loop && cabs(wanted_of(of, small.gain)) <= of->locus.floor;
    bool lost = nothing || differ(*gain, wanted_of(of, large.gain), 0.05) ||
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
    if (!sgc_inject_tone(&of->bench, (sgc_injected_sine){SGC_REFERENCE, of->bench.small, 0, true}, &of->dc, of->error))
        return false;
    if (!of->bench.settles || (of->bench.loop && cabs(of->dc.gain) < 1e-4))
        return true;
    of->locus.dc = creal(wanted_of(of, of->dc.gain));
    of->locus.floor = 1e-7 * (of->bench.loop ? 1 : fabs(of->locus.dc));
    if (!measure_at(of, 0, &point, &gain))
        return false;
    bode->dc_gain = creal(gain);
    return true;
}

/* A limit at the operating point cuts off half of a sine of any size, so no change of amplitude would show it. */
static bool check_both_ways(const measurement *of, sgc_response_path *path)
{
    const sgc_injection *bench = &of->bench;
    sgc_injected_tone up = of->dc, down;
    if (!sgc_inject_tone(bench, (sgc_injected_sine){SGC_REFERENCE, -bench->small, 0, true}, &down, of->error))
        return false;
    if (cabs(up.gain - down.gain) > 0.5 * fmax(cabs(up.gain), cabs(down.gain)) + 1e-3 * of->bench.loop &&
        cabs(up.gain) + cabs(down.gain) > 1e-7)
        sgc_path_note(path,
                      "%s rests at %s, where a limit cuts off half of each sine; move it with `sgc_scenario_set`.",
                      bench->from.name, SGC_NUMBER(bench->rest));
    return true;
}

/* Near a limit even the small signal may be cut off, and the curve and the margins with it. */
static bool check_small_is_linear(measurement *of, sgc_bode *bode)
{
    const sgc_injection *bench = &of->bench;
    const sgc_margins *lists[] = {&bode->gain_margins, &bode->phase_margins};
    for (size_t i = 0; i < SGC_COUNT(lists) && bench->small != bench->amplitude; i++) {
        sgc_injected_tone small, twice;
        double hz = lists[i]->each->hz;
        if (!lists[i]->count)
            continue;
        if (!inject_small(of, hz, &small) ||
            !inject(of, &of->small, (sgc_injected_sine){SGC_REFERENCE, 2 * bench->small, hz, true}, 0, &twice))
            return false;
        if (!agree(of, twice.gain, small)) {
            sgc_path_note(&bode->path, "The operating point lies so near a limit that the margins are uncertain.");
            break;
        }
    }
    return true;
}

static bool include_asked(const sgc_response_options *options, double highest, sgc_band *range, sgc_error *error)
{
    for (size_t i = 0; i < options->hz_count; i++) {
        if (!sgc_check_frequency(options->hz[i], highest, error))
            return false;
        if (options->hz[i] > 0)
            *range = (sgc_band){fmin(range->low, options->hz[i]), fmax(range->high, options->hz[i])};
    }
    return true;
}

/* Margins are those of a loop that is broken, or of an open chain whose ends could be joined. */
static void find_crossings(measurement *of, sgc_bode *bode)
{
    const sgc_injection *bench = &of->bench;
    bode->cutoff_hz = of->bench.loop ? NAN : sgc_find_cutoff(&of->locus);
    if (of->bench.loop || (!sgc_has_loop(bench->scenario) && strcmp(bode->path.from_unit, bode->path.to_unit) == 0))
        sgc_find_margins(&of->locus, bode);
}

/* Near half a controller's rate, the image of a sine comes round the loop as strongly as the sine, and is not counted.
 */
static void note_images(const sgc_injection *bench, sgc_bode *bode)
{
    const sgc_margin *least = sgc_least_gain_margin(&bode->gain_margins);
    bool own_clock = bench->sampled && bench->cycle_s * bench->sampler_hz < 1.5;
    if (bench->loop && least && !own_clock && least->hz * bench->cycle_s > 0.2)
        sgc_path_note(&bode->path,
                      "The gain margin lies near half the rate of a controller that runs every %s s. If that is in the "
                      "loop, the images of its sampling may make the true margin about 8 dB smaller.",
                      SGC_NUMBER(bench->cycle_s));
}

static double highest_asked(const sgc_response_options *options)
{
    double hz = 0;
    for (size_t i = 0; i < options->hz_count; i++)
        hz = fmax(hz, options->hz[i]);
    return hz;
}

/* A point takes six runs through the transient. Where the budget is short, the sweep has fewer, and leaves out those
 * whose cycles last longer than that.
 */
static size_t plan_sweep(const measurement *of, sgc_band *sweep)
{
    const sgc_injection *bench = &of->bench;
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
            !append(curve, point, of->error))
            return false;
    }
    return true;
}

/* A user's firmware stands in for the reference, and no curve can be followed through its oscillation. */
static bool trace_reference(measurement *of, sgc_band range, double asked_hz, sgc_bode *bode)
{
    const sgc_injection *bench = &of->bench;
    if (bench->twinless && bench->oscillates) {
        sgc_path_note(
            &bode->path,
            "%s oscillates after a step of %s, so there is no phase, cut-off or margin; try a smaller amplitude.",
            bench->to.name, SGC_NUMBER(bench->amplitude));
        return true;
    }
    return check_both_ways(of, &bode->path) && (!sgc_is_slow(bench) || find_pulse(of)) &&
           draw_reference(of, range, asked_hz, &bode->analytic);
}

static bool measure(measurement *of, const sgc_response_options *options, sgc_bode *bode)
{
    const sgc_injection *bench = &of->bench;
    if (of->bench.loop && !bench->settles)
        return SGC_FAIL(of->error,
                        "the loop through %s does not settle, and its gain is measured while it is closed; "
                        "lower its gain by a known factor, which the gain margins then include",
                        bench->from.name);
    of->locus = (sgc_locus){.response = reference_at,
                            .context = of,
                            .precision = sgc_is_slow(bench) ? 1e-4 : 1e-5,
                            .faint = of->bench.loop ? 1e-3 : 0,
                            .floor = 1e-7,
                            .nyquist_hz = bench->sampled ? nyquist_of(bench) : 0};
    sgc_band sweep = usual_band(of), range = sweep;
    if (!include_asked(options, of->bench.loop ? nyquist_of(bench) : INFINITY, &range, of->error))
        return false;
    if (options->no_alias_curve)
        range.high = fmin(range.high, nyquist_of(bench));
    if (!measure_dc(of, bode) || !trace_reference(of, range, highest_asked(options), bode) ||
        !measure_points(of, options, sweep, &bode->measured))
        return false;
    bode->analytic.count = bench->twinless ? 0 : bode->analytic.count;
    bode->nyquist_hz = bench->sampler_hz / 2;
    find_crossings(of, bode);
    note_images(bench, bode);
    sgc_note_points(bode, SGC_SATURATED_POINTS,
                    "the response is not linear; a smaller amplitude may stay clear of the limits");
    sgc_note_points(bode, SGC_POINTS_AT_FLOOR,
                    "the signal is at the quantisation floor, so gain and phase are uncertain");
    sgc_note_points(bode, SGC_UNSETTLED_POINTS, "the output does not become a steady sine");
    return !of->failed && check_small_is_linear(of, bode);
}

bool sgc_injected_bode(const sgc_scenario *scenario, const sgc_response_options *options, sgc_bode *bode,
                       sgc_error *error)
{
    measurement of = {.error = error};
    bool measured =
        sgc_injection_open(&of.bench, scenario, options, true, &bode->path, error) && measure(&of, options, bode);
    free(of.locus.points);
    free(of.pulse.stimulus);
    sgc_lockstep_end(&of.small);
    sgc_lockstep_end(&of.large);
    sgc_lockstep_end(&of.fixed);
    sgc_injection_close(&of.bench);
    return measured;
}
