#include "2_files/recordings/reread.h"

#include "1_base/error.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool sgc_input_is_file(const sgc_input *input)
{
    return lseek(input->descriptor, 0, SEEK_CUR) == (off_t)input->head_size;
}

static bool copy_into(sgc_input *input, FILE *copy, sgc_error *error)
{
    char block[1 << 14];
    for (size_t got = 1; copy && got && !ferror(copy); fwrite(block, 1, got, copy))
        if (!sgc_input_read(input, block, sizeof block, &got, error))
            return false;
    int descriptor = copy && !ferror(copy) && fflush(copy) == 0 ? fcntl(fileno(copy), F_DUPFD_CLOEXEC, 3) : -1;
    if (descriptor < 0)
        return SGC_FAIL_SYSTEM(error, errno, "%s: cannot copy it to a temporary file", input->name);
    close(input->descriptor);
    input->descriptor = descriptor;
    input->head_used = 0;
    return true;
}

bool sgc_input_make_file(sgc_input *input, uint64_t *size, sgc_error *error)
{
    if (!sgc_input_is_file(input)) {
        FILE *copy = tmpfile();
        bool copied = copy_into(input, copy, error);
        if (copy)
            fclose(copy);
        if (!copied)
            return false;
    }
    struct stat status;
    if (fstat(input->descriptor, &status) != 0 || lseek(input->descriptor, (off_t)input->head_size, SEEK_SET) < 0)
        return SGC_FAIL_SYSTEM(error, errno, "%s: cannot read", input->name);
    if (size)
        *size = (uint64_t)status.st_size;
    return true;
}

bool sgc_input_has_early(const sgc_input *input, char byte)
{
    char block[1 << 14];
    ssize_t got;
    for (off_t at = 0; at < 1 << 18 && (got = pread(input->descriptor, block, sizeof block, at)) > 0; at += got)
        if (memchr(block, byte, (size_t)got))
            return true;
    return false;
}

bool sgc_read_at(int descriptor, const char *name, uint64_t offset, void *bytes, size_t size, sgc_error *error)
{
    ssize_t got = pread(descriptor, bytes, size, (off_t)offset);
    if (got < 0)
        return SGC_FAIL_SYSTEM(error, errno, "%s: cannot read", name);
    return (size_t)got == size || SGC_FAIL(error, "%s: truncated: the file ends too early", name);
}

sgc_lines *sgc_reread(const sgc_input *input, sgc_error *error)
{
    sgc_input *twin = sgc_allocate(1, sizeof *twin, error);
    if (!twin)
        return NULL;
    *twin = *input;
    twin->descriptor = fcntl(input->descriptor, F_DUPFD_CLOEXEC, 3);
    if (twin->descriptor < 0)
        sgc_error_set_system(error, errno, "%s: cannot read", input->name);
    twin->name = twin->descriptor < 0 ? NULL : sgc_copy_text(input->name, error);
    if (twin->name)
        return sgc_lines_of(twin, error);
    sgc_input_close(twin);
    return NULL;
}

void sgc_reread_end(const sgc_input *input, sgc_lines *lines)
{
    sgc_lines_close(lines);
    lseek(input->descriptor, (off_t)input->head_size, SEEK_SET); /* cannot fail in a file */
}
