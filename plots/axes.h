/* What the axes of a figure span. No range is empty, whatever the data. */
#ifndef SGC_PLOTS_AXES_H
#define SGC_PLOTS_AXES_H

#include "figure.h"

typedef struct {
    double low, high;
} sgc_axis_range;

/* Of the panels from `first` to the next that is parted. */
sgc_axis_range sgc_x_range(const sgc_figure *figure, size_t first);
sgc_axis_range sgc_y_range(const sgc_panel *panel);

/* Widened about its middle. */
sgc_axis_range sgc_range_of_at_least(sgc_axis_range range, double span);

/* A round distance between ticks, of which the range holds at most `most`. */
double sgc_tick_interval(sgc_axis_range range, bool degrees, int most);

#endif
