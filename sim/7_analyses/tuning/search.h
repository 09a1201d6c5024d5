/* The least squares have many minima: one for each cycle of a periodic input, and of a plant that rings. Grids find the
 * deepest few, which are then refined. A search that finds nothing leaves an infinite sum.
 */
#ifndef SGC_TUNING_SEARCH_H
#define SGC_TUNING_SEARCH_H

#include "7_analyses/tuning/least_squares.h"

/* Of the kind that the data's premise names. `order` counts an integrator; 0 takes the second only if it is
 * significantly better.
 */
bool sgc_search_plant(const sgc_fit_data *data, int order, sgc_estimate *best, sgc_error *error);

/* Twice the logarithm of the likelihood ratio in favour of `second`; 0 if `first` is as good as a file can tell. */
double sgc_evidence_for(const sgc_fit_data *data, const sgc_estimate *first, const sgc_estimate *second);

/* Whether `second` fits better than chance would let it. */
bool sgc_is_significant(const sgc_fit_data *data, const sgc_estimate *first, const sgc_estimate *second);

#endif
