/* The least squares have many minima: one for each cycle of a periodic input, and of a plant that rings. Grids find the
 * deepest few, which are then refined. A search that finds nothing leaves an infinite sum.
 */
#ifndef SGC_TUNING_SEARCH_H
#define SGC_TUNING_SEARCH_H

#include "7_analyses/tuning/least_squares.h"

bool sgc_search_first_order(const sgc_fit_data *data, sgc_estimate *best, sgc_error *error);
bool sgc_search_second_order(const sgc_fit_data *data, const sgc_lag_plant *first, sgc_estimate *best,
                             sgc_error *error);

#endif
