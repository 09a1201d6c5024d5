#include "7_analyses/design/lattice.h"

#include "7_analyses/design/prototype.h"

#include <math.h>

enum { POINTS = 513, AXES = 3, MOST_BOXES = 400, MOST_SEEDS = 30 };

/* Deviations of the gain: below the first a filter resembles the request, and beyond the second it is just absent. */
static const double resembles = 0.25, plateau = 0.9;

/* Each seed takes log t this much nearer to 0, a quarter of the rate. MOST_SEEDS of them leave 4 % of the way. */
static const double easing = 0.9;

/* A direction in which the search moves, and how many steps it goes either way. */
typedef struct {
    double a[SGC_DESIGN_TAPS], b0;
    int radius;
} axis;

typedef struct {
    const sgc_design_request *request;
    const sgc_registers *registers;
    axis axes[AXES];
    sgc_prototype ideal;
    double t[POINTS], gain[POINTS]; /* of the ideal */
    size_t telling; /* the point that ruled out the last candidate, and is likely to rule out the next */
    sgc_iir best;
    double least; /* its deviation */
} lattice_search;

/* The poles of a narrow filter crowd at z = 1, or at -1. A step of one coefficient throws them far, and the steps that
 * move them gently are first and second differences. Every whole denominator is a whole number of these steps away.
 */
static void choose_axes(lattice_search *s)
{
    const sgc_design_request *request = s->request;
    double z = request->hz < request->rate_hz / 4 ? 1 : -1;
    s->axes[0] = (axis){.a = {0, 1}, .radius = 4};
    if (request->order >= 2)
        s->axes[1] = (axis){.a = {0, 1, -z}, .radius = request->order == 2 ? 32 : 8};
    if (request->order == 3)
        s->axes[2] = (axis){.a = {0, 1, -2 * z, 1}, .radius = 32};
    if (request->shape == SGC_NOTCH)
        s->axes[2] = (axis){.b0 = 1, .radius = 32};
}

static void consider(lattice_search *s, const sgc_iir *candidate)
{
    sgc_prototype prototype = sgc_prototype_of(candidate, s->request->order);
    double deviation = 0;
    for (size_t i = 0; i < POINTS; i++) {
        size_t at = (s->telling + i) % POINTS;
        deviation = fmax(deviation, fabs(sgc_prototype_gain(&prototype, s->t[at]) - s->gain[at]));
        if (deviation >= s->least) {
            s->telling = at;
            return;
        }
    }
    deviation = fmax(deviation, sgc_prototype_sharp_deviation(&prototype, &s->ideal, 0));
    if (deviation < s->least && sgc_registers_accept(s->registers, candidate)) {
        s->best = *candidate;
        s->least = deviation;
    }
}

/* Every way to round the binomial weights up or down so that they add up to `sum`. */
static void consider_low_passes(lattice_search *s, sgc_iir *candidate, double sum)
{
    static const double weights[SGC_DESIGN_TAPS][SGC_DESIGN_TAPS] = {
        {1}, {0.5, 0.5}, {0.25, 0.5, 0.25}, {0.125, 0.375, 0.375, 0.125}};
    double down[SGC_DESIGN_TAPS], missing = sum;
    unsigned whole = 0;
    for (unsigned k = 0; k < SGC_DESIGN_TAPS; k++) {
        double share = sum * weights[s->request->order][k];
        down[k] = floor(share);
        missing -= down[k];
        whole |= (unsigned)(down[k] == share) << k;
    }
    for (unsigned up = 0; up < 1U << SGC_DESIGN_TAPS; up++) {
        if (up & whole || __builtin_popcount(up) != missing)
            continue;
        for (unsigned k = 0; k < SGC_DESIGN_TAPS; k++)
            candidate->b[k] = down[k] + (up >> k & 1);
        consider(s, candidate);
    }
}

/* The numerator gets the sum of the denominator, which makes the DC gain one. */
static void consider_numerators(lattice_search *s, sgc_iir *candidate)
{
    if (!sgc_iir_is_stable(candidate))
        return;
    double sum = sgc_iir_back_sum(candidate);
    if (s->request->shape == SGC_LOW_PASS) {
        consider_low_passes(s, candidate, sum);
    } else if (sum < 4 * candidate->b[0]) {
        /* These zeros lie on the unit circle, so the notch has a true null. */
        candidate->b[2] = candidate->b[0];
        candidate->b[1] = sum - 2 * candidate->b[0];
        consider(s, candidate);
    }
}

/* Sets the coefficients that the axes move. An axis adds to the feedback, which a[k] subtracts. */
static void place(const lattice_search *s, const sgc_iir *centre, const int steps[AXES], sgc_iir *candidate)
{
    const axis *x = &s->axes[0], *y = &s->axes[1], *z = &s->axes[2];
    for (size_t k = 1; k < SGC_DESIGN_TAPS; k++)
        candidate->a[k] = centre->a[k] - (steps[0] * x->a[k] + steps[1] * y->a[k] + steps[2] * z->a[k]);
    candidate->b[0] = centre->b[0] + steps[0] * x->b0 + steps[1] * y->b0 + steps[2] * z->b0;
}

/* Whether the box around `centre` holds a filter that is better than the best so far. */
static bool search_box(lattice_search *s, sgc_iir centre)
{
    const axis *x = &s->axes[0], *y = &s->axes[1], *z = &s->axes[2];
    double before = s->least;
    sgc_iir candidate = centre;
    /* A good bound from the start lets most candidates go after one point. */
    consider_numerators(s, &candidate);
    for (int i = -x->radius; i <= x->radius; i++) {
        for (int j = -y->radius; j <= y->radius; j++) {
            for (int k = -z->radius; k <= z->radius; k++) {
                place(s, &centre, (const int[]){i, j, k}, &candidate);
                consider_numerators(s, &candidate);
            }
        }
    }
    return s->least < before;
}

/* Where nothing near the rounded values resembles the request, it also starts from frequencies nearer to a quarter of
 * the rate, which are easier.
 */
static void search_first_boxes(lattice_search *s)
{
    sgc_design_request easier = *s->request;
    for (int seed = 0; seed < MOST_SEEDS && s->least > resembles; seed++) {
        sgc_prototype prototype = sgc_prototype_ideal(&easier);
        sgc_iir ideal = sgc_prototype_iir(&prototype, easier.order);
        search_box(s, sgc_registers_round(s->registers, &ideal));
        easier.hz = sgc_unwarp(pow(sgc_warp(easier.hz, easier.rate_hz), easing), easier.rate_hz);
        easier.q = s->request->q * easier.hz / s->request->hz;
    }
}

bool sgc_lattice_search(const sgc_design_request *request, const sgc_registers *registers, sgc_iir *found)
{
    lattice_search s = {
        .request = request, .registers = registers, .ideal = sgc_prototype_ideal(request), .least = INFINITY};
    for (size_t i = 0; i < POINTS; i++) {
        s.t[i] = sgc_design_grid(request, 2.0 * (double)i / (POINTS - 1) - 1);
        s.gain[i] = sgc_prototype_gain(&s.ideal, s.t[i]);
    }
    choose_axes(&s);
    search_first_boxes(&s);
    if (isinf(s.least))
        return false;
    /* A deviation near 1 is a plateau, on which the search would only wander. */
    int boxes = 1;
    while (boxes < MOST_BOXES && s.least < plateau && search_box(&s, s.best))
        boxes++;
    *found = s.best;
    return true;
}
