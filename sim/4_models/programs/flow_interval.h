/* Interval arithmetic on a flow. It knows that a clamp bounds and that a whole number has no fraction, which the sums
 * of the impulse responses do not.
 */
#ifndef SGC_PROGRAMS_FLOW_INTERVAL_H
#define SGC_PROGRAMS_FLOW_INTERVAL_H

#include "4_models/programs/flow_range.h"

/* Narrows each value and operand, which must hold already, given the errors. */
bool sgc_flow_tighten(sgc_flow_ranges *ranges, sgc_error *error);

#endif
