#include "7_analyses/compare/hostile.h"

#include "3_math/numerics/gsl.h"
#include "4_models/model/rest.h"
#include "7_analyses/vectors/stimulus.h"

#include <gsl/gsl_randist.h>
#include <math.h>
#include <stdlib.h>

enum {
    HOLD = 1024,     /* a level lasts this long */
    RESPONSE = 4096, /* ticks of an impulse response */
    NOISE = 8192,    /* ticks at each amplitude */
    VALUES = 65536,  /* that a ramp passes */
    MOST_ALONE = 8   /* inputs that are also driven while the others rest */
};

/* The inputs that a signal drives: one by its index, or else all. */
enum { TOGETHER = -2, OPPOSED = -1 };

typedef struct {
    const sgc_pair *pair;
    sgc_sequence_taker take;
    void *context;
    gsl_rng *random;
    sgc_pair_rows rows; /* the sequence that is being written, with room for SGC_LONGEST_HOSTILE_INPUT */
    int spread;
    bool about_rest; /* levels count from where each input rests, not from 0 */
} input_writer;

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

static double origin_of(const input_writer *writer, size_t input)
{
    return writer->about_rest ? sgc_port_rest(&writer->pair->inputs[input]) : 0;
}

/* The farthest that any input gets from its origin. */
static double reach_of(const input_writer *writer)
{
    const sgc_pair *pair = writer->pair;
    double reach = 0;
    for (size_t i = 0; i < pair->input_count; i++)
        reach = fmax(reach, fmax(origin_of(writer, i) - across(&pair->inputs[i], 0),
                                 across(&pair->inputs[i], 1) - origin_of(writer, i)));
    return reach;
}

static int spreads_end(const sgc_pair *pair)
{
    return pair->input_count < 2 ? TOGETHER + 1 : (int)fmin((double)pair->input_count, MOST_ALONE);
}

static void put(input_writer *writer, size_t input, double value)
{
    writer->rows.cells[writer->rows.ticks * writer->rows.width + input] =
        sgc_fit_port(&writer->pair->inputs[input], origin_of(writer, input) + value);
}

static double level_of_input(int spread, size_t input, double level)
{
    if (spread == OPPOSED && input % 2)
        return -level;
    return spread < 0 || (size_t)spread == input ? level : 0;
}

/* Adds ticks at a level, which may be infinite for the end of each range. */
static void hold(input_writer *writer, double level, size_t ticks)
{
    for (; ticks > 0; ticks--, writer->rows.ticks++)
        for (size_t i = 0; i < writer->pair->input_count; i++)
            put(writer, i, level_of_input(writer->spread, i, level));
}

static bool deliver(input_writer *writer, const char *name, sgc_error *error)
{
    sgc_pair_rows rows = writer->rows;
    writer->rows.ticks = 0;
    return writer->take(writer->context, name, rows, error);
}

/* Dead bands show while a level lasts, and limit cycles after it. */
static bool constants(input_writer *writer, sgc_error *error)
{
    static const double levels[] = {1, 2, 3, 7, 100, 128, 256, 1000, 10000, INFINITY};
    bool going = true;
    for (size_t i = 0; going && i < 2 * SGC_COUNT(levels); i++) {
        hold(writer, i % 2 ? -levels[i / 2] : levels[i / 2], HOLD);
        hold(writer, 0, HOLD);
        going = deliver(writer, "constants", error);
    }
    return going;
}

static bool largest_steps(input_writer *writer, sgc_error *error)
{
    /* Square waves: half periods in octaves down to 32 ticks, and then each shorter one, to meet any resonance. */
    for (size_t rest = HOLD; rest > 0; rest = rest > 32 ? rest / 2 : rest - 1)
        for (size_t half = 0; half < (rest > 32 ? 4 : 16); half++)
            hold(writer, half % 2 ? -INFINITY : INFINITY, rest);
    hold(writer, 0, HOLD);
    return deliver(writer, "largest steps", error);
}

/* Each bit's edge, as an impulse and as a level. */
static bool powers_of_two(input_writer *writer, sgc_error *error)
{
    for (int bit = 0; ldexp(1, bit) <= reach_of(writer) + 1 && bit < 32; bit++) {
        for (int i = 0; i < 6; i++) {
            double level = (i % 2 ? -1 : 1) * (ldexp(1, bit) + floor(i / 2.0) - 1);
            hold(writer, level, 1);
            hold(writer, 0, 63);
            hold(writer, level, 128);
            hold(writer, 0, 64);
        }
    }
    return deliver(writer, "powers of two", error);
}

