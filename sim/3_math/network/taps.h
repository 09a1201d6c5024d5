/* A long FIR filter in a network. */
#ifndef SGC_NETWORK_TAPS_H
#define SGC_NETWORK_TAPS_H

#include "3_math/network/network.h"

/* The newest input's first. The sum is taken at every `decimate`th tick, first after `wait`. */
typedef struct {
    const double *each;
    size_t count, decimate, wait;
} sgc_taps;

/* The weighted sum of `x` as this clock samples it. A period of the output costs one product for each tap, whatever
 * the decimation. SGC_NO_CELL if memory runs out.
 */
sgc_cell sgc_network_taps(sgc_network *network, sgc_clock clock, sgc_cell x, sgc_taps taps, sgc_error *error);

/* Their response, at a frequency in turns a tick. */
double complex sgc_taps_at(const double *taps, size_t count, double turns);

#endif
