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
    SGC_LEVELS,    /* a thin line across the panel at each y */
    SGC_UPRIGHTS,  /* the same at each x */
    SGC_AREA,      /* a pale polygon, whose corners are held inside the panel. It covers the series before it */
    SGC_SOLID_AREA /* the same in full colour, as for a bar */
} sgc_stroke;

static inline bool sgc_is_area(sgc_stroke stroke)
{
    return stroke == SGC_AREA || stroke == SGC_SOLID_AREA;
}

/* As a corner of an area, this or its negative is the panel's edge, wherever the other points put that. */
#define SGC_EDGE 1e299

/* Okabe and Ito's colours. Any larger number counts on from the first. */
enum { SGC_BLUE, SGC_VERMILION, SGC_GREEN, SGC_PURPLE, SGC_ORANGE, SGC_SKY, SGC_BLACK, SGC_COLOURS };

/* A character is about SGC_GLYPH_WIDTH pixels wide, and a line of text SGC_LINE_HEIGHT high. */
enum { SGC_PAGE_WIDTH = 900, SGC_GLYPH_WIDTH = 7, SGC_LINE_HEIGHT = 18 };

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
    sgc_xy *points; /* NAN at a gap */
    size_t count;
} sgc_series;

/* Where a text stands, seen from its point. */
typedef enum {
    SGC_ON,
    SGC_ABOVE,
    SGC_BELOW,
    SGC_LEFT,
    SGC_RIGHT,
    SGC_ABOVE_LEFT,
    SGC_ABOVE_RIGHT,
    SGC_BELOW_LEFT,
    SGC_BELOW_RIGHT
} sgc_side;

typedef struct {
    char text[256];
    sgc_xy at;
    sgc_side side;
    size_t colour;
    bool names_level; /* it stands on the y axis */
} sgc_caption;

typedef struct {
    double least_span; /* so that a flat curve looks flat */
    double depth;      /* the axis reaches no further below the highest value; 0 for no limit */
    bool degrees;      /* ticks fall on multiples of 15, 45 or 90 */
    bool roomy;        /* it leaves room for a line of text above and below the points */
    bool square;       /* x or y is widened until a circle is round. The panel must be alone in its part */
    bool hidden;       /* no frame, ticks or labels. If all are so and have no legend, they fill the page's width */
    int height;        /* in pixels, of a page that is SGC_PAGE_WIDTH wide; 0 for the usual */
} sgc_y_axis;

typedef struct {
    char label[256];
    sgc_y_axis axis;
    bool parted; /* from the panels above: it starts another range of x */
    sgc_series *series;
    size_t count;
    sgc_caption *captions;
    size_t caption_count;
    sgc_xy low, high; /* of its window; equal along an axis that follows the points */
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

/* The axis reads "QUANTITY (UNIT)", or with a NULL unit "QUANTITY". */
void sgc_figure_panel(sgc_figure *figure, const char *quantity, const char *unit, sgc_y_axis axis);

/* The last panel and those that follow get a range of x of their own. */
void sgc_figure_part(sgc_figure *figure);

/* A series that gets no point is not drawn. */
void sgc_figure_series(sgc_figure *figure, sgc_style style, const char *format, ...) SGC_PRINTF(3, 4);

/* A point that the axes cannot show, such as NAN, is left out. */
void sgc_figure_point(sgc_figure *figure, double x, double y);

/* The next point of the series starts another line or polygon. */
void sgc_figure_gap(sgc_figure *figure);

/* One line of text. It does not widen the axes, and is left out if its point lies outside them. */
void sgc_figure_text(sgc_figure *figure, sgc_xy at, sgc_side side, size_t colour, const char *format, ...)
    SGC_PRINTF(5, 6);

/* The y axis then shows such names, and no numbers. */
void sgc_figure_name_level(sgc_figure *figure, double y, const char *name);

/* Fixes the ranges of the last panel. An axis whose ends are equal still follows the points. */
void sgc_figure_window(sgc_figure *figure, sgc_xy low, sgc_xy high);

#endif
