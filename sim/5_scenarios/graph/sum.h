/* The text that drives an input: wires and sources, each with a gain. "2*a.y - b.y + noise(0.1)" */
#ifndef SGC_GRAPH_SUM_H
#define SGC_GRAPH_SUM_H

#include "5_scenarios/graph/scenario.h"

enum { SGC_MOST_SUMMANDS = 32 };

typedef struct {
    double gain;
    bool scaled;        /* the gain was written out */
    const char *source; /* or NULL for a wire from */
    sgc_point point;
} sgc_summand;

typedef struct {
    char *text; /* that the sources point into. The caller frees it, whatever the result */
    sgc_summand each[SGC_MOST_SUMMANDS];
    size_t count;
} sgc_sum;

/* A text that the waveforms' own syntax covers stays one source. */
bool sgc_sum_parse(const sgc_scenario *scenario, const char *text, sgc_sum *sum, sgc_error *error);

#endif
