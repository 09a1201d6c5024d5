#include "7_analyses/prove/region.h"

#include <math.h>

static bool measure(const sgc_region_axes *frame, sgc_axis *axis)
{
    double numerator[SGC_MOST_IIR_TAPS] = {0};
    for (size_t k = 0; k < SGC_MOST_LEVELS; k++)
        for (size_t tap = 0; k + tap <= SGC_MOST_LEVELS; tap++)
            numerator[k + tap] += axis->weights[k] * frame->noise.entry[tap];
    return sgc_iir_impulse_sums(&frame->code->filter, numerator, &axis->path);
}

static double length_of(const sgc_axis *axis)
{
    return axis->path.positive + axis->path.negative;
}

/* An axis is as long as the one before it, taken a tick later. These weights cancel poles at other frequencies. */
static void choose_axis(sgc_region_axes *frame, size_t k)
{
    static const struct {
        size_t level;
        int32_t weights[SGC_MOST_LEVELS];
    } choices[] = {{1, {-1, 1}},   {1, {1, 1}},    {2, {1, -2, 1}}, {2, {1, -1, 1}},
                   {2, {1, 0, 1}}, {2, {1, 1, 1}}, {2, {1, 2, 1}},  {2, {-1, 0, 1}}};
    const sgc_axis *before = &frame->axes[k - 1];
    frame->axes[k] = (sgc_axis){{0, before->weights[0], before->weights[1]}, before->path};
    for (size_t i = 0; i < SGC_COUNT(choices); i++) {
        const int32_t *weights = choices[i].weights;
        sgc_axis axis = {.weights = {weights[0], weights[1], weights[2]}};
        if (choices[i].level == k && measure(frame, &axis) && length_of(&axis) < length_of(&frame->axes[k]))
            frame->axes[k] = axis;
    }
}

bool sgc_region_axes_of(const sgc_stepper *code, sgc_region_axes *frame)
{
    *frame = (sgc_region_axes){.code = code, .noise = sgc_iir_noise(&code->filter), .axes = {{.weights = {1}}}};
    if (!measure(frame, &frame->axes[0]))
        return false;
    for (size_t k = 1; k < code->order; k++)
        choose_axis(frame, k);
    return true;
}

typedef struct {
    double low, high;
} span;

/* The whole numbers that the axis can take. The margin is for the rounding of `centre`. */
static span span_of(const sgc_axis *axis, const sgc_rounding_noise *noise, double centre)
{
    const double margin = 1e-4, middle = centre * (axis->weights[0] + axis->weights[1] + axis->weights[2]);
    return (span){ceil(middle - sgc_noise_reach(noise, axis->path, -1) - margin),
                  floor(middle + sgc_noise_reach(noise, axis->path, 1) + margin)};
}

sgc_region sgc_region_at(const sgc_region_axes *frame, int16_t x)
{
    const sgc_stepper *code = frame->code;
    const sgc_iir *filter = &code->filter;
    double centre = ldexp(sgc_iir_dc_gain(filter) * x, filter->fraction_bits);
    sgc_rounding_noise noise = frame->noise;
    span levels = span_of(&frame->axes[0], &noise, centre);
    sgc_region region = {.frame = frame, .x = x, .size = {1, 1, 1}, .sign = (levels.low > 0) - (levels.high < 0)};
    /* Away from zero, rounding toward it errs one way only. */
    if (filter->rounding == SGC_ROUND_ZERO && region.sign != 0)
        *(region.sign > 0 ? &noise.high : &noise.low) = 0;
    region.remainders = code->carries ? (int64_t)filter->a[0] : 1;
    region.states = (double)region.remainders;
    for (size_t k = 0; k < code->order; k++) {
        span axis = span_of(&frame->axes[k], &noise, centre);
        if (k == 0 && !filter->fraction_bits) {
            region.clipped = axis.low <= INT16_MIN || axis.high >= INT16_MAX;
            axis = (span){fmax(axis.low, INT16_MIN), fmin(axis.high, INT16_MAX)};
        }
        double size = fmax(axis.high - axis.low + 1, 0);
        region.states *= size;
        region.low[k] = (int64_t)axis.low;
        region.size[k] = (int64_t)size;
    }
    return region;
}

/* The remainder counts fastest, and then the last axis. */
void sgc_region_fill(const sgc_region *region, uint32_t first, size_t count, sgc_lanes *lanes)
{
    const sgc_axis *axes = region->frame->axes;
    const int64_t *size = region->size, *low = region->low;
    int64_t remainder = first % region->remainders, rest = first / region->remainders;
    int64_t at[] = {rest / size[2] / size[1], rest / size[2] % size[1], rest % size[2]};
    for (size_t lane = 0; lane < count; lane++) {
        int64_t newest = low[0] + at[0], older = low[1] + at[1] - axes[1].weights[0] * newest;
        lanes->word[0][lane] = (int32_t)newest;
        lanes->word[1][lane] = (int32_t)older;
        lanes->word[2][lane] = (int32_t)(low[2] + at[2] - axes[2].weights[0] * newest - axes[2].weights[1] * older);
        lanes->word[SGC_LANE_REMAINDER][lane] = (int32_t)remainder;
        lanes->x[lane] = region->x;
        if (++remainder < region->remainders)
            continue;
        remainder = 0;
        for (size_t k = SGC_MOST_LEVELS; k-- > 0 && ++at[k] == size[k];)
            at[k] = 0;
    }
}

void sgc_region_successors(const sgc_region *region, const sgc_lanes *before, const sgc_lanes *after, size_t count,
                           uint32_t *successors)
{
    const sgc_region_axes frame = *region->frame;
    const bool carries = frame.code->carries;
    for (size_t lane = 0; lane < count; lane++) {
        int64_t newest = after->word[SGC_LANE_LEVEL][lane], older = before->word[0][lane],
                oldest = before->word[1][lane];
        uint64_t number = 0;
        bool inside = true;
#pragma GCC unroll 3
        for (size_t k = 0; k < SGC_MOST_LEVELS; k++) {
            const int32_t *weights = frame.axes[k].weights;
            uint64_t at = (uint64_t)(weights[0] * newest + weights[1] * older + weights[2] * oldest - region->low[k]);
            inside &= at < (uint64_t)region->size[k];
            number = number * (uint64_t)region->size[k] + at;
        }
        number =
            number * (uint64_t)region->remainders + (carries ? (uint64_t)after->word[SGC_LANE_REMAINDER][lane] : 0);
        successors[lane] = inside ? (uint32_t)number : SGC_NO_STATE;
    }
}
