/* A scenario on the test bench. It runs to its operating point, and there a stimulus is added at one point.
 *
 * A run without the stimulus goes in step and is subtracted, which removes the operating point and the scenario's own
 * waveforms and noise.
 */
#ifndef SGC_RESPONSE_INJECTION_H
#define SGC_RESPONSE_INJECTION_H

#include "6_running/linear/linearise.h"
#include "7_analyses/response/controller.h"
#include "7_analyses/response/response.h"
#include "7_analyses/response/wiring.h"

#include <sigchain/simulation.h>

enum { SGC_LARGEST_USUAL_AMPLITUDE = 16384 };

typedef struct {
    sgc_scenario *scenario; /* a copy, which all runs share */
    sgc_linear_model model; /* whose inputs each run sets at its start */
    bool linearised;        /* otherwise, and if an analysis of the model is undecided, `obstacle` tells why */
    sgc_error obstacle;
    sgc_named_point from, to;
    sgc_ratio clock;   /* rows are taken at its ticks, or at a power of two times that */
    bool loop;         /* `from` is `to`, and a loop is broken there */
    bool sampled;      /* `to` has a value at those ticks only */
    bool held;         /* the stimulus changes at those ticks only */
    double sampler_hz; /* the rate that folds the stimulus, or 0 */
    double slowest_hz; /* of the clocked models, or 0 if there is none */
    double fastest_hz; /* of all clocks, also the steps of continuous models; or 0 */
    double cycle_s;    /* the longest of all clocks on the way, also inside devices; or 0 */
    double dead_time_s;
    double duration_s;    /* of a plain run, or 0 */
    bool twinless;        /* some firmware has no floating-point twin or may leave it, and stands in for it */
    bool rested;          /* a run has shown the next two */
    double start_s, rest; /* when the operating point is reached, and the value of `from` there */

    sgc_controller *watched; /* if it is not NULL, a step records those of its signals that have room for values */

    double amplitude;  /* the user's, or else the largest to be tried */
    bool chosen;       /* by the user */
    bool unbounded;    /* the point has no range that would tell an amplitude */
    double safe;       /* up to this amplitude the linear model shows that no limit is reached; or 0 */
    double peak_gain;  /* of the linear model's step response */
    double small;      /* an amplitude at which the reference is linear */
    bool settles;      /* the reference's step response does */
    bool oscillates;   /* it keeps swinging by over a tenth of its peak instead */
    bool grows;        /* or it has grown a millionfold */
    double settling_s; /* by then; or else how much of it is worth watching */
} sgc_injection;

/* Finds the points and the linear model, and takes no run of the fixed-point code. With options->loop, both points are
 * that one. The caller closes it, whatever the result.
 */
bool sgc_injection_open(sgc_injection *bench, const sgc_scenario *scenario, const sgc_response_options *options,
                        bool both_ways, sgc_response_path *path, sgc_error *error);
void sgc_injection_close(sgc_injection *bench);

/* When a run is expected to be at rest, given `settling_s`, which is 0 until it is known. */
double sgc_injection_resting_s(const sgc_injection *bench);

/* Sets `start_s` and `rest` from a run of the reference. */
bool sgc_injection_find_rest(sgc_injection *bench, sgc_response_path *path, sgc_error *error);

/* The user's, or else one that suits the room that the point has about `rest`. */
bool sgc_injection_choose_amplitude(sgc_injection *bench, const char *text, bool both_ways, sgc_error *error);

void sgc_note_limit_at_rest(const sgc_injection *bench, sgc_response_path *path);

/* Always false. */
bool sgc_injection_refuse_silence(const sgc_injection *bench, sgc_error *error);

static inline double sgc_half_amplitude(const sgc_injection *bench, double amplitude)
{
    return copysign(sgc_tidy_amplitude(bench->from.point.port.integer, fabs(amplitude) / 2), amplitude);
}

/* Halves an amplitude at which the reference is not linear. False if the user chose it, or it cannot shrink. */
bool sgc_injection_shrink(const sgc_injection *bench, double *amplitude);

/* The bench's clock times the least power of two that makes it `hz` or more. */
sgc_ratio sgc_injection_rate(const sgc_injection *bench, double hz);

/* The row at which the stimulus starts. A start that is a row's time but for its rounding is that row. */
static inline int64_t sgc_first_row(const sgc_injection *bench, sgc_ratio rate)
{
    return (int64_t)ceil(bench->start_s * ((double)rate.num / (double)rate.den) - 1e-6);
}

/* A run with its inputs at rest and its rows at this rate. `from` is its input 0. */
sgc_simulation *sgc_injection_run(const sgc_injection *bench, sgc_simulation_options options, sgc_ratio rate,
                                  sgc_error *error);

/* Simulations in step: one at rest, one under a cosine, and above 0 Hz one under a sine. */
typedef struct {
    const sgc_injection *bench;
    sgc_simulation *runs[3];
    size_t count;
    sgc_ratio rate;
    int64_t row;                 /* the next */
    double amplitude, hz, turns; /* of the cosine: amplitude cos(2 pi (hz t + turns)) */
    double t, resting;           /* of the last row: its time, and `to` in the run at rest */
    const double *stimulated;    /* that row under the cosine: `to`, and then the watched signals */
} sgc_lockstep;

/* Runs up to the start of the stimulus. The caller ends it, whatever the result. */
bool sgc_lockstep_start(sgc_lockstep *runs, const sgc_injection *bench, sgc_variant variant, double amplitude,
                        double hz, sgc_ratio rate, sgc_error *error);

/* Goes on with another cosine and sine, without a jump in their phase. Both frequencies are above 0. */
bool sgc_lockstep_retune(sgc_lockstep *runs, double amplitude, double hz, sgc_error *error);

/* The change of `to` in the next row: under the cosine, plus I times that under the sine. */
bool sgc_lockstep_next(sgc_lockstep *runs, double complex *change, sgc_error *error);
void sgc_lockstep_end(sgc_lockstep *runs);

#endif
