#include "4_models/blocks/wide.h"

#define PORT(name, width)                                                                                              \
    [width] = {name, "counts", true, -(double)(INT64_C(1) << (width)) / 2, (double)(INT64_C(1) << (width)) / 2 - 1}
#define FOUR_PORTS(name, width)                                                                                        \
    PORT(name, width), PORT(name, (width) + 1), PORT(name, (width) + 2), PORT(name, (width) + 3)
#define SIXTEEN_PORTS(name, width)                                                                                     \
    FOUR_PORTS(name, width), FOUR_PORTS(name, (width) + 4), FOUR_PORTS(name, (width) + 8),                             \
        FOUR_PORTS(name, (width) + 12)

const sgc_port sgc_wide_x[SGC_WIDEST + 1] = {SIXTEEN_PORTS("x", 1), SIXTEEN_PORTS("x", 17)};
const sgc_port sgc_wide_y[SGC_WIDEST + 1] = {SIXTEEN_PORTS("y", 1), SIXTEEN_PORTS("y", 17)};

const char *const sgc_width_only[] = {"width", NULL};

void sgc_fit_both_ports(sgc_model_info *info, int width)
{
    info->inputs = &sgc_wide_x[width];
    info->outputs = &sgc_wide_y[width];
}

double sgc_wide_output(const sgc_model *model, long double value)
{
    const sgc_port *y = sgc_model_describe(model)->outputs;
    return sgc_clamp((double)value, y->min, y->max) + 0.0; /* Adding zero turns -0 into 0. */
}

void sgc_site_wide_output(const sgc_linear_site *site, const sgc_model *model, sgc_cell y)
{
    const sgc_port *port = sgc_model_describe(model)->outputs;
    sgc_network_limit(site->network, y, (sgc_limit){port->min, port->max, SGC_SATURATES}, site->place);
    site->out[0] = y;
}

void sgc_site_weighted_sum(const sgc_linear_site *site, const sgc_model *model, sgc_clock clock, sgc_cell quotient)
{
    sgc_weighted_sum sum = model->descriptor->proof.weighted_sum(model);
    sgc_cell rounded = sgc_site_round_quotient(site, clock, quotient, sgc_weighted_sum_fractions(&sum), sum.rounding);
    sgc_site_wide_output(site, model,
                         sgc_network_sum(site->network, clock, SGC_FORM({1, rounded}, {sum.offset, SGC_ONE})));
    if (sum.decimate > 1)
        site->out[0] = sgc_site_sum(site, SGC_FORM({1, site->out[0]}));
}
