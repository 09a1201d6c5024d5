/* Finds every limit cycle that does not saturate, for every constant input, by a step from each state of its region. */
#ifndef SGC_PROVE_EXHAUST_H
#define SGC_PROVE_EXHAUST_H

#include "7_analyses/prove/region.h"

/* Passes over a region that takes more steps than are left of `budget`. So the search was complete if `needed`, the
 * steps that all regions take, is no more than that. It is infinite if one of them is too large to be numbered.
 */
bool sgc_exhaust(const sgc_region_axes *frame, double budget, sgc_cycle_list *list, double *needed, sgc_error *error);

#endif
