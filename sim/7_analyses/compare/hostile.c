#include "7_analyses/compare/hostile.h"

#include "3_math/numerics/gsl.h"
#include "7_analyses/vectors/stimulus.h"

#include <gsl/gsl_randist.h>
#include <math.h>
#include <stdlib.h>

enum {
    HOLD = 1024,      /* a level lasts this long */
    RESPONSE = 4096,  /* ticks of an impulse response */
    NOISE = 8192,     /* ticks at each amplitude */
    VALUES = 65536,   /* that a ramp passes */
    LONGEST = 140000, /* a 16-bit counter wraps twice, and a 32-bit sum of full scales overflows */
    MOST_ALONE = 8    /* inputs that are also driven while the others rest */
};

/* The inputs that a signal drives: one by its index, or else all. */
enum { TOGETHER = -2, OPPOSED = -1 };

typedef struct {
    const sgc_pair *pair;
    sgc_sequence_taker take;
    void *context;
    gsl_rng *random;
    sgc_rows rows; /* the sequence that is being written, with room for LONGEST */
    int spread;
} author;

double sgc_fit_port(const sgc_port *port, double value)
{
    double low = isfinite(port->min) ? port->min : fmin(INT16_MIN, port->max);
    double high = isfinite(port->max) ? port->max : fmax(INT16_MAX, port->min);
    return fmin(fmax(port->integer ? round(value) : value, low), high) + 0.0;
}

/* From 0 to 1 across a port's range. */
static double across(const sgc_port *port, double position)
{
    double low = sgc_fit_port(port, -INFINITY);
    return low + position * (sgc_fit_port(port, INFINITY) - low);
}

/* The largest magnitude that any input takes. */
static double reach_of(const sgc_pair *pair)
{
    double reach = 0;
    for (size_t i = 0; i < pair->input_count; i++)
        reach = fmax(reach, fmax(-across(&pair->inputs[i], 0), across(&pair->inputs[i], 1)));
    return reach;
}

static int spreads_end(const sgc_pair *pair)
{
    return pair->input_count < 2 ? TOGETHER + 1 : (int)fmin((double)pair->input_count, MOST_ALONE);
}

static void put(author *at, size_t input, double value)
{
    at->rows.cells[at->rows.ticks * at->rows.width + input] = sgc_fit_port(&at->pair->inputs[input], value);
}

/* Adds ticks at a level, which may be infinite for the end of each range. */
static void hold(author *at, double level, size_t ticks)
{
    for (; ticks > 0; ticks--, at->rows.ticks++)
        for (size_t i = 0; i < at->pair->input_count; i++)
            put(at, i, at->spread == OPPOSED && i % 2 ? -level : at->spread < 0 || (size_t)at->spread == i ? level : 0);
}

static bool deliver(author *at, const char *name, sgc_error *error)
{
    sgc_rows rows = at->rows;
    at->rows.ticks = 0;
    return at->take(at->context, name, rows, error);
}

/* Dead bands show while a level lasts, and limit cycles after it. */
static bool constants(author *at, sgc_error *error)
{
    static const double levels[] = {1, 2, 3, 7, 100, 128, 256, 1000, 10000, INFINITY};
    bool going = true;
    for (size_t i = 0; going && i < 2 * SGC_COUNT(levels); i++) {
        hold(at, i % 2 ? -levels[i / 2] : levels[i / 2], HOLD);
        hold(at, 0, HOLD);
        going = deliver(at, "constants", error);
    }
    return going;
}

static bool largest_steps(author *at, sgc_error *error)
{
    for (size_t rest = HOLD; rest > 0; rest = rest > 32 ? rest / 2 : rest - 1)
        for (size_t half = 0; half < (rest > 32 ? 4 : 16); half++)
            hold(at, half % 2 ? -INFINITY : INFINITY, rest);
    hold(at, 0, HOLD);
    return deliver(at, "largest steps", error);
}

/* Each bit's edge, as an impulse and as a level. */
static bool powers_of_two(author *at, sgc_error *error)
{
    for (int bit = 0; ldexp(1, bit) <= reach_of(at->pair) + 1 && bit < 32; bit++) {
        for (int i = 0; i < 6; i++) {
            double level = (i % 2 ? -1 : 1) * (ldexp(1, bit) + floor(i / 2.0) - 1);
            hold(at, level, 1);
            hold(at, 0, 63);
            hold(at, level, 128);
            hold(at, 0, 64);
        }
    }
    return deliver(at, "powers of two", error);
}

static bool long_constants(author *at, sgc_error *error)
{
    static const double levels[] = {0, 100, INFINITY, -INFINITY};
    bool going = true;
    for (size_t i = 0; going && i < SGC_COUNT(levels); i++) {
        hold(at, levels[i], LONGEST - HOLD);
        hold(at, 0, HOLD);
        going = deliver(at, "long constants", error);
    }
    return going;
}

/* Up and down, through every value of a port of 16 bits. */
static bool ramps(author *at, sgc_error *error)
{
    for (size_t tick = 0; tick < 2 * (size_t)VALUES; tick++, at->rows.ticks++) {
        double position = (double)(tick < VALUES ? tick : 2 * VALUES - 1 - tick) / (VALUES - 1);
        for (size_t i = 0; i < at->pair->input_count; i++)
            put(at, i, across(&at->pair->inputs[i], position));
    }
    return deliver(at, "ramps", error);
}

/* The first output's response to a pulse at one input, less its response to none. A filter's reference gives its
 * whole tail, and other code as much as its rounding leaves.
 */
