/* The settings of a fir, by the window method or from given taps. */
#ifndef SGC_DESIGN_FIR_DESIGN_H
#define SGC_DESIGN_FIR_DESIGN_H

#include "2_files/text/pasted.h"
#include "7_analyses/design/wide.h"

/* What is not given is NULL or 0. */
typedef struct {
    const sgc_pasted *taps; /* or else all that follows `gain` */
    double gain;            /* a factor on them, which makes whole taps real ones */
    sgc_band_request band;
    const char *window;
    size_t count;
    double beta, stop_db, transition_hz; /* of a Kaiser window */
} sgc_fir_source;

/* A request that cannot be met is a result: the nearest design, with its failures. */
bool sgc_design_fir(const sgc_fir_source *source, const sgc_wide_request *request, sgc_wide_design *design,
                    sgc_error *error);

/* The cheapest rounding of a single quotient that keeps to the request, with its proof and figures. A cic has one too.
 */
bool sgc_choose_one_rounding(const sgc_wide_request *request, sgc_rounding usual, sgc_wide_design *design,
                             sgc_error *error);

#endif
