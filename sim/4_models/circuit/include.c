#include "4_models/circuit/include.h"

#include "1_base/names.h"
#include "1_base/paths.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* Ends the path, and gives what follows it. LTspice does not quote a path with spaces, so a last word that could be a
 * part of one is no section.
 */
static char *cut_bare_path(char *text, bool library)
{
    char *end = text + strlen(text), *last = end;
    while (last != text && !strchr(" \t", last[-1]))
        last--;
    if (!library || last == text || strpbrk(last, "./"))
        return end;
    last[-1] = '\0';
    return last;
}

bool sgc_include_parse(sgc_include *include, char *text, bool library, sgc_error *error)
{
    *include = (sgc_include){0};
    text = sgc_trim(text);
    for (char *at = text; (at = strchr(at, '\\'));)
        *at = '/';
    char *rest;
    if (*text == '"' || *text == '\'') {
        rest = strchr(text + 1, *text);
        if (!rest)
            return SGC_FAIL(error, "%c is not closed", *text);
        *rest++ = '\0';
        text++;
    } else {
        rest = cut_bare_path(text, library);
    }
    rest = sgc_trim(rest);
    include->written = sgc_trim(text);
    include->section = *rest ? rest : NULL;
    if (*rest && (!library || strpbrk(rest, " \t")))
        return SGC_FAIL(error, "\"%.100s\" is not expected after the file", rest);
    return *include->written || SGC_FAIL(error, "the file's name is missing");
}

const char *sgc_include_name(const sgc_include *include)
{
    const char *slash = strrchr(include->written, '/');
    return slash ? slash + 1 : include->written;
}

/* A file that is named "-" is not standard input. */
static char *beside(const char *from, const char *path, sgc_error *error)
{
    return sgc_path_beside(from, strcmp(path, "-") == 0 ? "./-" : path, error);
}

static bool is_there(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 || (errno != ENOENT && errno != ENOTDIR);
}

static bool is_absolute(const char *path)
{
    return path[0] == '/' || (path[1] == ':' && path[2] == '/');
}

bool sgc_include_find(sgc_include *include, const char *from, sgc_error *error)
{
    include->path = beside(from, include->written, error);
    if (!include->path)
        return false;
    include->found = is_there(include->path);
    if (include->found || !is_absolute(include->written) || !*sgc_include_name(include))
        return true;
    /* Exports name the folders of the machine that they were made on. */
    free(include->path);
    include->path = beside(from, sgc_include_name(include), error);
    include->found = include->by_name = include->path && is_there(include->path);
    return include->path != NULL;
}

static bool check_limits(sgc_includes *includes, const char *path, uint64_t size, sgc_error *error)
{
    if (includes->depth == SGC_DEEPEST_INCLUDE)
        return SGC_FAIL(error, "files are included more than %d deep", SGC_DEEPEST_INCLUDE);
    if (++includes->count > SGC_MOST_INCLUDES)
        return SGC_FAIL(error, "more than %d files and sections are included", SGC_MOST_INCLUDES);
    includes->bytes += size;
    return includes->bytes <= SGC_MOST_INCLUDED_BYTES ||
           SGC_FAIL(error, "with %s, the included files have more than %d MiB", path, SGC_MOST_INCLUDED_BYTES >> 20);
}

/* A file that is being read has the value OPEN. After that, it has the one of the subcircuit that took it last. */
enum { OPEN, FIRST_SUBCIRCUIT };

typedef struct {
    char text[256];
} file_key;

static file_key key_of(const struct stat *status, const char *section)
{
    file_key key;
    (void)snprintf(key.text, sizeof key.text, "%ju %ju %.200s", (uintmax_t)status->st_dev, (uintmax_t)status->st_ino,
                   section ? section : "");
    return key;
}

bool sgc_includes_begin(sgc_includes *includes, const char *path, sgc_error *error)
{
    struct stat status;
    if (strcmp(path, "-") == 0 || stat(path, &status) != 0)
        return true;
    const file_key key = key_of(&status, NULL);
    return sgc_symbols_put(&includes->files, key.text, OPEN, error) != NULL;
}

bool sgc_includes_enter(sgc_includes *includes, const sgc_include *include, int subcircuit, bool *fresh,
                        sgc_error *error)
{
    struct stat status;
    if (stat(include->path, &status) != 0)
        return SGC_FAIL_SYSTEM(error, errno, "%s: cannot read", include->path);
    if (!S_ISREG(status.st_mode))
        return SGC_FAIL(error, "%s is not a regular file", include->path);
    const file_key key = key_of(&status, include->section);
    int before = sgc_symbols_find(&includes->files, key.text);
    if (before == OPEN)
        return SGC_FAIL(error, "%s includes itself", include->path);
    *fresh = before != FIRST_SUBCIRCUIT + subcircuit;
    if (!*fresh)
        return true;
    if (!check_limits(includes, include->path, (uint64_t)status.st_size, error))
        return false;
    includes->open[includes->depth] = sgc_symbols_put(&includes->files, key.text, OPEN, error);
    return includes->open[includes->depth++] != NULL;
}

bool sgc_includes_leave(sgc_includes *includes, int subcircuit, sgc_error *error)
{
    const char *key = includes->open[--includes->depth];
    return sgc_symbols_put(&includes->files, key, FIRST_SUBCIRCUIT + subcircuit, error) != NULL;
}
