#include "7_analyses/compare/table.h"

#include "1_base/ratio.h"
#include "2_files/text/csv.h"

#include <stdlib.h>

enum { TIME_DIGITS = 15, VALUE_DIGITS = 17 };

static bool put_name(FILE *stream, const char *prefix, const char *name, sgc_error *error)
{
    char *text = sgc_format_text(error, "%s%s", prefix, name);
    if (!text)
        return false;
    putc(',', stream);
    sgc_csv_put_text(stream, text);
    free(text);
    return true;
}

static bool put_header(void *context, const sgc_pair *pair, sgc_comparison_kind kind, sgc_error *error)
{
    sgc_compare_table *table = context;
    FILE *stream = sgc_output_stream(table->output);
    bool hostile = kind == SGC_ON_HOSTILE_INPUTS, put = true;
    table->pair = pair;
    table->hz = !hostile && pair->rate.num ? sgc_ratio_value(pair->rate) : 0;
    fputs(table->hz > 0 ? "t,tick" : "tick", stream);
    for (size_t i = 0; put && i < pair->input_count; i++)
        put = put_name(stream, "", pair->inputs[i].name, error);
    for (size_t i = 0; put && i < pair->output_count; i++)
        put = put_name(stream, "a.", pair->sides[0].names.items[i], error) &&
              put_name(stream, "b.", pair->sides[1].names.items[i], error) &&
              put_name(stream, "error.", pair->sides[0].names.items[i], error);
    fputs(hostile ? ",sequence\n" : "\n", stream);
    return put;
}

static void put_value(FILE *stream, double value)
{
    putc(',', stream);
    sgc_csv_put_number(stream, value, VALUE_DIGITS);
}

static bool put_row(void *context, const sgc_compared_tick *row, sgc_error *error)
{
    const sgc_compare_table *table = context;
    FILE *stream = sgc_output_stream(table->output);
    if (table->hz > 0) {
        sgc_csv_put_number(stream, (double)row->tick / table->hz, TIME_DIGITS);
        putc(',', stream);
    }
    sgc_csv_put_number(stream, (double)row->tick, VALUE_DIGITS);
    for (size_t i = 0; i < table->pair->input_count; i++)
        put_value(stream, row->inputs[i]);
    for (size_t i = 0; i < table->pair->output_count; i++) {
        put_value(stream, row->outputs[0][i]);
        put_value(stream, row->outputs[1][i]);
        put_value(stream, row->outputs[1][i] - row->outputs[0][i]);
    }
    if (row->sequence)
        putc(',', stream);
    if (row->afresh)
        sgc_csv_put_text(stream, row->sequence);
    putc('\n', stream);
    return sgc_output_check(table->output, error);
}

sgc_compare_watcher sgc_compare_table_watcher(sgc_compare_table *table)
{
    return (sgc_compare_watcher){put_header, put_row, table};
}
