/* A program's compiled code, run from power-on on the host or on a target. */
#ifndef SGC_SOURCE_COMPILED_H
#define SGC_SOURCE_COMPILED_H

#include "4_models/programs/program.h"
#include "7_analyses/target/build.h"

#include <sigchain/prove.h>

typedef struct {
    const sgc_model *model;
    sgc_target_build *build; /* NULL on the host */
    sgc_program trapping;    /* built when it is first needed */
    bool tried_trapping, has_trapping;
} sgc_compiled;

/* The caller clears it, whatever the result. */
bool sgc_compiled_open(sgc_compiled *code, const sgc_model *model, const sgc_target_options *target, sgc_error *error);
void sgc_compiled_clear(sgc_compiled *code);

/* A row of outputs for each tick, also where they leave the ranges that they declare. The caller frees them. */
double *sgc_compiled_run(const sgc_compiled *code, const sgc_witness *input, sgc_error *error);

/* Whether a build that traps on signed overflow, and on a float too large for its integer, does so, and at which tick.
 * Only the host has one, and only if its compiler can make it.
 */
bool sgc_compiled_traps(sgc_compiled *code, const sgc_witness *input, size_t *tick);

#endif