static bool measure_response(author *at, size_t side, double *response, sgc_error *error)
{
    const sgc_pair *pair = at->pair;
    const sgc_model *own = pair->sides[side].model;
    sgc_model *model = sgc_model_twin(own, own->descriptor->linear.recursion ? SGC_REFERENCE : SGC_FIXED, error);
    size_t column = sgc_pair_column(pair, side);
    double height = across(&pair->inputs[at->spread], 1) / 4;
    bool going = model != NULL;
    for (int pulse = 0; going && pulse < 2; pulse++) {
        hold(at, pulse * height, 1);
        hold(at, 0, RESPONSE - 1);
        going = sgc_model_reset(model, error) && sgc_pair_step(pair, side, model, at->rows, column, error);
        for (size_t tick = 0; going && tick < RESPONSE; tick++) {
            double value = at->rows.cells[tick * at->rows.width + column];
            response[tick] = pulse ? (value - response[tick]) / (height != 0 ? height : 1) : value;
        }
        at->rows.ticks = 0;
    }
    sgc_model_free(model);
    return going || (model && SGC_FAIL_AT(error, "on an impulse"));
}

/* The signs of a response, backwards, drive a linear filter to its peak. This does so at the ends of the range, and
 * where the peak stays just inside that range.
 */
static bool excite(author *at, const double *response, sgc_error *error)
{
    double gain = 0;
    for (size_t tick = 0; tick < RESPONSE; tick++)
        gain += fabs(response[tick]);
    const double levels[] = {INFINITY, floor(0.99 * reach_of(at->pair) / fmax(gain, 1))};
    bool going = true;
    for (size_t i = 0; going && gain > 0 && i < 2 * SGC_COUNT(levels); i++) {
        for (size_t tick = RESPONSE; tick-- > 0;)
            hold(at, (response[tick] < 0) == i % 2 ? levels[i / 2] : -levels[i / 2], 1);
        hold(at, 0, HOLD);
        going = deliver(at, "worst case of an impulse response", error);
    }
    return going;
}

/* For each side, and for their difference. */
static bool worst_cases(author *at, sgc_error *error)
{
    double *a = sgc_allocate(2, RESPONSE * sizeof *a, error), *b = a ? a + RESPONSE : NULL;
    bool going = a != NULL;
    for (at->spread = 0; going && (size_t)at->spread < at->pair->input_count && at->spread < MOST_ALONE; at->spread++) {
        going = measure_response(at, 0, a, error) && measure_response(at, 1, b, error) && excite(at, a, error) &&
                excite(at, b, error);
        for (size_t tick = 0; going && tick < RESPONSE; tick++)
            b[tick] -= a[tick];
        going = going && excite(at, b, error);
    }
    free(a);
    return going;
}

static bool verify_stimulus(author *at, sgc_error *error)
{
    const sgc_pair *pair = at->pair;
    const sgc_model_info info = {.inputs = pair->inputs, .input_count = pair->input_count};
    double *values = sgc_stimulus(&info, reach_of(pair), error);
    for (; values && at->rows.ticks < SGC_STIMULUS_TICKS; at->rows.ticks++)
        for (size_t i = 0; i < pair->input_count; i++)
            put(at, i, values[at->rows.ticks * pair->input_count + i]);
    bool going = values && deliver(at, "chirp and noisy ramps", error);
    free(values);
    return going;
}

/* Each input jumps when it will, to a level within the amplitude of the centre. */
static void add_noise(author *at, double centre, double amplitude, double chance_to_jump)
{
    double levels[SGC_MOST_PORTS] = {0};
    for (size_t tick = 0; tick < NOISE / 2; tick++, at->rows.ticks++) {
        for (size_t i = 0; i < at->pair->input_count; i++) {
            if (tick == 0 || gsl_rng_uniform(at->random) < chance_to_jump)
                levels[i] = gsl_ran_flat(at->random, centre - amplitude, centre + amplitude);
            put(at, i, levels[i]);
        }
    }
}

/* About zero and about a level, from one count up to so much that most of it lies at the ends. */
static bool noise(author *at, sgc_error *error)
{
    double reach = reach_of(at->pair);
    bool going = true;
    for (int bit = 0; going && ldexp(1, bit) <= 8 * reach && bit < 36; bit++) {
        double amplitude = ldexp(1, bit);
        add_noise(at, 0, amplitude, 1);
        add_noise(at, 0, amplitude, 1.0 / 16);
        add_noise(at, gsl_ran_flat(at->random, -reach, reach), amplitude, 1);
        going = deliver(at, "noise", error);
    }
    return going;
}

static const struct {
    bool (*write)(author *at, sgc_error *error);
    int spreads_end; /* it is written for each spread below this */
} kinds[] = {
    {constants, MOST_ALONE},
    {largest_steps, MOST_ALONE},
    {powers_of_two, MOST_ALONE},
    {worst_cases, OPPOSED},
    {noise, OPPOSED},
    {verify_stimulus, OPPOSED},
    {ramps, OPPOSED},
    {long_constants, 0},
};

bool sgc_hostile_inputs(const sgc_pair *pair, uint32_t seed, sgc_sequence_taker take, void *context, sgc_error *error)
{
    author at = {pair, take, context, sgc_random_new(seed, error), {.width = sgc_pair_width(pair)}, TOGETHER};
    at.rows.cells = at.random ? sgc_allocate(LONGEST, at.rows.width * sizeof(double), error) : NULL;
    bool going = at.rows.cells != NULL;
    for (size_t i = 0; going && i < SGC_COUNT(kinds); i++) {
        for (int spread = TOGETHER; going && spread < kinds[i].spreads_end && spread < spreads_end(pair); spread++) {
            at.spread = spread;
            going = kinds[i].write(&at, error);
        }
    }
    free(at.rows.cells);
    if (at.random)
        gsl_rng_free(at.random);
    return going;
}
