/* Without a linear model, step responses of the reference tell how long a scenario takes, and where it is linear. */
#include "7_analyses/response/explore.h"

#include "7_analyses/response/step_record.h"
#include "7_analyses/response/step_result.h"

#include <stdlib.h>

enum { MOST_DOUBLINGS = 26, LEAST_SWINGS = 64 };

/* Budgets for one run, in steps of the fastest clock: for an output that has not moved yet, for one that keeps moving,
 * and for one whose swing is seen to fade.
 */
enum { MOST_SILENT_INSTANTS = 1 << 16, MOST_INSTANTS = 1 << 20, MOST_FADING_INSTANTS = 1 << 24 };

/* As a share of the peak: a hundredth of the settling band, so that what is left hardly moves the settling time. */
static const double flatness = SGC_SETTLING_BAND / 100;

/* Its second half is flat, but for the last bit, in each of its two runs, of an output that has only whole numbers. */
static bool has_settled(const sgc_record *record, const sgc_injection *bench)
{
    double final = sgc_final_value(record->change, record->count), peak = sgc_record_peak(record), farthest = 0;
    bool whole = bench->to.point.port.integer;
    /* Around a loop, firmware without a twin keeps hunting by its roundings. */
    double share = bench->loop && bench->twinless ? SGC_SETTLING_BAND / 4 : flatness;
    for (size_t i = record->count / 2; i < record->count; i++) {
        farthest = fmax(farthest, fabs(record->change[i] - final));
        whole = whole && record->change[i] == round(record->change[i]);
    }
    return peak > 0 && farthest <= share * peak + (whole ? (peak > 20) + (peak > 200) : 0);
}

static double first_span(const sgc_injection *bench)
{
    /* Without a clock, rows must not be so dense that the way to the operating point takes long. */
    double usual = bench->slowest_hz > 0 ? 64 / bench->slowest_hz : fmax(1e-5, bench->start_s / 16);
    return fmax(usual, 4 * bench->dead_time_s);
}

/* What one span of a step response shows. */
typedef struct {
    double peak;
    sgc_ripple late;
    bool settled;
    int spare_halvings; /* after which it would have settled too */
} observation;

static bool watch(const sgc_injection *bench, double amplitude, double seconds, observation *seen, sgc_error *error)
{
    sgc_record record;
    bool recorded = sgc_record_new(&record, bench, seconds, error) &&
                    sgc_record_step(&record, bench, SGC_REFERENCE, amplitude, error);
    if (recorded) {
        *seen = (observation){sgc_record_peak(&record), sgc_late_ripple(record.change, record.count),
                              has_settled(&record, bench), 0};
        double final = sgc_final_value(record.change, record.count);
        while (seen->settled && (record.count /= 2) >= SGC_LEAST_STEP_SAMPLES && has_settled(&record, bench) &&
               fabs(sgc_final_value(record.change, record.count) - final) <= flatness * seen->peak)
            seen->spare_halvings++;
    }
    free(record.change);
    return recorded;
}

/* Whether a response that has not settled is worth twice the time. One that loses under 1 % in dozens of cycles is not.
 */
static bool may_yet_settle(observation before, observation now, double instants)
{
    double was = before.late.high - before.late.low, is = now.late.high - now.late.low;
    if (now.late.sustained && now.late.swings >= LEAST_SWINGS && before.late.sustained && is >= 0.99 * was)
        return false;
    if (now.peak == 0)
        return instants <= MOST_SILENT_INSTANTS;
    bool fading = is < 0.9 * was;
    return instants <= (fading ? MOST_FADING_INSTANTS : MOST_INSTANTS);
}

