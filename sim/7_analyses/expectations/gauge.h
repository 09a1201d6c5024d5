/* Measures one expectation, from a summary of its window. */
#ifndef SGC_EXPECTATIONS_GAUGE_H
#define SGC_EXPECTATIONS_GAUGE_H

#include "5_scenarios/graph/expectation.h"
#include "7_analyses/expectations/windows.h"

/* Where a reading comes from, so that a figure shows what was judged. x is in s or Hz, and y in the point's unit. */
typedef struct {
    double from, to;       /* the window or the band */
    double x, y;           /* the point that decides. A band has no y */
    double initial, final; /* the levels of a step */
    double base;           /* the level that a swing is counted from, or the time for rise and settling */
} sgc_reading_site;

/* What an expectation came to. */
typedef struct {
    bool met;
    double value;   /* in the expectation's unit; NaN if it does not exist */
    char text[256]; /* the value, its unit and when; or why there is none */
    uint64_t rows;
    sgc_reading_site site;
} sgc_reading;

typedef struct {
    sgc_expectation expectation;
    uint64_t first, end; /* the window's rows, without `end` */
    double from_s;       /* where it opens, which may be before its first row */
    sgc_sample initial;  /* the last row before it, or row 0 */
    sgc_summary window;
    sgc_step_tracker step; /* from a second run, since the levels of a step are known only once it has ended */
} sgc_gauge;

/* The window must have held a row. */
sgc_reading sgc_gauge_read(const sgc_gauge *gauge);

/* What stands between a number and this unit. */
const char *sgc_before_unit(const char *unit);

#endif
