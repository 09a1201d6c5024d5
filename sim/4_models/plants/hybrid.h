/* Integrates equations that are smooth within a mode, such as sliding or sticking, and stops at each change of mode. */
#ifndef SGC_PLANTS_HYBRID_H
#define SGC_PLANTS_HYBRID_H

#include "4_models/model/descriptor.h"

#include <gsl/gsl_odeiv2.h>

enum { SGC_MOST_HYBRID_STATES = 2 };

/* `u` is the input, and `x` the states, in units in which 1e-10 does not matter. */
typedef struct {
    size_t states;
    void (*slopes)(const sgc_model *model, double u, const double *x, double *slopes);
    bool (*mode_holds)(const sgc_model *model, double u, const double *x);
    /* Picks a mode that holds, and may put the states onto the limit that they have just crossed. */
    void (*pick_mode)(sgc_model *model, double u, double *x);
} sgc_hybrid_equations;

/* All zero before it is first prepared. */
typedef struct {
    const sgc_hybrid_equations *equations;
    gsl_odeiv2_step *stepper;
    gsl_odeiv2_control *control;
    gsl_odeiv2_evolve *evolve;
    double step_s; /* the next to try */
    double x[SGC_MOST_HYBRID_STATES];
} sgc_hybrid;

/* Allocates the first time only, and keeps the states. */
bool sgc_hybrid_prepare(sgc_hybrid *hybrid, const sgc_hybrid_equations *equations, sgc_error *error);
void sgc_hybrid_release(sgc_hybrid *hybrid);

/* Moves on by dt seconds, in which the input goes in a straight line. It does not allocate. */
bool sgc_hybrid_advance(sgc_hybrid *hybrid, sgc_model *model, double from, double to, double dt, sgc_error *error);

/* For a linear model: what `effect` adds has no known bound, so a sentence names it, and no error bound passes it. */
sgc_cell sgc_hybrid_leave_out(const sgc_linear_site *site, const char *effect, const char *instead);

/* A limit on any cell, which counts wherever the site's output does. It is looked at on the model's step. */
void sgc_hybrid_limit(const sgc_linear_site *site, sgc_cell cell, sgc_limit limit);

#endif
