#include "4_models/plants/hybrid.h"

#include "1_base/number.h"
#include "3_math/numerics/gsl.h"

#include <gsl/gsl_errno.h>

#include <math.h>
#include <string.h>

/* The bisections place a switch within 2^-36 of a step, which is finer than the tolerance. */
enum { MOST_STEPS = 100000, BISECTIONS = 36 };
static const double tolerance = 1e-10;

bool sgc_hybrid_prepare(sgc_hybrid *hybrid, const sgc_hybrid_equations *equations, sgc_error *error)
{
    if (hybrid->equations)
        return true;
    sgc_gsl_prepare();
    *hybrid = (sgc_hybrid){
        .equations = equations,
        .stepper = gsl_odeiv2_step_alloc(gsl_odeiv2_step_rkck, equations->states),
        .control = gsl_odeiv2_control_y_new(tolerance, tolerance),
        .evolve = gsl_odeiv2_evolve_alloc(equations->states),
        .step_s = 1e-6,
    };
    if (hybrid->stepper && hybrid->control && hybrid->evolve)
        return true;
    sgc_hybrid_release(hybrid);
    return SGC_FAIL_MEMORY(error);
}

void sgc_hybrid_release(sgc_hybrid *hybrid)
{
    gsl_odeiv2_evolve_free(hybrid->evolve);
    gsl_odeiv2_control_free(hybrid->control);
    gsl_odeiv2_step_free(hybrid->stepper);
    *hybrid = (sgc_hybrid){0};
}

/* One call of sgc_hybrid_advance, whose time starts at 0. */
typedef struct {
    sgc_hybrid *hybrid;
    sgc_model *model;
    double from, to, dt;
    gsl_odeiv2_system system;
} interval;

static double input_at(const interval *span, double t)
{
    return span->from + (span->to - span->from) * (t / span->dt);
}

static int slopes_at(double t, const double *x, double *slopes, void *context)
{
    const interval *span = context;
    span->hybrid->equations->slopes(span->model, input_at(span, t), x, slopes);
    return GSL_SUCCESS;
}

static bool mode_holds(const interval *span, double t, const double *x)
{
    return span->hybrid->equations->mode_holds(span->model, input_at(span, t), x);
}

/* Shortens the step that has led from `before` at `start` to *t, so that it ends just after the mode does. */
static bool back_to_event(const interval *span, double start, const double *before, double *t)
{
    double early = start;
    for (int i = 0; i < BISECTIONS; i++) {
        double middle = (early + *t) / 2, x[SGC_MOST_HYBRID_STATES], unused[SGC_MOST_HYBRID_STATES];
        memcpy(x, before, sizeof x);
        if (gsl_odeiv2_step_apply(span->hybrid->stepper, start, middle - start, x, unused, NULL, NULL, &span->system))
            return false;
        if (mode_holds(span, middle, x)) {
            early = middle;
        } else {
            *t = middle;
            memcpy(span->hybrid->x, x, sizeof x);
        }
    }
    return true;
}

/* GSL keeps the last slope for the next step, which a new mode or input makes wrong. */
static bool restart(const interval *span, double t)
{
    span->hybrid->equations->pick_mode(span->model, input_at(span, t), span->hybrid->x);
    return gsl_odeiv2_evolve_reset(span->hybrid->evolve) == GSL_SUCCESS;
}

static bool take_step(const interval *span, double *t)
{
    sgc_hybrid *hybrid = span->hybrid;
    double start = *t, before[SGC_MOST_HYBRID_STATES];
    memcpy(before, hybrid->x, sizeof before);
    if (gsl_odeiv2_evolve_apply(hybrid->evolve, hybrid->control, hybrid->stepper, &span->system, t, span->dt,
                                &hybrid->step_s, hybrid->x) != GSL_SUCCESS)
        return false;
    /* GSL takes an error of NaN for a small one, so a step that has overflowed is taken back here. */
    for (size_t i = 0; i < hybrid->equations->states; i++) {
        if (isfinite(hybrid->x[i]))
            continue;
        memcpy(hybrid->x, before, sizeof before);
        hybrid->step_s = (*t - start) / 16;
        *t = start;
        return hybrid->step_s > 0 && restart(span, start);
    }
    return mode_holds(span, *t, hybrid->x) || (back_to_event(span, start, before, t) && restart(span, *t));
}

bool sgc_hybrid_advance(sgc_hybrid *hybrid, sgc_model *model, double from, double to, double dt, sgc_error *error)
{
    if (!isfinite(from) || !isfinite(to))
        return SGC_FAIL(error, "the input is not a finite number");
    if (dt == 0)
        return true;
    interval span = {hybrid, model, from, to, dt, {slopes_at, NULL, hybrid->equations->states, &span}};
    double t = 0;
    bool going = restart(&span, 0);
    for (int steps = 0; going && t < dt; steps++)
        going = steps < MOST_STEPS && take_step(&span, &t);
    return going || SGC_FAIL(error, "it moves too fast to be followed over %s s at an input of %s; shorten its step",
                             SGC_NUMBER(dt), SGC_NUMBER(to));
}

sgc_cell sgc_hybrid_leave_out(const sgc_linear_site *site, const char *effect, const char *instead)
{
    sgc_error place, sentence;
    sgc_error_set(&place, "%s's %s", site->place, effect);
    sgc_error_set(&sentence, "%s's %s is left out: %s.", site->place, effect, instead);
    const sgc_rounding_error unbounded = {.low = -INFINITY, .high = INFINITY};
    sgc_cell added = sgc_network_error(site->network, site->clocks[0], site->in[0], unbounded, place.message);
    sgc_network_leave_out(site->network, added, sentence.message);
    return added;
}

void sgc_hybrid_limit(const sgc_linear_site *site, sgc_cell cell, sgc_limit limit)
{
    sgc_cell sample = sgc_network_sum(site->network, site->clocks[1], SGC_FORM({1, cell}));
    sgc_network_condition(site->network, site->out[0], sample, limit, site->place);
}
