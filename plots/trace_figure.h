/* A trace as a figure, for the report. */
#ifndef SGC_PLOTS_TRACE_FIGURE_H
#define SGC_PLOTS_TRACE_FIGURE_H

#include "figure.h"

#include "7_analyses/expectations/gauge.h"

#include <sigchain/plot.h>

enum { SGC_MOST_PLOTTED_COLUMNS = 48 };

/* Has the figure show the expectations about the run that it holds, given a reading for each line. Those whose signal
 * is no column are only counted, and a reading of no rows is passed over. The scenario must outlive the plot.
 */
void sgc_trace_plot_mark(sgc_trace_plot *plot, const sgc_scenario *scenario, const sgc_reading *readings);

/* The caller frees the figure. */
void sgc_trace_figure(sgc_figure *figure, const sgc_trace_plot *plot);

#endif
