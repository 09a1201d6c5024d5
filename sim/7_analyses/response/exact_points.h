/* The fixed-point code's points over the curve of the linear model, as many as the budget allows. */
#ifndef SGC_RESPONSE_EXACT_POINTS_H
#define SGC_RESPONSE_EXACT_POINTS_H

#include "7_analyses/response/injected_bode.h"
#include "7_analyses/response/linear_bench.h"

/* Around a loop `curve` is the open loop, and otherwise it is `seen`. The locus is that of the curve. */
typedef struct {
    sgc_injection *bench;
    sgc_transfer *seen, *curve;
    const sgc_locus *locus;
} sgc_exact_response;

/* At the frequencies that were asked for, or else over the sweep. The bench has its time. */
bool sgc_add_exact_points(const sgc_exact_response *response, const sgc_response_options *options, sgc_band sweep,
                          sgc_bode *bode, sgc_error *error);

#endif
