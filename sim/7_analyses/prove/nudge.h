/* Searches for an input that takes a filter from power-on into a given limit cycle.
 *
 * The input holds the cycle's constant until the filter has settled. If that ends elsewhere, a few other values follow,
 * which aim the levels at a state of the cycle, and then the constant again.
 */
#ifndef SGC_PROVE_NUDGE_H
#define SGC_PROVE_NUDGE_H

#include "7_analyses/prove/orbit.h"

/* Describes the cycle that was reached, which has the period and amplitude of `wanted`; or else `wanted` itself,
 * without a witness. The caller frees the witness.
 */
bool sgc_reach_cycle(const sgc_stepper *code, const sgc_orbit *wanted, int64_t budget, sgc_limit_cycle *cycle,
                     sgc_error *error);

#endif
