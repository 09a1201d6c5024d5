/* Builds and runs images for one target, in a scratch folder. Each shared source is compiled once. */
#ifndef SGC_TARGET_BUILD_H
#define SGC_TARGET_BUILD_H

#include "7_analyses/target/toolchain.h"

typedef struct sgc_target_build sgc_target_build;

/* The options' texts must outlive it. */
sgc_target_build *sgc_target_build_open(const sgc_target_options *options, sgc_error *error);
void sgc_target_build_close(sgc_target_build *build);

const char *sgc_target_build_target(const sgc_target_build *build);

/* Whether the model has firmware that fits the target. */
bool sgc_target_build_takes(const sgc_target_build *build, const sgc_model *model);

/* Compiles a model's binding, which the functions below then use. */
bool sgc_target_build_bind(sgc_target_build *build, const sgc_model *model, sgc_error *error);

/* The bytes that an image has for a piece of a journal. */
size_t sgc_target_build_room(const sgc_target_build *build);

/* Adds the flags that compiled the model's code. */
void sgc_target_build_add_flags(const sgc_target_build *build, sgc_texts *flags);

/* Links an image around a piece of a journal, and runs it. The caller frees the result, whatever the answer. */
bool sgc_target_build_run(sgc_target_build *build, const uint8_t *piece, size_t size, sgc_process_result *result,
                          sgc_error *error);

/* Fills in the sizes of the code and of its static variables, the routines and the compiler. */
bool sgc_target_build_weigh(sgc_target_build *build, sgc_cost *cost, sgc_error *error);

#endif
