#include "7_analyses/response/margins.h"

#include "1_base/number.h"
#include "3_math/numerics/gsl.h"
#include "7_analyses/response/response.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_roots.h>

/* A level of the gain in nepers, or of the phase in radians. */
typedef struct {
    const sgc_locus *locus;
    bool of_phase;
    double level;
} crossing;

static double excess(const crossing *wanted, sgc_locus_point point)
{
    return (wanted->of_phase ? point.phase_deg * M_PI / 180 : log(cabs(point.gain))) - wanted->level;
}

static sgc_locus_point point_at(const sgc_locus *locus, double hz)
{
    double complex gain = locus->response(locus->context, hz);
    return (sgc_locus_point){hz, gain, sgc_locus_phase(locus, hz, gain)};
}

static double excess_at(double hz, void *wanted)
{
    return excess(wanted, point_at(((const crossing *)wanted)->locus, hz));
}

/* False if the level is not met between the two, as where the phase jumps at a pole or a zero on the axis. */
static bool refine(crossing wanted, const sgc_locus_point *low, const sgc_locus_point *high, sgc_locus_point *found)
{
    sgc_gsl_prepare();
    gsl_root_fsolver *solver = gsl_root_fsolver_alloc(gsl_root_fsolver_brent);
    gsl_function function = {excess_at, &wanted};
    double hz = sqrt(low->hz * high->hz), tolerance = wanted.locus->precision * (high->hz - low->hz);
    bool going = solver && gsl_root_fsolver_set(solver, &function, low->hz, high->hz) == GSL_SUCCESS;
    for (int round = 0; going && round < 60 && gsl_root_fsolver_iterate(solver) == GSL_SUCCESS; round++) {
        hz = gsl_root_fsolver_root(solver);
        going = gsl_root_fsolver_x_upper(solver) - gsl_root_fsolver_x_lower(solver) > tolerance;
    }
    gsl_root_fsolver_free(solver);
    *found = point_at(wanted.locus, hz);
    return fabs(excess(&wanted, *found)) < 0.05;
}

/* Finds the next crossing from the point `*index` on, and moves the index past it. */
static bool next_crossing(crossing wanted, size_t *index, sgc_locus_point *found)
{
    const sgc_locus *locus = wanted.locus;
    const sgc_locus_point *before = NULL;
    for (; *index < locus->count; ++*index) {
        const sgc_locus_point *point = &locus->points[*index];
        if (fabs(excess(&wanted, *point)) <= locus->precision)
            continue;
        if (before && excess(&wanted, *before) * excess(&wanted, *point) < 0 && refine(wanted, before, point, found))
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

static bool find_phase_margins(const sgc_locus *locus, sgc_margins *margins)
{
    sgc_locus_point at;
    for (size_t index = 0; next_crossing((crossing){locus, false, 0}, &index, &at);)
        if (!add(margins, at, remainder(at.phase_deg + 180, 360)))
            return false;
    return true;
}

static double least_gain(const sgc_locus *locus, const sgc_margins *margins)
{
    return fmax(locus->floor, margins->count ? locus->faint : 0);
}

static bool add_gain_margin(const sgc_locus *locus, sgc_margins *margins, sgc_locus_point at)
{
    return !(cabs(at.gain) > least_gain(locus, margins)) || add(margins, at, 1 / cabs(at.gain));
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
    if (fmax(cabs(a->gain), cabs(b->gain)) <= least_gain(locus, margins))
        return true;
    for (int i = 0; i < fabs(to - from) && i <= SGC_MOST_MARGINS; i++) {
        double turn = to > from ? from + 1 + i : from - i;
        sgc_locus_point at;
        if (refine((crossing){locus, true, (2 * turn - 1) * M_PI}, a, b, &at) && !add_gain_margin(locus, margins, at))
            return false;
    }
    return true;
}

static bool find_gain_margins(const sgc_locus *locus, sgc_margins *margins)
{
    const sgc_locus_point *before = NULL, *last = &locus->points[locus->count - 1];
    if (locus->dc < 0 && isfinite(locus->dc))
        add_gain_margin(locus, margins, (sgc_locus_point){0, locus->dc, sgc_locus_phase(locus, 0, locus->dc)});
    /* The locus meets its mirror image at the Nyquist frequency, so it crosses there what it only reaches. */
    bool at_nyquist =
        last->hz == locus->nyquist_hz && fabs(remainder(turns(last), 1)) < fmax(20 * locus->precision, 1e-6);
    for (const sgc_locus_point *point = locus->points; point != last + !at_nyquist; point++) {
        if (fabs(remainder(turns(point), 1)) * 2 * M_PI <= locus->precision)
            continue;
        if (before && !add_between(locus, margins, before, point))
            return false;
        before = point;
    }
    if (!at_nyquist)
        return true;
    /* A dead time may have crossed other levels on the last stretch. */
    sgc_locus_point short_of = *last;
    if (before)
        short_of.phase_deg += copysign(90, before->phase_deg - last->phase_deg);
    bool fits =
        !before || fabs(before->phase_deg - last->phase_deg) < 180 || add_between(locus, margins, before, &short_of);
    return fits && add_gain_margin(locus, margins, *last);
}

static void note_rest(sgc_bode *bode, const sgc_margins *margins, const char *kind)
{
    sgc_path_note(&bode->path, "Only the first %d %s margins are listed, up to %s Hz.", SGC_MOST_MARGINS, kind,
                  sgc_format_number(margins->each[SGC_MOST_MARGINS - 1].hz, 4).text);
}

void sgc_find_margins(const sgc_locus *locus, sgc_bode *bode)
{
    if (!locus->count)
        return;
    if (!find_gain_margins(locus, &bode->gain_margins))
        note_rest(bode, &bode->gain_margins, "gain");
    if (!find_phase_margins(locus, &bode->phase_margins))
        note_rest(bode, &bode->phase_margins, "phase");
    if (locus->cut_short)
        sgc_path_note(&bode->path,
                      "The phase turns too often to be followed beyond %s Hz, so no margin is sought there.",
                      sgc_format_number(locus->points[locus->count - 1].hz, 4).text);
}

static const sgc_margin *least_of(const sgc_margins *margins, double (*measure)(double))
{
    const sgc_margin *least = margins->count ? margins->each : NULL;
    for (size_t i = 1; i < margins->count; i++)
        least = fabs(measure(margins->each[i].value)) < fabs(measure(least->value)) ? &margins->each[i] : least;
    return least;
}

const sgc_margin *sgc_least_gain_margin(const sgc_bode *bode)
{
    return least_of(&bode->gain_margins, log);
}

const sgc_margin *sgc_least_phase_margin(const sgc_bode *bode)
{
    return least_of(&bode->phase_margins, fabs);
}

double sgc_find_cutoff(const sgc_locus *locus)
{
    size_t index = 0;
    sgc_locus_point at;
    crossing wanted = {locus, false, log(fabs(locus->dc) * M_SQRT1_2)};
    return isfinite(wanted.level) && next_crossing(wanted, &index, &at) ? at.hz : NAN;
}
