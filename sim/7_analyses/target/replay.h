/* Replaying a journal on a target. */
#ifndef SGC_TARGET_REPLAY_H
#define SGC_TARGET_REPLAY_H

#include "4_models/model/journal.h"
#include "7_analyses/target/build.h"

typedef struct {
    int32_t *outputs;                                /* every output for each tick */
    int32_t *results;                                /* one for each call */
    int32_t *costs;                                  /* of each tick, net of an empty call; NULL unless measured */
    size_t tick_count, call_count;                   /* answered so far, also after a failure */
    bool cycles;                                     /* the unit of the costs; otherwise instructions */
    int32_t stack_bytes, instance_bytes, heap_bytes; /* the most of each */
} sgc_replay;

/* A journal that does not fit the flash runs in pieces, each from the state that the one before ended in.
 * The caller frees the replay, whatever the answer.
 */
bool sgc_replay_run(sgc_target_build *build, const sgc_model *model, const sgc_journal *journal, bool measure,
                    sgc_replay *replay, sgc_error *error);
void sgc_replay_free(sgc_replay *replay);

#endif
