/* The step response between two points of a device or scenario. */
#include "1_base/number.h"
#include "1_base/ratio.h"
#include "7_analyses/response/injection.h"
#include "7_analyses/response/step_result.h"

#include <stdlib.h>
#include <string.h>

enum { CONTINUOUS_SAMPLES = 8192, MOST_DOUBLINGS = 26, LEAST_SWINGS = 64 };

/* Budgets for one run, in steps of the fastest clock: for an output that has not moved yet, for one that keeps moving,
 * and for one whose swing is seen to fade.
 */
enum { MOST_SILENT_INSTANTS = 1 << 16, MOST_INSTANTS = 1 << 20, MOST_FADING_INSTANTS = 1 << 24 };

/* As a share of the peak: a hundredth of the settling band, so that what is left hardly moves the settling time. */
static const double flatness = SGC_SETTLING_BAND / 100;

bool sgc_record_new(sgc_record *record, const sgc_injection *bench, double seconds, sgc_error *error)
{
    record->rate = bench->sampled ? bench->clock : sgc_injection_rate(bench, CONTINUOUS_SAMPLES / seconds);
    if (seconds * sgc_ratio_value(record->rate) > SGC_MOST_STEP_SAMPLES + 1)
        record->rate = sgc_injection_rate(bench, SGC_MOST_STEP_SAMPLES / 2.0 / seconds);
    record->count = (size_t)fmin(fmax(ceil(seconds * sgc_ratio_value(record->rate)), SGC_LEAST_STEP_SAMPLES),
                                 SGC_MOST_STEP_SAMPLES);
    record->change = sgc_allocate(2 * record->count, sizeof *record->change, error);
    record->resting = record->change ? record->change + record->count : NULL;
    return record->change != NULL;
}

bool sgc_record_step(const sgc_record *record, const sgc_injection *bench, sgc_variant variant, double amplitude,
                     sgc_error *error)
{
    sgc_lockstep runs;
    bool going = sgc_lockstep_start(&runs, bench, variant, amplitude, 0, record->rate, error);
    for (size_t i = 0; going && i < record->count; i++) {
        double complex change = 0;
        going = sgc_lockstep_next(&runs, &change, error);
        record->change[i] = creal(change);
        record->resting[i] = runs.resting;
    }
    sgc_lockstep_end(&runs);
    return going;
}

static double peak_of(const sgc_record *record)
{
    double peak = 0;
    for (size_t i = 0; i < record->count; i++)
        peak = fmax(peak, fabs(record->change[i]));
    return peak;
}

/* Its second half is flat, but for the last bit of an output that has only whole numbers. */
static bool has_settled(const sgc_record *record, const sgc_port *port)
{
    double final = sgc_final_value(record->change, record->count), peak = peak_of(record), farthest = 0;
    bool whole = port->integer;
    for (size_t i = record->count / 2; i < record->count; i++) {
        farthest = fmax(farthest, fabs(record->change[i] - final));
        whole = whole && record->change[i] == round(record->change[i]);
    }
    return peak > 0 && farthest <= flatness * peak + (whole && peak > 20 ? 1 : 0);
}

static double first_span(const sgc_injection *bench)
{
    /* Without a clock, rows must not be so dense that the way to the operating point takes long. */
    double usual = bench->slowest_hz > 0 ? 64 / bench->slowest_hz : fmax(1e-5, bench->start_s / 16);
    return fmax(usual, 4 * bench->dead_time_s);
}

static sgc_ripple late_ripple(const double *y, size_t count)
{
    return sgc_ripple_of(y + count - count / 2, count / 2);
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
        const sgc_port *port = &bench->to.point.port;
        *seen =
            (observation){peak_of(&record), late_ripple(record.change, record.count), has_settled(&record, port), 0};
        double final = sgc_final_value(record.change, record.count);
        while (seen->settled && (record.count /= 2) >= SGC_LEAST_STEP_SAMPLES && has_settled(&record, port) &&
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
static bool find_settling(sgc_injection *bench, double amplitude, double *peak, sgc_error *error)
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
        if (now.settled || doubling == last || now.peak > 1e6 * fmax(least, fabs(amplitude)) ||
            !may_yet_settle(before, now, seconds * bench->fastest_hz))
            break;
    }
    *peak = now.peak;
    bench->settles = now.settled;
    bench->oscillates = !now.settled && now.late.sustained && now.late.high - now.late.low > 0.1 * now.peak;
    bench->settling_s =
        ldexp(first_s, now.settled ? (int)fmax(doubling - now.spare_halvings, 0) - 1 : (int)fmin(doubling, 4));
    return true;
}

bool sgc_injection_explore(sgc_injection *bench, sgc_response_path *path, sgc_error *error)
{
    /* A whole number is rounded on its way into an object even in the reference, so it must not be too small. */
    bool rounded = bench->from.point.port.integer && bench->from.point.kind == SGC_POINT_OBJECT;
    double size = fabs(bench->amplitude);
    bench->small =
        copysign(sgc_tidy_amplitude(rounded, fmax(size / 4096, rounded ? fmin(size, 64) : 0)), bench->amplitude);
    if (bench->twinless) {
        bench->small = bench->amplitude;
        sgc_path_note(path,
                      "Your firmware has no reference, so saturation in it goes unnoticed; compare two amplitudes.");
    }
    double small_peak, peak;
    if (!find_settling(bench, bench->small, &small_peak, error))
        return false;
    sgc_record record;
    bool recorded = sgc_record_new(&record, bench, 2 * bench->settling_s, error) &&
                    sgc_record_step(&record, bench, SGC_REFERENCE, bench->amplitude, error);
    peak = recorded ? peak_of(&record) : 0;
    free(record.change);
    if (recorded && peak == 0 && small_peak == 0)
        return SGC_FAIL(error,
                        "%s does not move when %s does; is the path switched on and clear of its limits, and is the "
                        "amplitude enough?",
                        bench->to.name, bench->from.name);
    if (!recorded || small_peak / fabs(bench->small) > 0.5 * peak / size)
        return recorded;
    sgc_path_note(path,
                  "Small signals are lost on the way, as in a dead band, so the result holds for its amplitude only.");
    bench->small = bench->amplitude;
    return find_settling(bench, bench->small, &peak, error);
}

