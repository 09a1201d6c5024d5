/* Figures drawn by gnuplot, through a pipe. It is given no name of a user's file, and reads no start-up file. */
#ifndef SGC_PLOTS_GNUPLOT_H
#define SGC_PLOTS_GNUPLOT_H

#include "script.h"

/* The drawing, followed by a NUL. The caller frees it. `size` may be NULL. */
char *sgc_figure_draw(const sgc_figure *figure, sgc_medium medium, size_t *size, sgc_error *error);

/* As SVG, PNG or PDF by the file's ending, or with a NULL path as text on standard output. */
bool sgc_figure_save(const sgc_figure *figure, const char *path, sgc_error *error);

#endif
