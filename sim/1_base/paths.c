#include "1_base/paths.h"

#include "1_base/draft.h"
#include "1_base/error.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

char *sgc_path_beside(const char *file, const char *path, sgc_error *error)
{
    const char *slash = *path == '/' ? NULL : strrchr(file, '/');
    return sgc_format_text(error, "%.*s%s", slash ? (int)(slash + 1 - file) : 0, file, path);
}

/* The absolute folder of a file, without links and with a final "/". */
static char *real_folder(const char *file, sgc_error *error)
{
    char *folder = sgc_path_beside(file, ".", error), *real = folder ? realpath(folder, NULL) : NULL;
    if (folder && !real)
        sgc_error_set_system(error, errno, "%s", file);
    char *ended = NULL;
    if (real)
        ended = sgc_format_text(error, "%s%s", real, real[1] ? "/" : "");
    free(folder);
    free(real);
    return ended;
}

char *sgc_path_from(const char *file, const char *target, sgc_error *error)
{
    char *from = real_folder(file, error), *to = from ? real_folder(target, error) : NULL, *path = NULL;
    sgc_draft draft;
    if (to && sgc_draft_open(&draft, error)) {
        size_t shared = 0;
        for (size_t i = 0; from[i] && from[i] == to[i]; i++)
            shared = from[i] == '/' ? i + 1 : shared;
        for (const char *rest = from + shared; *rest; rest++)
            fputs(*rest == '/' ? "../" : "", draft.stream);
        const char *slash = strrchr(target, '/');
        fprintf(draft.stream, "%s%s", to + shared, slash ? slash + 1 : target);
        path = sgc_draft_finish(&draft, error);
    }
    free(from);
    free(to);
    return path;
}
