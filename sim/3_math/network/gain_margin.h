/* The factor on a loop's gain at which it becomes unstable, by testing its modes.
 *
 * With one clock that is where the locus crosses -180 degrees. With several, a sine comes back with its images, so
 * those crossings only tell where to look.
 */
#ifndef SGC_NETWORK_GAIN_MARGIN_H
#define SGC_NETWORK_GAIN_MARGIN_H

#include "3_math/network/loop.h"

typedef struct {
    sgc_network *network;
    sgc_cell cut;
    sgc_period_request request;
    size_t gain_product; /* in the network */
    sgc_period period;   /* at the last factor */
    double *gain_weight; /* in that, if the cut is clocked; the period then serves for every factor */
    bool dear;           /* a test counts modes, or compiles anew */
    sgc_error *error;
} sgc_gain_trial;

/* The caller clears it, whatever the result. */
sgc_outcome sgc_gain_trial_open(sgc_gain_trial *trial, const sgc_network *network, sgc_cell cut, sgc_error *error);
void sgc_gain_trial_clear(sgc_gain_trial *trial);

sgc_outcome sgc_gain_trial_test(sgc_gain_trial *trial, double factor, bool *stable);

/* Of a loop that is stable at 1, upward or downward. `crossings` are the factors that its locus suggests, in rising
 * order. They are `exact` if no other can be the margin.
 */
sgc_outcome sgc_find_gain_margin(sgc_gain_trial *trial, const sgc_figure_at *crossings, size_t count, bool exact,
                                 bool up, sgc_figure_at *margin);

#endif
