/* A comparison from the inside, and the ways to make one. */
#ifndef SGC_COMPARE_COMPARISON_H
#define SGC_COMPARE_COMPARISON_H

#include "7_analyses/compare/watch.h"

enum { SGC_MOST_ROUNDINGS = 4 };

struct sgc_comparison {
    sgc_pair pair;
    double tolerance;
    sgc_compare_watcher watcher;
    sgc_comparison_info result;
    const char *input_names[SGC_MOST_PORTS];
    double *witness; /* the rows of result.witness */
    sgc_rounding_fit roundings[SGC_MOST_ROUNDINGS];
};

static inline bool sgc_show_tick(const sgc_comparison *comparison, sgc_compared_tick tick, sgc_error *error)
{
    return !comparison->watcher.take || comparison->watcher.take(comparison->watcher.context, &tick, error);
}

bool sgc_compare_on_hostile_inputs(sgc_comparison *comparison, uint32_t seed, sgc_error *error);

/* On the sources that were given, or against a capture. */
bool sgc_compare_in_time(sgc_comparison *comparison, const sgc_compare_options *options, sgc_error *error);

/* Keeps the inputs of rows that end with a difference, as the witness before it is shrunk. */
bool sgc_keep_witness(sgc_comparison *comparison, sgc_pair_rows rows, const char *origin, sgc_error *error);

/* Makes the witness as short and simple as a few hundred trials can. It drops one that does not repeat. */
bool sgc_shrink_witness(sgc_comparison *comparison, sgc_error *error);

#endif
