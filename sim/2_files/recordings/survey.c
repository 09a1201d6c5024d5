#include "2_files/recordings/survey.h"

#include "1_base/error.h"
#include "1_base/limit.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Steps are counted in bins of equal leading bits, which widen whenever there are too many. */
enum { SLOT_BITS = SGC_LIMIT(15, 5), SLOTS = 1 << SLOT_BITS, FIRST_DROPPED_BITS = 20 };

typedef struct {
    double step, excess; /* the first in the bin, and the sum of what the others differ from it */
    uint64_t count;
} bin;

typedef struct {
    bin bins[SLOTS], spare[SLOTS];
    size_t used;
    unsigned dropped_bits;
} histogram;

static uint64_t key_of(const histogram *steps, double step)
{
    uint64_t bits;
    memcpy(&bits, &step, sizeof bits);
    return bits >> steps->dropped_bits;
}

static void merge(histogram *steps, bin more)
{
    uint64_t key = key_of(steps, more.step);
    size_t slot = (size_t)(key * UINT64_C(0x9E3779B97F4A7C15) >> (64 - SLOT_BITS));
    while (steps->bins[slot].count && key_of(steps, steps->bins[slot].step) != key)
        slot = (slot + 1) % SLOTS;
    bin *found = &steps->bins[slot];
    if (!found->count) {
        found->step = more.step;
        steps->used++;
    }
    found->excess += more.excess + (more.step - found->step) * (double)more.count;
    found->count += more.count;
}

static void count_step(histogram *steps, double step)
{
    merge(steps, (bin){step, 0, 1});
    while (steps->used > SLOTS / 2) {
        memcpy(steps->spare, steps->bins, sizeof steps->bins);
        memset(steps->bins, 0, sizeof steps->bins);
        steps->used = 0;
        steps->dropped_bits++;
        for (size_t i = 0; i < SLOTS; i++)
            if (steps->spare[i].count)
                merge(steps, steps->spare[i]);
    }
}

static int by_step(const void *a, const void *b)
{
    double left = ((const bin *)a)->step, right = ((const bin *)b)->step;
    return (left > right) - (left < right);
}

static double step_of_rank(const bin *sorted, uint64_t rank)
{
    for (; rank >= sorted->count; sorted++)
        rank -= sorted->count;
    return sorted->step + sorted->excess / (double)sorted->count;
}

static void summarise(histogram *steps, sgc_survey *survey)
{
    size_t used = 0;
    for (size_t i = 0; i < SLOTS; i++)
        if (steps->bins[i].count)
            steps->bins[used++] = steps->bins[i];
    if (!used)
        return;
    qsort(steps->bins, used, sizeof(bin), by_step);
    uint64_t count = survey->samples - 1;
    survey->interval_s = (step_of_rank(steps->bins, (count - 1) / 2) + step_of_rank(steps->bins, count / 2)) / 2;
    for (size_t i = 0; i < used; i++)
        survey->gaps += steps->bins[i].step > 1.5 * survey->interval_s ? steps->bins[i].count : 0;
}

static void take_values(sgc_channel_survey *channels, const double *values, size_t count, bool first)
{
    for (size_t i = 0; i < count; i++) {
        sgc_channel_survey *channel = &channels[i];
        if (first)
            channel->first = channel->min = channel->max = values[i];
        channel->last = values[i];
        channel->min = values[i] < channel->min ? values[i] : channel->min;
        channel->max = values[i] > channel->max ? values[i] : channel->max;
    }
}

static void take_time(sgc_survey *survey, histogram *steps, double t, uint64_t line)
{
    double step = t - survey->duration_s;
    count_step(steps, step);
    if (!(step >= survey->shortest_s))
        survey->shortest_s = step;
    if (!(step <= survey->longest_s)) {
        survey->longest_s = step;
        survey->longest_line = line;
    }
    survey->duration_s = t;
}

bool sgc_recording_survey(sgc_recording *recording, sgc_survey *survey, sgc_channel_survey *channels, sgc_error *error)
{
    const sgc_recording_info *info = sgc_recording_describe(recording);
    *survey = (sgc_survey){.interval_s = NAN, .shortest_s = NAN, .longest_s = NAN};
    double t, *values = sgc_allocate(info->channel_count, sizeof *values, error);
    histogram *steps = values ? sgc_allocate(1, sizeof *steps, error) : NULL;
    sgc_next next = SGC_FAILED;
    if (steps)
        steps->dropped_bits = FIRST_DROPPED_BITS;
    while (steps && (next = sgc_recording_read(recording, &t, values, error)) == SGC_MORE) {
        take_values(channels, values, info->channel_count, !survey->samples);
        if (survey->samples++ && info->timed)
            take_time(survey, steps, t, sgc_recording_line(recording));
    }
    if (next == SGC_END)
        summarise(steps, survey);
    free(steps);
    free(values);
    return next == SGC_END;
}
