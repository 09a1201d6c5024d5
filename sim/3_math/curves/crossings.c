#include "3_math/curves/crossings.h"

#include "3_math/numerics/gsl.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_roots.h>
#include <math.h>

/* More halvings of a bracket than a double has bits. */
enum { MOST_ROUNDS = 60 };

/* In nepers or radians. At a jump of the phase the solver ends about pi/2 off the level, and at a crossing far nearer
 * than this, even in a measured response.
 */
static const double largest_miss = 0.05;

typedef struct {
    const sgc_locus *locus;
    sgc_level level;
} root_search;

static double excess(sgc_level level, sgc_locus_point point)
{
    return (level.of == SGC_PHASE_LEVEL ? point.phase_deg * M_PI / 180 : log(cabs(point.gain))) - level.value;
}

static sgc_locus_point point_at(const sgc_locus *locus, double hz)
{
    double complex gain = locus->response(locus->context, hz);
    return (sgc_locus_point){hz, gain, sgc_locus_phase(locus, hz, gain)};
}

static double excess_at(double hz, void *context)
{
    const root_search *search = context;
    return excess(search->level, point_at(search->locus, hz));
}

bool sgc_refine_crossing(const sgc_locus *locus, sgc_level level, const sgc_locus_point *low,
                         const sgc_locus_point *high, sgc_locus_point *found)
{
    sgc_gsl_prepare();
    gsl_root_fsolver *solver = gsl_root_fsolver_alloc(gsl_root_fsolver_brent);
    gsl_function function = {excess_at, &(root_search){locus, level}};
    double hz = sqrt(low->hz * high->hz), tolerance = locus->precision * (high->hz - low->hz);
    bool going = solver && gsl_root_fsolver_set(solver, &function, low->hz, high->hz) == GSL_SUCCESS;
    for (int round = 0; going && round < MOST_ROUNDS && gsl_root_fsolver_iterate(solver) == GSL_SUCCESS; round++) {
        hz = gsl_root_fsolver_root(solver);
        going = gsl_root_fsolver_x_upper(solver) - gsl_root_fsolver_x_lower(solver) > tolerance;
    }
    gsl_root_fsolver_free(solver);
    *found = point_at(locus, hz);
    return fabs(excess(level, *found)) < largest_miss;
}

/* Finds the next crossing from the point `*index` on, and moves the index past it. */
static bool next_crossing(const sgc_locus *locus, sgc_level level, size_t *index, sgc_locus_point *found)
{
    const sgc_locus_point *before = NULL;
    for (; *index < locus->count; ++*index) {
        const sgc_locus_point *point = &locus->points[*index];
        if (fabs(excess(level, *point)) <= locus->precision)
            continue;
        if (before && excess(level, *before) * excess(level, *point) < 0 &&
            sgc_refine_crossing(locus, level, before, point, found))
            return true;
        before = point;
    }
    return false;
}

/* False once the list is full. */
static bool add(sgc_margins *margins, sgc_locus_point at, double value)
{
    if (margins->count == SGC_MOST_MARGINS)
        return false;
    margins->each[margins->count++] = (sgc_margin){at.hz, value, at.phase_deg};
    return true;
}

bool sgc_find_phase_margins(const sgc_locus *locus, sgc_margins *margins)
{
    sgc_locus_point at;
    margins->count = 0;
    for (size_t index = 0; next_crossing(locus, (sgc_level){SGC_GAIN_LEVEL, 0}, &index, &at);)
        if (!add(margins, at, remainder(at.phase_deg + 180, 360)))
            return false;
    return true;
}

static double gain_threshold(const sgc_locus *locus, const sgc_margins *margins)
{
    return fmax(locus->floor, margins->count ? locus->faint : 0);
}

static bool add_gain_margin(const sgc_locus *locus, sgc_margins *margins, sgc_locus_point at)
{
    return !(cabs(at.gain) > gain_threshold(locus, margins)) || add(margins, at, 1 / cabs(at.gain));
}

/* Whole at each odd multiple of 180 degrees. */
static double turns(const sgc_locus_point *point)
{
    return (point->phase_deg + 180) / 360;
}

