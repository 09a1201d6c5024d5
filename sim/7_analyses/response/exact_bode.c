/* The frequency response of a device or scenario, from its linear model. */
#include "3_math/network/loop.h"
#include "7_analyses/response/exact_points.h"
#include "7_analyses/response/masks.h"

#include <stdlib.h>

enum { ALIASES_IN_A_DECADE = 160 };

/* Of the greatest gain. At a zero, the phase below this is that of the roundings. */
static const double depth = 1e-10;

/* A curve is flat, or follows a power of the frequency, while its phase stays within this of its end. */
static const double bend_deg = 5;

/* Where the curve bends, and where it crosses what counts. A dead time turns the phase for ever. */
static sgc_band band_of_interest(const sgc_exact_response *response, const sgc_bode *bode)
{
    const sgc_locus_point *first = response->locus->points, *last = first + response->locus->count - 1;
    const sgc_locus_point *low = first, *high = last;
    while (low < last && fabs(low->phase_deg - first->phase_deg) < bend_deg)
        low++;
    while (high > low && fabs(high->phase_deg - last->phase_deg) < bend_deg)
        high--;
    double dead_time_s = response->curve->dead_time_s;
    sgc_band band = {low->hz, fmin(high->hz, dead_time_s > 0 ? 1 / dead_time_s : INFINITY)};
    const sgc_margin *margins[] = {sgc_least_gain_margin(&bode->gain_margins),
                                   sgc_least_phase_margin(&bode->phase_margins)};
    for (size_t i = 0; i < SGC_COUNT(margins) && response->bench->loop; i++)
        if (margins[i])
            band = sgc_including(sgc_including(band, margins[i]->hz / 3), margins[i]->hz * 3);
    return sgc_including(band, bode->cutoff_hz / 3);
}

/* In whole decades, up to half the rate. An analog input is followed past that, where it has aliases. */
static sgc_band usual_band(const sgc_exact_response *response, const sgc_bode *bode)
{
    const sgc_injection *bench = response->bench;
    sgc_band band = band_of_interest(response, bode);
    double end_hz = response->locus->points[response->locus->count - 1].hz;
    double high = fmin(pow(10, ceil(log10(band.high))), end_hz);
    if (bench->loop)
        high = fmin(fmin(100 * high, response->curve->nyquist_hz > 0 ? end_hz : high), sgc_nyquist_of(bench));
    else if (bench->sampled)
        high = sgc_nyquist_of(bench) * (bench->from.point.port.integer ? 1 : 9.75);
    else if (bench->slowest_hz > 0)
        high = fmin(fmin(100 * high, 0.49 * bench->slowest_hz), sgc_nyquist_of(bench));
    high = bench->loop ? fmin(high, end_hz) : high;
    return (sgc_band){fmin(pow(10, floor(log10(band.low))), high / 100), high};
}

/* Around a loop, a gain far from 1 leaves too little of the stimulus, or of what comes back, to be measured. */
static sgc_band measurable_band(const sgc_exact_response *response, sgc_band usual)
{
    const sgc_locus *locus = response->locus;
    sgc_band band = {INFINITY, 0};
    /* A slow loop gets few points, which belong near its margins. */
    double reach_db = sgc_is_dear(response->bench) ? 20 : 50;
    for (const sgc_locus_point *at = locus->points; at != locus->points + locus->count; at++)
        if (at->hz >= usual.low && at->hz <= usual.high && fabs(sgc_decibels(at->gain)) < reach_db)
            band = sgc_including(band, at->hz);
    return response->bench->loop && band.high > 2 * band.low ? band : usual;
}

static bool draw_at(const sgc_exact_response *response, double hz, sgc_bode_curve *curve, sgc_error *error)
{
    double complex gain = sgc_transfer_at(response->curve, hz);
    bool aliased = hz > sgc_nyquist_of(response->bench);
    double phase_deg = aliased ? NAN : sgc_locus_phase(response->locus, hz, gain);
    return sgc_append_point(curve, (sgc_bode_point){.hz = hz, .gain_db = sgc_decibels(gain), .phase_deg = phase_deg},
                            error);
}

/* The locus has the resonances that an even grid would miss. Aliases repeat with the rate, and need a denser one. */
static bool draw(const sgc_exact_response *response, sgc_band range, sgc_bode_curve *curve, sgc_error *error)
{
    const sgc_locus *locus = response->locus;
    sgc_band above = {fmin(locus->points[locus->count - 1].hz, sgc_nyquist_of(response->bench)), range.high};
    double peak = 0;
    for (const sgc_locus_point *at = locus->points; at != locus->points + locus->count; at++)
        peak = at->hz >= range.low ? fmax(peak, cabs(at->gain)) : peak;
    bool drawn = true;
    for (const sgc_locus_point *at = locus->points; drawn && at != locus->points + locus->count; at++)
        if (at->hz >= range.low && at->hz <= fmin(range.high, above.low) && cabs(at->gain) > depth * peak)
            drawn = sgc_append_point(curve, sgc_computed_point(*at), error);
    if (response->bench->loop || !response->bench->sampled || above.high <= above.low)
        return drawn;
    for (size_t i = 1, count = sgc_points_in(above, ALIASES_IN_A_DECADE); drawn && i < count; i++)
        drawn = draw_at(response, sgc_spaced(above, i, count), curve, error);
    return drawn;
}

/* Those of a model that does not hold where the loop rests are not the loop's. */
static void withdraw_margins(sgc_bode *bode)
{
    bode->loop_decided = bode->closed_loop_stable = false;
    bode->gain_margin_up = bode->gain_margin_down = NAN;
    bode->phase_margin_deg = bode->delay_margin_s = bode->sensitivity_peak = NAN;
    bode->gain_margins.count = bode->phase_margins.count = 0;
}

