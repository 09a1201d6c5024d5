/* The points that matter in a review of a scenario, as its expectations tell them. */
#ifndef SGC_BASELINE_POINTS_H
#define SGC_BASELINE_POINTS_H

#include <sigchain/scenario.h>

/* Each is "" if the scenario tells none. */
typedef struct {
    char stepped[256]; /* the first whose overshoot, rise or settling is specified */
    char loop[256];    /* that of [run], or else the first whose margin is specified */
} sgc_review_points;

sgc_review_points sgc_review_points_of(const sgc_scenario *scenario);

#endif
