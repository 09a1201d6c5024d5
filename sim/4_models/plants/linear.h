/* What tf, ss and ztf share: a linear system behind a dead time, continuous or clocked. */
#ifndef SGC_PLANTS_LINEAR_H
#define SGC_PLANTS_LINEAR_H

#include "4_models/model/descriptor.h"

/* A model's state. */
typedef struct {
    sgc_system given;              /* as the settings give it, with its states divided by: */
    double scales[SGC_MOST_ORDER]; /* those of power-on, so that the states keep their meaning through a change */

    sgc_system sampled; /* what is stepped, behind the ring; empty if the plant has no clock */
    double x[SGC_MOST_ORDER];
    long double wide_x[SGC_MOST_ORDER]; /* in place of x, and not scaled, for a polynomial in z of a high order */
    double *waiting;                    /* a ring of the last `delay_ticks` inputs */
    size_t delay_ticks, oldest;
    bool stepped;
} sgc_linear_state;

extern const sgc_port sgc_linear_x[1], sgc_linear_y[1];
#define SGC_LINEAR_PORTS SGC_INPUTS(sgc_linear_x), SGC_OUTPUTS(sgc_linear_y)
extern const char *const sgc_linear_timing_settings[];

/* The end of a descriptor's prepare, which takes over the system whatever the result. A continuous one stands between a
 * zero-order hold and a sampler if `hold` has a period, in s.
 */
bool sgc_linear_prepare(sgc_model *model, sgc_system *given, sgc_ratio hold, sgc_error *error);

void sgc_linear_release(sgc_model *model);
void sgc_linear_step(sgc_model *model, const double *in, double *out);
void sgc_linear_announce(sgc_model *model, double *out);
bool sgc_linear_linearise(sgc_model *model, const sgc_linear_site *site, sgc_error *error);
bool sgc_linear_system(const sgc_model *model, sgc_variant variant, sgc_system *system, sgc_error *error);
bool sgc_linear_transfer(const sgc_model *model, double hz, double complex *response, sgc_error *error);
bool sgc_linear_roots(const sgc_model *model, double complex *roots, size_t *poles, size_t *zeros, sgc_error *error);

/* Rewrites a polynomial in z for a network: without integrators that zeros cancel, and so that it keeps its poles. */
bool sgc_linear_restate(sgc_system *system, sgc_error *error);

/* exp(2 pi i turns), and exactly 1 or -1 where only the rounding of `turns` would say otherwise. */
double complex sgc_turn(double turns);

/* From z to rad/s, without the roots at z = 0. `to` may lie at or before `from`. */
size_t sgc_take_logarithms(const double complex *from, size_t count, double hz, double complex *to);

#endif
