/* MATLAB's .mat. On a damaged file matio and HDF5 may print, abort or crash, so they run in a child process. */
#define _DEFAULT_SOURCE /* NOLINT: for MAP_ANONYMOUS */

#include "2_files/recordings/mat_child.h"
#include "2_files/recordings/reread.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { TIME_LIMIT_S = SGC_LIMIT(120, 2) };

/* Shared with the child. */
typedef struct {
    bool finished, converted;
    sgc_error error;
    sgc_arrays arrays;
} outcome;

/* Version 4 has no signature, but starts with five small numbers: type, rows, columns, complex, length of the name. */
static bool is_version_4(const sgc_input *input, bool big_endian)
{
    if (input->head_size < 22)
        return false;
    const unsigned char *head = input->head;
    uint64_t type = sgc_word_at(head, 4, big_endian), name_size = sgc_word_at(head + 16, 4, big_endian);
    bool known = type / 100 == (big_endian ? 10 : 0) && type / 10 % 10 <= 5 && type % 10 <= 2;
    bool named = name_size >= 2 && name_size <= 64 && head[20] >= 'A' &&
                 (19 + name_size >= input->head_size || !head[19 + name_size]);
    return known && named && sgc_word_at(head + 12, 4, big_endian) <= 1;
}

static bool is_mat(const sgc_input *input)
{
    return (sgc_input_has(input, 0, "MATLAB ") && sgc_input_has(input, 10, " MAT-file")) ||
           is_version_4(input, false) || is_version_4(input, true);
}

static void confine(void)
{
    static const int signals[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGALRM, SIGINT, SIGTERM, SIGHUP};
    sigset_t none;
    for (size_t i = 0; i < SGC_COUNT(signals); i++)
        signal(signals[i], SIG_DFL);
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    alarm(TIME_LIMIT_S);
    const struct rlimit no_core = {0, 0};
    setrlimit(RLIMIT_CORE, &no_core);
    int nowhere = open("/dev/null", O_RDONLY); /* on which every write fails */
    dup2(nowhere, STDOUT_FILENO);
    dup2(nowhere, STDERR_FILENO);
}

static bool convert_in_child(outcome *shared, uint64_t file_size, sgc_error *error)
{
    const char *name = shared->arrays.input->name;
    pid_t child = fork();
    if (child < 0)
        return SGC_FAIL_SYSTEM(error, errno, "%s: cannot start a process to read it", name);
    if (child == 0) {
        confine();
        shared->converted = sgc_mat_convert(&shared->arrays, file_size, &shared->error);
        shared->finished = true;
        _exit(0);
    }
    while (waitpid(child, NULL, 0) < 0 && errno == EINTR)
        continue;
    if (!shared->finished)
        return SGC_FAIL(error, "%s: damaged or too large: matio crashed on it, or took over 2 minutes", name);
    if (!shared->converted)
        *error = shared->error;
    return shared->converted || SGC_FAIL_AT(error, "%s", name);
}

bool sgc_list_mat(sgc_arrays *arrays, sgc_error *error)
{
    uint64_t size;
    if (!is_mat(arrays->input))
        return true;
    arrays->format = "MATLAB file";
    if (!sgc_input_make_file(arrays->input, &size, error) || !sgc_arrays_open_spool(arrays, error))
        return false;
    /* cppcheck-suppress invalidFunctionArg ; -1 is what an anonymous mapping takes */
    outcome *shared = mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (shared == MAP_FAILED)
        return SGC_FAIL_MEMORY(error);
    shared->arrays.input = arrays->input;
    shared->arrays.spool = arrays->spool;
    bool converted = convert_in_child(shared, size, error);
    if (converted) {
        arrays->count = shared->arrays.count;
        memcpy(arrays->each, shared->arrays.each, arrays->count * sizeof *arrays->each);
    }
    munmap(shared, sizeof *shared);
    return converted;
}
