/* The two ways to the frequency response of a device or scenario, and what they share. */
#ifndef SGC_RESPONSE_INJECTED_BODE_H
#define SGC_RESPONSE_INJECTED_BODE_H

#include "7_analyses/response/injected_tone.h"

/* For a bench that is linearised. If it is undecided, it has left the result as it was. */
sgc_outcome sgc_exact_bode(sgc_injection *bench, const sgc_response_options *options, sgc_bode *bode, sgc_error *error);

bool sgc_measured_bode(sgc_injection *bench, const sgc_response_options *options, sgc_bode *bode, sgc_error *error);

/* Whether it is an open chain whose ends could be joined, and so has margins too. */
bool sgc_could_be_closed(const sgc_injection *bench, const sgc_response_path *path);

static inline double sgc_nyquist_of(const sgc_injection *bench)
{
    return bench->sampler_hz > 0 ? bench->sampler_hz / 2 : INFINITY;
}

/* With a stimulus of 1 added, the point of a break carries 1/(1 + L). */
static inline double complex sgc_wanted_of(const sgc_injection *bench, double complex gain)
{
    return bench->loop ? 1 / gain - 1 : gain;
}

#endif