static bool present(const sgc_exact_response *response, const sgc_response_options *options, bool rests, sgc_bode *bode,
                    sgc_error *error)
{
    const sgc_injection *bench = response->bench;
    sgc_band sweep = usual_band(response, bode), range = sgc_include_masks(bench->scenario, &bode->path, sweep);
    bode->exact = true;
    bode->dc_gain = response->curve->dc_gain;
    bode->nyquist_hz = bench->loop ? response->curve->nyquist_hz : bench->sampler_hz / 2;
    if (!sgc_include_asked(options, bench->loop ? sgc_nyquist_of(bench) : INFINITY, &range, error))
        return false;
    if (options->no_alias_curve)
        range.high = fmin(range.high, sgc_nyquist_of(bench));
    sgc_outcome holds = sgc_linear_bench_notes(bench, rests, &bode->path, error);
    if (holds == SGC_NOT_DECIDED && bench->loop)
        withdraw_margins(bode);
    return holds != SGC_BROKEN && draw(response, range, &bode->analytic, error) &&
           (!sgc_points_to_measure(options) ||
            sgc_add_exact_points(response, options, measurable_band(response, sweep), bode, error));
}

static void take_margins(const sgc_loop *loop, sgc_bode *bode)
{
    bode->loop_decided = true;
    bode->closed_loop_stable = loop->stable;
    bode->gain_margin_up = loop->gain_up.value;
    bode->gain_margin_down = loop->gain_down.value;
    bode->phase_margin_deg = loop->phase_deg.value;
    bode->delay_margin_s = loop->delay_s.value;
    bode->sensitivity_peak = loop->sensitivity_peak.value;
    bode->gain_margins = loop->gain_margins;
    bode->phase_margins = loop->phase_margins;
    bode->cutoff_hz = NAN;
    if (loop->more_gain_margins)
        sgc_note_full_list(bode, &bode->gain_margins);
    if (loop->more_phase_margins)
        sgc_note_full_list(bode, &bode->phase_margins);
    if (!loop->stable)
        sgc_path_note(&bode->path,
                      "The closed loop is unstable, so it has no margins, and no point can be measured in it.");
}

static sgc_outcome open_for_points(sgc_injection *bench, const sgc_response_options *options, sgc_transfer *seen,
                                   sgc_error *error)
{
    bool has_points = sgc_points_to_measure(options) > 0;
    sgc_outcome outcome = has_points || !bench->loop ? sgc_linear_bench_transfer(bench, seen, error) : SGC_DECIDED;
    return outcome == SGC_DECIDED && has_points ? sgc_linear_bench_time(bench, seen, error) : outcome;
}

static sgc_outcome around_loop(sgc_injection *bench, const sgc_response_options *options, sgc_transfer *seen,
                               sgc_bode *bode, sgc_error *error)
{
    sgc_loop loop;
    sgc_outcome outcome = sgc_loop_analyse(&loop, bench->model.network, bench->model.from, error);
    if (outcome == SGC_DECIDED)
        outcome = open_for_points(bench, options, seen, error);
    if (outcome == SGC_DECIDED) {
        bench->settling_s = loop.stable ? bench->settling_s : INFINITY;
        take_margins(&loop, bode);
        sgc_exact_response response = {bench, seen, &loop.open, &loop.locus};
        outcome = sgc_outcome_of(present(&response, options, loop.stable, bode, error));
    }
    sgc_loop_clear(&loop);
    return outcome;
}

static bool along_chain(sgc_injection *bench, const sgc_response_options *options, sgc_transfer *seen, sgc_bode *bode,
                        sgc_error *error)
{
    sgc_locus locus;
    double asked_hz = bench->sampled ? 0 : fmax(sgc_highest_asked(options), 0.49 * bench->slowest_hz);
    if (!bench->sampled)
        asked_hz = fmax(asked_hz, sgc_include_masks(bench->scenario, &bode->path, (sgc_band){INFINITY, 0}).high);
    bool done = sgc_transfer_trace(seen, fmin(asked_hz, sgc_nyquist_of(bench)), &locus, error) &&
                (locus.count > 1 || sgc_injection_refuse_silence(bench, error));
    if (done) {
        bode->cutoff_hz = sgc_find_cutoff(&locus);
        if (sgc_could_be_closed(bench, &bode->path))
            sgc_find_margins(&locus, bode);
        if (sgc_slowest_decay(seen) <= 0)
            sgc_path_note(&bode->path,
                          "The path is unstable, so this is no steady response, and no point can be measured.");
        done = present(&(sgc_exact_response){bench, seen, seen, &locus}, options, seen->modes.stable, bode, error);
    }
    free(locus.points);
    return done;
}

sgc_outcome sgc_exact_bode(sgc_injection *bench, const sgc_response_options *options, sgc_bode *bode, sgc_error *error)
{
    sgc_transfer seen = {0};
    sgc_band asked = {INFINITY, 0};
    if (!sgc_include_asked(options, INFINITY, &asked, error))
        return SGC_BROKEN;
    sgc_outcome outcome =
        bench->loop ? around_loop(bench, options, &seen, bode, error) : open_for_points(bench, options, &seen, error);
    if (outcome == SGC_DECIDED && !bench->loop)
        outcome = sgc_outcome_of(along_chain(bench, options, &seen, bode, error));
    sgc_transfer_clear(&seen);
    return outcome;
}
