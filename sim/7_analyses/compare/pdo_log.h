/* A CAN log as a capture. Its channels are values in PDOs, and come into being as they are named. */
#ifndef SGC_COMPARE_PDO_LOG_H
#define SGC_COMPARE_PDO_LOG_H

#include "4_models/model/descriptor.h"

#include <sigchain/recording.h>

typedef struct sgc_pdo_log sgc_pdo_log;

sgc_pdo_log *sgc_pdo_log_open(const char *path, const char *hints, sgc_error *error);
void sgc_pdo_log_close(sgc_pdo_log *log);

const sgc_recording_info *sgc_pdo_log_describe(const sgc_pdo_log *log);

/* Of the device whose objects are named. */
bool sgc_pdo_log_set_node(sgc_pdo_log *log, const char *node, sgc_error *error);

/* A channel for "ID:BYTE:TYPE", or for an object that `device` maps. That may be any model, or NULL. */
bool sgc_pdo_log_add(sgc_pdo_log *log, const char *name, const sgc_model *device, size_t *channel, sgc_error *error);

/* A row for each frame, with each channel's latest value; all are NaN until each has come. One that never does is an
 * error at the end.
 */
sgc_next sgc_pdo_log_read(sgc_pdo_log *log, double *t, const double **values, sgc_error *error);

const char *sgc_pdo_log_note(sgc_pdo_log *log);

#endif
