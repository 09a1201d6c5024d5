/* A sweep's rows as CSV. */
#include "1_base/error.h"
#include "1_base/output.h"
#include "2_files/text/csv.h"

#include <sigchain/sweep.h>

#include <math.h>

const char *sgc_sweep_verdict_name(sgc_sweep_verdict verdict)
{
    static const char *const names[SGC_SWEEP_VERDICTS] = {"passed", "failed", "refused", "error"};
    return names[verdict];
}

static void put_text(FILE *stream, const char *text)
{
    fputc(',', stream);
    sgc_csv_put_text(stream, text);
}

static void put_number(FILE *stream, double value)
{
    fputc(',', stream);
    if (!isnan(value))
        sgc_csv_put_number(stream, value, 12);
}

static void put_header(FILE *stream, const sgc_sweep_info *info)
{
    fputs("point", stream);
    for (size_t i = 0; i < info->axis_count; i++)
        put_text(stream, info->axes[i].name);
    for (size_t i = 0; i < info->metric_count; i++)
        put_text(stream, info->metrics[i].name);
    fputs(",margin,verdict,message,notes\n", stream);
}

static void put_row(FILE *stream, const sgc_sweep *sweep, const sgc_sweep_row *row)
{
    const sgc_sweep_info *info = sgc_sweep_describe(sweep);
    fprintf(stream, "%llu", (unsigned long long)row->point);
    for (size_t i = 0; i < info->axis_count; i++) {
        sgc_sweep_value value;
        const char *text = sgc_sweep_setting(sweep, row->point, i, &value);
        if (isnan(value.number))
            put_text(stream, text);
        else
            fprintf(stream, ",%s", value.digits);
    }
    for (size_t i = 0; i < info->metric_count; i++)
        put_number(stream, row->values[i]);
    put_number(stream, row->margin);
    put_text(stream, sgc_sweep_verdict_name(row->verdict));
    put_text(stream, row->message);
    put_text(stream, row->notes);
    fputc('\n', stream);
}

bool sgc_sweep_save_table(const sgc_sweep *sweep, const char *path, sgc_error *error)
{
    const sgc_sweep_info *info = sgc_sweep_describe(sweep);
    if (!info->rows)
        return SGC_FAIL(error, "the sweep has not been run");
    sgc_output *output = sgc_output_open(path, error);
    if (!output)
        return false;
    put_header(sgc_output_stream(output), info);
    for (size_t i = 0; i < info->row_count; i++)
        put_row(sgc_output_stream(output), sweep, &info->rows[i]);
    bool saved = sgc_output_commit(output, error);
    sgc_output_close(output);
    return saved;
}
