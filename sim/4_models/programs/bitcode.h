/* A user's sources as LLVM's bitcode, which sigchain-reader reads. */
#ifndef SGC_PROGRAMS_BITCODE_H
#define SGC_PROGRAMS_BITCODE_H

#include "4_models/programs/program.h"

typedef struct {
    const sgc_program *program;
    const char *target; /* NULL: the host */
    char *root;         /* of sigchain's data */
    sgc_texts clang;    /* the start of each command */
    sgc_texts files;    /* in the program's folder, where they stay for the next reading */
} sgc_bitcode;

/* Compiles the recipe's sources. The caller clears the bitcode, whatever the result. */
bool sgc_bitcode_make(sgc_bitcode *code, const sgc_program *program, const char *target, const char *clang,
                      sgc_error *error);
void sgc_bitcode_clear(sgc_bitcode *code);

/* Adds the source of models/ that defines this function, if there is one that has not been added. */
bool sgc_bitcode_add_definition(sgc_bitcode *code, const char *function, sgc_error *error);

/* Fails if the program is built with a flag such as -ffast-math, under which its bitcode does not tell how it rounds.
 */
bool sgc_check_float_flags(const sgc_program *program, const char *target, sgc_error *error);

#endif
