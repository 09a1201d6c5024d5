/* The parts of a linear model that several blocks share. Each assigns on the site's first clock. */
#ifndef SGC_BLOCKS_LINEAR_H
#define SGC_BLOCKS_LINEAR_H

#include "4_models/model/descriptor.h"

#define SGC_INT16_LIMIT ((sgc_limit){INT16_MIN, INT16_MAX, SGC_SATURATES})

static inline sgc_cell sgc_site_sum(const sgc_linear_site *site, sgc_form value)
{
    return sgc_network_sum(site->network, site->clocks[0], value);
}

/* A copy of any cell, which must keep a limit. */
sgc_cell sgc_site_limit(const sgc_linear_site *site, sgc_cell cell, sgc_limit limit);

/* A copy of an input, about whose value in model->operating the model is linearised. */
sgc_cell sgc_site_operating_input(const sgc_linear_site *site, sgc_model *model, size_t input);

/* An input that counts as on unless it is 0. `guarded` holds while it stays 0, or on its side of 0. */
void sgc_site_keep_sign(const sgc_linear_site *site, sgc_cell guarded, sgc_cell input, double value);

/* A quotient of a whole number and `divisor`, rounded as sgc_divide_rounded does at each tick of this clock. */
sgc_cell sgc_site_round_quotient(const sgc_linear_site *site, sgc_clock clock, sgc_cell quotient, double divisor,
                                 sgc_rounding rounding);

/* The line through (x0, y0) with a slope of rise/run, all whole, rounded to nearest with ties either way. */
typedef struct {
    double x0, y0, rise, run;
} sgc_whole_line;

sgc_cell sgc_site_line(const sgc_linear_site *site, sgc_cell x, sgc_whole_line line);

/* Gives a held cell a value at every `period`th tick, first after `wait`. So a wave that both twins have alike adds
 * nothing to their difference, and still counts against every limit behind it.
 */
void sgc_site_repeat(const sgc_linear_site *site, sgc_cell wave, double value, int64_t period, int64_t wait);

/* Held cells for the values of 1 to `count` ticks ago take the next one's, and the first takes `newest`. */
void sgc_site_shift(const sgc_linear_site *site, const sgc_product *past, size_t count, sgc_cell newest);

/* Of any block whose proof part has `iir`. */
bool sgc_iir_linearise(sgc_model *model, const sgc_linear_site *site, sgc_error *error);

/* Of any block that only compares and counts. It needs `follows_signals`. */
bool sgc_switch_linearise(sgc_model *model, const sgc_linear_site *site, sgc_error *error);

/* The step of a block whose state is an sgc_pid_reference, from its error and its measurement to the output before it
 * is inverted.
 */
sgc_cell sgc_pid_linearise(const sgc_model *model, const sgc_linear_site *site, sgc_cell e, sgc_cell x);

#endif
