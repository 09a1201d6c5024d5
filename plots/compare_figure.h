/* Both sides of a comparison and their difference: the whole run, and close views of its first and worst difference. */
#ifndef SGC_PLOTS_COMPARE_FIGURE_H
#define SGC_PLOTS_COMPARE_FIGURE_H

#include "compare_record.h"

/* The record has watched the comparison that gave this result, and must outlive the figure. The caller frees that. */
void sgc_compare_figure(sgc_figure *figure, const sgc_compare_record *record, const sgc_compare_options *options,
                        const sgc_comparison_info *result);

#endif
