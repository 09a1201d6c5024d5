/* The compiled code's outputs beside the reference. */
#ifndef SGC_SOURCE_BESIDE_H
#define SGC_SOURCE_BESIDE_H

#include "7_analyses/source/study.h"

/* A tick that never came is the input's count of ticks. */
typedef struct {
    size_t doubt;     /* the first tick at which a limit may have been passed */
    size_t branch;    /* the same for a branch */
    size_t departure; /* the first at which an output is further from the reference than the roundings can take it */
    size_t excess;    /* the first at which one is outside the range that it declares */
    double worst;     /* of the proof's error output, before any doubt */
    size_t worst_tick;
} sgc_comparison;

/* For an input within the regime's. The ticks before `first` are not judged. `errors` may be NULL, or gets the error
 * output less its reference for each tick.
 */
bool sgc_hold_beside(const sgc_study *study, const sgc_regime *regime, const sgc_witness *input, const double *outputs,
                     size_t first, sgc_comparison *found, double *errors);

/* Fails if the code has departed while its limits held. Otherwise it counts the ticks from `first` on as checked. */
bool sgc_accept_comparison(const sgc_study *study, const sgc_comparison *found, size_t first);

/* Makes the input the proof's witness, if its error is the largest so far. */
bool sgc_keep_if_worst(const sgc_study *study, const sgc_witness *input, const sgc_comparison *found);

#endif
