#include "7_analyses/source/stimuli.h"

#include <math.h>

/* Knuth's congruential generator, of which the upper bits are good. */
double sgc_draw_within(sgc_flow_interval range, uint64_t *seed)
{
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return range.low + floor(ldexp((double)(*seed >> 16), -48) * (range.high - range.low + 1));
}

sgc_flow_interval sgc_middle_of(sgc_flow_interval range, double reach)
{
    double middle = ceil((range.low + range.high) / 2);
    return (sgc_flow_interval){fmax(range.low, middle - reach), fmin(range.high, middle + reach)};
}

typedef enum { SMALL, NOISE, EXTREMES, SQUARE, LEVEL, SHAPE_COUNT } shape;

static void fill_stretch(double *values, size_t stride, size_t ticks, shape kind, sgc_flow_interval range,
                         uint64_t *seed)
{
    const sgc_flow_interval coin = {0, 1};
    size_t half_period = (size_t)1 << (int)sgc_draw_within((sgc_flow_interval){0, 8}, seed);
    size_t start = (size_t)sgc_draw_within(coin, seed);
    double level = sgc_draw_within(range, seed);
    for (size_t tick = 0; tick < ticks; tick++, values += stride) {
        if (kind == SMALL || kind == NOISE)
            *values = sgc_draw_within(kind == SMALL ? sgc_middle_of(range, 4) : range, seed);
        else if (kind == EXTREMES)
            *values = sgc_draw_within(coin, seed) > 0 ? range.high : range.low;
        else if (kind == SQUARE)
            *values = (tick / half_period + start) % 2 ? range.high : range.low;
        else
            *values = level;
    }
}

bool sgc_hostile_input(sgc_witness *input, const sgc_flow_interval *ranges, size_t ports, size_t ticks,
                       sgc_error *error)
{
    *input = (sgc_witness){sgc_allocate(ticks * ports, sizeof *input->inputs, error), ticks};
    uint64_t seed = 1;
    for (size_t done = 0, count = 0; input->inputs && done < ticks; count++) {
        size_t length = (size_t)sgc_draw_within((sgc_flow_interval){64, 512}, &seed);
        length = length < ticks - done ? length : ticks - done;
        for (size_t i = 0; i < ports; i++)
            fill_stretch(input->inputs + done * ports + i, ports, length, (shape)(count % SHAPE_COUNT), ranges[i],
                         &seed);
        done += length;
    }
    return input->inputs != NULL;
}
