/* What a signal did within each of many windows of rows, from one pass over the rows.
 *
 * The windows' edges cut the run into segments, and a row goes into its segment alone. A window is then joined from
 * a tree over the segments. So time grows with rows plus windows, not with their product, and memory with the windows.
 */
#ifndef SGC_EXPECTATIONS_WINDOWS_H
#define SGC_EXPECTATIONS_WINDOWS_H

#include "3_math/curves/step_metrics.h"

/* Of consecutive rows. All zero is that of none. Of equal extremes it has the first. */
typedef struct {
    uint64_t rows;
    sgc_sample last, lowest, highest;
    sgc_sample broken; /* the first that is not finite */
    double sum, squares;
} sgc_summary;

void sgc_summary_add(sgc_summary *summary, sgc_sample sample);

/* All zero is a set without edges. */
typedef struct {
    uint64_t *edges;
    size_t count, current;
    sgc_summary *tree; /* segment i is at count + i, and node k joins 2k and 2k + 1 */
} sgc_windows;

/* In this order: every edge, start, every row from row 0 on, finish, and then any summaries. */
bool sgc_windows_add_edge(sgc_windows *windows, uint64_t row, sgc_error *error);
bool sgc_windows_start(sgc_windows *windows, sgc_error *error);
void sgc_windows_add_row(sgc_windows *windows, uint64_t row, sgc_sample sample);
void sgc_windows_finish(sgc_windows *windows);

/* Of the rows from `first` up to but not including `end`. Each is 0 or an edge. */
sgc_summary sgc_windows_summary(const sgc_windows *windows, uint64_t first, uint64_t end);

void sgc_windows_clear(sgc_windows *windows);

#endif
