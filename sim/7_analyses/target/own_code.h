/* A user's sources compiled for a target, with the libraries that they link. */
#ifndef SGC_TARGET_OWN_CODE_H
#define SGC_TARGET_OWN_CODE_H

#include "4_models/programs/program.h"
#include "7_analyses/target/toolchain.h"

/* All zero is none. */
typedef struct {
    sgc_texts objects;
    sgc_texts flags;      /* that compiled the file itself */
    sgc_texts link_flags; /* they go behind all objects */
    bool has_library;     /* otherwise bench/target/libc stands in, and needs memory.c */
} sgc_own_code;

typedef struct {
    const sgc_toolchain *toolchain;
    bool level_is_given;       /* then it overrules a comment's -O */
    const char *root, *folder; /* of the shipped sources, and for the objects */
} sgc_own_code_options;

/* The caller clears it, whatever the result. */
bool sgc_own_code_compile(sgc_own_code *code, const sgc_program *program, const sgc_own_code_options *options,
                          sgc_error *error);
void sgc_own_code_clear(sgc_own_code *code);

/* Adds to a compiler's or linker's error the package that is missing, if one is. */
void sgc_own_code_explain(const sgc_own_code *code, const sgc_target *target, sgc_error *error);

#endif
