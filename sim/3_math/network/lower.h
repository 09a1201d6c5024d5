/* The two halves of sgc_period_compile: from cells to rows, and from rows to events. */
#ifndef SGC_NETWORK_LOWER_H
#define SGC_NETWORK_LOWER_H

#include "3_math/network/period.h"

/* Consecutive rows that one clock runs. */
typedef struct {
    sgc_clock clock;
    size_t first, count;
} sgc_task;

/* A held slot, later. */
typedef struct {
    uint32_t from, to;
    sgc_clock clock; /* that assigns `from` */
    sgc_ratio delay;
} sgc_queue;

typedef struct {
    sgc_task *tasks;
    sgc_queue *queues;
    size_t task_count, queue_count;
} sgc_tasks;

/* The caller frees the two arrays, whatever the result. */
sgc_outcome sgc_lower(sgc_period *period, sgc_tasks *program, const sgc_network *network, sgc_period_request request,
                      sgc_error *error);
sgc_outcome sgc_schedule(sgc_period *period, const sgc_tasks *program, sgc_error *error);

/* Appends an entry, and a row of all entries from `first` on. */
bool sgc_period_add_entry(sgc_period *period, double weight, uint32_t slot, sgc_error *error);
bool sgc_period_add_row(sgc_period *period, uint32_t slot, size_t first, sgc_error *error);

#endif
