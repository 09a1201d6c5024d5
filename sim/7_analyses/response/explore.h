/* Preparing the bench where the linear model is undecided. */
#ifndef SGC_RESPONSE_EXPLORE_H
#define SGC_RESPONSE_EXPLORE_H

#include "7_analyses/response/injection.h"

/* Notes the obstacle, and finds the operating point, the amplitudes and the settling time by runs of the reference. */
bool sgc_injection_explore(sgc_injection *bench, const char *amplitude, bool both_ways, sgc_response_path *path,
                           sgc_error *error);

#endif
