/* A sweep from the inside. While it runs, each thread writes only what belongs to its own row. */
#ifndef SGC_SWEEP_SWEEP_H
#define SGC_SWEEP_SWEEP_H

#include "7_analyses/sweep/metrics.h"
#include "7_analyses/sweep/spread.h"

struct sgc_sweep {
    sgc_sweep_info info;
    sgc_scenario *scenario; /* with its settings still pending, as a point may resolve a conflict among them */
    sgc_knobs knobs;
    sgc_spread *spreads; /* for each knob */
    size_t spread_count;
    uint64_t *strides; /* for each knob: the points from one of its levels to the next */
    uint64_t grid;     /* the points of one sample */
    sgc_metrics metrics;

    /* What `info` shows. */
    sgc_sweep_axis *axes;
    sgc_sweep_metric *columns;
    sgc_sweep_row *rows;
    double *values;
    bool *missed;
    char **remarks; /* for each row its message and its notes, or NULL */
};

/* The scenario of a point, or NULL if its settings are refused. */
sgc_scenario *sgc_sweep_scenario(const sgc_sweep *sweep, uint64_t point, sgc_error *error);

/* Gives the rows their margins, and finds the counts, the extremes and the worst case. */
void sgc_sweep_rank(sgc_sweep *sweep);

#endif
