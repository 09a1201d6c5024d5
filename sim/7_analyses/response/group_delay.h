/* The group delay that goes with a Bode result, as docs/responses.md defines it. */
#ifndef SGC_RESPONSE_GROUP_DELAY_H
#define SGC_RESPONSE_GROUP_DELAY_H

#include <sigchain/response.h>

/* In seconds, and NAN where there is none. */
typedef struct {
    double *measured; /* one for each point of the result's curve of this name */
    double *analytic; /* likewise, or NULL if it was not asked for */
} sgc_group_delays;

/* With the scenario and the options that gave the result. The caller clears the delays, whatever happens. */
bool sgc_find_group_delays(sgc_group_delays *delays, sgc_bode *bode, const sgc_scenario *scenario,
                           const sgc_response_options *options, bool with_analytic, sgc_error *error);
void sgc_group_delays_clear(sgc_group_delays *delays);

#endif
