#include "4_models/circuit/transient.h"

#include "4_models/circuit/solve.h"

#include <string.h>

/* The factors for so many step sizes are kept: fewer of a large circuit, to hold about MOST_ENTRIES numbers. */
enum { MOST_SIZES = 256, FEWEST_SIZES = 4, MOST_ENTRIES = 1 << 25 };

static const double stage = 1 - M_SQRT1_2; /* the part of a step that the first stage covers */
static const double instant = 0x1p-12;     /* the part of step_s in which a jump settles */

typedef struct {
    double h;
    uint64_t used; /* when last */
    sgc_factors factors;
} size_entry;

struct sgc_transient {
    double step_s;
    double input; /* at present; NAN until x has been made to agree with the charges */
    double *x, *charge, *other_x, *other_charge, *work;
    size_entry sizes[MOST_SIZES];
    size_t size_count, entries;
    uint64_t uses;
};

/* Those of G + C / h. */
static const sgc_factors *factors_for(sgc_transient *t, const sgc_equations *equations, double h, sgc_error *error)
{
    size_entry *entry = t->sizes;
    for (size_t i = 0; i < t->size_count; i++) {
        if (t->sizes[i].h == h) {
            t->sizes[i].used = ++t->uses;
            return &t->sizes[i].factors;
        }
        if (t->sizes[i].used < entry->used)
            entry = &t->sizes[i];
    }
    if (t->size_count < FEWEST_SIZES || (t->size_count < MOST_SIZES && t->entries < MOST_ENTRIES))
        entry = &t->sizes[t->size_count++];
    t->entries -= sgc_factors_entries(&entry->factors);
    sgc_factors_clear(&entry->factors);
    *entry = (size_entry){.h = NAN};
    if (!sgc_factor(&entry->factors, equations, 1 / h, error))
        return NULL;
    t->entries += sgc_factors_entries(&entry->factors);
    entry->h = h;
    entry->used = ++t->uses;
    return &entry->factors;
}

static void charge_of(const sgc_equations *equations, const double *x, double *charge)
{
    memset(charge, 0, (size_t)equations->size * sizeof *charge);
    (void)cs_di_gaxpy(equations->c, x, charge);
}

typedef struct {
    const sgc_equations *equations;
    const sgc_factors *factors;
    double h;
    double *work;
} euler;

/* A backward Euler step from some charges to the input u. `after` may be `before`. */
static void euler_step(const euler *e, const double *before, double u, double *x, double *after)
{
    const sgc_equations *equations = e->equations;
    double rate = 1 / e->h;
    for (int i = 0; i < equations->size; i++)
        x[i] = rate * before[i] + equations->bias[i] + u * equations->drive[i];
    sgc_solve(e->factors, equations, x, e->work);
    charge_of(equations, x, after);
}

/* a += weight (b - a) */
static void blend(double *a, const double *b, double weight, int size)
{
    for (int i = 0; i < size; i++)
        a[i] += weight * (b[i] - a[i]);
}

/* The state just after a jump. Of three very short steps the first takes up any impulse, and the others tell what to
 * take off for the time that they took.
 */
static bool settle(sgc_transient *t, const sgc_equations *equations, double u, sgc_error *error)
{
    double h = instant * t->step_s;
    euler e = {equations, factors_for(t, equations, h, error), h, t->work};
    if (!e.factors)
        return false;
    euler_step(&e, t->charge, u, t->x, t->charge);
    euler_step(&e, t->charge, u, t->x, t->other_charge);
    blend(t->charge, t->other_charge, -1, equations->size);
    euler_step(&e, t->other_charge, u, t->other_x, t->other_charge);
    blend(t->x, t->other_x, -2, equations->size);
    return true;
}

static bool integrate(sgc_transient *t, const sgc_equations *equations, double from, double to, double dt,
                      sgc_error *error)
{
    /* A quotient that rounding has lifted just past a whole number must not add a step. */
    uint64_t steps = (uint64_t)ceil(dt / t->step_s * (1 - 1e-12));
    double h = stage * dt / (double)steps, rise = (to - from) / (double)steps;
    euler e = {equations, factors_for(t, equations, h, error), h, t->work};
    if (!e.factors)
        return false;
    for (uint64_t k = 0; k < steps; k++) {
        euler_step(&e, t->charge, from + ((double)k + stage) * rise, t->x, t->other_charge);
        blend(t->charge, t->other_charge, (1 - stage) / stage, equations->size);
        euler_step(&e, t->charge, from + (double)(k + 1) * rise, t->x, t->charge);
    }
    return true;
}

bool sgc_transient_advance(sgc_transient *transient, const sgc_equations *equations, double from, double to, double dt,
                           double *y, sgc_error *error)
{
    bool moves = dt > instant * instant * transient->step_s;
    double start = moves ? from : to;
    if ((start != transient->input && !settle(transient, equations, start, error)) ||
        (moves && !integrate(transient, equations, from, to, dt, error)))
        return false;
    transient->input = to;
    *y = sgc_equations_output(equations, transient->x);
    return isfinite(*y) || SGC_FAIL(error, "the output has grown without bound: the circuit is unstable");
}

static bool start_at_rest(sgc_transient *t, const sgc_equations *equations, sgc_error *error)
{
    int biased = 0;
    while (biased < equations->size && equations->bias[biased] == 0)
        biased++;
    double unused;
    if (biased < equations->size && !sgc_solve_at_rest(equations, equations->bias, t->x, &unused, error))
        return false;
    for (int i = 0; i < equations->size; i++)
        if (!isfinite(t->x[i]))
            return SGC_FAIL(error, "there is no operating point, as a DC source charges a capacitor or an inductor "
                                   "without end; give that one IC=");
    charge_of(equations, t->x, t->charge);
    t->input = 0;
    return true;
}

sgc_transient *sgc_transient_new(const sgc_equations *equations, double step_s, const sgc_transient *before,
                                 sgc_error *error)
{
    size_t size = (size_t)equations->size;
    double *room = sgc_allocate(5 * size, sizeof *room, error);
    sgc_transient *t = room ? sgc_allocate(1, sizeof *t, error) : NULL;
    if (!t) {
        free(room);
        return NULL;
    }
    t->step_s = step_s;
    t->input = NAN;
    t->x = room;
    t->charge = room + size;
    t->other_x = room + 2 * size;
    t->other_charge = room + 3 * size;
    t->work = room + 4 * size;
    if (before) {
        memcpy(t->x, before->x, size * sizeof *t->x);
        charge_of(equations, t->x, t->charge);
    } else if (equations->charge) {
        memcpy(t->charge, equations->charge, size * sizeof *t->charge);
    } else if (!start_at_rest(t, equations, error)) {
        sgc_transient_free(t);
        return NULL;
    }
    return t;
}

void sgc_transient_free(sgc_transient *transient)
{
    if (!transient)
        return;
    for (size_t i = 0; i < transient->size_count; i++)
        sgc_factors_clear(&transient->sizes[i].factors);
    free(transient->x);
    free(transient);
}