static bool long_constants(input_writer *writer, sgc_error *error)
{
    static const double levels[] = {0, 100, INFINITY, -INFINITY};
    bool going = true;
    for (size_t i = 0; going && i < SGC_COUNT(levels); i++) {
        hold(writer, levels[i], SGC_LONGEST_HOSTILE_INPUT - HOLD);
        hold(writer, 0, HOLD);
        going = deliver(writer, "long constants", error);
    }
    return going;
}

/* Up and down, through every value of a port of 16 bits. */
static bool ramps(input_writer *writer, sgc_error *error)
{
    for (size_t tick = 0; tick < 2 * (size_t)VALUES; tick++, writer->rows.ticks++) {
        double position = (double)(tick < VALUES ? tick : 2 * VALUES - 1 - tick) / (VALUES - 1);
        for (size_t i = 0; i < writer->pair->input_count; i++)
            put(writer, i, across(&writer->pair->inputs[i], position));
    }
    return deliver(writer, "ramps", error);
}

/* The first output's response to a pulse at one input, less its response to none. A filter's reference gives its
 * whole tail, and other code as much as its rounding leaves.
 */
static bool measure_response(input_writer *writer, size_t side, double *response, sgc_error *error)
{
    const sgc_pair *pair = writer->pair;
    const sgc_model *own = pair->sides[side].model;
    sgc_model *model =
        sgc_model_twin(own, sgc_proof_method_of(own) == SGC_PROOF_IIR ? SGC_REFERENCE : SGC_FIXED, error);
    size_t column = sgc_pair_column(pair, side);
    double height = (across(&pair->inputs[writer->spread], 1) - origin_of(writer, (size_t)writer->spread)) /
                    4; /* room for a gain of 4 */
    double divisor = height != 0 ? height : 1;
    bool going = model != NULL;
    for (int pulse = 0; going && pulse < 2; pulse++) {
        hold(writer, pulse * height, 1);
        hold(writer, 0, RESPONSE - 1);
        going = sgc_model_reset(model, error) && sgc_pair_step(pair, side, model, writer->rows, column, error);
        for (size_t tick = 0; going && tick < RESPONSE; tick++) {
            double value = writer->rows.cells[tick * writer->rows.width + column];
            response[tick] = pulse ? (value - response[tick]) / divisor : value;
        }
        writer->rows.ticks = 0;
    }
    sgc_model_free(model);
    return going || (model && SGC_FAIL_AT(error, "on an impulse"));
}

/* The signs of a response, backwards, drive a linear filter to its peak. This does so at the ends of the range, and
 * where the peak stays just inside that range.
 */
static bool excite(input_writer *writer, const double *response, sgc_error *error)
{
    double gain = 0;
    for (size_t tick = 0; tick < RESPONSE; tick++)
        gain += fabs(response[tick]);
    /* The 1 % is room for the filter's rounding. */
    const double levels[] = {INFINITY, floor(0.99 * reach_of(writer) / fmax(gain, 1))};
    bool going = true;
    for (size_t i = 0; going && gain > 0 && i < 2 * SGC_COUNT(levels); i++) {
        for (size_t tick = RESPONSE; tick-- > 0;)
            hold(writer, (response[tick] < 0) == i % 2 ? levels[i / 2] : -levels[i / 2], 1);
        hold(writer, 0, HOLD);
        going = deliver(writer, "worst case of an impulse response", error);
    }
    return going;
}

/* For each side, and for their difference. */
static bool worst_cases(input_writer *writer, sgc_error *error)
{
    double *a = sgc_allocate(2, RESPONSE * sizeof *a, error), *b = a ? a + RESPONSE : NULL;
    bool going = a != NULL;
    for (writer->spread = 0; going && (size_t)writer->spread < writer->pair->input_count && writer->spread < MOST_ALONE;
         writer->spread++) {
        going = measure_response(writer, 0, a, error) && measure_response(writer, 1, b, error) &&
                excite(writer, a, error) && excite(writer, b, error);
        for (size_t tick = 0; going && tick < RESPONSE; tick++)
            b[tick] -= a[tick];
        going = going && excite(writer, b, error);
    }
    free(a);
    return going;
}