/* Whether the response to one amplitude is that to another, scaled, within 1 % and the rounding of a whole number. */
static bool is_scaled(const sgc_record *large, const sgc_record *small, double factor, bool integer)
{
    for (size_t i = 0; i < small->count; i++)
        integer = integer && small->change[i] == round(small->change[i]);
    double tolerance = 0.01 * peak_of(large) + (integer ? fabs(factor) : 0);
    for (size_t i = 0; i < large->count; i++)
        if (fabs(large->change[i] - factor * small->change[i]) > tolerance)
            return false;
    return true;
}

static bool record_reference(const sgc_injection *bench, const sgc_record *small, const sgc_record *reference,
                             sgc_step *step, sgc_error *error)
{
    step->amplitude = bench->amplitude;
    if (!sgc_record_step(small, bench, SGC_REFERENCE, bench->small, error))
        return false;
    do {
        if (!sgc_record_step(reference, bench, SGC_REFERENCE, step->amplitude, error))
            return false;
        step->saturated = !is_scaled(reference, small, step->amplitude / bench->small, bench->to.point.port.integer);
    } while (step->saturated && bench->settles && sgc_injection_shrink(bench, &step->amplitude));
    return true;
}

/* Whether the scenario has no waveform or noise of its own that would move the output at rest. */
static bool is_quiet(const sgc_injection *bench, const sgc_record *reference, double ripple)
{
    const sgc_scenario *scenario = bench->scenario;
    if (!bench->twinless) {
        sgc_ripple own = late_ripple(reference->resting, reference->count);
        return !own.sustained || own.high - own.low < ripple / 100;
    }
    for (size_t i = 0; i < scenario->action_count; i++)
        if (strchr(scenario->actions[i].value, '('))
            return false;
    return true;
}

/* A limit cycle at rest is not the one after the step, so only its mean is subtracted. Gives the level at rest. */
static double keep_own_ripple(const sgc_injection *bench, const sgc_record *record)
{
    sgc_ripple late = late_ripple(record->resting, record->count);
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

static void find_oscillation(const sgc_injection *bench, const sgc_record *measured, const sgc_record *reference,
                             sgc_step *step)
{
    sgc_ripple late = late_ripple(measured->change, measured->count);
    if (is_quiet(bench, reference, late.high - late.low))
        sgc_find_oscillation(step, keep_own_ripple(bench, measured));
}

static void judge(const sgc_injection *bench, sgc_step *step)
{
    sgc_step_tracker tracker =
        sgc_step_tracker_start(0, bench->settles ? sgc_final_value(step->measured, step->count) : NAN);
    for (size_t i = 0; i < step->count; i++)
        sgc_step_tracker_add(&tracker, (sgc_sample){step->measured[i], (double)i * step->interval_s});
    step->metrics = sgc_step_tracker_metrics(&tracker, step->continuous);
    if (!bench->settles && !step->oscillates)
        sgc_path_note(&step->path, "%s does not settle, so it has no final value.", bench->to.name);
    if (step->saturated)
        sgc_path_note(&step->path,
                      "The response to a step of %s is not linear; a smaller one may stay clear of the limits.",
                      SGC_NUMBER(step->amplitude));
}

static bool measure(const sgc_injection *bench, const sgc_response_options *options, sgc_step *step, sgc_error *error)
{
    size_t asked;
    double ask_hz = bench->sampled ? sgc_ratio_value(bench->clock) : 1e3 / bench->settling_s;
    if (!sgc_read_duration(options->duration, ask_hz, &asked, error))
        return false;
    /* The figures need the whole response, even where less of it is to be shown. */
    double asked_s = (double)asked / ask_hz,
           seconds = fmax(asked_s, bench->settles || !asked ? 2 * bench->settling_s : 0);
    sgc_record measured = {0}, reference = {0};
    bool recorded =
        sgc_record_new(&measured, bench, seconds, error) && sgc_record_new(&reference, bench, seconds, error);
    step->measured = measured.change;
    step->reference = reference.change;
    if (!recorded || !record_reference(bench, &measured, &reference, step, error) ||
        !sgc_record_step(&measured, bench, SGC_FIXED, step->amplitude, error))
        return false;
    step->count = measured.count;
    find_oscillation(bench, &measured, &reference, step);
    step->interval_s = 1 / sgc_ratio_value(measured.rate);
    step->continuous = !bench->sampled;
    if (bench->twinless) {
        free(step->reference);
        step->reference = NULL;
    }
    judge(bench, step);
    step->count =
        asked ? (size_t)fmin((double)step->count, ceil(asked_s / step->interval_s - 1e-6)) : sgc_worth_showing(step);
    return true;
}

bool sgc_injected_step(const sgc_scenario *scenario, const sgc_response_options *options, sgc_step *step,
                       sgc_error *error)
{
    sgc_injection bench;
    bool measured = sgc_injection_open(&bench, scenario, options, false, &step->path, error) &&
                    measure(&bench, options, step, error);
    sgc_injection_close(&bench);
    return measured;
}
