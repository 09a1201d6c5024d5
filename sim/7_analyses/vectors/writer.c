#include "7_analyses/vectors/writer.h"

#include "1_base/names.h"
#include "1_base/paths.h"
#include "4_models/model/descriptor.h"
#include "7_analyses/vectors/vector.h"
#include "7_analyses/vectors/words.h"

#include <stdlib.h>
#include <string.h>

static bool write_model(FILE *stream, const char *name, sgc_error *error)
{
    const char *quote = sgc_is_one_word(name) ? "" : "\"";
    if (*quote && !sgc_vector_can_name(name, error))
        return false;
    fprintf(stream, "%s %d\nmodel %s%s%s\n", SGC_VECTOR_MARK, SGC_VECTOR_VERSION, quote, name, quote);
    return true;
}

/* Every setting is written, so that the vector outlives a change of default. */
static void write_header(FILE *stream, const sgc_vector_content *content)
{
    const sgc_model *model = content->model;
    size_t count = model ? sgc_model_describe(model)->setting_count : 0;
    fprintf(stream, "origin recording %s\n", content->origin ? content->origin : sgc_version());
    if (content->about)
        fprintf(stream, "about %s\n", content->about);
    for (size_t i = 0; i < count; i++)
        fprintf(stream, "%s %s=%s%s", i ? "" : "set", sgc_model_describe(model)->settings[i].name,
                sgc_model_setting(model, i), i + 1 < count ? "" : "\n");
    for (size_t i = 0; i < content->column_count; i++)
        fprintf(stream, "%s%s", i ? "," : "columns ", content->columns[i].name);
}

/* The line of the last row stays open until its count is known. */
typedef struct {
    int32_t *cells;
    size_t count, repeat;
} open_row;

static void close_line(FILE *stream, const open_row *last)
{
    if (last->repeat > 1)
        fprintf(stream, " *%zu", last->repeat);
    fputc('\n', stream);
}

static void write_row(FILE *stream, open_row *last, const double *row)
{
    size_t same = 0;
    while (last->repeat && same < last->count && last->cells[same] == (int32_t)row[same])
        same++;
    if (same < last->count) {
        close_line(stream, last);
        for (size_t i = 0; i < last->count; i++) {
            last->cells[i] = (int32_t)row[i];
            fprintf(stream, "%s%ld", i ? "," : "", (long)last->cells[i]);
        }
        last->repeat = 0;
    }
    last->repeat++;
}

static bool write_rows(const sgc_output *output, const sgc_vector_content *content, open_row *last, sgc_error *error)
{
    FILE *stream = sgc_output_stream(output);
    const double *row;
    sgc_next next;
    for (size_t tick = 0; (next = content->next(content->source, &row, error)) == SGC_MORE; tick++) {
        if (tick == SGC_VECTOR_MOST_TICKS)
            return SGC_FAIL(error, "a vector holds at most %d ticks; shorten the duration", SGC_VECTOR_MOST_TICKS);
        write_row(stream, last, row);
        if (!sgc_output_check(output, error))
            return false;
    }
    close_line(stream, last);
    fputs("end\n", stream);
    return next == SGC_END && (last->repeat || SGC_FAIL(error, "the run has no tick; a vector needs at least one"));
}

bool sgc_vector_put(const sgc_output *output, const char *model, const sgc_vector_content *content, sgc_error *error)
{
    if (!write_model(sgc_output_stream(output), model, error))
        return false;
    write_header(sgc_output_stream(output), content);
    open_row last = {.count = content->column_count};
    last.cells = sgc_allocate(last.count, sizeof *last.cells, error);
    bool written = last.cells && write_rows(output, content, &last, error);
    free(last.cells);
    return written;
}

/* A user's file is named from the vector's folder, so that the two can move together. */
static char *name_model(const sgc_model *model, const char *vector, sgc_error *error)
{
    const char *own = sgc_model_describe(model)->name;
    char *name = sgc_is_program(model) ? sgc_path_from(vector, own, error) : sgc_copy_text(own, error);
    if (!name || sgc_is_one_word(name) || sgc_vector_can_name(name, error))
        return name;
    sgc_error_locate(error, "%s", vector);
    free(name);
    return NULL;
}

bool sgc_vector_write(const char *path, const sgc_vector_content *content, sgc_error *error)
{
    if (!sgc_has_ending(path, SGC_VECTOR_ENDING))
        return SGC_FAIL(error, "%s: a vector's name ends in %s", path, SGC_VECTOR_ENDING);
    if (content->about && strpbrk(content->about, "\r\n"))
        return SGC_FAIL(error, "the text about a vector must be one line");
    char *name = name_model(content->model, path, error);
    sgc_output *output = name ? sgc_output_open(path, error) : NULL;
    bool written = output && sgc_vector_put(output, name, content, error) && sgc_output_commit(output, error);
    sgc_output_close(output);
    free(name);
    return written;
}
