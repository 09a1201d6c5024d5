#include "7_analyses/vectors/judge.h"

enum { TICKS_BEFORE = 4, TICKS_AFTER = 2, CELL = 11 };

typedef struct {
    const sgc_vector *vector;
    const sgc_model_info *info;
    const int32_t *outputs;
    FILE *description;
} vector_outcome;

static int32_t in_file(const vector_outcome *of, const sgc_vector_item *row, size_t port)
{
    return of->vector->values[row->first + port];
}

static int32_t computed(const vector_outcome *of, size_t tick, size_t port)
{
    return of->outputs[tick * of->info->output_count + port - of->info->input_count];
}

/* The first output that differs, as a port's index, or the row's count if none does. */
static size_t differing_port(const vector_outcome *of, const sgc_vector_item *row, size_t tick)
{
    size_t port = of->info->input_count;
    while (port < row->count && (!of->vector->named[port] || computed(of, tick, port) == in_file(of, row, port)))
        port++;
    return port;
}

static void describe_tick(const vector_outcome *of, const sgc_vector_item *row, size_t tick, size_t port, bool marked)
{
    fprintf(of->description, "\n%c%8zu %8llu", marked ? '>' : ' ', tick, (unsigned long long)row->line);
    for (size_t i = 0; i < of->info->input_count; i++)
        fprintf(of->description, " %*ld", CELL, (long)in_file(of, row, i));
    fprintf(of->description, " %*ld %*ld", CELL, (long)in_file(of, row, port), CELL, (long)computed(of, tick, port));
}

/* A table of the ticks around one, with the sets and calls between them. */
static void describe_surroundings(const vector_outcome *of, size_t tick, size_t port)
{
    size_t first = tick > TICKS_BEFORE ? tick - TICKS_BEFORE : 0, last = tick + TICKS_AFTER;
    fprintf(of->description, "\n %8s %8s", "tick", "line");
    for (size_t i = 0; i < of->info->input_count; i++)
        fprintf(of->description, " %*s", CELL, of->info->inputs[i].name);
    fprintf(of->description, " %*s %*s", CELL, "expected", CELL, "actual");
    for (size_t i = 0; i < of->vector->item_count && of->vector->items[i].tick <= last; i++) {
        const sgc_vector_item *item = &of->vector->items[i];
        if (item->kind != SGC_ITEM_ROW && item->tick >= first)
            fprintf(of->description, "\n %8s %8llu %*s", "", (unsigned long long)item->line, CELL,
                    item->kind == SGC_ITEM_SET ? "set" : "call");
        for (size_t at = item->tick > first ? item->tick : first; at < item->tick + item->repeat && at <= last; at++)
            describe_tick(of, item, at, port, at == tick);
    }
}

static bool judge_row(const vector_outcome *of, const sgc_vector_item *row)
{
    for (size_t tick = row->tick; tick < row->tick + row->repeat; tick++) {
        size_t port = differing_port(of, row, tick);
        if (port == row->count)
            continue;
        fprintf(of->description, "%s:%llu: tick %zu: %s is %ld, expected %ld", of->vector->path,
                (unsigned long long)row->line, tick, sgc_vector_port(of->info, port)->name,
                (long)computed(of, tick, port), (long)in_file(of, row, port));
        describe_surroundings(of, tick, port);
        return false;
    }
    return true;
}

static bool judge_call(const vector_outcome *of, const sgc_vector_item *call, int32_t result)
{
    if (!call->has_result || result == call->result)
        return true;
    fprintf(of->description, "%s:%llu: before tick %zu: %s gives %ld (0x%08lX), expected %ld (0x%08lX)",
            of->vector->path, (unsigned long long)call->line, call->tick, call->name, (long)result,
            (unsigned long)(uint32_t)result, (long)call->result, (unsigned long)(uint32_t)call->result);
    return false;
}

bool sgc_judge_answers(const sgc_vector *vector, const sgc_answers *answers, FILE *description)
{
    const vector_outcome of = {vector, sgc_model_describe(vector->model), answers->outputs, description};
    const int32_t *result = answers->results;
    for (size_t i = 0; i < vector->item_count; i++) {
        const sgc_vector_item *item = &vector->items[i];
        if ((item->kind == SGC_ITEM_ROW && !judge_row(&of, item)) ||
            (item->kind == SGC_ITEM_CALL && !judge_call(&of, item, *result++)))
            return false;
    }
    return true;
}
