/* What the bars of a budget and the boxes of a diagram share. */
#ifndef SGC_PLOTS_SHAPES_H
#define SGC_PLOTS_SHAPES_H

#include "figure.h"

/* A closed outline or a polygon of its own, in the last series. */
void sgc_figure_rectangle(sgc_figure *figure, sgc_xy corner, sgc_xy opposite);

typedef struct {
    char text[160];
} sgc_short_name;

/* Without a file's folder, and in at most that many characters, up to 39. A longer name loses its middle, since
 * "io.filter.1" and FILE:LINE differ at the end.
 */
sgc_short_name sgc_shorten_name(const char *name, size_t most_glyphs);

#endif
