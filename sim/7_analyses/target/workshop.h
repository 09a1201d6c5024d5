/* Builds and runs images for one target, in a scratch folder. Each shared source is compiled once. */
#ifndef SGC_TARGET_WORKSHOP_H
#define SGC_TARGET_WORKSHOP_H

#include "7_analyses/target/toolchain.h"

typedef struct sgc_workshop sgc_workshop;

/* The options' texts must outlive it. */
sgc_workshop *sgc_workshop_open(const sgc_target_options *options, sgc_error *error);
void sgc_workshop_close(sgc_workshop *workshop);

const char *sgc_workshop_target(const sgc_workshop *workshop);

/* Whether the model has firmware that fits the target. */
bool sgc_workshop_takes(const sgc_workshop *workshop, const sgc_model *model);

/* The bytes of a model's instance on the host, which no target exceeds. */
size_t sgc_workshop_instance_size(const sgc_model *model);

/* Compiles a model's binding, which the two functions below then use. */
bool sgc_workshop_bind(sgc_workshop *workshop, const sgc_model *model, sgc_error *error);

/* Links an image around a piece of a journal, and runs it. The caller frees the result, whatever the answer. */
bool sgc_workshop_run(sgc_workshop *workshop, const uint8_t *piece, size_t size, sgc_process_result *result,
                      sgc_error *error);

/* Fills in the sizes of the code and of its static variables, the routines and the compiler. */
bool sgc_workshop_weigh(sgc_workshop *workshop, sgc_cost *cost, sgc_error *error);

#endif
