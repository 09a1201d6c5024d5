/* What the overlays of Bode and step responses share. */
#ifndef SGC_PLOTS_OVERLAY_LEGEND_H
#define SGC_PLOTS_OVERLAY_LEGEND_H

#include "response_set.h"

/* What follows a label in the legend: " (unstable)", " (saturates)" or "". */
const char *sgc_overlay_remark(const sgc_labelled_response *member);

/* The title repeats in full each label that the legend has to cut. */
void sgc_overlay_start(sgc_figure *figure, const sgc_response_set *set, const char *x_label, bool log_x);

/* Whether the inputs of all have one unit, and the outputs too; and whether they also have the same names. */
bool sgc_overlay_shares_units(const sgc_response_set *set);
bool sgc_overlay_shares_path(const sgc_response_set *set);

#endif
