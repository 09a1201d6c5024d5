#include "4_models/blocks/linear.h"

#include "1_base/ratio.h"
#include "4_models/blocks/pid_reference.h"

#include <math.h>

sgc_cell sgc_site_limit(const sgc_linear_site *site, sgc_cell cell, sgc_limit limit)
{
    sgc_cell copy = sgc_site_sum(site, SGC_FORM({1, cell}));
    sgc_network_limit(site->network, copy, limit, site->place);
    return copy;
}

sgc_cell sgc_site_operating_input(const sgc_linear_site *site, sgc_model *model, size_t input)
{
    sgc_cell copy = sgc_site_sum(site, SGC_FORM({1, site->in[input]}));
    sgc_network_operate_at(site->network, copy, &model->operating[input]);
    return copy;
}

void sgc_site_keep_sign(const sgc_linear_site *site, sgc_cell guarded, sgc_cell input, double value)
{
    sgc_limit side = {0, 0, SGC_BRANCHES};
    if (value > 0)
        side = (sgc_limit){1, INFINITY, SGC_BRANCHES};
    else if (value < 0)
        side = (sgc_limit){-INFINITY, -1, SGC_BRANCHES};
    sgc_network_condition(site->network, guarded, input, side, site->place);
}

/* A remainder that is carried is the last error, which the next quotient gets back. */
static sgc_cell round_or_carry(const sgc_linear_site *site, sgc_clock clock, sgc_cell quotient,
                               sgc_rounding_error rounding)
{
    sgc_network *network = site->network;
    if (rounding.mode != SGC_ROUND_CARRY)
        return sgc_network_round(network, clock, quotient, rounding, site->place);
    rounding.mode = SGC_ROUND_FLOOR;
    sgc_cell last = sgc_network_held(network);
    sgc_cell operand = sgc_network_sum(network, clock, SGC_FORM({1, quotient}, {-1, last}));
    sgc_cell error = sgc_network_error(network, clock, operand, rounding, site->place);
    sgc_network_assign(network, clock, last, SGC_FORM({1, error}));
    return sgc_network_sum(network, clock, SGC_FORM({1, operand}, {1, error}));
}

sgc_cell sgc_site_round_quotient(const sgc_linear_site *site, sgc_clock clock, sgc_cell quotient, double divisor,
                                 sgc_rounding rounding)
{
    sgc_rounding_error error = sgc_rounding_of(rounding, divisor);
    error.mode = rounding;
    return round_or_carry(site, clock, quotient, error);
}

sgc_cell sgc_site_line(const sgc_linear_site *site, sgc_cell x, sgc_whole_line line)
{
    double slope = line.rise / line.run;
    double fractions = line.run / (double)sgc_gcd((int64_t)fabs(line.rise), (int64_t)line.run);
    sgc_rounding_error error = sgc_rounding_of(SGC_ROUND_NEAREST, fractions);
    error.low = -error.high;
    sgc_cell exact = sgc_site_sum(site, SGC_FORM({slope, x}, {line.y0 - slope * line.x0, SGC_ONE}));
    return sgc_network_round(site->network, site->clocks[0], exact, error, site->place);
}

void sgc_site_repeat(const sgc_linear_site *site, sgc_cell wave, double value, int64_t period, int64_t wait)
{
    sgc_clock clock = sgc_network_divide_clock(site->network, site->clocks[0], period, wait);
    sgc_network_assign(site->network, clock, wave, SGC_FORM({value, SGC_ONE}));
}

void sgc_site_shift(const sgc_linear_site *site, const sgc_product *past, size_t count, sgc_cell newest)
{
    for (size_t k = count; k-- > 0;)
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
    sgc_rounding_noise noise = sgc_iir_noise(&filter);
    double unit = ldexp(1, -filter.fraction_bits);
    sgc_rounding_error rounding = {noise.low * unit, noise.high * unit, unit, filter.rounding};
    sgc_cell y = round_or_carry(site, site->clocks[0], quotient, rounding);
    sgc_site_shift(site, inputs, filter.order, site->in[0]);
    sgc_site_shift(site, outputs, filter.order, y);
    if (filter.fraction_bits && filter.order > 0)
        y = sgc_network_round(network, site->clocks[0], y, sgc_rounding_of(SGC_ROUND_NEAREST, 0), site->place);
    sgc_network_limit(network, y, (sgc_limit){filter.output.min, filter.output.max, SGC_SATURATES}, site->place);
    site->out[0] = y;
    return true;
}

bool sgc_switch_linearise(sgc_model *model, const sgc_linear_site *site, sgc_error *error)
{
    (void)error;
    sgc_model_opaque(model, site, "its output switches between fixed values");
    return true;
}

/* The sum is exact. The anti-windup modes act only once it, or under `clamp` the integral, has left the limits. */
sgc_cell sgc_pid_linearise(const sgc_model *model, const sgc_linear_site *site, sgc_cell e, sgc_cell x)
{
    const sgc_pid_reference *pid = model->state;
    const sgc_pid_law *law = &pid->law;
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
    } else { /* What a preset or an earlier gain has left in it stays. */
        sgc_network_assign(network, clock, integral, SGC_FORM({pid->integral, SGC_ONE}));
    }
    sgc_cell sum = sgc_network_sum(network, clock, SGC_FORM({law->kp, e}, {1, integral}, {kd, moving}, {-kd, last}));
    sgc_network_assign(network, clock, last, SGC_FORM({1, moving}));
    sgc_network_limit(network, sum, limits, site->place);
    sgc_cell rounding = sgc_network_error(network, clock, sum, sgc_rounding_of(SGC_ROUND_NEAREST, 0), site->place);
    if (!of_error) /* The first tick has no derivative, where the sum has that against a measurement of 0. */
        sgc_network_add_once(network, rounding, (sgc_product){-kd, last});
    return sgc_site_sum(site, SGC_FORM({1, sum}, {1, rounding}));
}
