/* By how many ticks one signal lags another. */
#ifndef SGC_COMPARE_DELAY_H
#define SGC_COMPARE_DELAY_H

#include "7_analyses/compare/pair.h"

enum { SGC_MOST_DELAY = 1000 };

typedef struct {
    sgc_pair_rows late;  /* the capture's outputs; NaN where it has none */
    sgc_pair_rows early; /* from `column` on, the outputs of each candidate */
    size_t column, candidates;
    uint64_t skip; /* ticks of `late` that do not count */
} sgc_delay_problem;

typedef enum {
    SGC_DELAY_FITS,
    SGC_DELAY_NONE,     /* none explains half of the late signal's variance */
    SGC_DELAY_DISCARDS, /* the best leaves most of the early signal's movement without a partner */
    SGC_DELAY_REPEATS   /* the best is no better than a shorter one, but for the ticks that it leaves out */
} sgc_delay_finding;

typedef struct {
    sgc_delay_finding finding;
    int64_t best;  /* of either sign: the error of some candidate varies least there. Of equals, the smallest */
    int64_t taken; /* the best if it fits, the shorter one if the signal repeats, and otherwise 0 */
} sgc_delay;

sgc_delay sgc_find_delay(const sgc_delay_problem *problem);

/* Whether it leaves most of the early signal's movement without a partner. */
bool sgc_delay_discards(const sgc_delay_problem *problem, int64_t delay);

#endif
