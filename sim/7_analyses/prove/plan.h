/* What each tick of a recursive filter would have to do for the largest error on the last. */
#ifndef SGC_PROVE_PLAN_H
#define SGC_PROVE_PLAN_H

#include "3_math/systems/iir.h"

typedef struct {
    double weight; /* of this tick's rounding noise in that error */
    int side;      /* the sign that the input should have, or 0 for either */
} sgc_aim;

typedef struct {
    int sign;      /* of that error */
    sgc_aim *aims; /* in the order of time; the caller frees them */
    size_t ticks;
} sgc_plan;

/* For a filter that has an error bound. The plan is cut to `most_ticks`, and takes at least one. */
bool sgc_plan_worst_case(const sgc_iir *filter, size_t most_ticks, sgc_plan *plan, sgc_error *error);

#endif
