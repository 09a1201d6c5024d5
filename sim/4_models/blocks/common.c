#include "4_models/blocks/common.h"

const sgc_port sgc_port_x[1] = {SGC_INT16_PORT("x", "counts")};
const sgc_port sgc_port_y[1] = {SGC_INT16_PORT("y", "counts")};
const sgc_port sgc_switch_x[1] = {{"x", "", true, 0, 1}};
const sgc_port sgc_switch_y[1] = {{"y", "", true, 0, 1}};

const char *const sgc_rounding_names[] = {[SGC_ROUND_FLOOR] = "floor",
                                          [SGC_ROUND_ZERO] = "zero",
                                          [SGC_ROUND_NEAREST] = "nearest",
                                          [SGC_ROUND_CARRY] = "carry",
                                          NULL};

double sgc_coefficient(sgc_variant variant, double n, double d)
{
    if (variant == SGC_IDEAL)
        return n / d;
    /* A rounded quotient could fall on the wrong side of a half. The remainder is exact. */
    double rest = fmod(n, d);
    rest += rest < 0 ? d : 0;
    return round((n - rest) / d) + (2 * rest >= d);
}

void sgc_recursion_configure(sgc_model *model)
{
    sgc_recursion_state *state = model->state;
    state->filter = model->descriptor->linear.recursion(model, model->variant);
}

void sgc_recursion_rest_at(sgc_model *model, double value)
{
    sgc_recursion_state *state = model->state;
    for (size_t k = 0; k < SGC_TAPS; k++)
        state->x[k] = state->y[k] = value;
}

void sgc_recursion_step(sgc_model *model, const double *in, double *out)
{
    sgc_recursion_state *state = model->state;
    const sgc_recursion *filter = &state->filter;
    double sum = filter->b[0] * in[0];
    for (size_t k = SGC_TAPS - 1; k > 0; k--) {
        state->x[k] = state->x[k - 1];
        state->y[k] = state->y[k - 1];
        sum += filter->b[k] * state->x[k] + filter->a[k] * state->y[k];
    }
    out[0] = sgc_saturate(sum / filter->divisor);
    state->x[0] = in[0];
    state->y[0] = filter->fraction_bits ? sum / filter->divisor : out[0];
}

sgc_error_bound sgc_exact_bound(const sgc_model *model, uint64_t ticks)
{
    (void)model, (void)ticks;
    return (sgc_error_bound){.error = 0, .input_limit = INFINITY};
}

/* A half is a double, so no rounding of the reference carries a quotient past one. */
sgc_error_bound sgc_nearest_bound(const sgc_model *model, uint64_t ticks)
{
    (void)model, (void)ticks;
    return (sgc_error_bound){.error = 0.5, .input_limit = INFINITY};
}

double complex sgc_mean_response(double n, double complex z)
{
    double half = carg(z) / 2;
    return (half == 0 ? 1 : sin(n * half) / (n * sin(half))) * cexp(-I * (n - 1) * half);
}

sgc_error_bound sgc_mean_bound(double n, sgc_rounding rounding)
{
    double error = rounding == SGC_ROUND_NEAREST ? floor(n / 2) / n : (n - 1) / n;
    return (sgc_error_bound){.error = n == 1 ? 0 : error + SGC_DOUBLE_LSB, .input_limit = INFINITY};
}

/* The mean of a constant is that constant, and a carried remainder stays below n. */
sgc_rest sgc_mean_rest(const sgc_model *model)
{
    (void)model;
    return (sgc_rest){0};
}
