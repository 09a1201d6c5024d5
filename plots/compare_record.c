#include "compare_record.h"

#include "1_base/number.h"
#include "1_base/ratio.h"
#include "7_analyses/compare/tally.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { RECENT = SGC_CLOSE_REACH + 1 };

static size_t row_width(const sgc_compare_record *record)
{
    return 1 + sgc_pair_width(record->pair);
}

static bool start(void *context, const sgc_pair *pair, sgc_comparison_kind kind, sgc_error *error)
{
    sgc_compare_record *record = context;
    record->pair = pair;
    if (kind == SGC_ON_HOSTILE_INPUTS)
        snprintf(record->x_label, sizeof record->x_label, "Tick of the hostile inputs");
    else if (pair->rate.num)
        snprintf(record->x_label, sizeof record->x_label, "Tick, at %s Hz", SGC_NUMBER(sgc_ratio_value(pair->rate)));
    else
        snprintf(record->x_label, sizeof record->x_label, "Row");
    size_t row_size = row_width(record) * sizeof(double);
    record->envelopes = sgc_allocate(sgc_pair_width(pair) + pair->output_count, sizeof *record->envelopes, error);
    record->largest = sgc_allocate(pair->output_count, sizeof *record->largest, error);
    record->recent = sgc_allocate(RECENT, row_size, error);
    record->first.rows = sgc_allocate(SGC_CLOSE_TICKS, row_size, error);
    record->worst.rows = sgc_allocate(SGC_CLOSE_TICKS, row_size, error);
    return record->envelopes && record->largest && record->recent && record->first.rows && record->worst.rows;
}

static double *recent_row(const sgc_compare_record *record, uint64_t index)
{
    return record->recent + index % RECENT * row_width(record);
}

static const double *remember(sgc_compare_record *record, const sgc_compared_tick *tick)
{
    const sgc_pair *pair = record->pair;
    double *row = recent_row(record, record->recent_count++);
    row[0] = (double)tick->tick;
    memcpy(row + 1, tick->inputs, pair->input_count * sizeof *row);
    for (size_t side = 0; side < 2; side++)
        memcpy(row + 1 + sgc_pair_column(pair, side), tick->outputs[side], pair->output_count * sizeof *row);
    return row;
}

static void append(const sgc_compare_record *record, sgc_close_view *view, const double *row)
{
    memcpy(view->rows + view->count++ * row_width(record), row, row_width(record) * sizeof *row);
}

static void continue_view(const sgc_compare_record *record, sgc_close_view *view, const double *row)
{
    if (!view->missing)
        return;
    append(record, view, row);
    view->missing--;
}

/* Around the latest row. */
static void open_view(const sgc_compare_record *record, sgc_close_view *view, size_t output, const char *sequence)
{
    uint64_t end = record->recent_count;
    view->count = 0;
    for (uint64_t i = end > RECENT ? end - RECENT : 0; i < end; i++)
        append(record, view, recent_row(record, i));
    view->marked = view->count - 1;
    view->output = output;
    view->missing = SGC_CLOSE_REACH;
    snprintf(view->sequence, sizeof view->sequence, "%s", sequence ? sequence : "");
}

static bool take(void *context, const sgc_compared_tick *tick, sgc_error *error)
{
    (void)error;
    sgc_compare_record *record = context;
    size_t width = sgc_pair_width(record->pair);
    if (tick->afresh)
        record->recent_count = record->first.missing = record->worst.missing = 0;
    const double *row = remember(record, tick);
    continue_view(record, &record->first, row);
    continue_view(record, &record->worst, row);
    for (size_t i = 0; i < width; i++)
        sgc_envelope_add(&record->envelopes[i], row[0], row[1 + i]);
    for (size_t i = 0; i < record->pair->output_count; i++) {
        double difference = sgc_side_error(tick->outputs[0][i], tick->outputs[1][i]), size = fabs(difference);
        sgc_envelope_add(&record->envelopes[width + i], row[0], difference);
        record->largest[i] = fmax(record->largest[i], size);
        if (size > record->tolerance && !record->first.count)
            open_view(record, &record->first, i, tick->sequence);
        if (size > record->worst_error) {
            record->worst_error = size;
            open_view(record, &record->worst, i, tick->sequence);
        }
    }
    return true;
}

sgc_compare_watcher sgc_compare_record_watcher(sgc_compare_record *record)
{
    return (sgc_compare_watcher){start, take, record};
}

void sgc_compare_record_clear(sgc_compare_record *record)
{
    free(record->envelopes);
    free(record->largest);
    free(record->recent);
    free(record->first.rows);
    free(record->worst.rows);
}
