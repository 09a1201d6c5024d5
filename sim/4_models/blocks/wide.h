/* What the descriptors of the blocks with a `width` share. */
#ifndef SGC_BLOCKS_WIDE_H
#define SGC_BLOCKS_WIDE_H

#include "4_models/blocks/common.h"
#include "4_models/blocks/linear.h"

enum { SGC_NARROWEST = 2, SGC_WIDEST = 32 };

extern const sgc_port sgc_wide_x[SGC_WIDEST + 1], sgc_wide_y[SGC_WIDEST + 1]; /* by their width */

/* The ports at the default settings. */
#define SGC_WIDE_PORTS(x_width, y_width)                                                                               \
    .inputs = &sgc_wide_x[x_width], .input_count = 1, .outputs = &sgc_wide_y[y_width], .output_count = 1

/* For `fit_ports`. A simulation reads the ports once, so `width` belongs into `power_on_only`. */
void sgc_fit_both_ports(sgc_model_info *info, int width);
extern const char *const sgc_width_only[];

/* Within the range of the output. */
double sgc_wide_output(const sgc_model *model, long double value);

/* Gives the site its output, which saturates. */
void sgc_site_wide_output(const sgc_linear_site *site, const sgc_model *model, sgc_cell y);

/* The same from the quotient of a block that has `weighted_sum`, which this clock rounds. */
void sgc_site_weighted_sum(const sgc_linear_site *site, const sgc_model *model, sgc_clock clock, sgc_cell quotient);

#define SGC_WEIGHTED_SUM_PROOF(sum_of)                                                                                 \
    {                                                                                                                  \
        .method = SGC_PROOF_WEIGHTED_SUM, .weighted_sum = (sum_of), .bound = sgc_weighted_sum_bound,                   \
        .range = sgc_weighted_sum_range                                                                                \
    }

#endif
