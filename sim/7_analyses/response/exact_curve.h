/* The linear response behind a Bode result, opened again for frequencies that the result does not hold. */
#ifndef SGC_RESPONSE_EXACT_CURVE_H
#define SGC_RESPONSE_EXACT_CURVE_H

#include "3_math/network/loop.h"
#include "7_analyses/response/block_setup.h"
#include "7_analyses/response/linear_bench.h"
#include "7_analyses/response/linear_plant.h"

/* It must not move in memory. Only the members of its method are used. */
typedef struct {
    sgc_response_method method;
    sgc_block_setup block;
    sgc_linear_plant plant;
    sgc_injection bench;
    sgc_transfer seen;
    sgc_loop loop;
} sgc_exact_curve;

static inline bool sgc_has_exact_curve(const sgc_bode *bode)
{
    return bode->exact || bode->path.method == SGC_OF_BLOCK;
}

/* With the scenario and the options that gave the result. The caller closes the curve, whatever happens. */
bool sgc_exact_curve_open(sgc_exact_curve *curve, const sgc_scenario *scenario, const sgc_response_options *options,
                          sgc_bode *bode, sgc_error *error);
void sgc_exact_curve_close(sgc_exact_curve *curve);

/* The function, of the curve as its context, that holds at and around this frequency. */
sgc_response_function sgc_exact_curve_near(const sgc_exact_curve *curve, double hz);

/* Continues the analytic curve down to a frequency, if it is exact and starts above that. */
bool sgc_bode_extend_down(sgc_bode *bode, const sgc_scenario *scenario, const sgc_response_options *options, double hz,
                          sgc_error *error);

#endif
