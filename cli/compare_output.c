#include "compare_output.h"

#include "compare_figure.h"
#include "endings.h"
#include "gnuplot.h"

#include "1_base/names.h"

bool open_compare_output(compare_output *output, const sgc_compare_options *options, sgc_error *error)
{
    if (!output->path)
        return true;
    if (sgc_is_figure_path(output->path)) {
        output->options = options;
        output->record.tolerance = options->tolerance;
        output->watcher = sgc_compare_record_watcher(&output->record);
        return sgc_check_gnuplot(error);
    }
    if (!sgc_has_ending(output->path, ".csv"))
        return SGC_FAIL(error, "%s: the name must end in .csv, .svg, .png or .pdf", output->path);
    output->watcher = sgc_compare_table_watcher(&output->table);
    output->table.output = sgc_output_open(output->path, error);
    return output->table.output != NULL;
}

bool commit_compare_output(compare_output *output, const sgc_comparison *comparison, sgc_error *error)
{
    if (!output->path)
        return true;
    if (output->table.output)
        return sgc_output_commit(output->table.output, error);
    sgc_figure figure;
    sgc_compare_figure(&figure, &output->record, output->options, sgc_comparison_describe(comparison));
    bool saved = sgc_figure_save(&figure, output->path, error);
    sgc_figure_free(&figure);
    return saved;
}

void close_compare_output(compare_output *output)
{
    sgc_output_close(output->table.output);
    sgc_compare_record_clear(&output->record);
}
