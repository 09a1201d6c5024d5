#include "7_analyses/response/step_record.h"

#include "1_base/progress.h"
#include "1_base/ratio.h"
#include "7_analyses/response/step_result.h"

enum { CONTINUOUS_SAMPLES = 8192 };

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

static void keep_watched(const sgc_controller *watched, const double *row, size_t sample)
{
    for (size_t i = 0; i < SGC_CONTROLLER_SIGNALS; i++)
        if (watched->signals[i].values)
            watched->signals[i].values[sample] = *++row;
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
        if (going && bench->watched)
            keep_watched(bench->watched, runs.stimulated, i);
        if (i % 1024 == 0)
            sgc_progress_tell("Measuring the step", (double)i / (double)record->count);
    }
    sgc_lockstep_end(&runs);
    return going;
}

double sgc_record_peak(const sgc_record *record)
{
    double peak = 0;
    for (size_t i = 0; i < record->count; i++)
        peak = fmax(peak, fabs(record->change[i]));
    return peak;
}

bool sgc_record_is_scaled(const sgc_record *large, const sgc_record *small, double factor, double share, bool integer)
{
    for (size_t i = 0; i < small->count; i++)
        integer = integer && small->change[i] == round(small->change[i]);
    double tolerance = share * sgc_record_peak(large) + (integer ? fabs(factor) : 0);
    for (size_t i = 0; i < large->count; i++)
        if (fabs(large->change[i] - factor * small->change[i]) > tolerance)
            return false;
    return true;
}
