#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): for tee and pipe2 */
#include "2_files/frames/log_format.h"

#include "2_files/frames/asc.h"
#include "2_files/frames/candump.h"
#include "2_files/frames/trc.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Every pipe has room for that many bytes, so its writer cannot be held up before they are there. */
enum { MOST_PEEKED = 4096, PEEK_INTERVAL_MS = 5, MOST_COMMENTS = 1000 };

typedef enum { IS_LOG, IS_NO_LOG, UNDECIDED } verdict;

sgc_log_format sgc_log_format_of(const char *line)
{
    if (sgc_trc_recognises(line))
        return SGC_LOG_TRC;
    if (sgc_log_is_comment(line))
        return SGC_LOG_UNKNOWN;
    if (sgc_asc_recognises(line))
        return SGC_LOG_ASC;
    return sgc_candump_recognises(line) ? SGC_LOG_CANDUMP : SGC_LOG_UNKNOWN;
}

bool sgc_log_is_comment(const char *line)
{
    line += strspn(line, " \t");
    return !*line || *line == '#' || *line == ';' || sgc_asc_is_heading(line);
}

static bool is_blf(const sgc_input *input)
{
    return sgc_input_has(input, 0, "LOGG") && input->head_size > 7 && !input->head[7];
}

static const char *binary_format(const sgc_input *input)
{
    if (is_blf(input))
        return "Vector's binary log (BLF)";
    if (sgc_input_has(input, 0, "MDF     ") || sgc_input_has(input, 0, "UnFinMF "))
        return "ASAM's MDF";
    if (sgc_input_has(input, 0, "\xD4\xC3\xB2\xA1") || sgc_input_has(input, 0, "\x4D\x3C\xB2\xA1") ||
        sgc_input_has(input, 0, "\n\r\r\n"))
        return "a packet capture (pcap)";
    return NULL;
}

sgc_lines *sgc_log_lines_open(const char *path, sgc_error *error)
{
    sgc_input *input = sgc_input_open(path, error);
    const char *binary = input ? binary_format(input) : NULL;
    if (!binary)
        return sgc_lines_of(input, error);
    sgc_error_set(error, "%s: %s is not read; convert it to .asc, .trc or a log of candump", input->name, binary);
    sgc_input_close(input);
    return NULL;
}

/* A row of numbers ends the search, so that a recording in a slow pipe does not wait for it. */
static verdict judge_lines(sgc_lines *lines)
{
    sgc_error unused;
    char *line;
    for (size_t others = 0; others <= SGC_LOG_BANNER_LINES && sgc_lines_number(lines) < MOST_COMMENTS;) {
        sgc_next next = sgc_lines_next(lines, &line, &unused);
        if (next != SGC_MORE)
            return next == SGC_END ? UNDECIDED : IS_NO_LOG;
        sgc_log_make_plain(line);
        if (sgc_log_format_of(line) != SGC_LOG_UNKNOWN)
            return IS_LOG;
        if (sgc_log_is_comment(line))
            continue;
        if (!line[strspn(line, "0123456789+-.,;eE \t")])
            return IS_NO_LOG;
        others++;
    }
    return IS_NO_LOG;
}

static verdict judge_file(const char *path)
{
    sgc_error unused; /* the reader of recordings meets the same fault, and tells it */
    sgc_input *input = sgc_input_open(path, &unused);
    if (input && is_blf(input)) {
        sgc_input_close(input);
        return IS_LOG;
    }
    sgc_lines *lines = sgc_lines_of(input, &unused);
    verdict found = lines ? judge_lines(lines) : IS_NO_LOG;
    sgc_lines_close(lines);
    return found;
}

/* Judges a copy of what is in a pipe now. */
static verdict judge_copy(int descriptor)
{
    int copy[2];
    if (pipe2(copy, O_CLOEXEC) != 0)
        return IS_NO_LOG;
    ssize_t size = tee(descriptor, copy[1], MOST_PEEKED, 0);
    bool again = size < 0 && (errno == EINTR || errno == EAGAIN);
    close(copy[1]);
    char path[32];
    snprintf(path, sizeof path, "/dev/fd/%d", copy[0]);
    verdict found = size > 0 ? judge_file(path) : IS_NO_LOG;
    close(copy[0]);
    if (again)
        return UNDECIDED;
    return found == UNDECIDED && size == MOST_PEEKED ? IS_NO_LOG : found;
}

static bool pipe_holds_log(int descriptor)
{
    for (bool closed = false;;) {
        verdict found = judge_copy(descriptor);
        if (found != UNDECIDED || closed)
            return found == IS_LOG;
        struct pollfd writer = {.fd = descriptor}; /* which reports only that it has gone */
        closed = poll(&writer, 1, PEEK_INTERVAL_MS) > 0;
    }
}

/* The descriptor that a path stands for, or -1. A pipe with a name of its own would break if it were opened twice. */
static int descriptor_of(const char *path)
{
    static const char folder[] = "/dev/fd/";
    uint32_t number;
    if (strcmp(path, "-") == 0 || strcmp(path, "/dev/stdin") == 0)
        return STDIN_FILENO;
    if (strncmp(path, folder, strlen(folder)) == 0 && sgc_log_integer(path + strlen(folder), 10, INT32_MAX, &number))
        return (int)number;
    return -1;
}

bool sgc_is_log(const char *path)
{
    struct stat status;
    int descriptor = descriptor_of(path);
    if ((descriptor < 0 ? stat(path, &status) : fstat(descriptor, &status)) != 0)
        return false;
    if (S_ISREG(status.st_mode))
        return judge_file(descriptor == STDIN_FILENO ? "/dev/stdin" : path) == IS_LOG;
    return descriptor >= 0 && S_ISFIFO(status.st_mode) && pipe_holds_log(descriptor);
}
