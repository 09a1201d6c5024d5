#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): for dladdr */

#include "1_base/installation.h"

#include "1_base/error.h"

#include <dlfcn.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>
#include <sys/stat.h>
#include <unistd.h>

#define DATA_FOLDER "share/sigchain"

/* A library may lie as deep as PREFIX/lib/x86_64-linux-gnu. */
enum { MOST_LEVELS_UP = 2 };

/* A folder, or "". cmake/LinkedData.cmake writes it. */
extern const char sgc_linked_data[];

const char *sgc_version(void)
{
    return SGC_VERSION;
}

/* The data is compiled and run, so a folder that a stranger has put in a place like /tmp does not count. */
static bool is_trusted(const struct stat *status, uid_t owner)
{
    return status->st_uid == owner || status->st_uid == 0 || status->st_uid == geteuid();
}

static bool is_trusted_folder(const char *path, uid_t owner)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode) && is_trusted(&status, owner);
}

static bool is_trusted_tool(const char *path, const char *neighbour)
{
    struct stat status, known;
    return stat(path, &status) == 0 && stat(neighbour, &known) == 0 && S_ISREG(status.st_mode) &&
           is_trusted(&status, known.st_uid) && access(path, X_OK) == 0;
}

/* In the tree that holds a program or a library, wherever that tree has been moved. */
static bool find_near(const char *file, char folder[PATH_MAX])
{
    char place[PATH_MAX];
    struct stat status;
    if (!realpath(file, place) || stat(place, &status) != 0 || !S_ISREG(status.st_mode))
        return false;
    char *slash;
    for (int up = 0; up <= MOST_LEVELS_UP && (slash = strrchr(place, '/')) != NULL; up++) {
        *slash = '\0';
        if (snprintf(folder, PATH_MAX, "%s/" DATA_FOLDER, place) < PATH_MAX && is_trusted_folder(folder, status.st_uid))
            return true;
    }
    return false;
}

/* The shared library, or the program that has the static one in it. */
static const char *own_file(void)
{
    static const char here = 0;
    Dl_info own, program;
    const void *in_program = (const void *)getauxval(AT_PHDR); /* NOLINT(performance-no-int-to-ptr) */
    bool shared = dladdr(&here, &own) && dladdr(in_program, &program) && own.dli_fbase != program.dli_fbase;
    return shared ? own.dli_fname : "/proc/self/exe";
}

static bool find_near_command(char folder[PATH_MAX])
{
    const char *list = getenv("PATH");
    for (list = list ? list : "/usr/local/bin:/usr/bin"; *list; list += strspn(list, ":")) {
        size_t length = strcspn(list, ":");
        char command[PATH_MAX];
        if (*list == '/' && snprintf(command, sizeof command, "%.*s/sigchain", (int)length, list) < PATH_MAX &&
            find_near(command, folder))
            return true;
        list += length;
    }
    return false;
}

static const char *find_data(char found[PATH_MAX])
{
    const char *named = getenv("SIGCHAIN_DATA");
    if (named && *named)
        return named;
    if (*sgc_linked_data && access(sgc_linked_data, R_OK) == 0)
        return sgc_linked_data;
    return find_near(own_file(), found) || find_near_command(found) ? found : NULL;
}

char *sgc_data_path(const char *name, sgc_error *error)
{
    char found[PATH_MAX];
    const char *folder = find_data(found);
    if (!folder) {
        sgc_error_set(error, "sigchain's data is missing: there is no " DATA_FOLDER " beside this program, or beside a "
                             "sigchain on PATH; set SIGCHAIN_DATA to that folder");
        sgc_error_set_errno(error, ENOENT);
        return NULL;
    }
    char *path = sgc_format_text(error, "%s/%s", folder, name);
    if (!path || access(path, R_OK) == 0)
        return path;
    int cause = errno;
    sgc_error_set(error, "%s is missing; set SIGCHAIN_DATA to the folder that holds %s", path, name);
    sgc_error_set_errno(error, cause);
    free(path);
    return NULL;
}

/* The program lies in PREFIX/bin, or in a build folder itself, where the data lies in PREFIX/share/sigchain. */
char *sgc_tool_path(const char *name, sgc_error *error)
{
    static const char *const folders[] = {"../../bin", "../.."};
    char found[PATH_MAX], place[PATH_MAX];
    const char *data = find_data(found);
    for (size_t i = 0; data && i < SGC_COUNT(folders); i++)
        if (snprintf(place, sizeof place, "%s/%s/%s", data, folders[i], name) < PATH_MAX &&
            is_trusted_tool(place, data))
            return sgc_copy_text(place, error);
    char *slash = realpath(own_file(), found) ? strrchr(found, '/') : NULL;
    if (slash && snprintf(place, sizeof place, "%.*s/%s", (int)(slash - found), found, name) < PATH_MAX &&
        is_trusted_tool(place, found))
        return sgc_copy_text(place, error);
    return sgc_copy_text(name, error);
}
