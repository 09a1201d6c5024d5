#include "5_scenarios/nodes/eeprom.h"

#include "1_base/guard.h"
#include "1_base/identity.h"
#include "1_base/leftovers.h"
#include "1_base/output.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

/* The lock is on the file itself, so every name of it meets the lock. A store locks the new file before it takes the
 * old one's place.
 */
struct sgc_eeprom {
    sgc_destination file;
    int descriptor;   /* holds the lock; -1 for a file that cannot be written */
    bool placeholder; /* it was made only to be locked, and goes again unless something is stored */
    size_t users;
    sgc_eeprom *next;
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static sgc_eeprom *held;

bool sgc_eeprom_read(const char *path, const sgc_storage *storage, uint8_t *bytes, sgc_error *error)
{
    if (!sgc_guard_path(path, SGC_FILE_UPDATED, error))
        return false;
    FILE *file = fopen(path, "rbe");
    if (!file)
        return errno == ENOENT || SGC_FAIL_SYSTEM(error, errno, "%s", path);
    size_t size = fread(bytes, 1, storage->size, file);
    bool whole = size == storage->size && fgetc(file) == EOF;
    int cause = ferror(file) ? errno : 0;
    fclose(file);
    if (cause)
        return SGC_FAIL_SYSTEM(error, cause, "%s", path);
    if (size == 0 || (whole && sgc_storage_holds_image(storage)))
        return true;
    return SGC_FAIL(
        error, "%s holds no stored settings: it is another kind of file, damaged, or from a later version of sigchain",
        path);
}

static void set_placeholder(sgc_eeprom *eeprom, bool placeholder)
{
    if (placeholder)
        sgc_leftover_note(eeprom->file.path);
    else
        sgc_leftover_forget(eeprom->file.path);
    eeprom->placeholder = placeholder;
}

/* Returns an errno value: ESTALE if the last holder replaced or removed the file meanwhile. */
static int try_lock(sgc_eeprom *eeprom)
{
    const char *path = eeprom->file.path;
    bool missing = access(path, F_OK) != 0;
    int descriptor = sgc_above_standard_streams(open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0666));
    if (descriptor < 0)
        return errno;
    int cause = flock(descriptor, LOCK_EX | LOCK_NB) == 0 ? 0 : errno;
    sgc_identity locked = sgc_identify_descriptor(descriptor), named = sgc_identify_path(path);
    if (!cause && !sgc_same_identity(&locked, &named))
        cause = ESTALE;
    if (cause) {
        close(descriptor);
        return cause;
    }
    eeprom->descriptor = descriptor;
    set_placeholder(eeprom, missing && lseek(descriptor, 0, SEEK_END) == 0);
    return 0;
}

static bool take(sgc_eeprom *eeprom, const char *path, sgc_error *error)
{
    if (!sgc_follow_links(path, &eeprom->file))
        return SGC_FAIL_SYSTEM(error, errno, "%s", path);
    if (sgc_identify_path(path).kind == SGC_NO_FILE && access(path, F_OK) == 0)
        return true; /* a device, such as /dev/null */
    int cause = ESTALE;
    for (int tries = 0; cause == ESTALE && tries < 8; tries++)
        cause = try_lock(eeprom);
    if (cause == EWOULDBLOCK || cause == ESTALE)
        return SGC_FAIL(error, "%s is locked: it is in use by another process; give each node a file of its own", path);
    return !cause || cause == EACCES || cause == EROFS || SGC_FAIL_SYSTEM(error, cause, "%s", path);
}

static sgc_eeprom *find_or_take(const char *path, sgc_error *error)
{
    for (sgc_eeprom *known = held; known; known = known->next)
        if (sgc_same_file(known->file.path, path))
            return known;
    sgc_eeprom *eeprom = sgc_allocate(1, sizeof *eeprom, error);
    if (!eeprom)
        return NULL;
    eeprom->descriptor = -1;
    if (!take(eeprom, path, error)) {
        free(eeprom);
        return NULL;
    }
    eeprom->next = held;
    return held = eeprom;
}

sgc_eeprom *sgc_eeprom_lock(const char *path, sgc_error *error)
{
    if (!sgc_guard_path(path, SGC_FILE_UPDATED, error))
        return NULL;
    pthread_mutex_lock(&lock);
    sgc_eeprom *eeprom = find_or_take(path, error);
    if (eeprom)
        eeprom->users++;
    pthread_mutex_unlock(&lock);
    return eeprom;
}

static void give_up(sgc_eeprom *eeprom)
{
    sgc_eeprom **link = &held;
    while (*link != eeprom)
        link = &(*link)->next;
    *link = eeprom->next;
    if (eeprom->placeholder)
        (void)unlink(eeprom->file.path);
    set_placeholder(eeprom, false);
    if (eeprom->descriptor >= 0)
        close(eeprom->descriptor);
    free(eeprom);
}

void sgc_eeprom_unlock(sgc_eeprom *eeprom)
{
    if (!eeprom)
        return;
    pthread_mutex_lock(&lock);
    if (--eeprom->users == 0)
        give_up(eeprom);
    pthread_mutex_unlock(&lock);
}

static bool commit_locked(sgc_eeprom *eeprom, sgc_output *output, sgc_error *error)
{
    if (eeprom->descriptor < 0)
        return sgc_output_commit(output, error);
    int descriptor = fcntl(fileno(sgc_output_stream(output)), F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    if (descriptor < 0)
        return SGC_FAIL_SYSTEM(error, errno, "%s: cannot lock", eeprom->file.path);
    bool placeholder = eeprom->placeholder;
    set_placeholder(eeprom, false); /* or an interrupt could remove what was just stored */
    bool committed = (flock(descriptor, LOCK_EX | LOCK_NB) == 0 ||
                      SGC_FAIL_SYSTEM(error, errno, "%s: cannot lock", eeprom->file.path)) &&
                     sgc_output_commit(output, error);
    close(committed ? eeprom->descriptor : descriptor);
    if (committed)
        eeprom->descriptor = descriptor;
    set_placeholder(eeprom, placeholder && !committed);
    return committed;
}

bool sgc_eeprom_store(sgc_eeprom *eeprom, const uint8_t *bytes, size_t size, sgc_error *error)
{
    pthread_mutex_lock(&lock);
    sgc_output *output = sgc_output_open_update(eeprom->file.path, error);
    if (output)
        (void)fwrite(bytes, 1, size, sgc_output_stream(output));
    bool stored = output && sgc_output_check(output, error) && commit_locked(eeprom, output, error);
    sgc_output_close(output);
    pthread_mutex_unlock(&lock);
    return stored;
}
