/* The noise that a network's roundings and converters leave in a signal, if each is white and independent. */
#ifndef SGC_NETWORK_NOISE_H
#define SGC_NETWORK_NOISE_H

#include "3_math/network/period.h"
#include "3_math/spectra/periodogram.h"

/* Each tick adds white noise to this cell, which is a sum with one assignment. Only sgc_network_noise counts it. */
void sgc_network_add_noise(sgc_network *network, sgc_cell cell, double rms);

typedef struct {
    double power;            /* the variance */
    sgc_periodogram density; /* whose mean over all frequencies is that. The caller makes it, all zero */
} sgc_noise;

/* Of a cell as a clock samples it, averaged over the common period. */
sgc_outcome sgc_network_noise(const sgc_network *network, sgc_cell cell, sgc_clock clock, sgc_noise *noise,
                              sgc_error *error);

#endif
