/* Paths that one file gives of another. The caller frees each result. */
#ifndef SGC_BASE_PATHS_H
#define SGC_BASE_PATHS_H

#include <sigchain/base.h>

/* What a path means that stands in `file`: a relative one starts from that file's folder. */
char *sgc_path_beside(const char *file, const char *path, sgc_error *error);

/* The reverse: a relative path for `file` to give of an existing one. The folder of `file` must exist. */
char *sgc_path_from(const char *file, const char *target, sgc_error *error);

#endif
