#include "7_analyses/response/group_delay.h"

#include "1_base/progress.h"
#include "3_math/curves/phase_slope.h"
#include "7_analyses/response/exact_curve.h"
#include "7_analyses/response/explore.h"
#include "7_analyses/response/injected_bode.h"

#include <stdlib.h>

static const char progress_text[] = "Finding the group delay";

/* Far below the cut-off, a step in proportion to the frequency would show nothing but rounding. */
static double scale_at(const sgc_bode *bode, double hz)
{
    double scale_hz = fmax(hz, 1e-3 * bode->cutoff_hz);
    if (scale_hz > 0)
        return scale_hz;
    return bode->analytic.count ? bode->analytic.points->hz : 1;
}

static void differentiate(sgc_exact_curve *exact, const sgc_bode *bode, const sgc_bode_curve *curve, double *delays)
{
    for (size_t i = 0; delays && i < curve->count; i++) {
        const sgc_bode_point *point = &curve->points[i];
        bool aliased = curve == &bode->analytic ? isnan(point->phase_deg) : point->aliased;
        delays[i] = aliased ? NAN
                            : sgc_group_delay_at(sgc_exact_curve_near(exact, point->hz), exact, point->hz,
                                                 scale_at(bode, point->hz));
        sgc_progress_tell(progress_text, (double)i / (double)curve->count);
    }
}

static bool from_model(sgc_group_delays *delays, sgc_bode *bode, const sgc_scenario *scenario,
                       const sgc_response_options *options, sgc_error *error)
{
    sgc_exact_curve exact;
    bool opened = sgc_exact_curve_open(&exact, scenario, options, bode, error);
    if (opened) {
        differentiate(&exact, bode, &bode->measured, delays->measured);
        differentiate(&exact, bode, &bode->analytic, delays->analytic);
    }
    sgc_exact_curve_close(&exact);
    return opened;
}

/* Of the parabola through the three nearest points of the twin's curve. NAN outside it, and across a jump. */
static double slope_of_curve(const sgc_bode_curve *curve, double hz)
{
    size_t count = 0, middle = 1;
    for (size_t i = 0; i < curve->count; i++)
        count = isnan(curve->points[i].phase_deg) ? count : i + 1;
    if (count < 3 || hz < curve->points->hz || hz > curve->points[count - 1].hz)
        return NAN;
    while (middle + 2 < count && curve->points[middle + 1].hz - hz < hz - curve->points[middle].hz)
        middle++;
    const sgc_bode_point *at = &curve->points[middle - 1];
    double low = (at[1].phase_deg - at[0].phase_deg) / (at[1].hz - at[0].hz);
    double high = (at[2].phase_deg - at[1].phase_deg) / (at[2].hz - at[1].hz);
    if (fabs(high - low) * fmax(at[1].hz - at[0].hz, at[2].hz - at[1].hz) > 45)
        return NAN;
    return -(low + (high - low) * (2 * hz - at[0].hz - at[1].hz) / (at[2].hz - at[0].hz)) / 360;
}

static void from_curve(const sgc_bode *bode, const sgc_bode_curve *curve, double *delays)
{
    for (size_t i = 0; delays && i < curve->count; i++)
        delays[i] = slope_of_curve(&bode->analytic, curve->points[i].hz);
}

/* Between two sines of the twin. They lie closer than any mode is wide that dies out in the settling time. */
static bool between_sines(const sgc_injection *bench, double hz, double *delay, sgc_error *error)
{
    double step = fmax(0.1 / bench->settling_s, fmin(0.005 * hz, 0.01 / bench->dead_time_s));
    step = hz > 0 ? fmin(step, hz / 4) : step;
    const double ends[] = {fmax(hz - step, 0), fmin(hz + step, sgc_nyquist_of(bench))};
    double complex gains[2];
    bool steady = true;
    for (size_t i = 0; i < 2; i++) {
        sgc_injected_tone tone;
        if (!sgc_inject_tone(bench, (sgc_injected_sine){SGC_REFERENCE, bench->small, ends[i], !bench->twinless}, &tone,
                             error))
            return false;
        gains[i] = sgc_wanted_of(bench, tone.gain);
        steady = steady && tone.drift < 0.05 * cabs(tone.gain);
    }
    double turn = carg(gains[1] / gains[0]);
    *delay = steady && fabs(turn) < M_PI / 2 ? -turn / (2 * M_PI * (ends[1] - ends[0])) : NAN;
    return true;
}

static bool from_sines(double *delays, sgc_bode *bode, const sgc_scenario *scenario,
                       const sgc_response_options *options, sgc_error *error)
{
    sgc_injection bench;
    bool found = sgc_injection_open(&bench, scenario, options, true, &bode->path, error);
    /* It stays undecided, and so only gives the bench the obstacle that the result has noted. */
    if (found && bench.linearised && sgc_exact_bode(&bench, options, bode, &bench.obstacle) == SGC_BROKEN)
        found = SGC_FAIL(error, "%s", bench.obstacle.message);
    found = found && sgc_injection_explore(&bench, options->amplitude, true, &bode->path, error);
    for (size_t i = 0; found && i < bode->measured.count; i++) {
        const sgc_bode_point *point = &bode->measured.points[i];
        bool doubtful = bench.twinless && (point->at_floor || point->saturated || point->unsettled);
        delays[i] = NAN;
        found = isnan(point->phase_deg) || doubtful || between_sines(&bench, point->hz, &delays[i], error);
        sgc_progress_tell(progress_text, (double)i / (double)bode->measured.count);
    }
    sgc_injection_close(&bench);
    return found;
}

bool sgc_find_group_delays(sgc_group_delays *delays, sgc_bode *bode, const sgc_scenario *scenario,
                           const sgc_response_options *options, bool with_analytic, sgc_error *error)
{
    *delays = (sgc_group_delays){.measured = sgc_allocate(bode->measured.count, sizeof(double), error)};
    if (with_analytic)
        delays->analytic = sgc_allocate(bode->analytic.count, sizeof(double), error);
    if (!delays->measured || (with_analytic && !delays->analytic))
        return false;
    if (sgc_has_exact_curve(bode))
        return from_model(delays, bode, scenario, options, error);
    from_curve(bode, &bode->analytic, delays->analytic);
    if (options->hz_count || !bode->analytic.count)
        return from_sines(delays->measured, bode, scenario, options, error);
    from_curve(bode, &bode->measured, delays->measured);
    return true;
}

void sgc_group_delays_clear(sgc_group_delays *delays)
{
    free(delays->measured);
    free(delays->analytic);
    *delays = (sgc_group_delays){0};
}
