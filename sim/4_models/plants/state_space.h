/* A linear system with one input and one output: x' = a x + b u, y = c x + d u. x' is the slope or the next state. */
#ifndef SGC_PLANTS_STATE_SPACE_H
#define SGC_PLANTS_STATE_SPACE_H

#include "4_models/model/descriptor.h"

typedef struct {
    size_t order;
    double a[SGC_MOST_ORDER * SGC_MOST_ORDER]; /* by rows of `order` */
    double b[SGC_MOST_ORDER], c[SGC_MOST_ORDER], d;
} sgc_state_space;

/* A power of two for each state, by which the rows and columns of a, and b, become alike in size. */
bool sgc_state_space_balance(const sgc_state_space *system, double *scales, sgc_error *error);

/* Divides each state by its scale. False if a coefficient is then not finite. */
bool sgc_state_space_scale(sgc_state_space *system, const double *scales);

/* The system between a zero-order hold and a sampler, with an input that comes `lead_s` (less than a period) early. */
bool sgc_state_space_sample(const sgc_state_space *system, double period_s, double lead_s, sgc_state_space *sampled,
                            sgc_error *error);

/* c (pI - a)^-1 b + d, which is infinite at a pole. */
bool sgc_state_space_at(const sgc_state_space *system, double complex p, double complex *value, sgc_error *error);

/* There are `order` poles, and at most as many zeros. */
bool sgc_state_space_poles(const sgc_state_space *system, double complex *poles, sgc_error *error);
bool sgc_state_space_zeros(const sgc_state_space *system, double complex *zeros, size_t *count, sgc_error *error);

#endif
