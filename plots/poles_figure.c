#include "plane_figure.h"

#include "1_base/number.h"

#include <math.h>
#include <stdio.h>

/* A marker's width, as a share of the distance from a panel's middle to its top. */
static const double marker = 0.05;

/* In z, roots beyond this would shrink the unit circle to a dot. */
static const double farthest = 3;

enum { MOST_NUMBERED = 16 };

/* A panel shows each root less `origin`, so that its ticks keep their digits. */
typedef struct {
    double complex origin, middle;
    double reach;
} view;

typedef struct {
    sgc_figure *figure;
    const sgc_poles_subject *subjects;
    size_t count;
    bool sampled;
} drawing;

static bool is_within(view v, double complex root)
{
    return fabs(creal(root - v.middle)) <= v.reach && fabs(cimag(root - v.middle)) <= v.reach;
}

/* The stored poles and zeros, and then the ideal ones, of each subject in turn. */
enum { SETS = 4 };

static const sgc_root_set *set_at(const drawing *d, size_t index)
{
    const sgc_poles *of = d->subjects[index / SETS].poles;
    const sgc_root_set *sets[SETS] = {&of->stored.poles, &of->stored.zeros, &of->ideal.poles, &of->ideal.zeros};
    return sets[index % SETS];
}

static void add_roots(const drawing *d, view v, const sgc_root_set *set, size_t colour, sgc_side side)
{
    for (size_t i = 0; i < 2 * set->count; i++) {
        sgc_root root = set->each[i / 2];
        double complex at = i % 2 ? conj(root.at) : root.at;
        if ((i % 2 && cimag(at) == 0) || !is_within(v, at))
            continue;
        sgc_figure_complex(d->figure, at - v.origin);
        if (root.multiplicity > 1 && (set->count <= MOST_NUMBERED || i == 0))
            sgc_figure_text(d->figure, sgc_xy_of(at - v.origin), side, colour, "%zu-fold%s", root.multiplicity,
                            set->count > MOST_NUMBERED ? ", and so on" : "");
    }
}

static void add_set(const drawing *d, view v, size_t index)
{
    const sgc_poles_subject *subject = &d->subjects[index / SETS];
    bool zeros = index % 2, ideal = index % SETS >= 2;
    const char *kind = zeros ? "zeros" : "poles";
    size_t colour = d->count > 1 ? index / SETS : SGC_BLUE;
    if (ideal)
        colour = d->count > 1 ? SGC_BLACK : SGC_VERMILION;
    sgc_style style = {zeros ? SGC_OPEN_MARKERS : SGC_CROSSES, colour, ideal};
    if (d->count > 1 && ideal)
        sgc_figure_series(d->figure, style, "%s%s", index < SETS ? "ideal " : "", index < SETS ? kind : "");
    else if (d->count > 1)
        sgc_figure_series(d->figure, style, "%s: %s", subject->label, kind);
    else if (subject->poles->has_ideal)
        sgc_figure_series(d->figure, style, "%s %s", ideal ? "ideal" : "stored", kind);
    else
        sgc_figure_series(d->figure, style, "%s", kind);
    add_roots(d, v, set_at(d, index), colour, ideal ? SGC_BELOW_RIGHT : SGC_ABOVE_RIGHT);
}

static void add_boundary(const drawing *d, view v)
{
    sgc_figure_series(d->figure, (sgc_style){SGC_LINE, SGC_BLACK, 2}, "%s",
                      d->sampled ? "unit circle" : "limit of stability");
    if (d->sampled && fabs(cabs(v.middle) - 1) < 2 * v.reach) {
        double half = fmin(4 * v.reach, M_PI);
        sgc_figure_arc(d->figure, -v.origin, 1, carg(v.middle) - half, carg(v.middle) + half);
    } else if (!d->sampled) {
        sgc_figure_point(d->figure, 0, -v.reach);
        sgc_figure_point(d->figure, 0, v.reach);
    }
}

static void add_panel(const drawing *d, view v, const char *label, int height)
{
    double complex corner = v.reach * (1 + I), middle = v.middle - v.origin;
    sgc_figure_panel(d->figure, label, d->sampled ? NULL : "rad/s", (sgc_y_axis){.square = true, .height = height});
    if (d->figure->count > 1)
        sgc_figure_part(d->figure);
    sgc_figure_window(d->figure, sgc_xy_of(middle - corner), sgc_xy_of(middle + corner));
    add_boundary(d, v);
    for (size_t ideal = 2; ideal-- > 0;)
        for (size_t i = 0; i < SETS * d->count; i++)
            if (i % SETS / 2 == ideal)
                add_set(d, v, i);
}

