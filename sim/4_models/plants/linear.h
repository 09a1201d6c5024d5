/* What tf, ss and ztf share: a linear system behind a dead time, continuous or clocked. */
#ifndef SGC_PLANTS_LINEAR_H
#define SGC_PLANTS_LINEAR_H

#include "4_models/plants/rational.h"

typedef enum {
    SGC_CONTINUOUS,
    SGC_HELD,    /* continuous, between a zero-order hold and a sampler */
    SGC_DISCRETE /* given in z */
} sgc_timing;

/* A plant as its settings give it. */
typedef struct {
    sgc_timing timing;
    sgc_ratio rate, delay; /* in Hz, unless it is continuous; in s */
    bool has_ratio;
    sgc_rational ratio;
    sgc_state_space system;
} sgc_linear_design;

/* A model's state. */
typedef struct {
    sgc_linear_design design;      /* with its states divided by: */
    double scales[SGC_MOST_ORDER]; /* those of power-on, so that the states keep their meaning through a change */
    sgc_linear continuous;

    sgc_state_space sampled;
    double x[SGC_MOST_ORDER];
    double *waiting; /* a ring of the last `delay_ticks` inputs */
    size_t delay_ticks, oldest;
    bool stepped;
} sgc_linear_plant;

/* The end of a descriptor's prepare. It alters the design. */
bool sgc_linear_prepare(sgc_model *model, sgc_linear_design *design, sgc_error *error);

void sgc_linear_release(sgc_model *model);
void sgc_linear_step(sgc_model *model, const double *in, double *out);
void sgc_linear_announce(sgc_model *model, double *out);
bool sgc_linear_transfer(const sgc_model *model, double hz, double complex *response, sgc_error *error);
bool sgc_linear_roots(const sgc_model *model, double complex *roots, size_t *poles, size_t *zeros, sgc_error *error);

#endif
