/* How a period's continuous states move while the held slots stay as they are. */
#ifndef SGC_NETWORK_FLOW_H
#define SGC_NETWORK_FLOW_H

#include "3_math/network/period.h"

/* dz/dt = m z, where z has the states, and then the slots that drive them and do not change. */
typedef struct {
    size_t size;
    uint32_t *slots; /* of z */
    double *m;       /* by rows */
} sgc_slope_matrix;

/* The caller clears it, whatever the result. A stimulus is among the slots only if it is asked for. */
bool sgc_slope_matrix_of(sgc_slope_matrix *matrix, const sgc_period *period, bool with_stimulus, sgc_error *error);
void sgc_slope_matrix_clear(sgc_slope_matrix *matrix);

/* Clocks repeat few intervals, and events of the same interval share their rows. */
typedef struct {
    sgc_slope_matrix slopes;
    double *exponential;
    uint32_t first_spare;    /* a slot for each state's next value */
    sgc_period_event *known; /* by rising interval */
    size_t known_count;
} sgc_flows;

/* The caller clears them, whatever the result. */
bool sgc_flows_open(sgc_flows *flows, sgc_period *period, sgc_error *error);
void sgc_flows_clear(sgc_flows *flows);

/* Gives an event the rows of its interval. They leave the stimulus out. */
bool sgc_flows_find_rows(sgc_flows *flows, sgc_period *period, sgc_period_event *event, sgc_error *error);

#endif
