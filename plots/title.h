/* What a figure calls its subject. A figure travels, so it never shows a folder. Each result points into its argument.
 */
#ifndef SGC_PLOTS_TITLE_H
#define SGC_PLOTS_TITLE_H

#include <sigchain/scenario.h>

/* The scenario's `title`, or else the name of its file or model. */
const char *sgc_title_of(const sgc_scenario *scenario);

/* The same for a recording or any other operand. */
const char *sgc_title_of_path(const char *path);

#endif
