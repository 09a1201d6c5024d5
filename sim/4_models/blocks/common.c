#include "4_models/blocks/common.h"

#include "1_base/ratio.h"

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

void sgc_iir_configure(sgc_model *model)
{
    sgc_iir_state *state = model->state;
    state->filter = sgc_model_iir(model, model->variant);
}

void sgc_iir_rest_at(sgc_model *model, double value)
{
    sgc_iir_state *state = model->state;
    for (size_t k = 0; k < SGC_MOST_IIR_TAPS; k++)
        state->x[k] = state->y[k] = value;
}

void sgc_iir_step(sgc_model *model, const double *in, double *out)
{
    sgc_iir_state *state = model->state;
    const sgc_iir *filter = &state->filter;
    double sum = filter->b[0] * in[0] + 0.0; /* Adding zero turns -0 into 0. */
    for (size_t k = filter->order; k > 0; k--) {
        state->x[k] = state->x[k - 1];
        state->y[k] = state->y[k - 1];
        sum += filter->b[k] * state->x[k] - filter->a[k] * state->y[k];
    }
    out[0] = sgc_clamp(sum / filter->a[0], filter->output.min, filter->output.max);
    state->x[0] = in[0];
    state->y[0] = filter->fraction_bits ? sum / filter->a[0] : out[0];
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

bool sgc_gain_system(const sgc_model *model, double gain, sgc_system *system, sgc_error *error)
{
    if (!sgc_system_of_polynomials(system, 0, 1, &gain, &(double){1}, error))
        return false;
    system->rate = sgc_model_rate(model);
    return true;
}

bool sgc_iir_system(const sgc_model *model, sgc_variant variant, sgc_system *system, sgc_error *error)
{
    sgc_iir filter = sgc_model_iir(model, variant);
    if (!sgc_system_of_polynomials(system, filter.order, 1, filter.b, filter.a, error))
        return false;
    system->rate = sgc_model_rate(model);
    return true;
}

double complex sgc_mean_response(const sgc_model *model, double n, double hz)
{
    double half = carg(cexp(2 * M_PI * I * hz / sgc_ratio_value(sgc_model_rate(model)))) / 2;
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
