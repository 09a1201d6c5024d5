/* What both sources of a spectrum share: from samples to figures and notes. */
#ifndef SGC_SPECTRUM_FIGURES_H
#define SGC_SPECTRUM_FIGURES_H

#include "7_analyses/spectrum/spectrum.h"

/* Whether the samples are flat at their highest or lowest value. */
bool sgc_looks_clipped(const double *samples, size_t count);

/* From `purity`, `rate_hz`, `full_scale`, `clipped` and `predicted`. */
void sgc_spectrum_find_figures(sgc_spectrum *spectrum);

#endif
