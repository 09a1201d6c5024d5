#include "plane_figure.h"

#include "1_base/number.h"
#include "3_math/curves/crossings.h"

#include <math.h>
#include <stdio.h>

enum { MOST_LABELS = 12, MOST_PIECES = 2000, MOST_POINTS = 30000 };

/* The first panel shows this far to the left of 0. A crossing of the axis beyond it gets a second panel. */
static const double left_edge = -2.4;

/* How a panel shows the plane. */
typedef struct {
    sgc_figure *figure;
    bool compressed; /* the radius is log10(1 + |L|) */
    double reach;    /* from its middle to its top */
    double complex middle;
    double complex labelled[MOST_LABELS];
    size_t label_count;
} view;

static double complex shown(const view *v, double complex gain)
{
    return v->compressed && gain != 0 ? gain / cabs(gain) * log10(1 + cabs(gain)) : gain;
}

static bool is_within(const view *v, double complex at, double share)
{
    return fabs(creal(at - v->middle)) < 1.1 * share * v->reach && fabs(cimag(at - v->middle)) < share * v->reach;
}

/* Gain and unwrapped phase are smooth where the locus is not, as under a dead time. */
static double complex between(sgc_bode_point a, sgc_bode_point b, double share)
{
    a.gain_db += share * (b.gain_db - a.gain_db);
    a.phase_deg += share * (b.phase_deg - a.phase_deg);
    return sgc_gain_of(a);
}

static double complex locus_at(const sgc_bode *bode, double hz)
{
    for (size_t i = 1; i < sgc_nyquist_count(bode); i++) {
        sgc_bode_point a = sgc_nyquist_point(bode, i - 1), b = sgc_nyquist_point(bode, i);
        if (a.hz <= hz && hz <= b.hz * (1 + 1e-9) && a.hz < b.hz)
            return between(a, b, (hz - a.hz) / (b.hz - a.hz));
    }
    return NAN;
}

/* Returns the point nearest to -1. Half a turn at a great gain is a pole on the axis, where the locus is infinite. */
static double complex add_locus(const view *v, const sgc_bode *bode, bool mirrored)
{
    double complex nearest = INFINITY;
    size_t drawn = 0;
    for (size_t i = 1; i < sgc_nyquist_count(bode) && drawn < MOST_POINTS; i++) {
        sgc_bode_point a = sgc_nyquist_point(bode, i - 1), b = sgc_nyquist_point(bode, i);
        double degrees_apart = fmax(a.gain_db, b.gain_db) < -40 ? 45 : 2;
        int pieces = (int)fmin(fmax(ceil(fabs(b.phase_deg - a.phase_deg) / degrees_apart), 1), MOST_PIECES);
        for (int k = i > 1; k <= pieces; k++, drawn++) {
            double complex gain = between(a, b, (double)k / pieces), at = shown(v, gain);
            nearest = cabs(1 + gain) < cabs(1 + nearest) ? gain : nearest;
            if (is_within(v, at, 20))
                sgc_figure_complex(v->figure, mirrored ? conj(at) : at);
            else
                sgc_figure_gap(v->figure);
        }
    }
    return nearest;
}

static void add_arrow(const view *v, double complex at, double complex direction)
{
    double complex back = -0.045 * v->reach * direction / cabs(direction);
    sgc_figure_complex(v->figure, at + back * cexp(0.45 * I));
    sgc_figure_complex(v->figure, at);
    sgc_figure_complex(v->figure, at + back * cexp(-0.45 * I));
    sgc_figure_gap(v->figure);
}

static bool take_room(view *v, double complex at, double room)
{
    for (size_t i = 0; i < v->label_count; i++)
        if (cabs(at - v->labelled[i]) < room * v->reach)
            return false;
    if (v->label_count == MOST_LABELS)
        return false;
    v->labelled[v->label_count++] = at;
    return true;
}

static sgc_side side_towards(double complex direction)
{
    static const sgc_side sides[] = {SGC_LEFT,  SGC_BELOW_LEFT,  SGC_BELOW, SGC_BELOW_RIGHT,
                                     SGC_RIGHT, SGC_ABOVE_RIGHT, SGC_ABOVE, SGC_ABOVE_LEFT};
    return sides[(int)lround(carg(direction) * 4 / M_PI + 4) % 8];
}

