#include "1_base/guard.h"

#include "1_base/error.h"
#include "1_base/identity.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

/* It is identified anew for each comparison, since a file that is replaced gives up its inode to the next. */
typedef struct {
    char *name;
    int descriptor; /* -1 if the name is a path */
    sgc_file_use use;
} claim;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct {
    bool started;
    claim *claims;
    size_t count;
    sgc_error first_clash;
} guard;

void sgc_guard_start(void)
{
    guard.started = true;
}

void sgc_guard_stop(void)
{
    for (size_t i = 0; i < guard.count; i++)
        free(guard.claims[i].name);
    free(guard.claims);
    memset(&guard, 0, sizeof guard);
}

static sgc_identity identify(const char *name, int descriptor)
{
    return descriptor < 0 ? sgc_identify_path(name) : sgc_identify_descriptor(descriptor);
}

static bool refuse(const claim *earlier, const char *name, sgc_file_use use, sgc_error *error)
{
    bool earlier_is_read = earlier->use == SGC_FILE_READ || earlier->use == SGC_FILE_UPDATED;
    bool one_is_read = earlier_is_read || use == SGC_FILE_READ || use == SGC_FILE_UPDATED;
    const char *written = earlier_is_read ? name : earlier->name, *other = earlier_is_read ? earlier->name : name;
    sgc_error_set(error, "%s: that file is %s", written, one_is_read ? "also read" : "written twice");
    if (strcmp(written, other) != 0)
        sgc_error_append(error, ", as %s", other);
    sgc_error_append(error, "; choose another name");
    if (!*guard.first_clash.message)
        guard.first_clash = *error;
    return false;
}

static const claim *find_clash(const char *name, int descriptor, sgc_file_use use)
{
    sgc_identity wanted = identify(name, descriptor);
    for (size_t i = 0; i < guard.count; i++) {
        const claim *each = &guard.claims[i];
        if (each->use == use && use != SGC_FILE_REPLACED)
            continue;
        sgc_identity claimed = identify(each->name, each->descriptor);
        if (sgc_same_identity(&wanted, &claimed))
            return each;
    }
    return NULL;
}

static bool remember(const char *name, int descriptor, sgc_file_use use, sgc_error *error)
{
    for (size_t i = guard.count; i-- > 0;) {
        const claim *each = &guard.claims[i];
        if (each->use == use && each->descriptor == descriptor && strcmp(each->name, name) == 0)
            return true;
    }
    if (!sgc_grow(&guard.claims, guard.count, sizeof *guard.claims, error))
        return false;
    guard.claims[guard.count] = (claim){sgc_copy_text(name, error), descriptor, use};
    if (!guard.claims[guard.count].name)
        return false;
    guard.count++;
    return true;
}

bool sgc_guard_descriptor(int descriptor, const char *name, sgc_file_use use, sgc_error *error)
{
    if (!guard.started)
        return true;
    pthread_mutex_lock(&lock);
    const claim *clash = find_clash(name, descriptor, use);
    bool allowed = !clash || refuse(clash, name, use, error);
    bool remembered = remember(name, descriptor, use, error);
    pthread_mutex_unlock(&lock);
    return allowed && remembered;
}

bool sgc_guard_path(const char *path, sgc_file_use use, sgc_error *error)
{
    return sgc_guard_descriptor(-1, path, use, error);
}

bool sgc_guard_allows_replacing(const char *path, sgc_error *error)
{
    if (!guard.started)
        return true;
    sgc_identity wanted = sgc_identify_path(path);
    bool allowed = true;
    pthread_mutex_lock(&lock);
    for (size_t i = 0; allowed && i < guard.count; i++) {
        const claim *each = &guard.claims[i];
        if (each->use != SGC_FILE_READ && each->use != SGC_FILE_UPDATED)
            continue;
        sgc_identity claimed = identify(each->name, each->descriptor);
        allowed = !sgc_same_identity(&wanted, &claimed) || refuse(each, path, SGC_FILE_REPLACED, error);
    }
    pthread_mutex_unlock(&lock);
    return allowed;
}

bool sgc_guard_check(sgc_error *error)
{
    pthread_mutex_lock(&lock);
    bool intact = !*guard.first_clash.message;
    if (!intact)
        *error = guard.first_clash;
    pthread_mutex_unlock(&lock);
    return intact;
}
