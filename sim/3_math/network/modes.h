/* The modes of a period: whether all of them die down, how fast, and at which frequencies they ring. */
#ifndef SGC_NETWORK_MODES_H
#define SGC_NETWORK_MODES_H

#include "3_math/network/pencil.h"
#include "3_math/network/period.h"

/* Entry (i, j) is what carry i takes away at the end of a period that began with 1 in carry j and no source. So a mode
 * that grows by a factor f a period makes diag(f^lag) - M singular. The caller frees it with cs_di_spfree.
 */
cs_di *sgc_period_matrix(const sgc_period *period, sgc_error *error);

/* The slopes of the continuous states by those states, likewise. */
cs_di *sgc_state_matrix(const sgc_period *period, sgc_error *error);

typedef struct {
    bool stable;
    double decay; /* of the slowest mode, per second, if it is stable. Infinite if every response simply ends */
    /* In rad/s. With clocks, each stands for all that lie a multiple of 2 pi/period from it. Those of a loop around a
     * long dead time are estimates, and only the sharp ones.
     */
    double complex *poles;
    size_t count;
    bool counted; /* there is such a loop, which makes each answer far dearer */
} sgc_modes;

/* The caller frees `poles`, whatever the result. */
sgc_outcome sgc_period_modes(const sgc_period *period, sgc_modes *modes, sgc_error *error);

/* The same for the continuous states alone, with every held signal standing still. */
sgc_outcome sgc_continuous_modes(const sgc_period *period, sgc_modes *modes, sgc_error *error);

/* Only `stable` and `counted`, with nothing to free. */
sgc_outcome sgc_period_stability(const sgc_period *period, sgc_modes *modes, sgc_error *error);

#endif
