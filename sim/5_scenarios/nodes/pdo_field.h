/* Where a value lies on the bus: in which frames, at which byte, and of which type. */
#ifndef SGC_NODES_PDO_FIELD_H
#define SGC_NODES_PDO_FIELD_H

#include "2_files/frames/frame_text.h"
#include "4_models/model/descriptor.h"

typedef struct {
    sgc_frame_pattern frames;
    uint8_t offset, size; /* in bytes */
    sgc_type type;
    bool high_first;
    const char *unit;
} sgc_pdo_field;

/* "ID:BYTE:TYPE", such as "2B0:2:i16". */
bool sgc_pdo_field_parse(const char *text, sgc_pdo_field *field, sgc_error *error);

/* Of an object, in the PDOs that a device with these settings has after power-on. A node of 0 is its usual one. */
bool sgc_pdo_field_mapped(const sgc_model *device, uint8_t node, const char *object, sgc_pdo_field *field,
                          sgc_error *error);

/* The frame must be long enough. */
double sgc_pdo_field_value(const sgc_pdo_field *field, const sgc_frame *frame);

#endif
