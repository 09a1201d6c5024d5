/* A circuit in time, by the two-stage SDIRK method: second order, L-stable and stiffly accurate.
 *
 * A step needs only the charges and fluxes C x of the one before, and no derivative. So the input may jump, also across
 * a capacitor or into an inductor.
 */
#ifndef SGC_CIRCUIT_TRANSIENT_H
#define SGC_CIRCUIT_TRANSIENT_H

#include "4_models/circuit/equations.h"

typedef struct sgc_transient sgc_transient;

/* At the operating point for an input of 0, or as IC= says. With `before`, which has the same unknowns, it goes on from
 * the voltages and currents of that one. Every later call takes the same equations.
 */
sgc_transient *sgc_transient_new(const sgc_equations *equations, double step_s, const sgc_transient *before,
                                 sgc_error *error);
void sgc_transient_free(sgc_transient *transient);

/* In equal steps of at most step_s, while the input goes in a straight line. Only a new size of step allocates. */
bool sgc_transient_advance(sgc_transient *transient, const sgc_equations *equations, double from, double to, double dt,
                           double *y, sgc_error *error);

#endif
