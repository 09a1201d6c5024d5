/* Aberth's iteration, since a companion matrix takes minutes for a long FIR filter, and has fewer digits. */
#include "3_math/systems/root_set.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

enum { MOST_SWEEPS = 500, MOST_MULTIPLICITY = 32 };

/* Equal sections give roots that differ by no more. */
static const double same_place = 1e-13;

typedef long double complex wide;

typedef struct {
    long double *c; /* in descending powers */
    size_t degree;
    double precision;
    wide *roots;
} problem;

size_t sgc_root_set_degree(const sgc_root_set *set)
{
    size_t degree = 0;
    for (size_t i = 0; i < set->count; i++)
        degree += sgc_root_degree(set->each[i]);
    return degree;
}

bool sgc_root_set_add(sgc_root_set *set, sgc_root root, double tolerance, sgc_error *error)
{
    double reach = tolerance * cabs(root.at);
    if (fabs(cimag(root.at)) <= reach)
        root.at = creal(root.at);
    if (cimag(root.at) < 0)
        return true;
    for (size_t i = 0; i < set->count; i++) {
        sgc_root *known = &set->each[i];
        if (fabs(creal(known->at - root.at)) <= reach && fabs(cimag(known->at - root.at)) <= reach) {
            known->multiplicity += root.multiplicity;
            known->at += (root.at - known->at) * (double)root.multiplicity / (double)known->multiplicity;
            return true;
        }
    }
    if (!sgc_grow(&set->each, set->count, sizeof root, error))
        return false;
    set->each[set->count++] = root;
    return true;
}

static long double squared(wide z)
{
    return creall(z) * creall(z) + cimagl(z) * cimagl(z);
}

static wide inverse(wide z)
{
    return conjl(z) / squared(z);
}

/* The first Taylor coefficients about z. True if all but the last two vanish, as far as the precision can tell. */
static bool expand(const problem *p, wide z, size_t count, wide *terms)
{
    long double sizes[MOST_MULTIPLICITY + 2] = {0}, radius = cabsl(z);
    for (size_t k = 0; k < count; k++)
        terms[k] = 0;
    for (size_t i = 0; i <= p->degree; i++) {
        for (size_t k = count; k-- > 0;) {
            terms[k] = terms[k] * z + (k ? terms[k - 1] : p->c[i]);
            sizes[k] = sizes[k] * radius + (k ? sizes[k - 1] : fabsl(p->c[i]));
        }
    }
    for (size_t k = 0; k + 2 < count; k++)
        if (!(cabsl(terms[k]) <= p->precision * sizes[k] && isfinite(sizes[k])))
            return false;
    return true;
}

/* Divides out every root at x, and counts them. */
static size_t remove_roots(problem *p, int x)
{
    size_t count = 0;
    for (wide terms[3]; p->degree > 0 && expand(p, x, 3, terms); count++, p->degree--)
        for (size_t i = 1; i < p->degree; i++)
            p->c[i] += x * p->c[i - 1];
    return count;
}

/* On circles whose radii follow from the upper hull of the coefficients' logarithms. */
static void guess(const problem *p)
{
    for (size_t first = 0, end = 0; first < p->degree; first = end) {
        long double slope = -INFINITY;
        for (size_t i = first + 1; i <= p->degree; i++) {
            long double rise = logl(fabsl(p->c[i] / p->c[first])) / (long double)(i - first);
            if (rise >= slope) {
                slope = rise;
                end = i;
            }
        }
        for (size_t i = first; i < end; i++)
            p->roots[i] = expl(slope) * cexp(I * (2 * M_PI * (double)i / (double)(end - first) + 0.7 + (double)first));
    }
}

/* p'/p, from the reversed polynomial outside the unit circle. False if p is nothing but rounding there. */
static bool relative_slope(const problem *p, wide z, wide *result)
{
    bool outside = squared(z) > 1;
    wide x = outside ? inverse(z) : z, value = 0, slope = 0;
    long double size = 0, radius = cabsl(x);
    for (size_t i = 0; i <= p->degree; i++) {
        long double c = p->c[outside ? p->degree - i : i];
        slope = slope * x + value;
        value = value * x + c;
        size = size * radius + fabsl(creall(value)) + fabsl(cimagl(value));
    }
    if (cabsl(value) <= 4 * LDBL_EPSILON * size)
        return false;
    *result = slope * inverse(value);
    if (outside)
        *result = x * ((long double)p->degree - x * *result);
    return true;
}

