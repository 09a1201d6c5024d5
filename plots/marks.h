/* Expectations in a figure: their limits, the point that decides each, and a key below the panels. */
#ifndef SGC_PLOTS_MARKS_H
#define SGC_PLOTS_MARKS_H

#include "axes.h"

#include "7_analyses/expectations/gauge.h"

enum { SGC_MOST_MARKS = 12 };

typedef struct {
    const char *text; /* not copied */
    sgc_expectation wanted;
    sgc_reading reading;
    size_t subject; /* for the figure's own use */
} sgc_mark;

/* All zero is empty. A mark's number is its place here. */
typedef struct {
    sgc_mark each[SGC_MOST_MARKS];
    size_t count, left_out, failed_left_out;
} sgc_marks;

/* Where there is no room, one that failed takes the place of one that was met. */
void sgc_marks_add(sgc_marks *marks, const sgc_mark *mark);

/* Draws one mark into the last panel. */
typedef struct {
    sgc_figure *figure;
    const sgc_mark *mark;
    size_t number;
    sgc_axis_range x, y; /* of the curves */
} sgc_pen;

/* The last panel has its curves, and no mark yet. */
sgc_pen sgc_pen_for(sgc_figure *figure);
void sgc_pen_take(sgc_pen *pen, const sgc_marks *marks, size_t index);

/* Each leaves out a limit that is infinite, or so far from the curves that it would flatten them. */
void sgc_pen_limit(const sgc_pen *pen, double from, double to, double level);
void sgc_pen_reach(const sgc_pen *pen, sgc_xy point, sgc_xy limit); /* from a point to where it may go */

/* A line, and shade beyond it, in colour if the expectation fails by that limit. `upper`: it stands for the upper one.
 */
void sgc_pen_forbid(const sgc_pen *pen, double from, double to, double level, bool above, bool upper);

/* The point that decides, with its number and its margin. */
void sgc_pen_point(const sgc_pen *pen, sgc_xy point);

/* Ends a figure: adds the key, and moves each text to the side of its point where it covers least. */
void sgc_marks_finish(sgc_figure *figure, const sgc_marks *marks);

#endif
