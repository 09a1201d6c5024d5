#include "1_base/identity.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Linux's own limit. */
enum { MOST_LINKS = 40 };

static size_t folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (size_t)(slash + 1 - path) : 0;
}

static bool stat_folder_of(const char *path, struct stat *status)
{
    char folder[PATH_MAX + 1];
    snprintf(folder, sizeof folder, "%.*s.", (int)folder_length(path), path);
    return stat(folder, status) == 0;
}

static int descriptor_named(const char *path)
{
    const char *name = path + folder_length(path);
    size_t digits = strspn(name, "0123456789");
    struct stat folder, own;
    if (digits == 0 || digits > 9 || name[digits] || !stat_folder_of(path, &folder) || stat("/dev/fd", &own) != 0)
        return -1;
    return folder.st_dev == own.st_dev && folder.st_ino == own.st_ino ? (int)strtol(name, NULL, 10) : -1;
}

static bool put_at(char *path, size_t offset, const char *text)
{
    if (offset + strlen(text) >= PATH_MAX) {
        errno = ENAMETOOLONG;
        return false;
    }
    memcpy(path + offset, text, strlen(text) + 1);
    return true;
}

bool sgc_follow_links(const char *path, sgc_destination *destination)
{
    if (!put_at(destination->path, 0, path))
        return false;
    for (int links = 0; links < MOST_LINKS; links++) {
        destination->descriptor = descriptor_named(destination->path);
        if (destination->descriptor >= 0)
            return true;
        char target[PATH_MAX + 1];
        ssize_t length = readlink(destination->path, target, PATH_MAX);
        if (length < 0)
            return errno == EINVAL || errno == ENOENT;
        target[length] = '\0';
        if (!put_at(destination->path, *target == '/' ? 0 : folder_length(destination->path), target))
            return false;
    }
    errno = ELOOP;
    return false;
}

static sgc_identity of_existing(const struct stat *status)
{
    bool stored = S_ISREG(status->st_mode) || S_ISDIR(status->st_mode);
    return (sgc_identity){stored ? SGC_EXISTING_FILE : SGC_NO_FILE, status->st_dev, status->st_ino, ""};
}

sgc_identity sgc_identify_path(const char *path)
{
    struct stat status;
    if (stat(path, &status) == 0)
        return of_existing(&status);
    sgc_destination end;
    if (!sgc_follow_links(path, &end) || !stat_folder_of(end.path, &status))
        return (sgc_identity){.kind = SGC_NO_FILE};
    sgc_identity future = {SGC_FUTURE_FILE, status.st_dev, status.st_ino, ""};
    snprintf(future.name, sizeof future.name, "%.*s", NAME_MAX, end.path + folder_length(end.path));
    return future;
}

sgc_identity sgc_identify_descriptor(int descriptor)
{
    struct stat status;
    return fstat(descriptor, &status) == 0 ? of_existing(&status) : (sgc_identity){.kind = SGC_NO_FILE};
}

bool sgc_same_identity(const sgc_identity *a, const sgc_identity *b)
{
    return a->kind != SGC_NO_FILE && a->kind == b->kind && a->device == b->device && a->inode == b->inode &&
           strcmp(a->name, b->name) == 0;
}

bool sgc_same_file(const char *a, const char *b)
{
    sgc_identity first = sgc_identify_path(a), second = sgc_identify_path(b);
    return sgc_same_identity(&first, &second);
}
