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

static bool has_feedthrough(const sgc_linear_design *design)
{
    return design->system.d != 0 && design->delay.num == 0;
}

/* The order in which a simulation steps its models rests on which of them have feedthrough. */
static bool check_change(const sgc_linear_design *before, const sgc_linear_design *after, sgc_error *error)
{
    if (after->system.order != before->system.order)
        return SGC_FAIL(error, "the order cannot change from %zu to %zu while running", before->system.order,
                        after->system.order);
    if (!same_ratio(after->delay, before->delay) || !same_ratio(after->rate, before->rate))
        return SGC_FAIL(error, "the delay and the clock cannot change while running");
    if (has_feedthrough(after) && !has_feedthrough(before))
        return SGC_FAIL(error, "a plant cannot gain feedthrough while running");
    return true;
}

/* The dead time is rounded up to whole ticks, and the sampled system makes up for the excess. */
static bool sample(const sgc_linear_design *design, sgc_state_space *sampled, size_t *delay_ticks, sgc_error *error)
{
    sgc_ratio ticks;
    double delay_s = sgc_ratio_value(design->delay), period_s = 1 / sgc_ratio_value(design->rate);
    if (delay_s / period_s > MOST_DELAY_TICKS)
        return SGC_FAIL(error, "a delay of %s s is more than %d ticks", SGC_NUMBER(delay_s), MOST_DELAY_TICKS);
    if (!sgc_ratio_multiply(design->delay, design->rate, &ticks))
        return SGC_FAIL(error, "the delay has too many digits for this clock");
    int64_t excess = (ticks.den - ticks.num % ticks.den) % ticks.den;
    *delay_ticks = (size_t)(ticks.num / ticks.den + (excess > 0));
    if (design->timing == SGC_HELD)
        return sgc_state_space_sample(&design->system, period_s, period_s * (double)excess / (double)ticks.den, sampled,
                                      error);
    *sampled = design->system;
    return !excess || SGC_FAIL(error, "a delay of %s s is not a whole number of ticks at %s Hz", SGC_NUMBER(delay_s),
                               SGC_NUMBER(1 / period_s));
}

static bool prepare_clocked(sgc_linear_plant *plant, const sgc_linear_design *design, sgc_error *error)
{
    sgc_state_space sampled;
    size_t delay_ticks;
    if (!sample(design, &sampled, &delay_ticks, error))
        return false;
    if (delay_ticks != plant->delay_ticks) {
        double *waiting = sgc_allocate(delay_ticks, sizeof *waiting, error);
        if (!waiting)
            return false;
        free(plant->waiting);
        plant->waiting = waiting;
        plant->delay_ticks = delay_ticks;
    }
    plant->sampled = sampled;
    return true;
}

static void publish(sgc_model *model)
{
    sgc_linear_plant *plant = model->state;
    const sgc_linear_design *design = &plant->design;
    const sgc_state_space *system = &design->system;
    plant->continuous = (sgc_linear){system->order, system->a, system->b, system->c, system->d, design->delay};
    model->linear = design->timing == SGC_CONTINUOUS ? &plant->continuous : NULL;
    model->clocks[0] = design->timing == SGC_HELD ? design->rate : (sgc_ratio){0, 1};
    model->dead_time_s = sgc_ratio_value(design->delay);
    if (!model->running)
        model->delayed = !model->linear && !has_feedthrough(design);
}

bool sgc_linear_prepare(sgc_model *model, sgc_linear_design *design, sgc_error *error)
{
    sgc_linear_plant *plant = model->state;
    double scales[SGC_MOST_ORDER];
    memcpy(scales, plant->scales, sizeof scales);
    if (model->running || plant->stepped ? !check_change(&plant->design, design, error)
                                         : !sgc_state_space_balance(&design->system, scales, error))
        return false;
    if (!sgc_state_space_scale(&design->system, scales))
        return SGC_FAIL(error, "the coefficients are too far apart in size");
    if (design->timing != SGC_CONTINUOUS && !prepare_clocked(plant, design, error))
        return false;
    plant->design = *design;
    memcpy(plant->scales, scales, sizeof scales);
    publish(model);
    return true;
}

void sgc_linear_release(sgc_model *model)
{
    sgc_linear_plant *plant = model->state;
    free(plant->waiting);
}

static double dot(const double *a, const double *b, size_t count)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += a[i] * b[i];
    return sum;
}

static double output(const sgc_linear_plant *plant, double u)
{
    return dot(plant->sampled.c, plant->x, plant->sampled.order) + plant->sampled.d * u;
}

void sgc_linear_announce(sgc_model *model, double *out)
{
    const sgc_linear_plant *plant = model->state;
    out[0] = output(plant, plant->delay_ticks ? plant->waiting[plant->oldest] : 0);
}

void sgc_linear_step(sgc_model *model, const double *in, double *out)
{
    sgc_linear_plant *plant = model->state;
    double u = in[0], next[SGC_MOST_ORDER];
    if (plant->delay_ticks) {
        u = plant->waiting[plant->oldest];
        plant->waiting[plant->oldest] = in[0];
        plant->oldest = (plant->oldest + 1) % plant->delay_ticks;
    }
    out[0] = output(plant, u);
    size_t n = plant->sampled.order;
    for (size_t i = 0; i < n; i++)
        next[i] = dot(&plant->sampled.a[i * n], plant->x, n) + plant->sampled.b[i] * u;
    for (size_t i = 0; i < n; i++)
        plant->x[i] = next[i];
    plant->stepped = true;
}