/* The greatest distance from a centre among the roots that lie within a limit, and how many do not. */
static double extent(const drawing *d, double complex centre, double limit, size_t *beyond)
{
    double found = 0;
    *beyond = 0;
    for (size_t i = 0; i < SETS * d->count; i++) {
        const sgc_root_set *set = set_at(d, i);
        for (size_t k = 0; k < set->count; k++) {
            double distance = cabs(set->each[k].at - centre);
            if (distance <= limit)
                found = fmax(found, distance);
            else if (i % SETS < 2)
                *beyond += sgc_root_degree(set->each[k]);
        }
    }
    return found;
}

static view add_whole(const drawing *d)
{
    size_t beyond;
    double size = extent(d, 0, d->sampled ? farthest : INFINITY, &beyond);
    view v = {.reach = 1.15 * (d->sampled || size == 0 ? fmax(size, 1) : size)};
    add_panel(d, v, "Imaginary part", 520);
    if (beyond)
        sgc_figure_text(d->figure, (sgc_xy){0, -v.reach}, SGC_ABOVE, SGC_BLACK, "roots beyond a radius of %g: %zu",
                        farthest, beyond);
    return v;
}

/* Slow roots crowd at z = 1, or at s = 0. */
static view add_crowd(const drawing *d, view whole)
{
    size_t beyond;
    double centre = d->sampled ? 1 : 0, near = d->sampled ? 2 * marker : marker * whole.reach;
    bool has_poles = false;
    for (size_t i = 0; i < d->count; i++)
        has_poles = has_poles || d->subjects[i].poles->stored.poles.count;
    if (!has_poles || extent(d, centre, near, &beyond) < 1e-12 * whole.reach)
        return whole;
    view v = {centre, centre, 1.25 * extent(d, centre, 2 * near, &beyond)};
    add_panel(d, v, d->sampled ? "Magnified about z = 1" : "Magnified about 0", 400);
    sgc_figure_text(d->figure, (sgc_xy){0, v.reach}, SGC_BELOW_RIGHT, SGC_BLACK, "%s",
                    d->sampled ? "the axes show z - 1" : "");
    return v;
}

/* The move that counts most is the largest beside the root's distance from the unit circle. Poles go first. */
static const sgc_root_move *weightiest(const sgc_root_set *set, const sgc_root_move *moves, double complex *stored)
{
    const sgc_root_move *found = NULL;
    double most = 0;
    for (size_t i = 0; i < set->count; i++) {
        double weight = moves[i].distance / fmax(fabs(1 - cabs(moves[i].ideal)), 1e-9);
        if (moves[i].distance > 1e-13 && weight > most) {
            most = weight;
            found = &moves[i];
            *stored = set->each[i].at;
        }
    }
    return found;
}

static void add_move(const drawing *d, view whole, view crowd)
{
    const sgc_poles *of = d->subjects->poles;
    double complex stored = 0;
    const sgc_root_move *pole = weightiest(&of->stored.poles, of->pole_moves, &stored);
    const sgc_root_move *move = pole ? pole : weightiest(&of->stored.zeros, of->zero_moves, &stored);
    if (!move || move->distance > marker * (is_within(crowd, stored) ? crowd.reach : whole.reach))
        return;
    view v = {move->ideal, move->ideal, 2 * move->distance};
    add_panel(d, v, pole ? "Magnified about an ideal pole" : "Magnified about an ideal zero", 320);
    sgc_figure_text(d->figure, (sgc_xy){0, v.reach}, SGC_BELOW, SGC_BLACK, "moved by %s from %s + %sj, which is 0 here",
                    SGC_ROUGHLY(move->distance), SGC_NUMBER(creal(move->ideal)), SGC_NUMBER(cimag(move->ideal)));
}

void sgc_poles_figure(sgc_figure *figure, const char *title, const sgc_poles_subject *subjects, size_t count)
{
    bool sampled = subjects->poles->rate_hz > 0;
    char heading[sizeof figure->title];
    snprintf(heading, sizeof heading, "%.300s%s%s%s", title, *title ? ": " : "", sgc_poles_verdict(subjects->poles),
             subjects->poles->zeros_unknown ? " (poles only)" : "");
    sgc_figure_start(figure, count == 1 ? heading : title, sampled ? "Real part" : "Real part (rad/s)", false);
    const drawing d = {figure, subjects, count, sampled};
    view whole = add_whole(&d), crowd = add_crowd(&d, whole);
    if (count == 1)
        add_move(&d, whole, crowd);
}
