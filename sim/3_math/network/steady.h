/* The steady state of a period under exp(s t), in which every signal repeats with the factor exp(s period).
 *
 * It exists for an unstable system too, as its transfer function does. The response is the output's part at the
 * frequency of the stimulus: the mean of output/stimulus over its ticks, or over all time if it is continuous.
 */
#ifndef SGC_NETWORK_STEADY_H
#define SGC_NETWORK_STEADY_H

#include "3_math/network/modes.h"

typedef struct {
    const sgc_period *period;
    sgc_pencil carries, states;
    double complex *values;     /* of each slot */
    double complex *harmonics;  /* of each slot that continuous signals are formed of */
    double complex *particular; /* of each state: what the stimulus alone would keep it at */
    uint32_t *held;             /* the held slots among those */
    size_t held_count;
    bool drives_states; /* the stimulus does */
} sgc_steady;

/* The period must outlive it. The caller clears it, whatever the result. */
bool sgc_steady_open(sgc_steady *steady, const sgc_period *period, sgc_error *error);
void sgc_steady_clear(sgc_steady *steady);

/* For a period whose source is a stimulus. Infinite at a pole. */
double complex sgc_steady_response(sgc_steady *steady, double hz);

/* Where a signal rests. Clocks that do not tick together may leave it a ripple. */
typedef struct {
    double mean, low, high; /* NAN if something integrates for ever, or could rest anywhere */
} sgc_resting_value;

/* Under the network's constants, or with `from` other than SGC_NO_CELL under a 1 that is added there and nothing else.
 */
sgc_outcome sgc_network_rest(const sgc_network *network, sgc_cell from, sgc_cell cell, sgc_resting_value *rest,
                             sgc_error *error);

#endif
