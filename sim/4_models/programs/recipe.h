/* How a user's C file is built: its comments such as "// sigchain: source filter.c" name what else it needs. */
#ifndef SGC_PROGRAMS_RECIPE_H
#define SGC_PROGRAMS_RECIPE_H

#include "1_base/texts.h"

/* For a compiler's command line. All zero is an empty one. */
typedef struct {
    sgc_texts sources; /* the file itself, and then the others */
    sgc_texts flags;
} sgc_recipe;

/* The caller clears it, whatever the result. */
bool sgc_recipe_read(const char *path, sgc_recipe *recipe, sgc_error *error);
void sgc_recipe_clear(sgc_recipe *recipe);

#endif
