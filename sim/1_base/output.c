#include "1_base/output.h"
#include "1_base/guard.h"
#include "1_base/identity.h"

#include "1_base/error.h"
#include "1_base/leftovers.h"

#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

struct sgc_output {
    FILE *stream;
    char *name;      /* as the user gave it */
    char *place;     /* with links followed */
    char *temporary; /* NULL when the stream is written directly, and once committed */
    bool guarded;    /* it must not replace what the command has read */
};

static bool failed(const sgc_output *output, sgc_error *error)
{
    return SGC_FAIL_SYSTEM(error, errno ? errno : EIO, "%s: cannot write", output->name);
}

int sgc_above_standard_streams(int descriptor)
{
    if (descriptor < 0 || descriptor > STDERR_FILENO)
        return descriptor;
    int moved = fcntl(descriptor, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    close(descriptor);
    return moved;
}

static void forget_temporary(sgc_output *output)
{
    sgc_leftover_forget(output->temporary);
    free(output->temporary);
    output->temporary = NULL;
}

/* Unlike mkstemp this honours the umask, and the short name fits wherever the final one does. */
static int create_temporary(sgc_output *output, sgc_error *error)
{
    static atomic_uint serial;
    const char *slash = strrchr(output->place, '/');
    int folder = slash ? (int)(slash + 1 - output->place) : 0;
    for (;;) {
        output->temporary = sgc_format_text(error, "%.*s.sigchain-%ld-%u.part", folder, output->place, (long)getpid(),
                                            atomic_fetch_add(&serial, 1));
        if (!output->temporary)
            return -1;
        sgc_leftover_note(output->temporary);
        int descriptor = open(output->temporary, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (descriptor >= 0)
            return descriptor;
        int cause = errno;
        forget_temporary(output);
        errno = cause;
        if (cause != EEXIST)
            return -1;
    }
}

static bool adopt(sgc_output *output, int descriptor, sgc_error *error)
{
    descriptor = sgc_above_standard_streams(descriptor);
    output->stream = descriptor < 0 ? NULL : fdopen(descriptor, "wb");
    if (output->stream)
        return true;
    bool adopted = failed(output, error);
    if (descriptor >= 0)
        close(descriptor);
    return adopted;
}

/* Opening its name anew would start at the head of a file that the descriptor appends to. */
static bool open_descriptor(sgc_output *output, int descriptor, sgc_error *error)
{
    int flags = fcntl(descriptor, F_GETFL);
    if (flags < 0 || (flags & O_ACCMODE) == O_RDONLY) {
        errno = EBADF;
        return failed(output, error);
    }
    if (descriptor != STDOUT_FILENO)
        return adopt(output, fcntl(descriptor, F_DUPFD_CLOEXEC, 0), error);
    output->stream = stdout;
    return true;
}

static bool open_file(sgc_output *output, sgc_error *error)
{
    sgc_destination destination;
    if (!sgc_follow_links(output->name, &destination))
        return failed(output, error);
    if (destination.descriptor >= 0)
        return open_descriptor(output, destination.descriptor, error);
    struct stat status;
    bool exists = stat(output->name, &status) == 0;
    if (exists && !S_ISREG(status.st_mode))
        return adopt(output, open(output->name, O_WRONLY | O_CLOEXEC), error);
    if (output->guarded && !sgc_guard_allows_replacing(output->name, error))
        return false;
    if (exists && access(output->name, W_OK) != 0)
        return failed(output, error);
    output->place = sgc_copy_text(destination.path, error);
    int descriptor = output->place ? create_temporary(output, error) : -1;
    if (exists && descriptor >= 0)
        (void)fchmod(descriptor, status.st_mode & 0777); /* some file systems have no modes to keep */
    return adopt(output, descriptor, error);
}

static bool is_standard(const char *path)
{
    return !path || strcmp(path, "-") == 0;
}

static sgc_output *open_output(const char *path, bool guarded, sgc_error *error)
{
    sgc_output *output = sgc_allocate(1, sizeof *output, error);
    if (!output)
        return NULL;
    output->guarded = guarded;
    output->stream = is_standard(path) ? stdout : NULL;
    output->name = sgc_copy_text(is_standard(path) ? "standard output" : path, error);
    if (output->name && (output->stream || open_file(output, error)))
        return output;
    sgc_output_close(output);
    return NULL;
}

sgc_output *sgc_output_open(const char *path, sgc_error *error)
{
    return open_output(path, true, error);
}

sgc_output *sgc_output_open_update(const char *path, sgc_error *error)
{
    return open_output(path, false, error);
}

/* The descriptor that a path stands for, or -1. */
static int descriptor_of(const char *path)
{
    sgc_destination destination;
    if (is_standard(path))
        return STDOUT_FILENO;
    return sgc_follow_links(path, &destination) ? destination.descriptor : -1;
}

bool sgc_output_declare(const char *path, sgc_error *error)
{
    int descriptor = descriptor_of(path);
    struct stat status;
    /* Opening a named pipe would wait for its reader, and closing it would send that away. */
    if (descriptor < 0 && stat(path, &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode))
        return access(path, W_OK) == 0 || SGC_FAIL_SYSTEM(error, errno, "%s: cannot write", path);
    sgc_output *trial = sgc_output_open(path, error);
    if (!trial)
        return false;
    sgc_output_close(trial);
    return sgc_guard_descriptor(descriptor, path, descriptor < 0 ? SGC_FILE_REPLACED : SGC_FILE_APPENDED, error);
}

FILE *sgc_output_stream(const sgc_output *output)
{
    return output->stream;
}

bool sgc_output_check(const sgc_output *output, sgc_error *error)
{
    return !ferror(output->stream) || failed(output, error);
}

bool sgc_output_commit(sgc_output *output, sgc_error *error)
{
    if (fflush(output->stream) != 0 || ferror(output->stream))
        return failed(output, error);
    if (!output->temporary)
        return true;
    if (output->guarded && !sgc_guard_allows_replacing(output->name, error))
        return false;
    if (fsync(fileno(output->stream)) != 0 || rename(output->temporary, output->place) != 0)
        return failed(output, error);
    forget_temporary(output);
    return true;
}

void sgc_output_close(sgc_output *output)
{
    if (!output)
        return;
    if (output->stream && output->stream != stdout)
        fclose(output->stream);
    if (output->temporary) {
        unlink(output->temporary);
        forget_temporary(output);
    }
    free(output->place);
    free(output->name);
    free(output);
}

bool sgc_write_file(const char *path, const void *bytes, size_t size, sgc_error *error)
{
    sgc_output *output = sgc_output_open(path, error);
    if (!output)
        return false;
    bool written = fwrite(bytes, 1, size, output->stream) == size || failed(output, error);
    written = written && sgc_output_commit(output, error);
    sgc_output_close(output);
    return written;
}