/* False if the root has arrived. */
static bool improve(const problem *p, size_t i)
{
    wide pull;
    if (!relative_slope(p, p->roots[i], &pull))
        return false;
    for (size_t j = 0; j < p->degree; j++)
        if (p->roots[j] != p->roots[i])
            pull -= inverse(p->roots[i] - p->roots[j]);
    wide step = inverse(pull);
    p->roots[i] -= step;
    return !(cabsl(step) <= 4 * LDBL_EPSILON * cabsl(p->roots[i]));
}

static void swap(wide *a, wide *b)
{
    wide kept = *a;
    *a = *b;
    *b = kept;
}

static bool iterate(const problem *p)
{
    size_t arrived = 0;
    guess(p);
    for (int sweep = 0; sweep < MOST_SWEEPS && arrived < p->degree; sweep++)
        for (size_t i = arrived; i < p->degree; i++)
            if (!improve(p, i))
                swap(&p->roots[i], &p->roots[arrived++]);
    return arrived == p->degree;
}

/* Rounding scatters a repeated root, but the derivative of one order less has it once, and so exactly. */
static bool is_one_root(const problem *p, const wide *group, size_t count, wide *at)
{
    wide terms[MOST_MULTIPLICITY + 2], mean = 0;
    for (size_t i = 0; i < count; i++)
        mean += group[i] / (long double)count;
    *at = mean;
    for (int round = 0; round < 5; round++) {
        (void)expand(p, *at, count + 1, terms);
        *at -= terms[count - 1] * inverse((long double)count * terms[count]);
    }
    return cabsl(*at - mean) <= cabsl(group[count - 1] - group[0]) + same_place * cabsl(mean) &&
           expand(p, *at, count + 1, terms);
}

/* How many of these roots are the first one again. They are moved next to it, and all get its place. */
static size_t gather(const problem *p, wide *roots, size_t count)
{
    for (size_t i = 1; i < count && i <= MOST_MULTIPLICITY; i++)
        for (size_t j = i + 1; j < count; j++)
            if (squared(roots[j] - roots[0]) < squared(roots[i] - roots[0]))
                swap(&roots[i], &roots[j]);
    for (size_t m = count < MOST_MULTIPLICITY ? count : MOST_MULTIPLICITY; m > 1; m--) {
        wide at;
        bool apart = m == count || squared(roots[m] - roots[0]) > 4 * squared(roots[m - 1] - roots[0]);
        if (apart && is_one_root(p, roots, m, &at)) {
            for (size_t i = 0; i < m; i++)
                roots[i] = at;
            return m;
        }
    }
    return 1;
}

/* A root is real unless another lies nearer to its mirror image. */
static double complex tidied(const problem *p, wide root)
{
    for (size_t j = 0; j < p->degree; j++)
        if (squared(p->roots[j] - conjl(root)) < squared(root - conjl(root)) / 4)
            return (double complex)root;
    return (double)creall(root);
}

static bool solve(problem *p, sgc_root_set *set, sgc_error *error)
{
    static const int exact[] = {0, 1, -1};
    size_t degree = sgc_root_set_degree(set) + p->degree;
    bool added = true;
    for (size_t i = 0; added && i < SGC_COUNT(exact); i++) {
        size_t count = remove_roots(p, exact[i]);
        added = !count || sgc_root_set_add(set, (sgc_root){exact[i], count}, 0, error);
    }
    bool found = iterate(p);
    for (size_t i = 0; found && i < p->degree;)
        i += gather(p, p->roots + i, p->degree - i);
    for (size_t i = 0; found && added && i < p->degree; i++)
        added = sgc_root_set_add(set, (sgc_root){tidied(p, p->roots[i]), 1}, same_place, error);
    return added && ((found && sgc_root_set_degree(set) == degree) ||
                     SGC_FAIL(error, "its roots lie too close together to be found from these coefficients"));
}

bool sgc_root_set_solve(sgc_root_set *set, const double *coefficients, size_t count, double precision, sgc_error *error)
{
    for (; count > 0 && *coefficients == 0; count--)
        coefficients++;
    if (count < 2)
        return true;
    problem p = {sgc_allocate(count, sizeof *p.c, error), count - 1, precision,
                 sgc_allocate(count, sizeof *p.roots, error)};
    for (size_t i = 0; p.c && i < count; i++)
        p.c[i] = coefficients[i];
    bool solved = p.c && p.roots && solve(&p, set, error);
    free(p.c);
    free(p.roots);
    return solved;
}
