/* The group delay of a response that can be evaluated at any frequency. */
#ifndef SGC_CURVES_PHASE_SLOPE_H
#define SGC_CURVES_PHASE_SLOPE_H

#include "3_math/curves/phase.h"

/* Minus the slope of the phase against the angular frequency, in seconds, as a rule to six digits. NAN where three
 * cannot be had: at a zero or a pole on the axis, and where the response is lost in rounding. The response is that of a
 * real system. Its first probes lie a thousandth of `scale_hz` away, which is `hz` unless that is far below each
 * corner.
 */
double sgc_group_delay_at(sgc_response_function response, void *context, double hz, double scale_hz);

#endif
