/* A witness as a file. */
#include "7_analyses/compare/comparison.h"

#include "1_base/names.h"
#include "1_base/output.h"
#include "2_files/text/csv.h"
#include "7_analyses/compare/save.h"
#include "7_analyses/vectors/vector.h"
#include "7_analyses/vectors/writer.h"

#include <string.h>

static bool check_name(const char *path, double tolerance, sgc_error *error)
{
    if (!sgc_has_ending(path, SGC_VECTOR_ENDING))
        return sgc_has_ending(path, ".csv") || SGC_FAIL(error, "%s: a witness is saved as .vec or .csv", path);
    return tolerance == 0 || SGC_FAIL(error, "%s: a vector has no tolerance; save the witness as .csv", path);
}

bool sgc_comparison_can_save(const sgc_compare_options *options, const char *path, sgc_error *error)
{
    if (sgc_names_a_capture(options->sides[0]) || sgc_names_a_capture(options->sides[1]))
        return SGC_FAIL(error, "%s: only two models have a witness, since a capture cannot be run again", path);
    return check_name(path, options->tolerance, error);
}

/* Without a time column, so that each row is a tick at any rate. Ports are named as identifiers, and need no quotes. */
static bool save_table(const sgc_comparison *comparison, const char *path, sgc_error *error)
{
    const sgc_comparison_info *result = &comparison->result;
    sgc_output *output = sgc_output_open(path, error);
    if (!output)
        return false;
    FILE *stream = sgc_output_stream(output);
    for (size_t i = 0; i < result->input_count; i++)
        fprintf(stream, "%s,", result->inputs[i]);
    for (size_t side = 0; side < 2; side++)
        for (size_t i = 0; i < result->output_count; i++)
            fprintf(stream, "%s.%s%c", side ? "b" : "a", result->outputs[side][i],
                    side && i + 1 == result->output_count ? '\n' : ',');
    for (size_t i = 0, width = sgc_pair_width(&comparison->pair); i < result->witness.ticks * width; i++) {
        sgc_csv_put_number(stream, result->witness.rows[i], 17);
        putc((i + 1) % width ? ',' : '\n', stream);
    }
    bool saved = sgc_output_commit(output, error);
    sgc_output_close(output);
    return saved;
}

typedef struct {
    const sgc_comparison *comparison;
    size_t trusted, tick;
    double row[2 * SGC_MOST_PORTS];
} expected_rows;

static sgc_next next_expected(void *source, const double **row, sgc_error *error)
{
    (void)error;
    expected_rows *at = source;
    const sgc_pair *pair = &at->comparison->pair;
    if (at->tick == at->comparison->result.witness.ticks)
        return SGC_END;
    const double *both = at->comparison->witness + at->tick++ * sgc_pair_width(pair);
    memcpy(at->row, both, pair->input_count * sizeof *both);
    memcpy(at->row + pair->input_count, both + sgc_pair_column(pair, at->trusted), pair->output_count * sizeof *both);
    *row = at->row;
    return SGC_MORE;
}

static void describe_source(const sgc_pair_side *trusted, sgc_error *about)
{
    const sgc_model_info *info = sgc_model_describe(trusted->model);
    sgc_error_set(about, "Found by compare. The outputs are those of %s", info->name);
    for (size_t i = 0; i < info->setting_count; i++)
        if (strcmp(sgc_model_setting(trusted->model, i), info->settings[i].initial) != 0)
            sgc_error_append(about, " %s=%s", info->settings[i].name, sgc_model_setting(trusted->model, i));
    /* A file's name may hold line breaks, and a vector's `about` may not. */
    for (char *at = about->message; (at = strpbrk(at, "\r\n"));)
        *at = ' ';
}

static bool save_vector(const sgc_comparison *comparison, const char *path, sgc_error *error)
{
    const sgc_pair *pair = &comparison->pair;
    bool b_is_tested = sgc_is_program(pair->sides[1].model) && !pair->sides[0].model->descriptor->firmware.program;
    const sgc_pair_side *tested = &pair->sides[b_is_tested], *trusted = &pair->sides[!b_is_tested];
    const sgc_model_info *info = sgc_model_describe(tested->model);
    if (tested->differs_from_file)
        return SGC_FAIL(error, "%s: a vector would name %s without the `settings` given here; save the witness as .csv",
                        path, info->name);
    if (!sgc_vector_suits(info, error) || !sgc_vector_suits(sgc_model_describe(trusted->model), error)) {
        sgc_error_append(error, "; save the witness as .csv");
        return false;
    }
    sgc_port columns[2 * SGC_MOST_PORTS];
    for (size_t i = 0; i < pair->input_count; i++)
        columns[i] = info->inputs[tested->inputs[i]];
    memcpy(columns + pair->input_count, tested->ports, pair->output_count * sizeof *columns);
    sgc_error about;
    describe_source(trusted, &about);
    expected_rows rows = {.comparison = comparison, .trusted = !b_is_tested};
    const sgc_vector_content content = {tested->model, about.message, columns, sgc_pair_column(pair, 1),
                                        next_expected, &rows,         NULL};
    return sgc_vector_write(path, &content, error);
}

bool sgc_comparison_save_witness(const sgc_comparison *comparison, const char *path, sgc_error *error)
{
    if (!path)
        return SGC_FAIL(error, "a witness needs the name of a file, .vec or .csv");
    if (!comparison || !comparison->result.witness.ticks)
        return SGC_FAIL(error, "%s: there is no witness to save", path);
    return check_name(path, comparison->tolerance, error) &&
           (sgc_has_ending(path, SGC_VECTOR_ENDING) ? save_vector : save_table)(comparison, path, error);
}
