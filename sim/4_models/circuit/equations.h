/* Modified nodal analysis: G x + d(C x)/dt = bias + drive u, and y = x[out[0]] - x[out[1]].
 *
 * x holds the voltage of each node but ground, and then the current of each V, E, H, L, short and ideal amplifier.
 */
#ifndef SGC_CIRCUIT_EQUATIONS_H
#define SGC_CIRCUIT_EQUATIONS_H

#include "4_models/circuit/netlist.h"

#include <suitesparse/cs.h>

/* Debian 12's glibc hides this part of C11 from Clang. */
#ifndef CMPLX
#define CMPLX(real, imaginary) __builtin_complex((double)(real), (double)(imaginary))
#endif

typedef struct {
    int size;
    cs_ci *pencil; /* G as the real part and C as the imaginary one, which so share their pattern */
    cs_di *c;
    cs_dis *order; /* of the columns, for every factorisation */
    double *bias, *drive;
    double *charge; /* C x as IC= gives it, or NULL if no element has one */
    int out[2];     /* -1 for ground */
} sgc_equations;

/* The caller clears them, also on failure. */
bool sgc_equations_build(sgc_equations *equations, const sgc_netlist *netlist, size_t source, const int *out_nodes,
                         sgc_error *error);
void sgc_equations_clear(sgc_equations *equations);

/* Fills in size, c and order from the pencil, which is enough to solve with. */
bool sgc_equations_analyse(sgc_equations *equations, sgc_error *error);

/* The pencil with every gain 0 and every value positive. The caller frees it. */
cs_ci *sgc_passive_pencil(const sgc_netlist *netlist, sgc_error *error);

static inline double sgc_equations_output(const sgc_equations *equations, const double *x)
{
    const int *out = equations->out;
    double plus = out[0] < 0 ? 0 : x[out[0]];
    double minus = out[1] < 0 ? 0 : x[out[1]];
    return plus - minus;
}

#endif
