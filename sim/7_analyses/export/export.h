/* A scenario's firmware part in files. docs/export.md. */
#ifndef SGC_EXPORT_EXPORT_H
#define SGC_EXPORT_EXPORT_H

#include "1_base/notes.h"
#include "7_analyses/vectors/record.h"
#include "7_analyses/vectors/vector.h"

typedef struct {
    const char *path; /* of the source, NAME.c. NAME.h and NAME.vec come beside it */
    bool force;       /* replace files that no export has written */
    void (*warn)(const char *message);
} sgc_export_request;

/* No file appears until all three have been written. */
bool sgc_export_firmware(const sgc_scenario *scenario, const sgc_export_request *request, sgc_error *error);

/* The vector that an export would write, for its code as a model. */
sgc_vector *sgc_firmware_vector(const sgc_scenario *scenario, sgc_notes *notes, sgc_error *error);

/* A vector of the whole run, whose model is the scenario's file. Fails if the firmware is no longer that file's. */
bool sgc_record_firmware(const sgc_scenario *scenario, const sgc_record_request *request, sgc_error *error);

#endif
