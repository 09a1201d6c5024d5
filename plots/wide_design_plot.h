/* The figure of a designed sos, fir or cic. */
#ifndef SGC_PLOTS_WIDE_DESIGN_PLOT_H
#define SGC_PLOTS_WIDE_DESIGN_PLOT_H

#include "7_analyses/design/wide.h"

bool sgc_wide_design_save_figure(const sgc_wide_design *design, const char *path, sgc_error *error);

#endif
