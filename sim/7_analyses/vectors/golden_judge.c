#include "7_analyses/vectors/golden_judge.h"

#include "1_base/number.h"
#include "7_analyses/vectors/vector.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { TICKS_BEFORE = 4, TICKS_AFTER = 2, KEPT = TICKS_BEFORE + 1, CELL = 11, DIGITS = 12 };

/* Fewer ticks fit a shift by chance. */
enum { FEWEST_FOR_A_HINT = 4 };

bool sgc_golden_judge_open(sgc_golden_judge *judge, const sgc_golden_data *data, FILE *description, sgc_error *error)
{
    *judge = (sgc_golden_judge){.data = data, .description = description, .fits_late = true, .fits_early = true};
    judge->rows = sgc_allocate(KEPT * sgc_vector_port_count(data->info), sizeof *judge->rows, error);
    judge->outputs = sgc_allocate(KEPT * data->info->output_count, sizeof *judge->outputs, error);
    return judge->rows && judge->outputs;
}

void sgc_golden_judge_close(sgc_golden_judge *judge)
{
    free(judge->rows);
    free(judge->outputs);
}

static sgc_golden_cell *row_at(const sgc_golden_judge *judge, uint64_t tick)
{
    return judge->rows + tick % KEPT * sgc_vector_port_count(judge->data->info);
}

static double *outputs_at(const sgc_golden_judge *judge, uint64_t tick)
{
    return judge->outputs + tick % KEPT * judge->data->info->output_count;
}

static double actual(const sgc_golden_judge *judge, uint64_t tick, size_t port)
{
    return outputs_at(judge, tick)[port - judge->data->info->input_count];
}

/* The largest difference between a row of the data and a tick of the model, and its port. */
static double difference(const sgc_golden_judge *judge, uint64_t row, uint64_t tick, size_t *worst_port)
{
    const sgc_golden_data *data = judge->data;
    double worst = 0;
    for (size_t port = data->info->input_count; port < sgc_vector_port_count(data->info); port++) {
        if (data->columns[port].kind == SGC_FROM_NOWHERE)
            continue;
        double value = actual(judge, tick, port);
        double off = isfinite(value) ? fabs(value - row_at(judge, row)[port].value) : INFINITY;
        if (off > worst) {
            worst = off;
            *worst_port = port;
        }
    }
    return worst;
}

static void describe_tick(const sgc_golden_judge *judge, uint64_t tick)
{
    const sgc_golden_cell *row = row_at(judge, tick), *expected = &row[judge->first_port];
    fprintf(judge->description, "\n%c%8llu %8llu", tick == judge->first_tick ? '>' : ' ', (unsigned long long)tick,
            (unsigned long long)expected->line);
    for (size_t i = 0; i < judge->data->info->input_count; i++)
        fprintf(judge->description, " %*s", CELL, SGC_NUMBER(row[i].value));
    fprintf(judge->description, " %*s %*s", CELL, sgc_format_number(expected->value, DIGITS).text, CELL,
            SGC_NUMBER(actual(judge, tick, judge->first_port)));
}

static void describe_first(const sgc_golden_judge *judge)
{
    const sgc_golden_data *data = judge->data;
    uint64_t tick = judge->first_tick;
    size_t port = judge->first_port;
    const sgc_golden_cell *expected = &row_at(judge, tick)[port];
    fprintf(judge->description, "%s:%llu: tick %llu: %s is %s, expected %s",
            sgc_golden_file_name(data->columns[port].file), (unsigned long long)expected->line,
            (unsigned long long)tick, sgc_vector_port(data->info, port)->name, SGC_NUMBER(actual(judge, tick, port)),
            sgc_format_number(expected->value, DIGITS).text);
    if (data->request->tolerance > 0)
        fprintf(judge->description, " +- %s", SGC_NUMBER(data->request->tolerance));
    fprintf(judge->description, "\n %8s %8s", "tick", "line");
    for (size_t i = 0; i < data->info->input_count; i++)
        fprintf(judge->description, " %*s", CELL, data->info->inputs[i].name);
    fprintf(judge->description, " %*s %*s", CELL, "expected", CELL, "actual");
    for (uint64_t at = tick > TICKS_BEFORE ? tick - TICKS_BEFORE : 0; at <= tick; at++)
        describe_tick(judge, at);
}

void sgc_golden_judge_tick(sgc_golden_judge *judge, const sgc_golden_cell *row, const double *outputs)
{
    const sgc_model_info *info = judge->data->info;
    double tolerance = judge->data->request->tolerance;
    uint64_t tick = judge->tick_count++;
    memcpy(row_at(judge, tick), row, sgc_vector_port_count(info) * sizeof *row);
    memcpy(outputs_at(judge, tick), outputs, info->output_count * sizeof *outputs);
    size_t port = 0;
    if (tick > 0) {
        judge->fits_late = judge->fits_late && difference(judge, tick, tick - 1, &port) <= tolerance;
        judge->fits_early = judge->fits_early && difference(judge, tick - 1, tick, &port) <= tolerance;
    }
    if (judge->differing_count > 0 && tick <= judge->first_tick + TICKS_AFTER)
        describe_tick(judge, tick);
    double off = difference(judge, tick, tick, &port);
    judge->worst = fmax(judge->worst, off);
    if (off > tolerance && judge->differing_count++ == 0) {
        judge->first_tick = tick;
        judge->first_port = port;
        describe_first(judge);
    }
}

bool sgc_golden_judge_finish(const sgc_golden_judge *judge)
{
    if (judge->differing_count == 0)
        return true;
    fprintf(judge->description, "\nTicks that differ: %llu of %llu, by up to %s LSB.",
            (unsigned long long)judge->differing_count, (unsigned long long)judge->tick_count,
            SGC_NUMBER(judge->worst));
    if (judge->tick_count >= FEWEST_FOR_A_HINT && judge->fits_late != judge->fits_early)
        fprintf(judge->description, "\nThe data would fit if the model answered one tick %s.",
                judge->fits_late ? "later" : "earlier");
    return false;
}
