/* An expectation about a run, on the panel of its signal. */
#ifndef SGC_PLOTS_TRACE_MARKS_H
#define SGC_PLOTS_TRACE_MARKS_H

#include "marks.h"

void sgc_draw_run_mark(const sgc_pen *pen);

#endif
