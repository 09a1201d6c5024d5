#include "4_models/plants/linear.h"

#include "1_base/number.h"
#include "1_base/ratio.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_DELAY_TICKS = 10000000 };

static bool same_ratio(sgc_ratio a, sgc_ratio b)
{
    return a.num == b.num && a.den == b.den;
}

static bool has_feedthrough(const sgc_system *system)
{
    return system->d[0] != 0 && system->delay.num == 0;
}

/* The order in which a simulation steps its models rests on which of them have feedthrough. */
static bool check_change(const sgc_linear_state *plant, const sgc_system *after, sgc_ratio rate, sgc_error *error)
{
    const sgc_system *before = &plant->given;
    if (after->states != before->states)
        return SGC_FAIL(error, "the order cannot change from %zu to %zu while running", before->states, after->states);
    if (!same_ratio(after->delay, before->delay) || !same_ratio(rate, plant->sampled.rate))
        return SGC_FAIL(error, "the delay and the clock cannot change while running");
    if (has_feedthrough(after) && !has_feedthrough(before))
        return SGC_FAIL(error, "a plant cannot gain feedthrough while running");
    return true;
}

/* The dead time is rounded up to whole ticks, and the sampled system makes up for the excess. */
static bool sample(const sgc_system *given, sgc_ratio rate, sgc_system *sampled, size_t *delay_ticks, sgc_error *error)
{
    sgc_ratio ticks;
    double delay_s = sgc_ratio_value(given->delay), period_s = 1 / sgc_ratio_value(rate);
    if (delay_s / period_s > MOST_DELAY_TICKS)
        return SGC_FAIL(error, "a delay of %s s is more than %d ticks", SGC_NUMBER(delay_s), MOST_DELAY_TICKS);
    if (!sgc_ratio_multiply(given->delay, rate, &ticks))
        return SGC_FAIL(error, "the delay has too many digits for this clock");
    int64_t excess = (ticks.den - ticks.num % ticks.den) % ticks.den;
    *delay_ticks = (size_t)(ticks.num / ticks.den + (excess > 0));
    if (sgc_system_is_continuous(given))
        return sgc_system_sample(given, rate, period_s * (double)excess / (double)ticks.den, sampled, error);
    if (excess)
        return SGC_FAIL(error, "a delay of %s s is not a whole number of ticks at %s Hz", SGC_NUMBER(delay_s),
                        SGC_NUMBER(1 / period_s));
    return sgc_system_copy(sampled, given, error);
}

static bool resize_ring(sgc_linear_state *plant, size_t delay_ticks, sgc_error *error)
{
    if (delay_ticks == plant->delay_ticks)
        return true;
    double *waiting = sgc_allocate(delay_ticks, sizeof *waiting, error);
    if (!waiting)
        return false;
    free(plant->waiting);
    plant->waiting = waiting;
    plant->delay_ticks = delay_ticks;
    return true;
}

/* A rate with a num of 0 leaves the plant without a clock. */
static bool prepare_clock(sgc_linear_state *plant, const sgc_system *given, sgc_ratio rate, sgc_error *error)
{
    sgc_system sampled = {.rate = rate};
    size_t delay_ticks;
    if (rate.num && !(sample(given, rate, &sampled, &delay_ticks, error) && resize_ring(plant, delay_ticks, error))) {
        sgc_system_clear(&sampled);
        return false;
    }
    sgc_system_clear(&plant->sampled);
    plant->sampled = sampled;
    return true;
}

static void publish(sgc_model *model)
{
    const sgc_linear_state *plant = model->state;
    model->linear = sgc_system_is_continuous(&plant->sampled) ? &plant->given : NULL;
    model->clocks[0] = sgc_system_is_continuous(&plant->given) ? plant->sampled.rate : (sgc_ratio){0, 1};
    model->dead_time_s = sgc_ratio_value(plant->given.delay);
    if (!model->running)
        model->delayed = !model->linear && !has_feedthrough(&plant->given);
}

static bool scale_states(const sgc_model *model, sgc_system *given, sgc_ratio rate, double *scales, sgc_error *error)
{
    const sgc_linear_state *plant = model->state;
    bool ready = model->running || plant->stepped ? check_change(plant, given, rate, error)
                                                  : sgc_system_balance(given, scales, error);
    if (!ready)
        return false;
    return sgc_system_scale(given, scales) || SGC_FAIL(error, "the coefficients are too far apart in size");
}

