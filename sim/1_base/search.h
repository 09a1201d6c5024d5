/* Finding the files that a path stands for. */
#ifndef SGC_BASE_SEARCH_H
#define SGC_BASE_SEARCH_H

#include <sigchain/base.h>

typedef struct {
    bool (*wanted)(const char *path);
    bool (*visit)(void *context, const char *path, sgc_error *error);
    void *context;
} sgc_search;

/* Visits a file whatever its name, or the wanted files in a folder and below it, in the order of their names' bytes.
 * Hidden entries are passed over, and links are followed unless they lead round in a circle.
 */
bool sgc_search_path(const sgc_search *search, const char *path, sgc_error *error);

/* Declares the same files to the guard as inputs. What cannot be searched is left to its reader to report. */
bool sgc_search_guard(bool (*wanted)(const char *path), const char *path, sgc_error *error);

#endif
