/* The reference's response at all low frequencies from one run, where each sine would wait out a slow transient. */
#ifndef SGC_RESPONSE_INJECTED_PULSE_H
#define SGC_RESPONSE_INJECTED_PULSE_H

#include "7_analyses/response/injection.h"

typedef struct {
    double *stimulus, *change; /* sums over intervals. The owner frees `stimulus`, which holds both */
    size_t count;
    double interval_s;
    double top_hz; /* up to which the pulse is strong enough */
} sgc_pulse;

/* For a clocked scenario that settles. The result is that of a sine only if the pulse spans many cycles of each clock.
 */
bool sgc_inject_pulse(const sgc_injection *bench, double width_s, sgc_pulse *pulse, sgc_error *error);

double complex sgc_pulse_gain(const sgc_pulse *pulse, double hz);

#endif
