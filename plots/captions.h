/* Keeping the texts in a figure clear of each other and of its curves. */
#ifndef SGC_PLOTS_CAPTIONS_H
#define SGC_PLOTS_CAPTIONS_H

#include "figure.h"

/* Gives each text of the first part the side of its point where it covers least. The figure is otherwise complete. */
void sgc_place_captions(sgc_figure *figure);

#endif
