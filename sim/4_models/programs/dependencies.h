/* The files that a user's firmware is built from, as they were at that time. */
#ifndef SGC_PROGRAMS_DEPENDENCIES_H
#define SGC_PROGRAMS_DEPENDENCIES_H

#include "1_base/texts.h"

#include <sys/stat.h>

typedef struct {
    char *path;
    struct stat status;
} sgc_dependency;

/* All zero is an empty list. */
typedef struct {
    sgc_dependency *each;
    size_t count;
    bool incomplete; /* the compiler did not tell them all */
} sgc_dependencies;

/* Both also declare each file as an input to the guard. */
bool sgc_dependencies_add(sgc_dependencies *list, const char *path, sgc_error *error);

/* Adds the headers that a compiler's command reads, but for the system's. The command has its flags and sources, and
 * no -o. It is cleared. That it does not compile is no failure here.
 */
bool sgc_dependencies_ask(sgc_dependencies *list, sgc_texts *command, sgc_error *error);

/* False also if that cannot be known. */
bool sgc_dependencies_are_unchanged(const sgc_dependencies *list);

void sgc_dependencies_clear(sgc_dependencies *list);

#endif
