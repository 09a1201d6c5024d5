#include "4_models/blocks/linear.h"

#include "1_base/ratio.h"

#include <math.h>

/* Every sum is a multiple of the coefficients' common factor, so a quotient's fraction takes only this many values. */
static double fractions_of(const sgc_iir *filter)
{
    int64_t common = 0;
    for (size_t k = 0; k <= filter->order; k++)
        common = sgc_gcd(sgc_gcd(common, (int64_t)fabs(filter->b[k])), (int64_t)fabs(filter->a[k]));
    return filter->a[0] / (double)common;
}

/* A remainder that is carried is the last error, which the next quotient gets back. */
static sgc_cell round_quotient(const sgc_linear_site *site, const sgc_iir *filter, sgc_cell quotient)
{
    sgc_network *network = site->network;
    sgc_rounding_error rounding = sgc_rounding_of(filter->rounding, fractions_of(filter));
    double unit = ldexp(1, -filter->fraction_bits);
    rounding = (sgc_rounding_error){rounding.low * unit, rounding.high * unit, unit, rounding.mode};
    if (filter->rounding != SGC_ROUND_CARRY)
        return sgc_network_round(network, site->clocks[0], quotient, rounding, site->place);
    sgc_cell last = sgc_network_held(network);
    sgc_cell operand = sgc_network_sum(network, site->clocks[0], SGC_FORM({1, quotient}, {-1, last}));
    sgc_cell error = sgc_network_error(network, site->clocks[0], operand, rounding, site->place);
    sgc_network_assign(network, site->clocks[0], last, SGC_FORM({1, error}));
    return sgc_network_sum(network, site->clocks[0], SGC_FORM({1, operand}, {1, error}));
}

/* `past` has the cells of 1 to `order` ticks ago. */
static void shift(const sgc_linear_site *site, const sgc_product *past, size_t order, sgc_cell newest)
{
    for (size_t k = order; k-- > 0;)
        sgc_network_assign(site->network, site->clocks[0], past[k].cell, SGC_FORM({1, k ? past[k - 1].cell : newest}));
}

bool sgc_iir_linearise(sgc_model *model, const sgc_linear_site *site, sgc_error *error)
{
    (void)error;
    sgc_network *network = site->network;
    sgc_iir filter = sgc_model_iir(model, SGC_REFERENCE);
    sgc_product terms[2 * SGC_MOST_IIR_TAPS] = {{filter.b[0] / filter.a[0], site->in[0]}};
    sgc_product *inputs = terms + 1, *outputs = inputs + filter.order;
    for (size_t k = 0; k < filter.order; k++) {
        inputs[k] = (sgc_product){filter.b[k + 1] / filter.a[0], sgc_network_held(network)};
        outputs[k] = (sgc_product){-filter.a[k + 1] / filter.a[0], sgc_network_held(network)};
    }
    sgc_cell quotient = sgc_network_sum(network, site->clocks[0], (sgc_form){terms, 2 * filter.order + 1});
    sgc_cell y = round_quotient(site, &filter, quotient);
    shift(site, inputs, filter.order, site->in[0]);
    shift(site, outputs, filter.order, y);
    if (filter.fraction_bits && filter.order > 0)
        y = sgc_network_round(network, site->clocks[0], y, sgc_rounding_of(SGC_ROUND_NEAREST, 0), site->place);
    sgc_network_limit(network, y, (sgc_limit){filter.output.min, filter.output.max, SGC_SATURATES}, site->place);
    site->out[0] = y;
    return true;
}

/* The sum is exact. The anti-windup modes act only once it, or under `clamp` the integral, has left the limits. */
sgc_cell sgc_pid_law_linearise(const sgc_pid_law *law, const sgc_linear_site *site, sgc_cell e, sgc_cell x)
{
    sgc_network *network = site->network;
    sgc_clock clock = site->clocks[0];
    const sgc_limit limits = {law->min, law->max, SGC_SATURATES};
    bool of_error = law->modes.derivative == SGC_DERIVATIVE_ERROR;
    sgc_cell moving = of_error ? e : x, last = sgc_network_held(network), integral = sgc_network_held(network);
    double kd = of_error ? law->kd : -law->kd;
    if (law->ki != 0) {
        sgc_network_assign(network, clock, integral, SGC_FORM({1, integral}, {law->ki, e}));
        bool clamped = law->modes.antiwindup == SGC_ANTIWINDUP_CLAMP;
        sgc_network_limit(network, integral,
                          clamped ? limits : (sgc_limit){-SGC_INTEGRAL_LIMIT, SGC_INTEGRAL_LIMIT, SGC_SATURATES},
                          site->place);
    }
    sgc_cell sum = sgc_network_sum(network, clock, SGC_FORM({law->kp, e}, {1, integral}, {kd, moving}, {-kd, last}));
    sgc_network_assign(network, clock, last, SGC_FORM({1, moving}));
    sgc_network_limit(network, sum, limits, site->place);
    return sgc_network_round(network, clock, sum, sgc_rounding_of(SGC_ROUND_NEAREST, 0), site->place);
}