bool sgc_linear_prepare(sgc_model *model, sgc_system *given, sgc_ratio hold, sgc_error *error)
{
    sgc_linear_state *plant = model->state;
    sgc_ratio rate = hold.num ? sgc_ratio_inverse(hold) : given->rate;
    double scales[SGC_MOST_ORDER];
    memcpy(scales, plant->scales, sizeof scales);
    if (!scale_states(model, given, rate, scales, error) || !prepare_clock(plant, given, rate, error)) {
        sgc_system_clear(given);
        return false;
    }
    sgc_system_clear(&plant->given);
    plant->given = *given;
    memcpy(plant->scales, scales, sizeof scales);
    publish(model);
    return true;
}

void sgc_linear_release(sgc_model *model)
{
    sgc_linear_state *plant = model->state;
    sgc_system_clear(&plant->given);
    sgc_system_clear(&plant->sampled);
    free(plant->waiting);
}

bool sgc_linear_system(const sgc_model *model, sgc_variant variant, sgc_system *system, sgc_error *error)
{
    (void)variant;
    const sgc_linear_state *plant = model->state;
    if (model->linear)
        return sgc_system_copy(system, model->linear, error);
    sgc_ratio delay, ticks = {(int64_t)plant->delay_ticks, 1};
    *system = (sgc_system){0};
    if (!sgc_ratio_multiply(ticks, sgc_ratio_inverse(plant->sampled.rate), &delay))
        return SGC_FAIL(error, "the delay has too many digits for this clock");
    if (!sgc_system_copy(system, &plant->sampled, error))
        return false;
    system->delay = delay;
    return true;
}

static double dot(const double *a, const double *b, size_t count)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += a[i] * b[i];
    return sum;
}

/* A narrow filter of order n amplifies each rounding by about (rate/bandwidth)^n. From the third order on, a double's
 * rounding can move the output by per cents, so such a polynomial is stepped as it was given, in long double.
 */
static bool is_wide(const sgc_linear_state *plant)
{
    return plant->sampled.denominator && plant->sampled.states > 2;
}

static long double wide_output(const sgc_linear_state *plant, double u)
{
    return plant->wide_x[0] + (long double)plant->sampled.numerators[0] * u / plant->sampled.denominator[0];
}

static double output(const sgc_linear_state *plant, double u)
{
    if (is_wide(plant))
        return (double)wide_output(plant, u);
    return dot(plant->sampled.c, plant->x, plant->sampled.states) + plant->sampled.d[0] * u;
}

/* The transposed direct form II, whose states are those of the observer form. */
static void advance_wide(sgc_linear_state *plant, double u)
{
    const double *b = plant->sampled.numerators, *a = plant->sampled.denominator;
    size_t n = plant->sampled.states;
    long double y = wide_output(plant, u), scale = 1.0L / a[0];
    for (size_t i = 1; i <= n; i++)
        plant->wide_x[i - 1] = (i < n ? plant->wide_x[i] : 0) + ((long double)b[i] * u - a[i] * y) * scale;
}

static void advance(sgc_linear_state *plant, double u)
{
    double next[SGC_MOST_ORDER];
    size_t n = plant->sampled.states;
    for (size_t i = 0; i < n; i++)
        next[i] = dot(&plant->sampled.a[i * n], plant->x, n) + plant->sampled.b[i] * u;
    for (size_t i = 0; i < n; i++)
        plant->x[i] = next[i];
}

void sgc_linear_announce(sgc_model *model, double *out)
{
    const sgc_linear_state *plant = model->state;
    out[0] = output(plant, plant->delay_ticks ? plant->waiting[plant->oldest] : 0);
}

void sgc_linear_step(sgc_model *model, const double *in, double *out)
{
    sgc_linear_state *plant = model->state;
    double u = in[0];
    if (plant->delay_ticks) {
        u = plant->waiting[plant->oldest];
        plant->waiting[plant->oldest] = in[0];
        plant->oldest = (plant->oldest + 1) % plant->delay_ticks;
    }
    out[0] = output(plant, u);
    if (is_wide(plant))
        advance_wide(plant, u);
    else
        advance(plant, u);
    plant->stepped = true;
}
