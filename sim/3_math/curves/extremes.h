/* The least and the greatest value of a smooth function, from points so close that each peak and trough shows in them.
 */
#ifndef SGC_CURVES_EXTREMES_H
#define SGC_CURVES_EXTREMES_H

#include <stdbool.h>

typedef struct {
    double x, y;
} sgc_curve_point;

typedef struct {
    double (*function)(void *context, double x);
    void *context;
    sgc_curve_point lowest, highest;
    bool broken;       /* a value was not a number */
    bool only_highest; /* the caller may set it after the start */
    sgc_curve_point before, last;
} sgc_extremes;

/* The points come in rising order. The function is searched between the neighbours of each that stands out. */
sgc_extremes sgc_extremes_start(double (*function)(void *context, double x), void *context, double x);
void sgc_extremes_add(sgc_extremes *extremes, double x);
void sgc_extremes_add_known(sgc_extremes *extremes, sgc_curve_point point);
void sgc_extremes_finish(sgc_extremes *extremes);

#endif
