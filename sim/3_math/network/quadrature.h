/* The weight of a stimulus that drives continuous states, within the interval of a flow.
 *
 * At a time tau before the interval's end it is w' exp(A tau) B, for the states' weights w. This has that vector at the
 * ends of short pieces, and its exact integral over each, so only a piece in which the sign changes needs an allowance.
 */
#ifndef SGC_NETWORK_QUADRATURE_H
#define SGC_NETWORK_QUADRATURE_H

#include "3_math/network/flow.h"
#include "3_math/network/sums.h"

typedef struct {
    size_t first_row; /* of the flows that it serves */
    size_t piece_count;
    double *lengths_s;
    double
        *vectors; /* for each stimulus slot: the value at 0, and then for each piece its integral and its last value */
} sgc_pieces;

typedef struct {
    const sgc_period *period;
    sgc_slope_matrix slopes;
    size_t *columns; /* of the stimulus slots in that */
    size_t column_count;
    double first_s, longest_s; /* of a piece */
    sgc_pieces *intervals;     /* by rising rows */
    size_t interval_count;
    uint64_t work; /* the products in one period */
} sgc_quadrature;

/* The caller clears it, whatever the result. */
sgc_outcome sgc_quadrature_open(sgc_quadrature *quadrature, const sgc_period *period, sgc_error *error);
void sgc_quadrature_clear(sgc_quadrature *quadrature);

/* `values` has the weights at the flow's end, in SGC_LANES lanes. Both sums have that many lanes too. */
void sgc_quadrature_add(const sgc_quadrature *quadrature, const sgc_period_event *flow, const double *values,
                        double *positive, double *negative);

#endif