static bool verify_stimulus(input_writer *writer, sgc_error *error)
{
    const sgc_pair *pair = writer->pair;
    const sgc_model_info info = {.inputs = pair->inputs, .input_count = pair->input_count};
    double *values = sgc_stimulus(&info, reach_of(writer), error);
    for (; values && writer->rows.ticks < SGC_STIMULUS_TICKS; writer->rows.ticks++)
        for (size_t i = 0; i < pair->input_count; i++)
            put(writer, i, values[writer->rows.ticks * pair->input_count + i]);
    bool going = values && deliver(writer, "chirp and noisy ramps", error);
    free(values);
    return going;
}

/* Each input jumps when it will, to a level within the amplitude of the centre. */
static void add_noise(input_writer *writer, double centre, double amplitude, double chance_to_jump)
{
    double levels[SGC_MOST_PORTS] = {0};
    for (size_t tick = 0; tick < NOISE / 2; tick++, writer->rows.ticks++) {
        for (size_t i = 0; i < writer->pair->input_count; i++) {
            if (tick == 0 || gsl_rng_uniform(writer->random) < chance_to_jump)
                levels[i] = gsl_ran_flat(writer->random, centre - amplitude, centre + amplitude);
            put(writer, i, levels[i]);
        }
    }
}

/* About zero and about a level, from one count up to so much that most of it lies at the ends. */
static bool noise(input_writer *writer, sgc_error *error)
{
    double reach = reach_of(writer);
    bool going = true;
    for (int bit = 0; going && ldexp(1, bit) <= 8 * reach && bit < 36; bit++) {
        double amplitude = ldexp(1, bit);
        add_noise(writer, 0, amplitude, 1);
        add_noise(writer, 0, amplitude, 1.0 / 16);
        add_noise(writer, gsl_ran_flat(writer->random, -reach, reach), amplitude, 1);
        going = deliver(writer, "noise", error);
    }
    return going;
}

static const struct {
    bool (*write)(input_writer *writer, sgc_error *error);
    int spreads_end; /* it is written for each spread below this */
    bool again_about_rest;
} kinds[] = {
    {constants, MOST_ALONE, true},
    {largest_steps, MOST_ALONE, false},
    {powers_of_two, MOST_ALONE, true},
    {worst_cases, OPPOSED, true},
    {noise, OPPOSED, true},
    {verify_stimulus, OPPOSED, false},
    {ramps, OPPOSED, false},
    {long_constants, 0, false},
};

static bool write_kinds(input_writer *writer, sgc_error *error)
{
    for (size_t i = 0; i < SGC_COUNT(kinds); i++) {
        if (writer->about_rest && !kinds[i].again_about_rest)
            continue;
        for (int spread = TOGETHER; spread < kinds[i].spreads_end && spread < spreads_end(writer->pair); spread++) {
            writer->spread = spread;
            if (!kinds[i].write(writer, error))
                return false;
        }
    }
    return true;
}

/* The unsigned inputs of the built-in models are flags and modes, which have no middle. */
static bool rests_off_zero(const sgc_pair *pair)
{
    bool off_zero = false;
    for (size_t i = 0; i < pair->input_count; i++)
        off_zero = off_zero || sgc_port_rest(&pair->inputs[i]) != 0;
    return off_zero && (sgc_is_program(pair->sides[0].model) || sgc_is_program(pair->sides[1].model));
}

bool sgc_hostile_inputs(const sgc_pair *pair, uint32_t seed, sgc_sequence_taker take, void *context, sgc_error *error)
{
    input_writer writer = {pair,     take, context, sgc_random_new(seed, error), {.width = sgc_pair_width(pair)},
                           TOGETHER, false};
    writer.rows.cells =
        writer.random ? sgc_allocate(SGC_LONGEST_HOSTILE_INPUT, writer.rows.width * sizeof(double), error) : NULL;
    bool going = writer.rows.cells && write_kinds(&writer, error);
    writer.about_rest = true;
    going = going && (!rests_off_zero(pair) || write_kinds(&writer, error));
    free(writer.rows.cells);
    if (writer.random)
        gsl_rng_free(writer.random);
    return going;
}
