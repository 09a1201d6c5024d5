/* The poles and zeros of a model or of a scenario's path, as docs/planes.md defines them. */
#ifndef SGC_PLANES_POLES_H
#define SGC_PLANES_POLES_H

#include "1_base/notes.h"
#include "3_math/systems/root_set.h"

#include <sigchain/response.h>

typedef struct {
    sgc_root_set poles, zeros;
} sgc_pole_zero_set;

/* The ideal root that a stored one stands for. Both are NAN without one. */
typedef struct {
    double complex ideal;
    double distance;
} sgc_root_move;

/* All zero is empty. Poles come with the least stable first, and zeros in rising frequency. */
typedef struct {
    double rate_hz; /* of z, whose roots at 0 are left out. 0 in the s plane, whose roots are in rad/s */
    sgc_pole_zero_set stored, ideal;
    sgc_root_move *pole_moves, *zero_moves; /* for each stored root */
    bool has_ideal;
    bool zeros_unknown;
    char from[128], to[128];
    sgc_notes notes;
} sgc_poles;

/* Between the options' `from` and `to`, or of the closed `loop`. The caller clears it, whatever the result. */
bool sgc_poles_find(const sgc_scenario *scenario, const sgc_response_options *options, sgc_poles *result,
                    sgc_error *error);

/* For a result whose rate and roots are filled in: puts them in order, and finds the moves. */
bool sgc_poles_finish(sgc_poles *result, sgc_error *error);

void sgc_poles_clear(sgc_poles *result);

typedef enum { SGC_POLES_STABLE, SGC_POLES_MARGINAL, SGC_POLES_UNSTABLE } sgc_pole_stability;

sgc_pole_stability sgc_poles_stability(const sgc_poles *result);

/* "stable", or else where the poles lie. */
const char *sgc_poles_verdict(const sgc_poles *result);

/* With s = rate log z: the frequency is |s|/(2 pi), and the damping -Re s/|s|, which is NAN at s = 0. */
typedef struct {
    double natural_hz, hz, damping; /* it rings at `hz` */
} sgc_root_figures;

sgc_root_figures sgc_root_figures_of(const sgc_poles *result, double complex root);

#endif
