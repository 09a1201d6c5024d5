#include "3_math/curves/locus.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_POINTS = 100000 };

static bool has_phase(double complex gain)
{
    return gain != 0 && isfinite(cabs(gain));
}

bool sgc_locus_add(sgc_locus *locus, sgc_locus_point point, sgc_error *error)
{
    if (!has_phase(point.gain))
        return true;
    if (!sgc_grow(&locus->points, locus->count, sizeof point, error))
        return false;
    locus->points[locus->count++] = point;
    return true;
}

/* `peak` is 0 until it is first needed. */
static bool has_enough(const sgc_locus *locus, double *peak, double complex gain)
{
    if (!locus->enough || locus->count < locus->enough)
        return false;
    for (size_t i = *peak == 0 ? 0 : locus->count - 1; i < locus->count; i++)
        *peak = fmax(*peak, cabs(locus->points[i].gain));
    return cabs(gain) < 1e-3 * *peak;
}

bool sgc_locus_follow(sgc_locus *locus, sgc_phase_walk *walk, double hz, sgc_error *error)
{
    bool added = true;
    double peak = 0;
    for (size_t strides = locus->count; added && walk->hz < hz && !locus->cut_short; strides++) {
        sgc_phase_stride(walk, hz);
        added = sgc_locus_add(locus, (sgc_locus_point){walk->hz, walk->gain, walk->phase_deg}, error);
        locus->cut_short = strides >= MOST_POINTS || has_enough(locus, &peak, walk->gain);
    }
    return added;
}

/* The frequency of the vertex of the parabola through three values, if the middle one is the extreme; else 0. */
static double vertex(const sgc_locus_point *at, const double *values, double noise)
{
    double rise = values[1] - values[0], fall = values[2] - values[1];
    if (rise * fall >= 0 || fabs(rise) + fabs(fall) < noise)
        return 0;
    double left = rise / (at[1].hz - at[0].hz), right = fall / (at[2].hz - at[1].hz);
    return (at[0].hz + at[1].hz) / 2 + (at[2].hz - at[0].hz) / 2 * left / (left - right);
}

static int by_frequency(const void *a, const void *b)
{
    double left = ((const sgc_locus_point *)a)->hz, right = ((const sgc_locus_point *)b)->hz;
    return (left > right) - (left < right);
}

bool sgc_locus_add_extremes(sgc_locus *locus, sgc_error *error)
{
    size_t count = locus->count;
    for (size_t i = 0; i + 2 < count; i++) {
        sgc_locus_point at[3] = {locus->points[i], locus->points[i + 1], locus->points[i + 2]};
        sgc_locus around = {.points = at, .count = 3};
        for (int of_phase = 0; of_phase <= 1; of_phase++) {
            double values[3];
            for (size_t k = 0; k < 3; k++)
                values[k] = of_phase ? at[k].phase_deg * M_PI / 180 : log(cabs(at[k].gain));
            double hz = vertex(at, values, locus->precision);
            double complex gain = hz > 0 ? locus->response(locus->context, hz) : 0;
            if (!sgc_locus_add(locus, (sgc_locus_point){hz, gain, sgc_locus_phase(&around, hz, gain)}, error))
                return false;
        }
    }
    if (locus->count > count)
        qsort(locus->points, locus->count, sizeof *locus->points, by_frequency);
    return true;
}

double sgc_locus_phase(const sgc_locus *locus, double hz, double complex gain)
{
    if (!has_phase(gain) || !locus->count || (locus->cut_short && hz > locus->points[locus->count - 1].hz))
        return NAN;
    size_t low = 0, high = locus->count - 1;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        *(locus->points[middle].hz <= hz ? &low : &high) = middle;
    }
    const sgc_locus_point *a = &locus->points[low], *b = &locus->points[high];
    double part = fmin(fmax((hz - a->hz) / (b->hz - a->hz), 0), 1);
    return sgc_phase_near(gain, a->phase_deg + part * (b->phase_deg - a->phase_deg));
}
