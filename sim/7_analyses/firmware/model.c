#include "7_analyses/firmware/model.h"

#include "1_base/output.h"
#include "1_base/scratch.h"
#include "4_models/programs/dut.h"
#include "5_scenarios/file/file.h"

#include <stdlib.h>

static bool write_code(const sgc_listing *listing, const char *folder, sgc_error *error)
{
    char *path = sgc_format_text(error, "%s/%s.h", folder, listing->stem);
    sgc_output *header = path ? sgc_output_open(path, error) : NULL;
    sgc_output *source = header ? sgc_output_open(listing->path, error) : NULL;
    if (source) {
        sgc_listing_put_header(listing, sgc_output_stream(header));
        sgc_listing_put_source(listing, NULL, sgc_output_stream(source));
    }
    bool written = source && sgc_output_commit(header, error) && sgc_output_commit(source, error);
    sgc_output_close(source);
    sgc_output_close(header);
    free(path);
    return written;
}

static sgc_model *compile(const sgc_firmware *firmware, const char *folder, sgc_error *error)
{
    sgc_listing listing = {0};
    char *path = sgc_format_text(error, "%s/chain.c", folder);
    bool written = path && sgc_listing_open(&listing, firmware, path, error) && write_code(&listing, folder, error);
    sgc_model *model = written ? sgc_model_new(path, SGC_FIXED, error) : NULL;
    sgc_listing_clear(&listing);
    free(path);
    return model;
}

sgc_model *sgc_firmware_model(const sgc_firmware *firmware, sgc_error *error)
{
    char *folder = sgc_scratch_open(error);
    sgc_model *model = folder ? compile(firmware, folder, error) : NULL;
    if (!model) {
        sgc_scratch_close(folder);
        return NULL;
    }
    if (sgc_dut_adopt(model->descriptor, folder, firmware->scenario->name, error) &&
        sgc_model_set_rate(model, firmware->rate, error) && sgc_model_apply(model, error))
        return model;
    sgc_model_free(model);
    return NULL;
}

sgc_model *sgc_scenario_firmware_model(const sgc_scenario *scenario, sgc_notes *notes, sgc_error *error)
{
    sgc_firmware *firmware = sgc_firmware_open(scenario, error);
    sgc_model *model = firmware ? sgc_firmware_model(firmware, error) : NULL;
    if (model && notes)
        sgc_note_all(notes, &firmware->notes);
    sgc_firmware_close(firmware);
    return model;
}

sgc_model *sgc_file_firmware_model(const char *path, sgc_error *error)
{
    sgc_scenario *scenario = sgc_scenario_read(path, error);
    sgc_model *model = scenario ? sgc_scenario_firmware_model(scenario, NULL, error) : NULL;
    sgc_scenario_free(scenario);
    return model;
}
