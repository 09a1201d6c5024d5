/* A scenario on the bench of the responses, ready for a tone: at rest, with an amplitude and a pass band. */
#ifndef SGC_SPECTRUM_TONE_BENCH_H
#define SGC_SPECTRUM_TONE_BENCH_H

#include "7_analyses/response/injection.h"
#include "7_analyses/spectrum/spectrum.h"

typedef struct {
    sgc_injection injection;
    sgc_bode *bode; /* without measured points. Its path gathers the injection's notes */
    bool linear;    /* the linear model is stable, and holds at rest. Otherwise the injection's `obstacle` tells why */
} sgc_tone_bench;

/* The caller closes it, whatever the result. */
bool sgc_tone_bench_open(sgc_tone_bench *bench, const sgc_scenario *scenario, const sgc_spectrum_options *options,
                         sgc_notes *notes, sgc_error *error);
void sgc_tone_bench_close(sgc_tone_bench *bench);

/* The rate of the output's own clock, or of the slowest that drives a continuous one. */
bool sgc_tone_bench_clock(const sgc_tone_bench *bench, sgc_ratio *rate, sgc_error *error);

/* A frequency in the pass band, low enough for ten harmonics at this rate if the band allows. The rate may be infinite.
 */
double sgc_tone_bench_frequency(const sgc_tone_bench *bench, double rate_hz);

/* The span of the values that the output can have, or 0 if that is not known. */
double sgc_tone_bench_full_scale(const sgc_tone_bench *bench);

/* The noise at the output, in samples at this rate. */
sgc_outcome sgc_tone_bench_predict(const sgc_tone_bench *bench, sgc_ratio rate, sgc_noise *noise, sgc_error *error);

#endif
