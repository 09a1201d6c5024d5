/* Two versions in one figure. Each function starts its figure, and the caller frees it. One side may be NULL. */
#ifndef SGC_REPORT_BASELINE_FIGURES_H
#define SGC_REPORT_BASELINE_FIGURES_H

#include "figure.h"

#include "7_analyses/baseline/changes.h"

/* It marks the difference, unless that is NULL. */
void sgc_versions_bode_figure(sgc_figure *figure, const sgc_bode *before, const sgc_bode *after,
                              const sgc_gain_difference *difference);

/* Steps of different sizes are each divided by their size. */
void sgc_versions_step_figure(sgc_figure *figure, const sgc_step *before, const sgc_step *after);

#endif
