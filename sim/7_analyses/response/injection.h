/* A scenario on the test bench. It runs to its operating point, and there a stimulus is added at one point.
 *
 * A run without the stimulus goes in step and is subtracted, which removes the operating point and the scenario's own
 * waveforms and noise.
 */
#ifndef SGC_RESPONSE_INJECTION_H
#define SGC_RESPONSE_INJECTION_H

#include "7_analyses/response/response.h"
#include "7_analyses/response/wiring.h"

#include <sigchain/simulation.h>

typedef struct {
    sgc_scenario *scenario; /* a copy, which all runs share */
    struct {
        const char *names[1 + SGC_MOST_PORTS];
        double levels[1 + SGC_MOST_PORTS];
        size_t count;
    } inputs; /* that each run sets at its start: `from`, and then the open inputs that cannot rest at 0 */
    sgc_named_point from, to;
    sgc_ratio clock;   /* rows are taken at its ticks, or at a power of two times that */
    bool loop;         /* `from` is `to`, and a loop is broken there */
    bool sampled;      /* `to` has a value at those ticks only */
    bool held;         /* the stimulus changes at those ticks only */
    double sampler_hz; /* the rate that folds the stimulus, or 0 */
    double slowest_hz; /* of the clocked models, or 0 if there is none */
    double fastest_hz; /* of all clocks, also the steps of continuous models; or 0 */
    double cycle_s;    /* the longest of the controllers inside devices, or 0 */
    double dead_time_s;
    double mean_s;        /* for how long a device holds each mean of the input `from`; 0 if it takes none */
    bool twinless;        /* a user's firmware has no floating-point twin, and stands in for it */
    double start_s, rest; /* when the operating point is reached, and the value of `from` there */

    double amplitude;  /* the user's, or else the largest to be tried */
    bool chosen;       /* by the user */
    double small;      /* an amplitude at which the reference is linear */
    bool settles;      /* the reference's step response does */
    bool oscillates;   /* it keeps swinging by over a tenth of its peak instead */
    double settling_s; /* by then; or else how much of it is worth watching */
} sgc_injection;

/* The caller closes it, whatever the result. With options->loop, both points are that one. */
bool sgc_injection_open(sgc_injection *bench, const sgc_scenario *scenario, const sgc_response_options *options,
                        bool both_ways, sgc_response_path *path, sgc_error *error);
void sgc_injection_close(sgc_injection *bench);

/* Halves an amplitude at which the reference is not linear. False if the user chose it, or it cannot shrink. */
bool sgc_injection_shrink(const sgc_injection *bench, double *amplitude);

/* The bench's clock times the least power of two that makes it `hz` or more. */
sgc_ratio sgc_injection_rate(const sgc_injection *bench, double hz);

/* A run with its inputs at rest and its rows at this rate. If it is to be `stimulated`, `from` is its input 0. */
sgc_simulation *sgc_injection_run(const sgc_injection *bench, sgc_simulation_options options, sgc_ratio rate,
                                  bool stimulated, sgc_error *error);

/* Simulations in step: one at rest, one under a cosine, and above 0 Hz one under a sine. */
typedef struct {
    const sgc_injection *bench;
    sgc_simulation *runs[3];
    size_t count;
    sgc_ratio rate;
    int64_t row;                 /* the next */
    double amplitude, hz, turns; /* of the cosine: amplitude cos(2 pi (hz t + turns)) */
    double t, resting;           /* of the last row: its time, and `to` in the run at rest */
} sgc_lockstep;

/* Runs up to the start of the stimulus. The caller ends it, whatever the result. */
bool sgc_lockstep_start(sgc_lockstep *runs, const sgc_injection *bench, sgc_variant variant, double amplitude,
                        double hz, sgc_ratio rate, sgc_error *error);

/* At 0 Hz: changes the stimulus, less than one row before the next. */
bool sgc_lockstep_set_level(sgc_lockstep *runs, double rows_early, double level, sgc_error *error);

/* Goes on with another cosine and sine, without a jump in their phase. Both frequencies are above 0. */
bool sgc_lockstep_retune(sgc_lockstep *runs, double amplitude, double hz, sgc_error *error);

/* The change of `to` in the next row: under the cosine, plus I times that under the sine. */
bool sgc_lockstep_next(sgc_lockstep *runs, double complex *change, sgc_error *error);
void sgc_lockstep_end(sgc_lockstep *runs);

/* A step response. The caller frees `change`, whatever the result. */
typedef struct {
    double *change;
    double *resting; /* `to` in the run without the step. It lies in the same allocation */
    size_t count;
    sgc_ratio rate;
} sgc_record;

/* Room for a step response of this length. */
bool sgc_record_new(sgc_record *record, const sgc_injection *bench, double seconds, sgc_error *error);
bool sgc_record_step(const sgc_record *record, const sgc_injection *bench, sgc_variant variant, double amplitude,
                     sgc_error *error);

/* Sets `small`, `settles` and `settling_s` from step responses of the reference. */
bool sgc_injection_explore(sgc_injection *bench, sgc_response_path *path, sgc_error *error);

#endif
