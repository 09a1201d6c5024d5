/* A capture timer, which knows of a pulse train only what its last whole period has shown. */
#ifndef SGC_DEVICES_PERIOD_TIMER_H
#define SGC_DEVICES_PERIOD_TIMER_H

#include <stdbool.h>

/* All zero at power-on, which is also an edge. */
typedef struct {
    double phase;       /* in periods since the last edge */
    double age_s, area; /* the time since then, and the integral of x over it */
    double mean;        /* of x over the last period, if there is one */
    bool has_period;
} sgc_period_timer;

/* Moves on by dt seconds of pulses at `hz`. `x` is what they carry: their frequency, or their duty. A period longer
 * than `timeout_s` is none.
 */
void sgc_period_timer_advance(sgc_period_timer *timer, double hz, double x, double dt, double timeout_s);

#endif
