#include "7_analyses/vectors/execute.h"

#include "4_models/model/descriptor.h"

#include <stdlib.h>

typedef struct {
    const sgc_vector *vector;
    sgc_model *model;
    double *ports;    /* the inputs and then the outputs of one tick */
    sgc_answers next; /* where the next of each goes */
} host;

bool sgc_answers_allocate(const sgc_vector *vector, sgc_answers *answers, sgc_error *error)
{
    size_t width = sgc_model_describe(vector->model)->output_count;
    answers->outputs = sgc_allocate(vector->tick_count, width * sizeof *answers->outputs, error);
    answers->results = sgc_allocate(vector->call_count, sizeof *answers->results, error);
    return answers->outputs && answers->results;
}

void sgc_answers_free(sgc_answers *answers)
{
    free(answers->outputs);
    free(answers->results);
}

static bool execute_set(host *on, const sgc_vector_item *item, sgc_error *error)
{
    const sgc_vector_pair *pairs = &on->vector->pairs[item->first];
    for (size_t i = 0; i < item->count; i++)
        if (!sgc_model_set(on->model, pairs[i].key, pairs[i].value, error))
            return false;
    return sgc_model_apply(on->model, error);
}

static bool execute_row(host *on, const sgc_vector_item *item, sgc_error *error)
{
    const sgc_model_info *info = sgc_model_describe(on->model);
    double *out = on->ports + info->input_count;
    for (size_t i = 0; i < info->input_count; i++)
        on->ports[i] = on->vector->values[item->first + i];
    for (size_t tick = 0; tick < item->repeat; tick++) {
        if (!sgc_model_run(on->model, on->ports, out, 1, error))
            return false;
        for (size_t i = 0; i < info->output_count; i++)
            *on->next.outputs++ = (int32_t)out[i];
    }
    return true;
}

static bool execute_item(host *on, const sgc_vector_item *item, sgc_error *error)
{
    if (item->kind == SGC_ITEM_SET)
        return execute_set(on, item, error);
    if (item->kind == SGC_ITEM_CALL)
        return sgc_model_call(on->model, item->name, &on->vector->values[item->first], item->count, on->next.results++,
                              error);
    return execute_row(on, item, error);
}

bool sgc_execute_on_host(const sgc_vector *vector, const sgc_answers *answers, sgc_journal *journal, sgc_error *error)
{
    host on = {.vector = vector, .model = sgc_model_twin(vector->model, SGC_FIXED, error), .next = *answers};
    on.ports = sgc_allocate(sgc_vector_port_count(sgc_model_describe(vector->model)), sizeof *on.ports, error);
    bool executed = on.model && on.ports && (!journal || sgc_model_keep_journal(on.model, journal, error));
    for (size_t i = 0; executed && i < vector->item_count; i++)
        executed = execute_item(&on, &vector->items[i], error) ||
                   SGC_FAIL_AT(error, "%s:%llu", vector->path, (unsigned long long)vector->items[i].line);
    sgc_model_free(on.model);
    free(on.ports);
    return executed;
}
