/* What is proven of a firmware part, for the opening comment of its source. */
#ifndef SGC_EXPORT_FIGURES_H
#define SGC_EXPORT_FIGURES_H

#include "7_analyses/firmware/part.h"

/* Whole lines of a block comment, which the caller frees. What cannot be established is called undecided. */
char *sgc_firmware_figures(const sgc_firmware *firmware, const sgc_scenario *scenario, sgc_error *error);

#endif
