#include "7_analyses/export/export.h"

#include "1_base/output.h"
#include "1_base/paths.h"
#include "4_models/programs/program.h"
#include "7_analyses/export/figures.h"
#include "7_analyses/export/rows.h"
#include "7_analyses/firmware/model.h"
#include "7_analyses/vectors/writer.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { HEADER, SOURCE, VECTOR, FILES };

static bool was_exported(const char *path)
{
    char start[1024] = "";
    FILE *stream = fopen(path, "rbe");
    if (!stream)
        return false;
    start[fread(start, 1, sizeof start - 1, stream)] = '\0';
    fclose(stream);
    return strstr(start, SGC_EXPORT_MARK) != NULL;
}

static bool may_replace(const char *path, bool force, sgc_error *error)
{
    struct stat status;
    return force || stat(path, &status) != 0 || !S_ISREG(status.st_mode) || was_exported(path) ||
           SGC_FAIL(error, "%s exists, and no export wrote it; choose another name, or add `force` to replace it",
                    path);
}

/* The caller has declared the source itself. */
static bool name_files(const sgc_export_request *request, sgc_texts *paths, sgc_error *error)
{
    int stem = (int)(strlen(request->path) - strlen(".c"));
    sgc_texts_add(paths, "%.*s.h", stem, request->path);
    sgc_texts_add(paths, "%s", request->path);
    sgc_texts_add(paths, "%.*s%s", stem, request->path, SGC_VECTOR_ENDING);
    bool named = sgc_texts_check(paths, error);
    for (size_t i = 0; named && i < FILES; i++)
        named = (i == SOURCE || sgc_output_declare(paths->items[i], error)) &&
                may_replace(paths->items[i], request->force, error);
    return named;
}

static bool put_vector(sgc_firmware *firmware, const char *const *columns, const char *source, sgc_output *output,
                       sgc_error *error)
{
    sgc_port ports[2 * SGC_MOST_PORTS];
    size_t count = firmware->input_count + firmware->output_count;
    for (size_t i = 0; i < count; i++)
        ports[i] = (sgc_port){.name = columns[i]};
    sgc_firmware_rows *rows = sgc_firmware_rows_open(firmware, SGC_RUN_AND_HOSTILE, error);
    const sgc_vector_content content = {.about = SGC_EXPORT_MARK ": the simulation's own run, and then hostile inputs.",
                                        .columns = ports,
                                        .column_count = count,
                                        .next = sgc_firmware_rows_next,
                                        .source = rows};
    bool put = rows && sgc_vector_put(output, source, &content, error);
    sgc_firmware_rows_close(rows);
    return put;
}

static bool put_files(sgc_firmware *firmware, const sgc_listing *listing, const char *figures,
                      sgc_output *const *outputs, sgc_error *error)
{
    const char *columns[2 * SGC_MOST_PORTS], *slash = strrchr(listing->path, '/');
    for (size_t i = 0; i < firmware->input_count; i++)
        columns[i] = listing->inputs[i];
    for (size_t i = 0; i < firmware->output_count; i++)
        columns[firmware->input_count + i] = sgc_wire_name(listing, firmware->outputs[i]);
    sgc_listing_put_header(listing, sgc_output_stream(outputs[HEADER]));
    sgc_listing_put_source(listing, figures, sgc_output_stream(outputs[SOURCE]));
    return put_vector(firmware, columns, slash ? slash + 1 : listing->path, outputs[VECTOR], error);
}

static bool write_files(sgc_firmware *firmware, const sgc_listing *listing, const char *figures, const sgc_texts *paths,
                        sgc_error *error)
{
    sgc_output *outputs[FILES] = {NULL};
    bool written = true;
    for (size_t i = 0; written && i < FILES; i++)
        written = (outputs[i] = sgc_output_open(paths->items[i], error)) != NULL;
    written = written && put_files(firmware, listing, figures, outputs, error);
    for (size_t i = 0; written && i < FILES; i++) {
        (void)fflush(sgc_output_stream(outputs[i])); /* a failure stays on the stream */
        written = sgc_output_check(outputs[i], error);
    }
    for (size_t i = 0; i < FILES; i++) {
        written = written && sgc_output_commit(outputs[i], error);
        sgc_output_close(outputs[i]);
    }
    return written;
}

bool sgc_export_firmware(const sgc_scenario *scenario, const sgc_export_request *request, sgc_error *error)
{
    sgc_texts paths = {0};
    sgc_listing listing = {0};
    sgc_firmware *firmware = name_files(request, &paths, error) ? sgc_firmware_open(scenario, error) : NULL;
    bool listed = firmware && sgc_listing_open(&listing, firmware, request->path, error);
    char *figures = listed ? sgc_firmware_figures(firmware, scenario, error) : NULL;
    bool exported = figures && write_files(firmware, &listing, figures, &paths, error);
    if (exported)
        sgc_firmware_warn(firmware, request->warn);
    free(figures);
    sgc_listing_clear(&listing);
    sgc_firmware_close(firmware);
    sgc_texts_clear(&paths);
    return exported;
}

/* The vector's reader finds the code already built, since the model is alive. */
static sgc_vector *vector_of(sgc_firmware *firmware, const sgc_model *model, sgc_error *error)
{
    const sgc_model_info *info = sgc_model_describe(model);
    const char *columns[2 * SGC_MOST_PORTS], *source = model->descriptor->firmware.program->name;
    for (size_t i = 0; i < sgc_vector_port_count(info); i++)
        columns[i] = sgc_vector_port(info, i)->name;
    char *path = sgc_path_beside(source, "chain" SGC_VECTOR_ENDING, error);
    sgc_output *output = path ? sgc_output_open(path, error) : NULL;
    bool written = output && put_vector(firmware, columns, strrchr(source, '/') + 1, output, error) &&
                   sgc_output_commit(output, error);
    sgc_output_close(output);
    sgc_vector *vector = written ? sgc_vector_read(path, error) : NULL;
    free(path);
    return vector;
}

sgc_vector *sgc_firmware_vector(const sgc_scenario *scenario, sgc_notes *notes, sgc_error *error)
{
    sgc_firmware *firmware = sgc_firmware_open(scenario, error);
    sgc_model *model = firmware ? sgc_firmware_model(firmware, error) : NULL;
    sgc_vector *vector = model ? vector_of(firmware, model, error) : NULL;
    if (vector)
        sgc_note_all(notes, &firmware->notes);
    sgc_model_free(model);
    sgc_firmware_close(firmware);
    return vector;
}
