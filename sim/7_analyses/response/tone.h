/* One point of a frequency response, measured with a sine. */
#ifndef SGC_RESPONSE_TONE_H
#define SGC_RESPONSE_TONE_H

#include "7_analyses/response/block_setup.h"

typedef struct {
    double complex gain;
    double amplitude;
    bool at_floor, saturated;
} sgc_measured_tone;

/* At 0 Hz it is the slope between a constant above the resting value and one below. */
bool sgc_tone_measure(sgc_block_setup *setup, double hz, sgc_measured_tone *tone, sgc_error *error);

#endif
