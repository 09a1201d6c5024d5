/* What each value of a held input, and each rounding, adds to one cell at one last moment. */
#ifndef SGC_NETWORK_INFLUENCE_H
#define SGC_NETWORK_INFLUENCE_H

#include "3_math/network/bound.h"

/* A value that is added at `from` and held from tick to tick. Its first tick is at power-on. */
typedef struct {
    sgc_cell from;
    sgc_ratio period_s;
    sgc_ratio start_s; /* from power-on to the network's time 0 */
    double low, high;  /* finite, with 0 between them */
    bool whole;
} sgc_held_input;

typedef struct {
    double weight;    /* of the input's value */
    size_t event;     /* of the period, which reads it */
    size_t roundings; /* how many run from there to the last moment */
} sgc_input_tick;

/* Both lists run backward in time from the last moment. */
typedef struct {
    sgc_network *network; /* with the input */
    sgc_period period;    /* whose only stimulus is the input. The events that read it are its ticks */
    sgc_input_tick *ticks;
    double *roundings; /* the weight of each that runs */
    size_t tick_count, rounding_count;
} sgc_influence;

/* The period of the fastest clock that samples `from` on the way to `to`. */
sgc_outcome sgc_sampling_period(const sgc_network *network, sgc_cell from, sgc_cell to, sgc_ratio *period_s,
                                sgc_error *error);

/* The last moment is the bound's phase, and `bound` is that of `to`. The lists reach back until nothing is left to add,
 * or so many steps are spent. The caller clears it, whatever the result.
 */
sgc_outcome sgc_influence_open(sgc_influence *influence, const sgc_network *network, const sgc_held_input *input,
                               sgc_cell to, const sgc_signal_bound *bound, double steps, sgc_error *error);
void sgc_influence_clear(sgc_influence *influence);

#endif
