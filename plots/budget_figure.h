/* The figures of a proof. Each function starts its figure, and the caller frees it. */
#ifndef SGC_PLOTS_BUDGET_FIGURE_H
#define SGC_PLOTS_BUDGET_FIGURE_H

#include "figure.h"

#include "7_analyses/budget/budget.h"

/* `subject` opens the title, and may be "". A budget without a bound gives a figure that says so. */
void sgc_budget_figure(sgc_figure *figure, const char *subject, const sgc_budget *budget);

void sgc_diagram_figure(sgc_figure *figure, const char *subject, const sgc_stages *stages);

#endif
