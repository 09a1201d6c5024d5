/* What a model's firmware code costs on the processor that runs the simulator. docs/benchmarks.md has the method. */
#ifndef SGC_BENCH_HOST_H
#define SGC_BENCH_HOST_H

#include <sigchain/model.h>

/* The time of a step through the model's binding, and of a sample through its buffer call: NAN if it has none.
 * Each is the best of several short runs, at the model's own settings if `as_set`. Otherwise the descriptor's
 * bench_settings apply, and a model that passes its input through there is refused.
 */
bool sgc_bench_host(const sgc_model *model, bool as_set, double *step_ns, double *buffer_ns, sgc_error *error);

#endif
