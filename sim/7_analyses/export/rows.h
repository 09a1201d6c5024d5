/* What the engine makes of a firmware part: a row of its inputs and then its outputs for each step. */
#ifndef SGC_EXPORT_ROWS_H
#define SGC_EXPORT_ROWS_H

#include "7_analyses/firmware/part.h"

typedef struct sgc_firmware_rows sgc_firmware_rows;

typedef enum {
    SGC_WHOLE_RUN,      /* of the scenario */
    SGC_RUN_AND_HOSTILE /* its start, and then hostile inputs to the part alone, without a power-on between */
} sgc_rows_extent;

/* It uses up the part's simulation. */
sgc_firmware_rows *sgc_firmware_rows_open(sgc_firmware *firmware, sgc_rows_extent extent, sgc_error *error);
void sgc_firmware_rows_close(sgc_firmware_rows *rows);

/* As a vector's writer wants it: `source` is the rows. */
sgc_next sgc_firmware_rows_next(void *source, const double **row, sgc_error *error);

#endif