/* An arrow at round frequencies that lie far enough apart, and the frequency to the left of its way. */
static void add_frequencies(view *v, const sgc_bode *bode, size_t colour, bool named)
{
    static const double mantissas[] = {1, 2, 5, 3, 1.5, 7};
    const sgc_bode_curve *curve = &bode->analytic;
    sgc_figure_series(v->figure, (sgc_style){SGC_LINE, colour, 0}, "%s", "");
    if (!curve->count || !(curve->points[0].hz > 0))
        return;
    int first = (int)floor(log10(curve->points[0].hz)), last = (int)log10(curve->points[curve->count - 1].hz);
    for (size_t m = 0; m < SGC_COUNT(mantissas); m++) {
        for (int decade = first; decade <= last; decade++) {
            double hz = mantissas[m] * pow(10, decade);
            double complex at = shown(v, locus_at(bode, hz)), way = at - shown(v, locus_at(bode, hz * 0.995));
            if (!is_within(v, at, 0.92) || !(cabs(way) > 0) || cabs(at) < 0.17 * v->reach || !take_room(v, at, 0.15))
                continue;
            add_arrow(v, at, way);
            if (named)
                sgc_figure_text(v->figure, sgc_xy_of(at), side_towards(I * way), colour, "%s Hz", SGC_NUMBER(hz));
        }
    }
}

static void add_gain_margin(view *v, const sgc_bode *bode, double factor, sgc_style style, const char *name)
{
    const sgc_margin *margin = sgc_margin_of_size(&bode->gain_margins, factor);
    if (!(factor > 0 && isfinite(factor)))
        return;
    double complex at = shown(v, -1 / factor);
    char where[64] = "";
    if (margin)
        snprintf(where, sizeof where, " at %s Hz", SGC_ROUGHLY(margin->hz));
    if (!is_within(v, at, 1))
        return;
    sgc_figure_series(v->figure, style, "%s %.1f dB%s", name, 20 * log10(factor), where);
    sgc_figure_complex(v->figure, at);
    (void)take_room(v, at, 0);
}

static void add_phase_margin(view *v, const sgc_bode *bode)
{
    const sgc_margin *margin = sgc_margin_of_size(&bode->phase_margins, bode->phase_margin_deg);
    if (!margin)
        return;
    double complex at = -cexp(I * margin->value * M_PI / 180);
    sgc_figure_series(v->figure, (sgc_style){SGC_LINE, SGC_GREEN, 0}, "%s", "");
    sgc_figure_arc(v->figure, 0, 1, M_PI, M_PI + margin->value * M_PI / 180);
    sgc_figure_series(v->figure, (sgc_style){SGC_MARKERS, SGC_GREEN, 0}, "phase margin %.1f° at %s Hz",
                      bode->phase_margin_deg, SGC_ROUGHLY(margin->hz));
    sgc_figure_complex(v->figure, at);
    (void)take_room(v, at, 0);
}

static void add_margins(view *v, const sgc_bode *bode)
{
    if (!v->compressed) {
        add_phase_margin(v, bode);
        add_gain_margin(v, bode, bode->gain_margin_up, (sgc_style){SGC_MARKERS, SGC_PURPLE, 1}, "gain margin");
    }
    add_gain_margin(v, bode, bode->gain_margin_down, (sgc_style){SGC_MARKERS, SGC_PURPLE, 2}, "lower margin");
}

static void add_allowed_circle(const view *v, const sgc_nyquist_subject *subjects, size_t index)
{
    double peak = subjects[index].allowed_peak;
    for (size_t i = 0; i < index; i++)
        if (subjects[i].allowed_peak == peak)
            return;
    if (!(peak > 0))
        return;
    sgc_figure_series(v->figure, (sgc_style){SGC_AREA, SGC_VERMILION, 0}, "keep out: peak above %s", SGC_ROUGHLY(peak));
    sgc_figure_arc(v->figure, -1, 1 / peak, 0, 2 * M_PI);
}

static void add_one(view *v, const sgc_bode *bode)
{
    bool plain = !v->compressed;
    sgc_figure_series(v->figure, (sgc_style){SGC_LINE, SGC_SKY, 1}, "%s", plain ? "negative frequencies" : "");
    (void)add_locus(v, bode, true);
    sgc_figure_series(v->figure, (sgc_style){SGC_LINE, SGC_BLUE, 0}, "%s",
                      !plain        ? ""
                      : bode->exact ? "loop gain L"
                                    : "loop gain L, measured");
    double complex nearest = add_locus(v, bode, false);
    if (plain && isfinite(bode->sensitivity_peak)) {
        sgc_figure_series(v->figure, (sgc_style){SGC_LINE, SGC_ORANGE, 0}, "sensitivity peak %s",
                          SGC_ROUGHLY(bode->sensitivity_peak));
        sgc_figure_arc(v->figure, -1, 1 / bode->sensitivity_peak, 0, 2 * M_PI);
        sgc_figure_complex(v->figure, -1);
        sgc_figure_complex(v->figure, -1 + (1 + nearest) / cabs(1 + nearest) / bode->sensitivity_peak);
    }
    add_margins(v, bode);
    add_frequencies(v, bode, SGC_BLUE, true);
}

