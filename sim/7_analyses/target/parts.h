/* What building images and weighing code share. */
#ifndef SGC_TARGET_PARTS_H
#define SGC_TARGET_PARTS_H

#include "7_analyses/target/build.h"
#include "7_analyses/target/own_code.h"

struct sgc_target_build {
    sgc_target_options options;
    sgc_toolchain toolchain;
    char *root, *folder;              /* of the sources, and for what is built */
    sgc_texts models, memory, runner; /* their objects */
    sgc_texts *filling;               /* the one of those that is being compiled */
    size_t model_folder_count;        /* of model_folders, that are compiled */
    sgc_own_code own;                 /* of a user's firmware that is bound */
    size_t instance_size;             /* on the host, which no target exceeds */
    size_t journal_room;
    char step[80]; /* the bound model's function */
};

static inline bool sgc_target_has_own_code(const sgc_target_build *build)
{
    return build->own.objects.count > 0;
}

/* The board's linker scripts, unless the compiler has its own. */
void sgc_target_add_memory_map(const sgc_target_build *build, sgc_texts *command);

/* Finishes a command with the model's code, of which only what is reached stays, and runs it. */
bool sgc_target_link(const sgc_target_build *build, sgc_texts *command, const char *file, sgc_error *error);

/* In bytes. Flash holds code, constants and the first values of variables. */
typedef struct {
    double flash, ram;
} sgc_weight;

/* Of a file in the build's folder. */
bool sgc_target_weigh_file(const sgc_target_build *build, const char *file, sgc_weight *bytes, sgc_error *error);

#endif
