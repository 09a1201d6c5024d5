/* A dictionary's objects and values as people write them. */
#ifndef SGC_DEVICES_OBJECT_TEXT_H
#define SGC_DEVICES_OBJECT_TEXT_H

#include "4_models/devices/shell.h"

/* NAME, NAME.N with a decimal N, or hexadecimal INDEX or INDEX.SUB, each of which may start with 0x or end with h. */
bool sgc_object_find(const sgc_model *model, const char *name, sgc_slot *slot, sgc_error *error);

/* The same among 1000h to 1FFFh. SGC_END: the name is of another kind, or the model has no such objects. */
sgc_next sgc_object_find_communication(const sgc_model *model, const char *name, sgc_slot *slot, sgc_error *error);

typedef struct {
    char text[96];
} sgc_object_text;

/* "2420h.01 (filter.1)" */
sgc_object_text sgc_object_title(sgc_slot slot);

/* CiA 301's name, such as "UNSIGNED8". */
const char *sgc_type_name(sgc_type type);

/* Between a number and what the dictionary holds, which for an SGC_F32 is its bits. */
double sgc_object_number(sgc_type type, int64_t value);
int64_t sgc_object_value(sgc_type type, double number);

/* Its name, unit and range. */
sgc_port sgc_object_port(sgc_slot slot);

/* A number in the object's unit, or after 0x its bits: 0x8000 is -32768 in an INTEGER16. */
bool sgc_object_parse(sgc_slot slot, const char *text, int64_t *value, sgc_error *error);

/* Numbers up to 255 between spaces or commas. `length` counts them all; at most SGC_MOST_BYTES are kept. */
bool sgc_object_parse_bytes(const char *text, uint8_t *bytes, size_t *length, sgc_error *error);

/* As sgc_object_find, in any dictionary. */
bool sgc_object_is_in(const sgc_dictionary *dictionary, const char *name, sgc_slot *slot);

#endif
