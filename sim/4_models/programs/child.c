#include "4_models/programs/child.h"

#include "1_base/leftovers.h"
#include "1_base/number.h"
#include "1_base/spawn.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

/* How often a wait looks whether the child has ended: a crash is seen within 20 ms. */
enum { SLICE_NS = 20000000 };

/* A file without a name. Its room is taken now, since a full disk would otherwise raise SIGBUS. */
static int open_box(const sgc_program *program, sgc_error *error)
{
    char *path = sgc_format_text(error, "%s/box-XXXXXX", program->folder);
    if (!path)
        return -1;
    int made = mkstemp(path), file = made < 0 ? -1 : fcntl(made, F_DUPFD_CLOEXEC, SGC_MAILBOX_DESCRIPTOR + 1);
    int cause = file < 0 ? errno : posix_fallocate(file, 0, sizeof(sgc_mailbox));
    if (made >= 0) {
        (void)unlink(path);
        close(made);
    }
    if (cause) {
        sgc_error_set_system(error, cause, "%s", path);
        if (file >= 0)
            close(file);
    }
    free(path);
    return cause ? -1 : file;
}

/* Returns an errno value. What the code prints goes to standard error, away from the results. */
static int spawn(sgc_child *child, int box)
{
    const char *const argv[] = {child->program->host, child->program->object, NULL};
    const sgc_redirection descriptors[] = {
        {SGC_NULL_INPUT, STDIN_FILENO}, {STDERR_FILENO, STDOUT_FILENO}, {box, SGC_MAILBOX_DESCRIPTOR}};
    const sgc_spawn_options options = {argv, descriptors, SGC_COUNT(descriptors), .group = SGC_SAME_GROUP};
    int cause = sgc_spawn(&options, &child->pid);
    if (!cause)
        sgc_leftover_note_process(child->pid);
    return cause;
}

bool sgc_child_start(sgc_child *child, const sgc_program *program, sgc_error *error)
{
    *child = (sgc_child){.program = program};
    int file = open_box(program, error);
    if (file < 0)
        return false;
    child->box = mmap(NULL, sizeof *child->box, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    if (child->box == MAP_FAILED)
        child->box = NULL;
    bool ready = child->box && sem_init(&child->box->ordered, 1, 0) == 0 && sem_init(&child->box->done, 1, 0) == 0;
    if (ready)
        child->box->parent = getpid();
    int cause = ready ? spawn(child, file) : errno;
    close(file);
    if (!ready || cause)
        return SGC_FAIL_SYSTEM(error, cause, "cannot start a process for it in %s", program->folder);
    return sgc_child_order(child, SGC_ORDER_LOAD, error);
}

static void end_process(sgc_child *child)
{
    if (child->pid <= 0)
        return;
    kill(child->pid, SIGKILL);
    sgc_leftover_forget_process(child->pid);
    sgc_reap(child->pid);
    child->pid = 0;
}

void sgc_child_stop(sgc_child *child)
{
    end_process(child);
    if (child->box)
        munmap(child->box, sizeof *child->box);
    *child = (sgc_child){0};
}

static const char *cause_of(int signal_number)
{
    switch (signal_number) {
    case SIGSEGV:
    case SIGBUS:
        return "a bad memory access";
    case SIGFPE:
        return "a division by zero, or one that overflows";
    case SIGABRT:
        return "an abort, as from a failed assertion";
    case SIGILL:
    case SIGTRAP:
        return "a trap, which compilers put in place of undefined behaviour";
    default:
        return "a signal";
    }
}

static bool has_ended(sgc_child *child)
{
    int status = 0;
    pid_t ended = waitpid(child->pid, &status, WNOHANG);
    if (ended == 0 || (ended < 0 && errno == EINTR))
        return false;
    sgc_leftover_forget_process(child->pid);
    child->pid = 0;
    if (ended < 0)
        sgc_error_set(&child->death, "it ended");
    else if (WIFSIGNALED(status))
        sgc_error_set(&child->death, "it crashed with %s (signal %d)", cause_of(WTERMSIG(status)), WTERMSIG(status));
    else
        sgc_error_set(&child->death, "it exited with status %d", WEXITSTATUS(status));
    return true;
}

static double patience_s(void)
{
    const char *text = getenv("SIGCHAIN_HANG_S");
    double seconds;
    return text && sgc_scan_number(text, &seconds) && seconds > 0 ? seconds : 3;
}

static bool take_within_slice(sem_t *semaphore)
{
    struct timespec until = {0};
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_sec += (until.tv_nsec + SLICE_NS) / 1000000000;
    until.tv_nsec = (until.tv_nsec + SLICE_NS) % 1000000000;
    int result;
    while ((result = sem_timedwait(semaphore, &until)) != 0 && errno == EINTR)
        continue;
    return result == 0;
}

/* Slices are counted, not the clock's time, so that a job which was suspended has not hung. */
static bool await(sgc_child *child)
{
    sgc_mailbox *box = child->box;
    if (sgc_take_soon(&box->done))
        return true;
    for (long idle = 0, tick = -1; !take_within_slice(&box->done); idle++) {
        if (has_ended(child))
            return false;
        idle = atomic_load(&box->tick) == tick ? idle : 0;
        tick = atomic_load(&box->tick);
        if ((double)idle * SLICE_NS * 1e-9 > patience_s()) {
            end_process(child);
            return SGC_FAIL(&child->death, "it hangs; it has not returned in %s s", SGC_NUMBER(patience_s()));
        }
    }
    return true;
}

static void locate_death(sgc_child *child, sgc_order order)
{
    if (order >= SGC_ORDER_RUN)
        sgc_error_locate(&child->death, "in sgc_dut_step at tick %llu",
                         (unsigned long long)child->ticks + (unsigned)atomic_load(&child->box->tick));
    else if (order == SGC_ORDER_CONFIGURE)
        sgc_error_locate(&child->death, "in sgc_dut_configure before tick %llu", (unsigned long long)child->ticks);
    else
        sgc_error_locate(&child->death, order == SGC_ORDER_LOAD ? "while it was loaded" : "in sgc_dut_reset");
}

bool sgc_child_order(sgc_child *child, sgc_order order, sgc_error *error)
{
    sgc_mailbox *box = child->box;
    if (child->pid > 0) {
        box->order = order;
        box->complaint[0] = '\0';
        atomic_store(&box->tick, 0);
        int32_t ticks = order >= SGC_ORDER_RUN ? box->ticks : 0;
        if (sem_post(&box->ordered) != 0)
            return SGC_FAIL_SYSTEM(error, errno, "cannot reach its process");
        if (await(child)) {
            child->ticks += (uint64_t)ticks;
            return !box->complaint[0] || SGC_FAIL(error, "%.500s", box->complaint);
        }
        locate_death(child, order);
    }
    *error = child->death;
    return false;
}
