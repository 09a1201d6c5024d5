/* Nyquist's count for a loop whose dead time would take too many states.
 *
 * det(I - diag(z^-lag) M) is 1 at infinity and has the loop's modes as its zeros. So each mode outside a circle turns
 * it back by half a turn while z goes along the circle's upper half.
 */
#ifndef SGC_NETWORK_WINDING_H
#define SGC_NETWORK_WINDING_H

#include "3_math/network/pencil.h"

/* Where the determinant dips: a mode lies about `width` from the circle at this angle. Both are in radians. */
typedef struct {
    double angle, width;
} sgc_dip;

typedef struct {
    sgc_pencil pencil;
    const uint64_t *lags;
    double total_lag, longest_step;
    /* Of the last count. */
    sgc_dip *dips;
    size_t dip_count;
    double nearest; /* an estimate of the distance from the circle to the nearest mode */
} sgc_winding;

/* The lags must outlive it. The caller clears it, whatever the result. */
bool sgc_winding_open(sgc_winding *winding, const cs_di *m, const uint64_t *lags, sgc_error *error);
void sgc_winding_clear(sgc_winding *winding);

/* Whether every mode lies inside the circle of radius exp(-depth). One on it does not. */
bool sgc_winding_count(sgc_winding *winding, double depth, bool *inside, sgc_error *error);

#endif
