#include "shell_word.h"
#include "sweep_results.h"

#include "text.h"

#include "1_base/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The columns are the point, the axes and the metrics. A NULL row is the header. */
static const char *cell(const sgc_sweep *sweep, const sgc_sweep_row *row, size_t column, sgc_sweep_value *room)
{
    const sgc_sweep_info *info = sgc_sweep_describe(sweep);
    if (column > 0 && column <= info->axis_count)
        return row ? sgc_sweep_setting(sweep, row->point, column - 1, room) : info->axes[column - 1].name;
    size_t metric = column - 1 - info->axis_count;
    if (!row)
        return column ? info->metrics[metric].name : "Point";
    double value = column ? row->values[metric] : (double)row->point;
    snprintf(room->digits, sizeof room->digits, "%s", isnan(value) ? "none" : SGC_NUMBER(value));
    return room->digits;
}

static void print_row(const sgc_sweep *sweep, const sgc_sweep_row *row, const size_t *widths, size_t columns)
{
    for (size_t i = 0; i < columns; i++) {
        sgc_sweep_value room;
        const char *text = cell(sweep, row, i, &room);
        printf("%*s%s  ", (int)(widths[i] - sgc_count_glyphs(text)), "", text);
    }
    if (row)
        printf("%s%s%s\n", sgc_sweep_verdict_name(row->verdict), *row->message ? ": " : "", row->message);
    else
        puts("Result");
}

bool print_sweep_rows(const sgc_sweep *sweep, sgc_error *error)
{
    const sgc_sweep_info *info = sgc_sweep_describe(sweep);
    size_t columns = 1 + info->axis_count + info->metric_count, *widths = sgc_allocate(columns, sizeof *widths, error);
    if (!widths)
        return false;
    for (size_t line = 0; line <= info->row_count; line++) {
        for (size_t i = 0; i < columns; i++) {
            sgc_sweep_value room;
            size_t width = sgc_count_glyphs(cell(sweep, line ? &info->rows[line - 1] : NULL, i, &room));
            widths[i] = width > widths[i] ? width : widths[i];
        }
    }
    for (size_t line = 0; line <= info->row_count; line++)
        print_row(sweep, line ? &info->rows[line - 1] : NULL, widths, columns);
    putchar('\n');
    free(widths);
    return true;
}

static void print_counts(const sgc_sweep_info *info)
{
    static const char *const words[SGC_SWEEP_VERDICTS] = {"passed", "failed", "refused", "with an error"};
    printf("%zu point%s", info->row_count, info->row_count == 1 ? "" : "s");
    if (info->shards > 1)
        printf(" of %llu, shard %llu/%llu", (unsigned long long)info->points, (unsigned long long)info->shard,
               (unsigned long long)info->shards);
    if (info->samples)
        printf(", seed %lu", (unsigned long)info->seed);
    for (size_t i = 0; i < SGC_SWEEP_VERDICTS; i++)
        if (i <= SGC_SWEEP_FAILED || info->counts[i])
            printf("%s %zu %s", i ? "," : ":", info->counts[i], words[i]);
    putchar('\n');
}

static void print_extremes(const sgc_sweep_info *info, size_t index, int width)
{
    const sgc_sweep_metric *metric = &info->metrics[index];
    printf("  %-*s  ", width, metric->name);
    if (metric->lowest == SIZE_MAX) {
        printf("none");
    } else {
        const sgc_sweep_row *lowest = &info->rows[metric->lowest], *highest = &info->rows[metric->highest];
        printf("%s (point %llu) to %s (point %llu)", SGC_NUMBER(lowest->values[index]),
               (unsigned long long)lowest->point, sgc_format_amount(highest->values[index], metric->unit).text,
               (unsigned long long)highest->point);
    }
    if (metric->failed)
        printf("; %zu failed", metric->failed);
    putchar('\n');
}

void print_sweep_summary(const sgc_sweep *sweep, const sgc_texts *options)
{
    const sgc_sweep_info *info = sgc_sweep_describe(sweep);
    print_counts(info);
    size_t width = 0;
    for (size_t i = 0; i < info->metric_count; i++)
        width = strlen(info->metrics[i].name) > width ? strlen(info->metrics[i].name) : width;
    for (size_t i = 0; i < info->metric_count; i++)
        print_extremes(info, i, (int)width);
    if (info->worst == SIZE_MAX)
        return;
    const sgc_sweep_row *worst = &info->rows[info->worst];
    printf("Worst case: point %llu", (unsigned long long)worst->point);
    if (isnan(worst->margin))
        printf(", by %s", info->metrics[0].name);
    else if (isfinite(worst->margin))
        printf(", with a margin of %s %%", sgc_format_number(100 * worst->margin, 3).text);
    printf("%s%s\n", *worst->message ? ": " : "", worst->message);
    for (size_t i = 0; i < options->count; i++) {
        fputs(i ? " " : "  ", stdout);
        write_shell_word(stdout, options->items[i]);
    }
    fputs(options->count ? "\n" : "", stdout);
}