/* Watches ever longer, until the response settles, oscillates or has grown a millionfold. */
static bool find_settling(sgc_injection *bench, double amplitude, sgc_error *error)
{
    double first_s = first_span(bench), least = 0;
    /* Each look repeats the way to the operating point. Where that is long, much shorter looks save nothing. */
    int doubling = bench->start_s * bench->fastest_hz > MOST_SILENT_INSTANTS
                       ? (int)fmax(floor(log2(bench->start_s / 2 / first_s)), 0)
                       : 0;
    observation before = {0}, now = {0};
    for (int last = doubling + MOST_DOUBLINGS - 1;; doubling++, before = now) {
        double seconds = ldexp(first_s, doubling);
        if (!watch(bench, amplitude, seconds, &now, error))
            return false;
        least = least > 0 ? least : now.peak;
        bench->grows = now.peak > 1e6 * fmax(least, fabs(amplitude));
        if (now.settled || doubling == last || bench->grows ||
            !may_yet_settle(before, now, seconds * bench->fastest_hz))
            break;
    }
    bench->settles = now.settled;
    bench->oscillates = !now.settled && now.late.sustained && now.late.high - now.late.low > 0.1 * now.peak;
    bench->settling_s =
        ldexp(first_s, now.settled ? (int)fmax(doubling - now.spare_halvings, 0) - 1 : (int)fmin(doubling, 4));
    return true;
}

/* The peak of the response to a step of 1. Around a loop only what comes back counts. */
static bool find_peak_gain(const sgc_injection *bench, double amplitude, double *gain, sgc_error *error)
{
    sgc_record record;
    bool recorded = sgc_record_new(&record, bench, 2 * bench->settling_s, error) &&
                    sgc_record_step(&record, bench, SGC_REFERENCE, amplitude, error);
    *gain = 0;
    for (size_t i = 0; recorded && i < record.count; i++)
        *gain = fmax(*gain, fabs(record.change[i] / amplitude - bench->loop));
    free(record.change);
    return recorded;
}

/* Firmware without a twin rounds, so no signal is small to it. This halves the amplitude while that raises the gain. */
static bool leave_limits(sgc_injection *bench, sgc_error *error)
{
    enum { MOST_HALVINGS = 6 };
    double gain, half_gain;
    if (!find_peak_gain(bench, bench->amplitude, &gain, error))
        return false;
    for (int i = 0; i < MOST_HALVINGS; i++) {
        double half = sgc_half_amplitude(bench, bench->amplitude);
        if (!find_peak_gain(bench, half, &half_gain, error))
            return false;
        if (half_gain <= 1.02 * gain)
            break;
        bench->small = bench->amplitude = half;
        gain = half_gain;
    }
    return true;
}

static bool explore(sgc_injection *bench, sgc_response_path *path, sgc_error *error)
{
    /* A whole number is rounded on its way into an object even in the reference, so it must not be too small. */
    bool rounded = bench->from.point.port.integer && bench->from.point.kind == SGC_POINT_OBJECT;
    double size = fabs(bench->amplitude), small_gain, gain;
    bench->small =
        bench->twinless ? size : sgc_tidy_amplitude(rounded, fmax(size / 4096, rounded ? fmin(size, 64) : 0));
    bench->small = copysign(bench->small, bench->amplitude);
    if (!find_settling(bench, bench->small, error) || !find_peak_gain(bench, bench->small, &small_gain, error) ||
        !find_peak_gain(bench, bench->amplitude, &gain, error))
        return false;
    if (gain == 0 && small_gain == 0)
        return sgc_injection_refuse_silence(bench, error);
    if (bench->twinless)
        return bench->chosen ||
               (leave_limits(bench, error) && (bench->small == size || find_settling(bench, bench->small, error)));
    if (small_gain > 0.5 * gain)
        return true;
    sgc_path_note(path,
                  "Small signals are lost on the way, as in a dead band, so the result holds for its amplitude only.");
    bench->small = bench->amplitude;
    return find_settling(bench, bench->small, error);
}

bool sgc_injection_explore(sgc_injection *bench, const char *amplitude, bool both_ways, sgc_response_path *path,
                           sgc_error *error)
{
    sgc_path_note(path, "The response is measured, not exact: %s.", bench->obstacle.message);
    bench->settles = false;
    bench->settling_s = 0;
    return sgc_injection_find_rest(bench, path, error) &&
           sgc_injection_choose_amplitude(bench, amplitude, both_ways, error) && explore(bench, path, error);
}
