/* For getdents64: opendir allocates, which a signal handler must not. */
#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

#include "1_base/leftovers.h"

#include "1_base/error.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdatomic.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    GRACE_MS = 500,    /* for a compiler to remove its files, and still a prompt end after Ctrl-C */
    REMOVAL_ROUNDS = 8 /* so that a thread which keeps adding files cannot hold up a signal handler */
};

static _Atomic(const char *) paths[64];
static _Atomic(pid_t) processes[2048];

static void swap_path(const char *old, const char *path)
{
    for (size_t i = 0; i < SGC_COUNT(paths); i++) {
        const char *expected = old;
        if (atomic_compare_exchange_strong(&paths[i], &expected, path))
            return;
    }
}

void sgc_leftover_note(const char *path)
{
    swap_path(NULL, path);
}

void sgc_leftover_forget(const char *path)
{
    swap_path(path, NULL);
}

static void swap_process(pid_t old, pid_t pid)
{
    for (size_t i = 0; i < SGC_COUNT(processes); i++) {
        pid_t expected = old;
        if (atomic_compare_exchange_strong(&processes[i], &expected, pid))
            return;
    }
}

void sgc_leftover_note_process(pid_t pid)
{
    swap_process(0, pid);
}

void sgc_leftover_forget_process(pid_t pid)
{
    swap_process(pid, 0);
}

static void empty_folder(const char *path)
{
    int folder = openat(AT_FDCWD, path, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
    if (folder < 0)
        return;
    _Alignas(struct dirent64) char entries[4096];
    for (ssize_t size; (size = getdents64(folder, entries, sizeof entries)) > 0;) {
        for (ssize_t at = 0; at < size;) {
            const struct dirent64 *entry = (const struct dirent64 *)(entries + at);
            (void)unlinkat(folder, entry->d_name, 0);
            at += entry->d_reclen;
        }
    }
    close(folder);
}

/* Another thread may still be adding files. */
void sgc_remove_folder(const char *path)
{
    for (int round = 0; round < REMOVAL_ROUNDS && rmdir(path) != 0 && errno == ENOTEMPTY; round++)
        empty_folder(path);
}

static bool is_gone(pid_t pid)
{
    while (waitpid(pid, NULL, WNOHANG) > 0)
        continue;
    return kill(pid, 0) != 0;
}

void sgc_end_process(pid_t pid)
{
    kill(pid, SIGTERM);
    for (int ms = 0; ms < GRACE_MS; ms++) {
        if (is_gone(pid))
            return;
        (void)poll(NULL, 0, 1);
    }
    kill(pid, SIGKILL);
    while (waitpid(pid, NULL, 0) > 0 || errno == EINTR)
        continue;
}

void sgc_leftovers_remove(void)
{
    for (size_t i = 0; i < SGC_COUNT(processes); i++) {
        pid_t pid = atomic_load(&processes[i]);
        if (pid)
            sgc_end_process(pid);
    }
    for (size_t i = 0; i < SGC_COUNT(paths); i++) {
        const char *path = atomic_load(&paths[i]);
        if (path && unlink(path) != 0)
            sgc_remove_folder(path);
    }
}