/* Under a dead time, several can lie between two points. */
static bool add_between(const sgc_locus *locus, sgc_margins *margins, const sgc_locus_point *a,
                        const sgc_locus_point *b)
{
    double from = floor(turns(a)), to = floor(turns(b));
    if (fmax(cabs(a->gain), cabs(b->gain)) <= gain_threshold(locus, margins))
        return true;
    for (int i = 0; i < fabs(to - from) && i <= SGC_MOST_MARGINS; i++) {
        double turn = to > from ? from + 1 + i : from - i;
        sgc_level level = {SGC_PHASE_LEVEL, (2 * turn - 1) * M_PI};
        sgc_locus_point at;
        if (sgc_refine_crossing(locus, level, a, b, &at) && !add_gain_margin(locus, margins, at))
            return false;
    }
    return true;
}

/* The locus meets its mirror image at the Nyquist frequency, so it crosses there what it only reaches. The gain there
 * is real, so its phase is on the level or half a turn off, and the tolerance only has to exceed the error.
 */
static bool ends_on_a_crossing(const sgc_locus *locus)
{
    const sgc_locus_point *last = &locus->points[locus->count - 1];
    return last->hz == locus->nyquist_hz && fabs(remainder(turns(last), 1)) < fmax(20 * locus->precision, 1e-6);
}

/* A dead time may have crossed other levels on the last stretch. They lie over a quarter turn short of its end. */
static bool add_last_stretch(const sgc_locus *locus, sgc_margins *margins, const sgc_locus_point *before)
{
    const sgc_locus_point *last = &locus->points[locus->count - 1];
    if (before && fabs(before->phase_deg - last->phase_deg) >= 180) {
        sgc_locus_point short_of = *last;
        short_of.phase_deg += copysign(90, before->phase_deg - last->phase_deg);
        if (!add_between(locus, margins, before, &short_of))
            return false;
    }
    return add_gain_margin(locus, margins, *last);
}

bool sgc_find_gain_margins(const sgc_locus *locus, sgc_margins *margins)
{
    margins->count = 0;
    if (!locus->count)
        return true;
    if (locus->dc < 0 && isfinite(locus->dc))
        add_gain_margin(locus, margins, (sgc_locus_point){0, locus->dc, sgc_locus_phase(locus, 0, locus->dc)});
    bool at_nyquist = ends_on_a_crossing(locus);
    const sgc_locus_point *before = NULL, *end = locus->points + locus->count - at_nyquist;
    for (const sgc_locus_point *point = locus->points; point != end; point++) {
        if (fabs(remainder(turns(point), 1)) * 2 * M_PI <= locus->precision)
            continue;
        if (before && !add_between(locus, margins, before, point))
            return false;
        before = point;
    }
    return !at_nyquist || add_last_stretch(locus, margins, before);
}

static const sgc_margin *nearest_to_zero(const sgc_margins *margins, double (*measure)(double))
{
    const sgc_margin *least = NULL;
    for (const sgc_margin *each = margins->each; each != margins->each + margins->count; each++)
        if (!least || fabs(measure(each->value)) < fabs(measure(least->value)))
            least = each;
    return least;
}

const sgc_margin *sgc_least_gain_margin(const sgc_margins *margins)
{
    return nearest_to_zero(margins, log);
}

const sgc_margin *sgc_least_phase_margin(const sgc_margins *margins)
{
    return nearest_to_zero(margins, fabs);
}

const sgc_margin *sgc_margin_of_size(const sgc_margins *margins, double size)
{
    for (const sgc_margin *at = margins->each; at != margins->each + margins->count; at++)
        if (isfinite(size) && fabs(fabs(at->value) - size) <= 1e-6 * size)
            return at;
    return NULL;
}

double sgc_find_cutoff(const sgc_locus *locus)
{
    size_t index = 0;
    sgc_locus_point at;
    sgc_level half_power = {SGC_GAIN_LEVEL, log(fabs(locus->dc) * M_SQRT1_2)};
    return isfinite(half_power.value) && next_crossing(locus, half_power, &index, &at) ? at.hz : NAN;
}