static void add_one_of_several(view *v, const sgc_nyquist_subject *subject, size_t colour)
{
    const sgc_bode *bode = subject->bode;
    sgc_style style = {SGC_LINE, colour, 0};
    if (v->compressed)
        sgc_figure_series(v->figure, style, "%s", "");
    else if (isfinite(bode->sensitivity_peak))
        sgc_figure_series(v->figure, style, "%s: peak %s", subject->label, SGC_ROUGHLY(bode->sensitivity_peak));
    else
        sgc_figure_series(v->figure, style, "%s: %s", subject->label, sgc_loop_verdict(bode));
    (void)add_locus(v, bode, false);
    if (!v->compressed && isfinite(bode->sensitivity_peak)) {
        sgc_figure_series(v->figure, (sgc_style){SGC_LINE, colour, 2}, "%s", "");
        sgc_figure_arc(v->figure, -1, 1 / bode->sensitivity_peak, 0, 2 * M_PI);
    }
    v->label_count = 0;
    add_frequencies(v, bode, colour, false);
}

static void add_loops(view *v, const sgc_nyquist_subject *subjects, size_t count)
{
    double complex critical = shown(v, -1), corner = v->reach * (1.1 + I);
    sgc_figure_window(v->figure, sgc_xy_of(v->middle - corner), sgc_xy_of(v->middle + corner));
    (void)take_room(v, critical, 0);
    if (count == 1)
        add_one(v, subjects->bode);
    for (size_t i = 0; count > 1 && i < count; i++)
        add_one_of_several(v, &subjects[i], i);
    sgc_figure_series(v->figure, (sgc_style){SGC_CROSSES, SGC_BLACK, 0}, "%s", "");
    sgc_figure_complex(v->figure, critical);
    sgc_figure_text(v->figure, sgc_xy_of(critical), SGC_ABOVE_LEFT, SGC_BLACK, "-1");
}

/* The greatest gain at which a locus meets the negative real axis. */
static double farthest_crossing(const sgc_nyquist_subject *subjects, size_t count)
{
    double gain = 0;
    for (const sgc_nyquist_subject *at = subjects; at != subjects + count; at++) {
        for (size_t i = 0; i < at->bode->gain_margins.count; i++)
            gain = fmax(gain, fmin(1 / at->bode->gain_margins.each[i].value, 1e12));
        if (at->bode->gain_margin_down > 0)
            gain = fmax(gain, 1 / at->bode->gain_margin_down);
    }
    return gain;
}

static void add_whole(sgc_figure *figure, const sgc_nyquist_subject *subjects, size_t count, double crossing)
{
    int rings = (int)ceil(log10(2 * crossing));
    view v = {.figure = figure, .compressed = true, .reach = rings + 0.3};
    sgc_figure_panel(figure, "", NULL, (sgc_y_axis){.square = true, .hidden = true, .height = 460});
    sgc_figure_part(figure);
    sgc_figure_series(figure, (sgc_style){SGC_LINE, SGC_BLACK, 2}, "%s", "from afar: a ring every 20 dB");
    for (int ring = 0; ring <= rings; ring++) {
        double radius = log10(1 + pow(10, ring));
        sgc_figure_arc(figure, 0, radius, 0, 2 * M_PI);
        sgc_figure_text(figure, (sgc_xy){radius, 0}, SGC_ABOVE_RIGHT, SGC_BLACK, "%d dB", 20 * ring);
    }
    sgc_figure_complex(figure, -v.reach);
    sgc_figure_complex(figure, v.reach);
    add_loops(&v, subjects, count);
}

void sgc_nyquist_figure(sgc_figure *figure, const char *title, const sgc_nyquist_subject *subjects, size_t count)
{
    char heading[sizeof figure->title];
    const char *verdict = count == 1 ? sgc_loop_verdict(subjects->bode) : NULL;
    if (verdict)
        snprintf(heading, sizeof heading, "%.300s%s%s %s", title, *title ? ": " : "",
                 subjects->bode->loop_decided ? "closed loop" : "stability", verdict);
    sgc_figure_start(figure, verdict ? heading : title, "Real part of the loop gain", false);
    sgc_figure_panel(figure, "Imaginary part", NULL, (sgc_y_axis){.square = true, .height = 560});
    view v = {.figure = figure, .reach = 1.65, .middle = -0.65};
    for (size_t i = 0; i < count; i++)
        add_allowed_circle(&v, subjects, i);
    sgc_figure_series(figure, (sgc_style){SGC_LINE, SGC_BLACK, 2}, "unit circle");
    sgc_figure_arc(figure, 0, 1, 0, 2 * M_PI);
    add_loops(&v, subjects, count);
    double crossing = farthest_crossing(subjects, count);
    if (crossing > -left_edge)
        add_whole(figure, subjects, count, crossing);
}
