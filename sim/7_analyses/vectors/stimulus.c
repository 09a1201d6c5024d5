#include "7_analyses/vectors/stimulus.h"

#include "1_base/error.h"
#include "4_models/model/descriptor.h"
#include "4_models/model/rest.h"

#include <gsl/gsl_rng.h>
#include <math.h>
#include <stdlib.h>

enum { PARTS = 8, PART_TICKS = SGC_STIMULUS_TICKS / PARTS, SEED = 205, SMALL = 3 };

/* One input at one tick. */
typedef struct {
    size_t tick;     /* within the part */
    double sign;     /* neighbouring inputs move against each other */
    double min, max; /* whole numbers */
    double rest;     /* of the small signals */
    double noise;    /* uniform in -1..1 */
} stimulus_point;

/* -1..1 spans the range. */
static double across(stimulus_point at, double position)
{
    return at.min + (at.max - at.min) * (position + 1) / 2;
}

static double progress(stimulus_point at)
{
    return (double)at.tick / PART_TICKS;
}

/* Dead bands and limit cycles show where an input rests near zero. */
static double small_constants(stimulus_point at)
{
    static const double levels[] = {0, 1, -1, 2, -2, 7, -7, 0};
    return at.rest + at.sign * levels[at.tick * SGC_COUNT(levels) / PART_TICKS];
}

static double small_noise(stimulus_point at)
{
    return at.rest + SMALL * at.noise;
}

/* All inputs share this ramp, so that a controller sees small errors at every level and stays off its limits. */
static double close_ramp(stimulus_point at)
{
    return across(at, 2 * progress(at) - 1) + SMALL * at.noise;
}

static double loose_ramp(stimulus_point at)
{
    return across(at, 1 - 2 * progress(at) + at.noise / 64);
}

/* From one period in the whole part to half the rate, in equal time for each octave. */
static double chirp(stimulus_point at)
{
    double span = PART_TICKS / 2.0, periods = (pow(span, progress(at)) - 1) / log(span);
    return across(at, at.sign * sin(2 * M_PI * periods));
}

static double large_noise(stimulus_point at)
{
    return across(at, at.noise);
}

/* From end to end, after rests that shorten from an eighth of the part to one tick. */
static double largest_steps(stimulus_point at)
{
    size_t rest = PART_TICKS / 8;
    for (size_t left = PART_TICKS - at.tick; rest > 1 && left <= 4 * rest;)
        rest /= 2;
    return across(at, at.tick / rest % 2 ? -at.sign : at.sign);
}

/* Small signals come first, before an integral has wound up, and again last, to see what the large ones leave. */
static const struct {
    const char *name;
    double (*value)(stimulus_point at);
} parts[PARTS] = {
    {"small constants", small_constants},
    {"small noise", small_noise},
    {"ramp with small noise", close_ramp},
    {"ramp with more noise", loose_ramp},
    {"chirp", chirp},
    {"large noise", large_noise},
    {"largest steps", largest_steps},
    {"small constants after large steps", small_constants},
};

const char *sgc_stimulus_name(size_t tick)
{
    return parts[tick / PART_TICKS].name;
}

static stimulus_point start_of(const sgc_model_info *info, size_t input, double limit, bool about_rest)
{
    const sgc_port range = {.min = ceil(fmax(info->inputs[input].min, -limit)),
                            .max = floor(fmin(info->inputs[input].max, limit))};
    return (stimulus_point){
        .sign = input % 2 ? -1 : 1, .min = range.min, .max = range.max, .rest = about_rest ? sgc_port_rest(&range) : 0};
}

static void fill_input(stimulus_point at, size_t stride, const gsl_rng *generator, double *values)
{
    for (size_t tick = 0; tick < SGC_STIMULUS_TICKS; tick++) {
        at.tick = tick % PART_TICKS;
        at.noise = 2 * gsl_rng_uniform(generator) - 1;
        double value = round(parts[tick / PART_TICKS].value(at));
        values[tick * stride] = fmin(fmax(value, at.min), at.max);
    }
}

static double *generate(const sgc_model_info *info, double limit, bool about_rest, sgc_error *error)
{
    /* gsl_rng_alloc would call GSL's error handler when memory is short. */
    gsl_rng generator = {gsl_rng_taus2, sgc_allocate(1, gsl_rng_taus2->size, error)};
    double *values =
        generator.state ? sgc_allocate(SGC_STIMULUS_TICKS, info->input_count * sizeof *values, error) : NULL;
    if (values) {
        gsl_rng_set(&generator, SEED);
        for (size_t input = 0; input < info->input_count; input++)
            fill_input(start_of(info, input, fmin(limit, INT32_MAX), about_rest), info->input_count, &generator,
                       values + input);
    }
    free(generator.state);
    return values;
}

double *sgc_stimulus(const sgc_model_info *info, double limit, sgc_error *error)
{
    return generate(info, limit, false, error);
}

double *sgc_model_stimulus(const sgc_model *model, const sgc_port *ports, sgc_error *error)
{
    sgc_model_info info = *sgc_model_describe(model);
    info.inputs = ports ? ports : info.inputs;
    return generate(&info, INFINITY, sgc_is_program(model), error);
}
