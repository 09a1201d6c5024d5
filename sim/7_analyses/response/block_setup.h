/* A block on the test bench: one input is moved about its resting value, and one point is read. */
#ifndef SGC_RESPONSE_BLOCK_SETUP_H
#define SGC_RESPONSE_BLOCK_SETUP_H

#include "1_base/error.h"

#include <sigchain/response.h>

#include <complex.h>

/* A sine from t = 0; or, with hz = 0, a step at the given tick. */
typedef struct {
    double amplitude, hz;
    uint64_t start;
} sgc_stimulus;

typedef struct sgc_block_setup_run sgc_block_setup_run;

typedef struct {
    sgc_response_path *path; /* of the result */
    double rate_hz;          /* of the samples */
    double amplitude;        /* that the user asked for, or 0 */
    double swing;            /* how far the input may move */
    double input_step;       /* the least that it can move; 0 if it is continuous */
    double dead_band;        /* smaller movements are ignored */
    double low, high;        /* where the output is clipped */
    double floor;            /* outputs smaller than this are lost in the rounding */
    uint64_t memory;         /* ticks until a transient is over */
    uint64_t least_ticks;    /* that a measurement of a sine must span */
    bool unstable, has_formula, has_ideal;
    sgc_block_setup_run *run;
} sgc_block_setup;

/* The caller closes the set-up, whatever the result. */
bool sgc_block_setup_open(sgc_block_setup *setup, const sgc_scenario *scenario, const sgc_response_options *options,
                          sgc_response_path *path, sgc_error *error);
void sgc_block_setup_close(sgc_block_setup *setup);

/* Starts again from power-on. */
bool sgc_block_setup_start(sgc_block_setup *setup, sgc_variant variant, sgc_stimulus stimulus, sgc_error *error);

/* One tick: the input as it was applied, less its resting value, and the output. */
bool sgc_block_setup_next(sgc_block_setup *setup, double *x, double *y, sgc_error *error);

static inline bool sgc_block_setup_clips(const sgc_block_setup *setup, double y)
{
    return y <= setup->low || y >= setup->high;
}

/* The analytic response, if there is a formula. */
double complex sgc_block_setup_formula(const sgc_block_setup *setup, sgc_variant variant, double hz);

/* The amplitude to try first where about this gain is expected. */
double sgc_block_setup_first_amplitude(const sgc_block_setup *setup, double gain);

/* Makes an amplitude that clipped smaller. False if the user chose it, or it cannot shrink. */
bool sgc_block_setup_shrink(const sgc_block_setup *setup, double *amplitude);

#endif
