/* Measures one expectation, from a summary of its window. */
#ifndef SGC_EXPECTATIONS_GAUGE_H
#define SGC_EXPECTATIONS_GAUGE_H

#include "5_scenarios/graph/expectation.h"
#include "7_analyses/expectations/windows.h"

/* What an expectation came to. */
typedef struct {
    bool met;
    double value;   /* in the expectation's unit; NaN if it does not exist */
    char text[256]; /* the value, its unit and when; or why there is none */
    uint64_t rows;
} sgc_reading;

/* The caller zeroes what the second look fills in. */
typedef struct {
    sgc_expectation expectation;
    uint64_t first, end; /* the window's rows, without `end` */
    double from_s;       /* where it opens, which may be before its first row */
    sgc_sample initial;  /* the last row before it, or row 0 */
    sgc_summary window;

    /* From the second look. */
    sgc_sample previous;
    double crossed_s[2], settled_s;
    size_t crossings;
} sgc_gauge;

/* The window's rows again, in order, for a step: its levels are known only once it has ended. */
void sgc_gauge_review(sgc_gauge *gauge, uint64_t row, sgc_sample sample);

/* The window must have held a row. */
sgc_reading sgc_gauge_read(const sgc_gauge *gauge);

#endif
