/* A scenario's firmware part: its blocks, the wires among them, and what enters and leaves. docs/export.md. */
#ifndef SGC_FIRMWARE_PART_H
#define SGC_FIRMWARE_PART_H

#include "6_running/engine/graph.h"

#include <sigchain/simulation.h>

/* A range of whole numbers. */
typedef struct {
    int64_t min, max;
} sgc_codes;

typedef enum {
    SGC_STAGE_BLOCK,
    SGC_STAGE_PROGRAM, /* a user's C file */
    SGC_STAGE_DELAY    /* a plant that is one tick of delay, between two other stages */
} sgc_stage_kind;

/* An output of a stage, or an input of the part. */
typedef struct {
    const struct sgc_firmware_stage *stage; /* NULL for an input */
    size_t port;                            /* among the stage's outputs */
    char *point;                            /* "pid.y"; for an input, the first port that reads it */
    sgc_codes range;
    bool leaves; /* it is an output of the part */
} sgc_value_wire;

typedef struct {
    int64_t gain;
    const sgc_value_wire *wire;
} sgc_whole_term;

/* What drives one input of a stage: a sum of whole numbers, which saturates at the port's range. */
typedef struct {
    char *point;
    const sgc_junction *junction;
    const sgc_action *driver; /* from the start, or NULL for a column of the scenario's file */
    sgc_whole_term *terms;
    size_t term_count;
    int64_t constant;
    sgc_codes sum, port;
    int64_t largest_partial_sum; /* by magnitude */
} sgc_operand;

typedef struct sgc_firmware_stage {
    sgc_stage_kind kind;
    size_t member;
    const char *name;
    const sgc_model *model; /* at power-on, and never stepped */
    const sgc_part *running;
    uint32_t divider; /* it runs at the first step, and then at each `divider`th */
    sgc_operand *operands;
    sgc_value_wire *results;
    size_t operand_count, result_count;
} sgc_firmware_stage;

typedef struct {
    sgc_scenario *scenario;     /* a copy, with a row for each step */
    sgc_simulation *simulation; /* of it. Its rows are there for one reader */
    sgc_ratio rate;             /* of the steps */
    sgc_firmware_stage *stages; /* in the order in which the engine steps them */
    size_t stage_count;
    sgc_value_wire inputs[SGC_MOST_PORTS];
    const sgc_value_wire *outputs[SGC_MOST_PORTS];
    size_t input_count, output_count;
    sgc_notes notes;
} sgc_firmware;

/* Whether it holds a block or a user's code. */
bool sgc_has_firmware_part(const sgc_scenario *scenario);

/* Refuses whatever integer code could not do exactly as the engine does. */
sgc_firmware *sgc_firmware_open(const sgc_scenario *scenario, sgc_error *error);
void sgc_firmware_close(sgc_firmware *firmware);

/* Tells its notes, and those of its simulation so far. */
void sgc_firmware_warn(const sgc_firmware *firmware, void (*warn)(const char *message));

/* The stage that a member of the scenario is, or NULL. */
sgc_firmware_stage *sgc_firmware_stage_of(const sgc_firmware *firmware, size_t member);

/* "MODEL.PORT", or the port alone for a model that was opened alone. The caller frees it. */
char *sgc_point_name(const sgc_scenario *scenario, size_t member, const char *port, sgc_error *error);

/* The input of the part that is all that an operand reads, or NULL. */
static inline const sgc_value_wire *sgc_operand_input(const sgc_operand *operand)
{
    return operand->term_count == 1 && !operand->terms[0].wire->stage ? operand->terms[0].wire : NULL;
}

static inline bool sgc_codes_hold(sgc_codes outer, sgc_codes inner)
{
    return outer.min <= inner.min && inner.max <= outer.max;
}

#define SGC_INT16_RANGE ((sgc_codes){INT16_MIN, INT16_MAX})
#define SGC_INT32_RANGE ((sgc_codes){INT32_MIN, INT32_MAX})

#endif
