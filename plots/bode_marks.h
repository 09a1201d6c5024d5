/* The masks of a path and the expected margins of a loop, on its Bode plot. */
#ifndef SGC_PLOTS_BODE_MARKS_H
#define SGC_PLOTS_BODE_MARKS_H

#include "marks.h"

#include <sigchain/response.h>

/* Judges those expectations of the response's scenario that are about it. The marks last as long as the response. */
void sgc_find_bode_marks(sgc_marks *marks, const sgc_bode *bode);

/* Into the last panel, which shows the gain or the phase. */
void sgc_draw_bode_marks(sgc_figure *figure, const sgc_marks *marks, const sgc_bode *bode, bool phase);

#endif
