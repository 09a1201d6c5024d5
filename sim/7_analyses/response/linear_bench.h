/* What the linear model tells the bench: what its rows should show, how long that takes, and which amplitude is safe.
 */
#ifndef SGC_RESPONSE_LINEAR_BENCH_H
#define SGC_RESPONSE_LINEAR_BENCH_H

#include "3_math/network/transfer.h"
#include "7_analyses/response/step_record.h"

/* From the stimulus to the bench's rows, with every loop closed. The caller clears it, whatever the result. */
sgc_outcome sgc_linear_bench_transfer(const sgc_injection *bench, sgc_transfer *seen, sgc_error *error);

/* In 1/s, of the slowest mode that is no integrator's; 0 if that lasts. */
double sgc_slowest_decay(const sgc_transfer *seen);

/* Sets `settles`, `settling_s` and `peak_gain`. The time is infinite if a mode other than an integrator's lasts. */
sgc_outcome sgc_linear_bench_time(sgc_injection *bench, const sgc_transfer *seen, sgc_error *error);

/* The response to a step of 1 at `start_s`. */
sgc_outcome sgc_linear_bench_step(const sgc_injection *bench, const sgc_record *record, sgc_error *error);

/* Sets `amplitude`, `safe` and `small`. */
bool sgc_linear_bench_amplitude(sgc_injection *bench, const char *text, bool both_ways, sgc_error *error);

/* Notes what the model leaves out, and for one that `rests`, a limit that it may not keep there. It is then
 * undecided.
 */
sgc_outcome sgc_linear_bench_notes(const sgc_injection *bench, bool rests, sgc_response_path *path, sgc_error *error);

/* The ticks and rows that the runs of the fixed-point code may take in all. */
double sgc_linear_bench_budget(const sgc_injection *bench);

#endif
