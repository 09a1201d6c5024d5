/* Solves dz/dt = M z over any whole number of units of time, without allocating.
 *
 * It keeps exp(M 2^k) for every k up to a usual interval, and their products for the first intervals that it meets.
 * Clocks repeat few intervals, so nearly every step is one product of a matrix and a vector.
 */
#ifndef SGC_ENGINE_PROPAGATOR_H
#define SGC_ENGINE_PROPAGATOR_H

#include <sigchain/base.h>

typedef struct sgc_propagator sgc_propagator;

/* Only the first `kept` of z's `size` entries are right after a step; the caller sets the others before each. */
sgc_propagator *sgc_propagator_new(size_t size, size_t kept, int64_t usual_interval, sgc_error *error);
void sgc_propagator_free(sgc_propagator *propagator);

/* M is by rows and per second. */
bool sgc_propagator_set(sgc_propagator *propagator, const double *m, int64_t units_a_second, sgc_error *error);

void sgc_propagate(sgc_propagator *propagator, double *z, int64_t interval);

#endif
