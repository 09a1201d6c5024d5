/* How a user's C or C++ file is built: its comments such as "// sigchain: source filter.c" name what else it needs. */
#ifndef SGC_PROGRAMS_RECIPE_H
#define SGC_PROGRAMS_RECIPE_H

#include "1_base/texts.h"

/* All zero is an empty one. */
typedef struct {
    sgc_texts sources;    /* the file itself, and then the others */
    sgc_texts flags;      /* in the order of the comments; sgc_recipe_add_flags chooses among them */
    sgc_texts targets;    /* for each flag, the one target that it is for, or "" */
    char *design;         /* what follows "design" in all such comments, or NULL */
    uint64_t design_line; /* of the first */
} sgc_recipe;

/* By the path's ending. A source is C or C++. */
bool sgc_is_source(const char *path);
bool sgc_is_cpp(const char *path);

/* The caller clears it, whatever the result. */
bool sgc_recipe_read(const char *path, sgc_recipe *recipe, sgc_error *error);
void sgc_recipe_clear(sgc_recipe *recipe);

bool sgc_recipe_has_cpp(const sgc_recipe *recipe);

/* Adds the flags that compile one source for a target, which is NULL or "host" for the host. A -std= goes only to its
 * own language. With `source` NULL, they are the flags for the link.
 */
void sgc_recipe_add_flags(const sgc_recipe *recipe, const char *target, const char *source, sgc_texts *command);

#endif
