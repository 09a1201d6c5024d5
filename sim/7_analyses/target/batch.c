#include "7_analyses/target/batch.h"

#include "4_models/model/descriptor.h"

#include <stdlib.h>

bool sgc_batch_takes(const sgc_batch *batch, const sgc_vector *vector)
{
    return batch->count == 0 || (batch->vectors[0]->model->descriptor == vector->model->descriptor &&
                                 batch->journal.tick_count < SGC_VECTOR_MOST_TICKS);
}

bool sgc_batch_add(sgc_batch *batch, sgc_vector *vector, sgc_error *error)
{
    if (!sgc_grow(&batch->vectors, batch->count, sizeof(sgc_vector *), error)) {
        sgc_vector_free(vector);
        return false;
    }
    batch->vectors[batch->count++] = vector;
    sgc_answers unused;
    bool added =
        sgc_answers_allocate(vector, &unused, error) && sgc_execute_on_host(vector, &unused, &batch->journal, error);
    sgc_answers_free(&unused);
    return added;
}

bool sgc_batch_replay(sgc_batch *batch, sgc_target_build *build, bool measure, sgc_error *error)
{
    if (sgc_replay_run(build, batch->vectors[0]->model, &batch->journal, measure, &batch->replay, error))
        return true;
    size_t index = 0, tick = batch->replay.tick_count;
    while (index + 1 < batch->count && tick >= batch->vectors[index]->tick_count)
        tick -= batch->vectors[index++]->tick_count;
    return SGC_FAIL_AT(error, "%s: on %s, from tick %zu on", batch->vectors[index]->path,
                       sgc_target_build_target(build), tick);
}

sgc_answers sgc_batch_answers(const sgc_batch *batch, size_t index)
{
    sgc_answers answers = {batch->replay.outputs, batch->replay.results};
    for (size_t i = 0; i < index; i++) {
        answers.outputs += batch->vectors[i]->tick_count * sgc_model_describe(batch->vectors[i]->model)->output_count;
        answers.results += batch->vectors[i]->call_count;
    }
    return answers;
}

void sgc_batch_clear(sgc_batch *batch)
{
    for (size_t i = 0; i < batch->count; i++)
        sgc_vector_free(batch->vectors[i]);
    free(batch->vectors);
    sgc_journal_clear(&batch->journal);
    sgc_replay_free(&batch->replay);
    *batch = (sgc_batch){0};
}
