/* How each block is written in C. docs/export.md tells what a new block needs here. */
#ifndef SGC_FIRMWARE_FORMS_H
#define SGC_FIRMWARE_FORMS_H

#include "4_models/model/descriptor.h"

typedef enum { SGC_FIELD_NUMBERS, SGC_FIELD_ENUM, SGC_FIELD_STRUCT, SGC_FIELD_TABLE } sgc_field_kind;

/* A member of a configuration. A list of them has every member in order, and ends with one that has no name. */
typedef struct sgc_config_field {
    const char *name;
    sgc_field_kind kind;
    bool is_signed;
    size_t offset, size;
    size_t length; /* of an array, whose `size` is that of an element; otherwise 0 */
    const char *const *enumerators;
    const struct sgc_config_field *members;
} sgc_config_field;

/* In its texts, $c is the configuration, $t the table, $s the state, $m further memory, $n the `size`, and $0 to $9 are
 * the inputs.
 */
typedef struct {
    const char *block;
    const char *header;             /* the NAME of its header and its configuration, if that is not the block's */
    const sgc_config_field *config; /* of its sgc_NAME_config */
    const char *state, *memory;     /* a declaration each, or NULL */
    const char *call;
    const char *before; /* a statement that the call needs, or NULL */
    bool wide;          /* its signals are int32_t, and its step is in sigchain/inline/NAME.h */
    bool clamps;        /* it takes any int32_t, and saturates that at its port as a wire would */

    /* Constants beside the configuration: fills at most SGC_MOST_LIST_ELEMENTS, and returns their count. */
    size_t (*table)(const sgc_model *model, int32_t *values);
    const char *table_type;
    size_t table_columns;
    size_t (*size)(const sgc_model *model);
} sgc_c_form;

static inline const char *sgc_c_form_header(const sgc_c_form *form)
{
    return form->header ? form->header : form->block;
}

/* NULL for a block that has none. */
const sgc_c_form *sgc_c_form_of(const sgc_model *model);

#endif
