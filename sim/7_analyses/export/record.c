/* The vector names the scenario's file, so each row is tried on the code that this file gives without any option. */
#include "1_base/names.h"
#include "5_scenarios/file/file.h"
#include "7_analyses/export/export.h"
#include "7_analyses/export/rows.h"
#include "7_analyses/firmware/model.h"
#include "7_analyses/vectors/writer.h"

typedef struct {
    sgc_firmware_rows *rows;
    sgc_model *model;
} recording;

static bool refuse_options(const sgc_model *model, sgc_error *error)
{
    return SGC_FAIL(error,
                    "%s: the vector would name this file, and with the options given its firmware is another; make "
                    "that change in the file",
                    sgc_model_describe(model)->name);
}

static sgc_next next_row(void *source, const double **row, sgc_error *error)
{
    const recording *from = source;
    const sgc_model_info *info = sgc_model_describe(from->model);
    double out[SGC_MOST_PORTS];
    sgc_next next = sgc_firmware_rows_next(from->rows, row, error);
    if (next != SGC_MORE)
        return next;
    bool same = sgc_model_run(from->model, *row, out, 1, error);
    for (size_t i = 0; same && i < info->output_count; i++)
        same = out[i] == (*row)[info->input_count + i] || refuse_options(from->model, error);
    return same ? SGC_MORE : SGC_FAILED;
}

static bool write_vector(sgc_firmware *firmware, sgc_model *model, const sgc_record_request *request, sgc_error *error)
{
    const sgc_model_info *info = sgc_model_describe(model);
    if (sgc_simulation_describe(firmware->simulation)->endless)
        return SGC_FAIL(error, "%s: nothing ends the run; give a `duration`", info->name);
    if (info->input_count != firmware->input_count || info->output_count != firmware->output_count)
        return refuse_options(model, error);
    sgc_port columns[2 * SGC_MOST_PORTS];
    for (size_t i = 0; i < sgc_vector_port_count(info); i++)
        columns[i] = *sgc_vector_port(info, i);
    recording from = {sgc_firmware_rows_open(firmware, SGC_WHOLE_RUN, error), model};
    const sgc_vector_content content = {model,    request->about, columns, sgc_vector_port_count(info),
                                        next_row, &from,          NULL};
    bool written = from.rows && sgc_vector_write(request->path, &content, error);
    sgc_firmware_rows_close(from.rows);
    return written;
}

bool sgc_record_firmware(const sgc_scenario *scenario, const sgc_record_request *request, sgc_error *error)
{
    if (!sgc_has_ending(scenario->name, SGC_SCENARIO_ENDING))
        return SGC_FAIL(error, "%s: a vector knows a scenario by the ending %s", scenario->name, SGC_SCENARIO_ENDING);
    sgc_firmware *firmware = sgc_firmware_open(scenario, error);
    sgc_model *model = firmware ? sgc_file_firmware_model(scenario->name, error) : NULL;
    bool recorded = model && write_vector(firmware, model, request, error);
    if (recorded)
        sgc_firmware_warn(firmware, request->warn);
    sgc_model_free(model);
    sgc_firmware_close(firmware);
    return recorded;
}
