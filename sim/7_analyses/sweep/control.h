/* What the command needs of a sweep beyond its public header. */
#ifndef SGC_SWEEP_CONTROL_H
#define SGC_SWEEP_CONTROL_H

#include <sigchain/sweep.h>

#define SGC_SWEEP_MOST_ROWS 1000000 /* of one shard */
#define SGC_SWEEP_MOST_SHARDS 1000000
#define SGC_SWEEP_MOST_AXES 1024
#define SGC_SWEEP_MOST_THREADS 1024

/* Is told how many rows are done, by any of the threads but by one at a time. */
typedef void (*sgc_sweep_progress)(void *context, size_t done);

/* As sgc_sweep_run. `progress` may be NULL. */
bool sgc_sweep_run_watched(sgc_sweep *sweep, unsigned threads, sgc_sweep_progress progress, void *context,
                           sgc_error *error);

/* One argument of sgc_scenario_set, or of sgc_scenario_drive. */
typedef struct {
    bool drives;
    char *key, *value;
} sgc_sweep_change;

/* What turns the scenario into that of a point. The list ends with a NULL key, and the caller frees it. */
sgc_sweep_change *sgc_sweep_changes(const sgc_sweep *sweep, uint64_t point, sgc_error *error);
void sgc_sweep_changes_free(sgc_sweep_change *changes);

#endif
