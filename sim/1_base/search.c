#include "1_base/search.h"

#include "1_base/error.h"
#include "1_base/guard.h"
#include "1_base/names.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

typedef struct folder {
    const struct folder *parent;
    struct stat status;
} folder;

static bool search_entry(const sgc_search *search, const char *path, const folder *parent, sgc_error *error);

static int is_visible(const struct dirent *entry)
{
    return entry->d_name[0] != '.';
}

/* alphasort would follow the locale. */
static int by_bytes(const struct dirent **a, const struct dirent **b)
{
    return strcmp((*a)->d_name, (*b)->d_name);
}

static bool lies_in_itself(const folder *here)
{
    for (const folder *above = here->parent; above; above = above->parent)
        if (above->status.st_dev == here->status.st_dev && above->status.st_ino == here->status.st_ino)
            return true;
    return false;
}

static bool unreadable(const char *path, sgc_error *error)
{
    return SGC_FAIL_SYSTEM(error, errno, "%s: cannot read", path);
}

static bool search_folder(const sgc_search *search, const char *path, const folder *here, sgc_error *error)
{
    struct dirent **entries;
    int count = scandir(path, &entries, is_visible, by_bytes);
    if (count < 0)
        return unreadable(path, error);
    const char *slash = sgc_has_ending(path, "/") ? "" : "/";
    bool searched = true;
    for (int i = 0; i < count; i++) {
        char *inner = searched ? sgc_format_text(error, "%s%s%s", path, slash, entries[i]->d_name) : NULL;
        searched = inner && search_entry(search, inner, here, error);
        free(inner);
        free(entries[i]);
    }
    free(entries);
    return searched;
}

static bool search_entry(const sgc_search *search, const char *path, const folder *parent, sgc_error *error)
{
    bool wanted = !parent || search->wanted(path);
    folder here = {.parent = parent};
    if (stat(path, &here.status) != 0) /* only a broken link that is not wanted can hide nothing */
        return (!wanted && (errno == ENOENT || errno == ELOOP)) || unreadable(path, error);
    if (S_ISDIR(here.status.st_mode))
        return lies_in_itself(&here) || search_folder(search, path, &here, error);
    return !wanted || search->visit(search->context, path, error);
}

static bool guard_file(void *context, const char *path, sgc_error *error)
{
    (void)context;
    return sgc_guard_path(path, SGC_FILE_READ, error);
}

bool sgc_search_path(const sgc_search *search, const char *path, sgc_error *error)
{
    return search_entry(search, path, NULL, error);
}

bool sgc_search_guard(bool (*wanted)(const char *path), const char *path, sgc_error *error)
{
    sgc_error unreadable_entry;
    (void)sgc_search_path(&(sgc_search){wanted, guard_file, NULL}, path, &unreadable_entry);
    return sgc_guard_check(error);
}
