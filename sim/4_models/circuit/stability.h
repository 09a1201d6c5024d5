/* Whether a circuit's output grows by itself. Integrators and lossless resonators do not. */
#ifndef SGC_CIRCUIT_STABILITY_H
#define SGC_CIRCUIT_STABILITY_H

#include "4_models/circuit/equations.h"

/* In rising order of gravity. */
typedef enum { SGC_CIRCUIT_STABLE, SGC_CIRCUIT_UNDECIDED, SGC_CIRCUIT_UNSTABLE } sgc_stability_verdict;

typedef struct {
    sgc_stability_verdict verdict;
    const sgc_element *element; /* unless it is stable: an active one of the netlist, in the loop concerned */
    double complex pole;        /* if it is unstable: in rad/s, in the first quadrant */
} sgc_stability;

/* Costs one look at each element of a passive circuit. Fails only for lack of memory. */
bool sgc_stability_of(const sgc_netlist *netlist, const sgc_equations *equations, sgc_stability *stability,
                      sgc_error *error);

#endif
