/* A circuit's equations as a small state-space system. docs/circuits.md has the method. */
#ifndef SGC_CIRCUIT_REDUCE_H
#define SGC_CIRCUIT_REDUCE_H

#include "3_math/network/period.h"
#include "3_math/systems/system.h"
#include "4_models/circuit/equations.h"

/* From the input to the output of a circuit that is not unstable, without its bias. The band in which it is checked
 * follows from the step. Undecided if no small system agrees there. The caller clears it, whatever the result.
 */
sgc_outcome sgc_circuit_reduce(const sgc_equations *equations, double step_s, sgc_system *system, sgc_error *error);

#endif
