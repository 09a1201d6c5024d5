/* The search for a root of det(G + s C) in the right half plane. */
#ifndef SGC_CIRCUIT_POLES_H
#define SGC_CIRCUIT_POLES_H

#include "4_models/circuit/stability.h"

/* Needs no right-hand side of the equations, and sets no element in the result. */
bool sgc_find_growing_pole(const sgc_equations *equations, sgc_stability *found, sgc_error *error);

#endif
