/* What a figure needs of a comparison of any length, in bounded memory. */
#ifndef SGC_PLOTS_COMPARE_RECORD_H
#define SGC_PLOTS_COMPARE_RECORD_H

#include "envelope.h"

#include "7_analyses/compare/watch.h"

/* A close view reaches this many compared ticks to either side, within one hostile input. */
enum { SGC_CLOSE_REACH = 20, SGC_CLOSE_TICKS = 2 * SGC_CLOSE_REACH + 1 };

/* The ticks around a difference. */
typedef struct {
    double *rows; /* each is the tick, and then a row of the pair */
    size_t count; /* 0 if there is no such difference */
    size_t marked, output;
    size_t missing; /* rows that are still to come */
    char sequence[96];
} sgc_close_view;

/* All zero but for the tolerance is empty. */
typedef struct {
    double tolerance;
    const sgc_pair *pair;
    sgc_envelope *envelopes; /* of each column of the pair's rows, and then of each output's error */
    double *largest;         /* of each output's error, without its sign */
    double worst_error;
    sgc_close_view first, worst; /* the first beyond the tolerance, and the largest that is not 0 */
    double *recent;              /* a ring of the latest rows */
    uint64_t recent_count;
    char x_label[96]; /* for the figure, which does not copy it */
} sgc_compare_record;

sgc_compare_watcher sgc_compare_record_watcher(sgc_compare_record *record);
void sgc_compare_record_clear(sgc_compare_record *record);

static inline const double *sgc_close_row(const sgc_compare_record *record, const sgc_close_view *view, size_t index)
{
    return view->rows + index * (1 + sgc_pair_width(record->pair));
}

#endif
