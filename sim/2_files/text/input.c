#include "2_files/text/input.h"

#include "1_base/error.h"
#include "1_base/guard.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool failed(const sgc_input *input, sgc_error *error)
{
    return SGC_FAIL_SYSTEM(error, errno, "%s: cannot read", input->name);
}

static bool read_some(const sgc_input *input, void *bytes, size_t size, size_t *got, sgc_error *error)
{
    ssize_t count;
    do
        count = read(input->descriptor, bytes, size);
    while (count < 0 && errno == EINTR);
    *got = count < 0 ? 0 : (size_t)count;
    return count >= 0 || failed(input, error);
}

static bool read_head(sgc_input *input, sgc_error *error)
{
    for (size_t got = 1; got && input->head_size < sizeof input->head; input->head_size += got)
        if (!read_some(input, input->head + input->head_size, sizeof input->head - input->head_size, &got, error))
            return false;
    return true;
}

static bool open_descriptor(sgc_input *input, bool standard, sgc_error *error)
{
    if (!sgc_guard_descriptor(standard ? STDIN_FILENO : -1, input->name, SGC_FILE_READ, error))
        return false;
    input->descriptor = standard ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0) : open(input->name, O_RDONLY | O_CLOEXEC);
    return input->descriptor >= 0 || failed(input, error);
}

sgc_input *sgc_input_open(const char *path, sgc_error *error)
{
    if (!path) {
        sgc_error_set(error, "an input's path is NULL");
        return NULL;
    }
    sgc_input *input = sgc_allocate(1, sizeof *input, error);
    if (!input)
        return NULL;
    bool standard = strcmp(path, "-") == 0;
    input->name = sgc_copy_text(standard ? "standard input" : path, error);
    input->descriptor = -1;
    if (input->name && open_descriptor(input, standard, error) && read_head(input, error))
        return input;
    sgc_input_close(input);
    return NULL;
}

void sgc_input_close(sgc_input *input)
{
    if (!input)
        return;
    if (input->descriptor >= 0)
        close(input->descriptor);
    free(input->name);
    free(input);
}

bool sgc_input_has(const sgc_input *input, size_t offset, const char *signature)
{
    size_t length = strlen(signature);
    return offset + length <= input->head_size && memcmp(input->head + offset, signature, length) == 0;
}

bool sgc_input_read(sgc_input *input, void *bytes, size_t size, size_t *got, sgc_error *error)
{
    size_t kept = input->head_size - input->head_used;
    if (!kept && input->head_size == sizeof input->head)
        return read_some(input, bytes, size, got, error);
    *got = kept < size ? kept : size;
    memcpy(bytes, input->head + input->head_used, *got);
    input->head_used += *got;
    return true;
}
