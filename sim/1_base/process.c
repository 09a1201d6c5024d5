#include "1_base/process.h"

#include "1_base/error.h"
#include "1_base/leftovers.h"
#include "1_base/number.h"
#include "1_base/process_group.h"
#include "1_base/spawn.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

/* A chunk is what a pipe holds on Linux. */
enum { STREAMS = 3, CHUNK = 65536, ERR_LIMIT = 65536 };

typedef struct {
    const sgc_process *process;
    sgc_process_result *result;
    pid_t pid;
    sgc_process_group group;
    double deadline_s;
    size_t sent;
    struct pollfd ours[STREAMS]; /* indexed by the child's descriptor; -1 once closed */
} running_process;

static double now_s(void)
{
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static bool failed(const char *what, sgc_error *error)
{
    return SGC_FAIL_SYSTEM(error, errno, "cannot %s", what);
}

static void shut(int *descriptor)
{
    if (*descriptor >= 0)
        close(*descriptor);
    *descriptor = -1;
}

/* Both ends move above the standard descriptors, which the host may have closed. */
static bool open_pipe(int *reader, int *writer)
{
    int ends[2];
    if (pipe(ends) != 0)
        return false;
    *reader = fcntl(ends[0], F_DUPFD_CLOEXEC, STREAMS);
    *writer = fcntl(ends[1], F_DUPFD_CLOEXEC, STREAMS);
    close(ends[0]);
    close(ends[1]);
    return *reader >= 0 && *writer >= 0;
}

/* Returns an errno value. */
static int spawn(running_process *self, const int *theirs)
{
    const sgc_redirection streams[] = {{theirs[0], STDIN_FILENO},
                                       {theirs[1], STDOUT_FILENO},
                                       {theirs[self->process->merge_errors ? 1 : 2], STDERR_FILENO}};
    const sgc_spawn_options options = {self->process->argv, streams, STREAMS, .group = self->group.id,
                                       .default_sigpipe = true};
    return sgc_spawn(&options, &self->pid);
}

static bool start(running_process *self, sgc_error *error)
{
    int theirs[STREAMS] = {-1, -1, -1};
    bool piped = open_pipe(&theirs[0], &self->ours[0].fd) && open_pipe(&self->ours[1].fd, &theirs[1]) &&
                 open_pipe(&self->ours[2].fd, &theirs[2]) && fcntl(self->ours[0].fd, F_SETFL, O_NONBLOCK) == 0;
    int cause = piped ? spawn(self, theirs) : errno;
    for (int i = 0; i < STREAMS; i++)
        shut(&theirs[i]);
    self->result->missing = cause == ENOENT;
    if (self->result->missing) {
        sgc_error_set(error, "not installed");
        sgc_error_set_errno(error, ENOENT);
        return false;
    }
    return (piped && !cause) || SGC_FAIL_SYSTEM(error, cause, "cannot start");
}

/* A write that raises no SIGPIPE: the signal is blocked in this thread, and taken back if the write caused it. */
static ssize_t write_quietly(int descriptor, const void *bytes, size_t size)
{
    sigset_t broken, before, pending;
    sigemptyset(&broken);
    sigaddset(&broken, SIGPIPE);
    pthread_sigmask(SIG_BLOCK, &broken, &before);
    bool was_pending = sigpending(&pending) == 0 && sigismember(&pending, SIGPIPE);
    ssize_t written = write(descriptor, bytes, size);
    int cause = errno;
    if (!was_pending)
        sigtimedwait(&broken, NULL, &(struct timespec){0});
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    errno = cause;
    return written;
}

static bool feed(running_process *self, sgc_error *error)
{
    size_t left = self->process->input_size - self->sent;
    ssize_t written = left ? write_quietly(self->ours[0].fd, (const char *)self->process->input + self->sent, left) : 0;
    if (written < 0 && errno != EPIPE)
        return errno == EAGAIN || errno == EINTR || failed("write to it", error);
    if (written < 0 || (size_t)written == left)
        shut(&self->ours[0].fd);
    else
        self->sent += (size_t)written;
    return true;
}

/* Keeps reading past the limit, and drops the rest, so that the child is never held up. */
static bool collect(int *descriptor, sgc_captured *captured, size_t limit, sgc_error *error)
{
    char *bytes = realloc(captured->bytes, captured->size + CHUNK + 1);
    if (!bytes)
        return SGC_FAIL_MEMORY(error);
    captured->bytes = bytes;
    ssize_t size = read(*descriptor, bytes + captured->size, CHUNK);
    if (size < 0)
        return errno == EINTR || failed("read from it", error);
    if (size == 0)
        shut(descriptor);
    captured->size = captured->size + (size_t)size < limit ? captured->size + (size_t)size : limit;
    bytes[captured->size] = '\0';
    return true;
}

static bool exchange(running_process *self, int wait_ms, sgc_error *error)
{
    sgc_process_result *result = self->result;
    size_t limit = self->process->output_limit;
    if (poll(self->ours, STREAMS, wait_ms) < 0)
        return errno == EINTR || failed("wait for it", error);
    return (!self->ours[0].revents || feed(self, error)) &&
           (!self->ours[1].revents || collect(&self->ours[1].fd, &result->out, SIZE_MAX, error)) &&
           (!self->ours[2].revents || collect(&self->ours[2].fd, &result->err, ERR_LIMIT, error)) &&
           (result->out.size <= limit || SGC_FAIL(error, "wrote more than %zu bytes", limit));
}

/* A child may close its output and run on, so the wait for its exit is under the time limit too. */
static bool attend(running_process *self, int *status, sgc_error *error)
{
    for (;;) {
        bool silent = self->ours[1].fd < 0 && self->ours[2].fd < 0;
        pid_t ended = silent ? waitpid(self->pid, status, WNOHANG) : 0;
        if (ended) {
            self->pid = 0;
            return ended > 0 || failed("wait for it", error);
        }
        double left_s = self->deadline_s - now_s();
        if (left_s <= 0)
            return SGC_FAIL(error, "did not finish within %s s", SGC_NUMBER(self->process->time_limit_s));
        if (!exchange(self, silent ? 1 : (int)ceil(1000 * fmin(left_s, 60)), error))
            return false;
    }
}

static bool judge(int status, sgc_process_result *result, sgc_error *error)
{
    if (!WIFEXITED(status))
        return SGC_FAIL(error, "ended by signal %d", WTERMSIG(status));
    result->status = WEXITSTATUS(status);
    return result->status == 0 || SGC_FAIL(error, "exit status %d", result->status);
}

static void quote_complaint(const sgc_captured *err, sgc_error *error)
{
    const char *text = err->bytes ? err->bytes + strspn(err->bytes, " \n") : "";
    size_t length = strlen(text);
    while (length && text[length - 1] == '\n')
        length--;
    if (length)
        sgc_error_append(error, ": %.*s", (int)length, text);
}

/* The child may have left the group, or have none. */
static void stop(running_process *self)
{
    bool grouped = self->group.id && getpgid(self->pid) == self->group.id;
    sgc_process_group_end(&self->group);
    if (!grouped)
        sgc_end_process(self->pid);
}

bool sgc_process_run(const sgc_process *process, sgc_process_result *result, sgc_error *error)
{
    *result = (sgc_process_result){
        .status = -1, .out.bytes = sgc_allocate(1, 1, error), .err.bytes = sgc_allocate(1, 1, error)};
    running_process self = {.process = process,
                            .result = result,
                            .group = sgc_process_group_open(),
                            .deadline_s = now_s() + process->time_limit_s,
                            .ours = {{-1, POLLOUT, 0}, {-1, POLLIN, 0}, {-1, POLLIN, 0}}};
    int status = 0;
    bool started = result->out.bytes && result->err.bytes && start(&self, error);
    bool passed = started && attend(&self, &status, error) && judge(status, result, error);
    for (int i = 0; i < STREAMS; i++)
        shut(&self.ours[i].fd);
    if (started && self.pid > 0)
        stop(&self);
    sgc_process_group_release(&self.group);
    if (!passed)
        quote_complaint(&result->err, error);
    return passed || SGC_FAIL_AT(error, "%s", process->argv[0]);
}

void sgc_process_result_free(sgc_process_result *result)
{
    free(result->out.bytes);
    free(result->err.bytes);
    result->out = result->err = (sgc_captured){0};
}
