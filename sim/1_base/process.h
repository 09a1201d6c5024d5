/* A child process, run to its end. It gets an argument vector, never a shell. */
#ifndef SGC_BASE_PROCESS_H
#define SGC_BASE_PROCESS_H

#include <sigchain/base.h>

typedef struct {
    const char *const *argv; /* ends with NULL; the program is looked for on PATH */
    const void *input;       /* its standard input, which it need not read */
    size_t input_size;
    double time_limit_s;
    size_t output_limit; /* bytes of standard output; more is a failure */
    bool merge_errors;   /* its standard error counts as standard output */
} sgc_process;

typedef struct {
    char *bytes; /* followed by a NUL once the child has started */
    size_t size;
} sgc_captured;

typedef struct {
    bool missing; /* the program is not installed */
    int status;   /* its exit status; -1 if it did not exit by itself */
    sgc_captured out;
    sgc_captured err; /* the first 64 KiB */
} sgc_process_result;

/* True if the child exited with status 0. Otherwise the message names the program and the cause, and quotes its
 * standard error. A child that passes a limit is killed with its own children, as it is if this process ends. The
 * caller's handling of SIGPIPE does not matter and is kept. Free the result whatever the answer.
 */
bool sgc_process_run(const sgc_process *process, sgc_process_result *result, sgc_error *error);
void sgc_process_result_free(sgc_process_result *result);

#endif
