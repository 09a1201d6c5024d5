/* A scenario's firmware part as one model: its exported code, compiled like a user's. */
#ifndef SGC_FIRMWARE_MODEL_H
#define SGC_FIRMWARE_MODEL_H

#include "7_analyses/firmware/listing.h"

/* It bears the scenario's name, and does not need the part afterwards. */
sgc_model *sgc_firmware_model(const sgc_firmware *firmware, sgc_error *error);

/* The same from a scenario. `notes` may be NULL. */
sgc_model *sgc_scenario_firmware_model(const sgc_scenario *scenario, sgc_notes *notes, sgc_error *error);

/* The same from a scenario's file. */
sgc_model *sgc_file_firmware_model(const char *path, sgc_error *error);

#endif
