/* Figures in the complex plane. Each function starts its figure, and the caller frees it. */
#ifndef SGC_PLOTS_PLANE_FIGURE_H
#define SGC_PLOTS_PLANE_FIGURE_H

#include "figure.h"

#include "7_analyses/planes/nyquist.h"
#include "7_analyses/planes/poles.h"

/* A label counts only where there are several subjects. */

typedef struct {
    const char *label;
    const sgc_bode *bode; /* of a loop */
    double allowed_peak;  /* from sgc_allowed_sensitivity */
} sgc_nyquist_subject;

void sgc_nyquist_figure(sgc_figure *figure, const char *title, const sgc_nyquist_subject *subjects, size_t count);

typedef struct {
    const char *label;
    const sgc_poles *poles;
} sgc_poles_subject;

/* All lie in the z plane, or all in the s plane. */
void sgc_poles_figure(sgc_figure *figure, const char *title, const sgc_poles_subject *subjects, size_t count);

/* What both draw with. */

static inline sgc_xy sgc_xy_of(double complex z)
{
    return (sgc_xy){creal(z), cimag(z)};
}

static inline void sgc_figure_complex(sgc_figure *figure, double complex z)
{
    sgc_figure_point(figure, creal(z), cimag(z));
}

/* Adds to the last series. The angles are in radians. */
static inline void sgc_figure_arc(sgc_figure *figure, double complex centre, double radius, double from, double to)
{
    enum { PIECES = 180 };
    for (int i = 0; i <= PIECES; i++)
        sgc_figure_complex(figure, centre + radius * cexp(I * (from + (to - from) * i / PIECES)));
    sgc_figure_gap(figure);
}

#endif
