/* Runs constant inputs until their transients are over, and sees where they end. It takes saturation as it comes. */
#ifndef SGC_PROVE_SETTLE_H
#define SGC_PROVE_SETTLE_H

#include "7_analyses/prove/region.h"

/* From power-on, all 65,536 inputs or as many as `budget` steps allow, and some from the corners of the states' range.
 * Adds the limit cycles that it meets. Returns the farthest rest from power-on, whose distance is NaN if there was
 * none.
 */
sgc_rest sgc_settle(const sgc_region_axes *frame, double budget, sgc_cycle_list *list);

#endif
