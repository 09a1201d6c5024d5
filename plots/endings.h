/* Which paths a figure can be saved under, so that no work is wasted on another. */
#ifndef SGC_PLOTS_ENDINGS_H
#define SGC_PLOTS_ENDINGS_H

#include <sigchain/base.h>

/* Whether the file's ending is .svg, .png or .pdf, in any case. */
bool sgc_is_figure_path(const char *path);

/* Refuses a path that sgc_bode_save and sgc_step_save would refuse for its ending. */
bool sgc_check_response_path(const char *path, sgc_error *error);

/* Fails unless gnuplot runs. */
bool sgc_check_gnuplot(sgc_error *error);

#endif
