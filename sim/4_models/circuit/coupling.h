/* Whether coupled inductors could be built. Those that could give no energy, so they need no test of stability. */
#ifndef SGC_CIRCUIT_COUPLING_H
#define SGC_CIRCUIT_COUPLING_H

#include "4_models/circuit/netlist.h"

/* Refuses coefficients whose matrix is not positive semidefinite. */
bool sgc_coupling_check(const sgc_netlist *netlist, sgc_error *error);

#endif
