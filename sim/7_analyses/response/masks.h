/* Which of a scenario's expectations are about a frequency response. */
#ifndef SGC_RESPONSE_MASKS_H
#define SGC_RESPONSE_MASKS_H

#include "5_scenarios/graph/expectation.h"
#include "5_scenarios/graph/scenario.h"
#include "7_analyses/response/response.h"

/* Whether that line is a mask between the ends of the path, or a margin of its loop. If so, it is parsed. */
bool sgc_expectation_on_path(const sgc_scenario *scenario, size_t line, const sgc_response_path *path,
                             sgc_expectation *wanted);

/* Widens a band to the edges of the path's masks. */
sgc_band sgc_include_masks(const sgc_scenario *scenario, const sgc_response_path *path, sgc_band range);

/* A copy of what was measured, which the response keeps if an expectation applies to it. Otherwise NULL. */
const sgc_scenario *sgc_bode_scenario(const sgc_bode *bode);

#endif
