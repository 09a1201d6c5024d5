/* Seeded inputs for a source, within a range for each port. */
#ifndef SGC_SOURCE_STIMULI_H
#define SGC_SOURCE_STIMULI_H

#include "4_models/programs/flow_sums.h"

#include <sigchain/prove.h>

/* A whole number within a range. The seed moves on. */
double sgc_draw_within(sgc_flow_interval range, uint64_t *seed);

/* The whole number in the middle of a range, and all within `reach` of it. */
sgc_flow_interval sgc_middle_of(sgc_flow_interval range, double reach);

/* Stretches of noise, of the extremes at random and in turn, of steps and of small values. The caller frees them. */
bool sgc_hostile_input(sgc_witness *input, const sgc_flow_interval *ranges, size_t ports, size_t ticks,
                       sgc_error *error);

#endif
