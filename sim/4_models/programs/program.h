/* A user's C file or shared object, ready to be run on the host. */
#ifndef SGC_PROGRAMS_PROGRAM_H
#define SGC_PROGRAMS_PROGRAM_H

#include "4_models/programs/dependencies.h"
#include "4_models/programs/recipe.h"

typedef struct sgc_program {
    char *name;        /* its path, as the user gave it */
    sgc_recipe recipe; /* empty for a shared object */
    const char *flags;
    sgc_dependencies files;
    char *tools; /* $CC and $CFLAGS as they were */
    char *folder, *host, *object;
    sgc_texts *readings; /* reading.c's cache: a question, the reader's answer, and so on */
} sgc_program;

/* The flags are for its sources, beside the user's, and outlive it. The caller clears it, whatever the result. */
bool sgc_program_build(sgc_program *program, const char *path, const char *flags, sgc_error *error);
void sgc_program_clear(sgc_program *program);

/* Adds the flags that compile the file itself on the host. A shared object has none. */
void sgc_program_add_flags(const sgc_program *program, sgc_texts *flags);

/* Whether building this path now would give the same program. */
bool sgc_program_is_current(const sgc_program *program, const char *path);

#endif
