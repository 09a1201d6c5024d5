/* Names as people type them: in any case, with stray spaces, and sometimes misspelt. */
#ifndef SGC_BASE_NAMES_H
#define SGC_BASE_NAMES_H

#include <sigchain/base.h>

/* Equal but for the case of ASCII letters, whatever the locale. */
bool sgc_same_name(const char *a, const char *b);

bool sgc_has_ending(const char *path, const char *ending);

/* Cuts white space off both ends, in place. */
char *sgc_trim(char *text);

/* A list of names: the first member of each of `count` items that lie `stride` bytes apart. */
typedef struct {
    const void *items;
    size_t count, stride;
} sgc_names;

#define SGC_NAMES(items, count) ((sgc_names){(items), (count), sizeof *(items)})

/* The index of a name, or the list's count if it is not there. */
size_t sgc_name_index(sgc_names names, const char *name);

/* The same, with an error such as: unknown setting "seting"; did you mean "setting"? */
bool sgc_find_name(sgc_names names, const char *what, const char *name, size_t *index, sgc_error *error);

#endif
