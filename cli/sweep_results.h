/* A sweep's results on standard output. */
#ifndef CLI_SWEEP_RESULTS_H
#define CLI_SWEEP_RESULTS_H

#include "1_base/texts.h"

#include <sigchain/sweep.h>

/* `options` are the words that reproduce the worst case. */
bool print_sweep_rows(const sgc_sweep *sweep, sgc_error *error);
void print_sweep_summary(const sgc_sweep *sweep, const sgc_texts *options);
bool print_sweep_json(const sgc_sweep *sweep, const sgc_texts *options, sgc_error *error);

#endif
