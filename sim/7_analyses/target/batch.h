/* Vectors of one model, replayed together so that they share an image and an emulator. */
#ifndef SGC_TARGET_BATCH_H
#define SGC_TARGET_BATCH_H

#include "7_analyses/target/replay.h"
#include "7_analyses/vectors/execute.h"

/* All zero is an empty one. */
typedef struct {
    sgc_vector **vectors;
    size_t count;
    sgc_journal journal;
    sgc_replay replay;
} sgc_batch;

bool sgc_batch_takes(const sgc_batch *batch, const sgc_vector *vector);

/* Takes the vector over, also when it fails. */
bool sgc_batch_add(sgc_batch *batch, sgc_vector *vector, sgc_error *error);

/* A failure names the target, and the vector and tick that the replay had reached. */
bool sgc_batch_replay(sgc_batch *batch, sgc_target_build *build, bool measure, sgc_error *error);

/* The target's answers to one vector, which stay the batch's own. */
sgc_answers sgc_batch_answers(const sgc_batch *batch, size_t index);

void sgc_batch_clear(sgc_batch *batch);

#endif
