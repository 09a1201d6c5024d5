/* One figure, before and after. */
#ifndef SGC_BASELINE_CHANGE_H
#define SGC_BASELINE_CHANGE_H

#include "7_analyses/baseline/survey.h"

/* In the order in which a reviewer wants them. */
typedef enum {
    SGC_WORSE,
    SGC_BETTER,
    SGC_CHANGED,      /* neither direction is the better one */
    SGC_NOT_COMPARED, /* a side lacks the figure, or has it in another unit */
    SGC_UNCHANGED,
    SGC_TRENDS
} sgc_trend;

enum { SGC_BEFORE, SGC_AFTER, SGC_VERSIONS };

typedef struct {
    const char *key; /* for programs: "cutoff_hz", or "expectation" */
    char name[256];
    sgc_trend trend;
    bool reversed;                 /* an answer or a verdict turned into its opposite */
    double values[SGC_VERSIONS];   /* NaN where there is none */
    char texts[SGC_VERSIONS][384]; /* with the unit, or why there is no value */
    char amount[128];              /* "+3 dB", "-50 %"; or "" */
} sgc_figure_change;

/* "worse", "better", "changed", "not compared" or "unchanged". */
const char *sgc_trend_name(sgc_trend trend);

/* The figure must apply to one side at least. */
sgc_figure_change sgc_change_of_merit(sgc_merit_name name, const sgc_merit *before, const sgc_merit *after);

/* An expectation of one version. */
typedef struct {
    const char *text; /* NULL if this version does not state it */
    sgc_expectation parsed;
    const sgc_reading *reading; /* NULL if it could not be run */
} sgc_stated;

sgc_figure_change sgc_change_of_expectation(const sgc_stated *before, const sgc_stated *after);

#endif
