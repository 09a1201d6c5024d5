/* A figure as data: panels above one another that share the x axis. gnuplot.h draws it.
 *
 * Each call adds to the last panel or series, and copies its text. A lack of memory is remembered and reported when
 * the figure is drawn, so that the calls need no checks.
 */
#ifndef SGC_PLOTS_FIGURE_H
#define SGC_PLOTS_FIGURE_H

#include "1_base/error.h"

typedef enum {
    SGC_LINE,
    SGC_BROAD_LINE, /* pale, to lie under a line that may coincide with it */
    SGC_STEPS,      /* each value holds until the next */
    SGC_MARKERS,
    SGC_OPEN_MARKERS,
    SGC_CROSSES,
    SGC_LEVELS,  /* a thin line across the panel at each y */
    SGC_UPRIGHTS /* the same at each x */
} sgc_stroke;

/* Okabe and Ito's colours. Any larger number counts on from the first. */
enum { SGC_BLUE, SGC_VERMILION, SGC_GREEN, SGC_PURPLE, SGC_ORANGE, SGC_SKY, SGC_BLACK, SGC_COLOURS };

typedef struct {
    sgc_stroke stroke;
    size_t colour;
    size_t pattern; /* the dash of a line, where 0 is solid, or the shape of a marker */
} sgc_style;

typedef struct {
    double x, y;
} sgc_xy;

typedef struct {
    char label[256]; /* "" leaves it out of the legend */
    sgc_style style;
    sgc_xy *points;
    size_t count;
} sgc_series;

typedef struct {
    double least_span; /* so that a flat curve looks flat */
    double depth;      /* the axis reaches no further below the highest value; 0 for no limit */
    bool degrees;      /* ticks fall on multiples of 15, 45 or 90 */
} sgc_y_axis;

typedef struct {
    char label[256];
    sgc_y_axis axis;
    bool parted; /* from the panels above: it starts another range of x */
    sgc_series *series;
    size_t count;
} sgc_panel;

typedef struct {
    char title[512];
    const char *x_label; /* not copied */
    bool log_x;
    sgc_panel *panels;
    size_t count;
    bool incomplete;
} sgc_figure;

void sgc_figure_start(sgc_figure *figure, const char *title, const char *x_label, bool log_x);
void sgc_figure_free(sgc_figure *figure);

/* The axis reads "QUANTITY (UNIT)". */
void sgc_figure_panel(sgc_figure *figure, const char *quantity, const char *unit, sgc_y_axis axis);

/* The last panel and those that follow get a range of x of their own. */
void sgc_figure_part(sgc_figure *figure);

/* A series that gets no point is not drawn. */
void sgc_figure_series(sgc_figure *figure, sgc_style style, const char *format, ...) SGC_PRINTF(3, 4);

/* A point that the axes cannot show, such as NAN, is left out. */
void sgc_figure_point(sgc_figure *figure, double x, double y);

#endif
