/* One point of a frequency response, by injection. */
#ifndef SGC_RESPONSE_INJECTED_TONE_H
#define SGC_RESPONSE_INJECTED_TONE_H

#include "7_analyses/response/injection.h"

typedef struct {
    sgc_variant variant;
    double amplitude, hz;
    bool linear; /* so that a part of a cycle tells as much as the whole */
} sgc_injected_sine;

typedef struct {
    double complex gain; /* at the frequency to which the sampler folds the sine */
    double drift;        /* by how much it differs between two spans of time */
    int spans;           /* that sgc_inject_next_tone took */
} sgc_injected_tone;

/* Negative where the alias turns the other way. */
double sgc_alias_hz(const sgc_injection *bench, double hz);

/* Of the rows in which a sine is measured. In a clocked scenario it is the same at every frequency. */
sgc_ratio sgc_tone_row_rate(const sgc_injection *bench, double hz);

/* Starts afresh, and waits out the whole transient. */
bool sgc_inject_tone(const sgc_injection *bench, sgc_injected_sine sine, sgc_injected_tone *tone, sgc_error *error);

/* Whether a transient takes so many ticks that the budget allows only some points. */
bool sgc_is_dear(const sgc_injection *bench);

/* Whether a sine can follow another in the same runs. */
bool sgc_tone_goes_on(const sgc_injection *bench, double hz);

/* Where a linear model has told `settling_s`. The runs go on from the sine before if they can; all zero, they start. */
bool sgc_inject_timed_tone(const sgc_injection *bench, sgc_lockstep *runs, sgc_injected_sine sine,
                           sgc_injected_tone *tone, sgc_error *error);

/* The ticks and rows that this takes in all its runs. */
double sgc_tone_instants(const sgc_injection *bench, sgc_injected_sine sine, bool afresh);

/* What an error of a gain is measured against. Around a loop the gain is 1/(1 + L), and the error that of L counts. */
double sgc_gain_scale(const sgc_injection *bench, double complex gain);

/* Whether the way to the operating point and the transient take so many ticks that sines had better share runs. */
bool sgc_is_slow(const sgc_injection *bench);

/* A sine above 0 Hz on a slow bench, in runs that go on from the sine before; all zero, they start. It ends as soon as
 * two spans of time agree, or after `spans` of them if that is not 0.
 */
bool sgc_inject_next_tone(const sgc_injection *bench, sgc_lockstep *runs, sgc_injected_sine sine, int spans,
                          sgc_injected_tone *tone, sgc_error *error);

#endif
