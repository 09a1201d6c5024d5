/* A firmware part as C: what each thing is called there, and the two files. */
#ifndef SGC_FIRMWARE_LISTING_H
#define SGC_FIRMWARE_LISTING_H

#include "1_base/texts.h"
#include "7_analyses/firmware/forms.h"
#include "7_analyses/firmware/part.h"

/* In the opening lines of each file, so that a later export knows it. */
#define SGC_EXPORT_MARK "Written by sigchain export"

typedef struct {
    const sgc_c_form *form; /* of a block */
    const char *config, *table, *state, *memory;
    const char *results[SGC_MOST_PORTS];
    const char *operands[SGC_MOST_PORTS]; /* of those that take a statement of their own; otherwise NULL */
    const char *due, *wait;               /* of its divider, if that is over 1 */
    bool owns_divider;                    /* it is the first that has it */
} sgc_stage_names;

typedef struct {
    const sgc_firmware *firmware;
    const char *path; /* of the source */
    char *stem;       /* of both files' names, without a folder */
    char *included;   /* a user's C file as the source names it, or NULL */
    const char *state_type, *outputs_type, *init, *step, *limit, *long_limit, *instance;
    const char *guard, *rate, *as_model; /* macros, in lower case */
    const char *inputs[SGC_MOST_PORTS];
    sgc_stage_names *stages;
    sgc_texts used;
} sgc_listing;

/* The part and the path, which ends in .c, must outlive it. The caller clears it, whatever the result. */
bool sgc_listing_open(sgc_listing *listing, const sgc_firmware *firmware, const char *path, sgc_error *error);
void sgc_listing_clear(sgc_listing *listing);

/* header.c and source.c. The caller checks the streams. `figures` are whole lines of the opening comment, or NULL. */
void sgc_listing_put_header(const sgc_listing *listing, FILE *stream);
void sgc_listing_put_source(const sgc_listing *listing, const char *figures, FILE *stream);

/* What those two share. */
const sgc_stage_names *sgc_names_of(const sgc_listing *listing, const sgc_firmware_stage *stage);
const char *sgc_wire_name(const sgc_listing *listing, const sgc_value_wire *wire);
const char *sgc_wire_type(const sgc_listing *listing, const sgc_value_wire *wire);
const char *sgc_divider_type(uint32_t divider);
bool sgc_is_first_of_its_form(const sgc_listing *listing, size_t stage);
bool sgc_stage_holds(const sgc_firmware_stage *stage); /* its results are kept in the state */
bool sgc_operand_is_one_wire(const sgc_operand *operand);
bool sgc_operand_saturates(const sgc_c_form *form, const sgc_operand *operand); /* before the stage gets it */
void sgc_put_macro(FILE *stream, const char *name);
void sgc_put_integer(FILE *stream, int64_t value);
void sgc_put_step_signature(const sgc_listing *listing, FILE *stream);
void sgc_put_opening(const sgc_listing *listing, FILE *stream); /* of the first comment, which stays open */

/* constants.c: a block's table and configuration. */
void sgc_put_constants(const sgc_listing *listing, const sgc_firmware_stage *stage, FILE *stream);

/* as_model.c */
void sgc_put_as_model(const sgc_listing *listing, FILE *stream);

#endif
