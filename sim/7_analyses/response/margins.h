/* Where a response crosses a level of gain or phase. */
#ifndef SGC_RESPONSE_MARGINS_H
#define SGC_RESPONSE_MARGINS_H

#include "3_math/curves/locus.h"

#include <sigchain/response.h>

/* Takes the response for an open loop under negative feedback. A level that is only touched or followed is no margin.
 */
void sgc_find_margins(const sgc_locus *locus, sgc_bode *bode);

/* The margin nearest to instability, either way; or NULL. */
const sgc_margin *sgc_least_gain_margin(const sgc_bode *bode);
const sgc_margin *sgc_least_phase_margin(const sgc_bode *bode);

/* The lowest frequency that is 3.01 dB below DC, or NAN. */
double sgc_find_cutoff(const sgc_locus *locus);

#endif
