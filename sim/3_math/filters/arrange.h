/* The order and the scales of sections that are to run in fixed point. The filter as a whole stays the same. */
#ifndef SGC_FILTERS_ARRANGE_H
#define SGC_FILTERS_ARRANGE_H

#include "3_math/filters/sos_matrix.h"

/* These are estimates to design by, and prove nothing. */
typedef struct {
    double cost;       /* of this order: mainly the largest gains from each rounding to the output */
    double sine_gain;  /* the largest at any frequency */
    double peak_gain;  /* the absolute sum of the impulse response */
    bool unit_dc_gain; /* it is 1 or -1, and that of each section is a power of two */
} sgc_arrangement;

/* Takes the order with the least cost, and makes each inner signal as large as it can be without exceeding the output,
 * both under a sine and under the worst input. If the output stays below the input, the input is the limit.
 * The filter is stable, and no numerator is 0.
 */
bool sgc_arrange_sections(sgc_sos_matrix *filter, sgc_arrangement *result, sgc_error *error);

#endif
