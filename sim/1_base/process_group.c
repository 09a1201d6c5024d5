#include "1_base/process_group.h"

#include "1_base/leftovers.h"
#include "1_base/output.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

/* The leader waits for the end of its input. A fork would do, but would keep the host's memory and descriptors. */
static bool spawn_leader(pid_t *pid, const posix_spawn_file_actions_t *actions)
{
    static char *const argv[] = {"sh", "-c", "read line; kill -s KILL 0", NULL}, *const environment[] = {NULL};
    posix_spawnattr_t attributes;
    if (posix_spawnattr_init(&attributes) != 0)
        return false;
    bool spawned = posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP) == 0 &&
                   posix_spawn(pid, "/bin/sh", actions, &attributes, argv, environment) == 0;
    posix_spawnattr_destroy(&attributes);
    return spawned;
}

static bool start_leader(pid_t *pid, int input)
{
    posix_spawn_file_actions_t actions;
    if (posix_spawn_file_actions_init(&actions) != 0)
        return false;
    bool started = posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO) == 0 && spawn_leader(pid, &actions);
    posix_spawn_file_actions_destroy(&actions);
    return started;
}

sgc_process_group sgc_process_group_open(void)
{
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return (sgc_process_group){0, -1};
    int theirs = sgc_above_standard_streams(ends[0]);
    sgc_process_group group = {0, sgc_above_standard_streams(ends[1])};
    bool started = theirs >= 0 && group.lifeline >= 0 && start_leader(&group.id, theirs);
    if (theirs >= 0)
        close(theirs);
    if (started) {
        sgc_leftover_note_process(-group.id);
        return group;
    }
    if (group.lifeline >= 0)
        close(group.lifeline);
    return (sgc_process_group){0, -1};
}

static void forget(sgc_process_group *group)
{
    sgc_leftover_forget_process(-group->id);
    close(group->lifeline);
    *group = (sgc_process_group){0, -1};
}

void sgc_process_group_release(sgc_process_group *group)
{
    if (!group->id)
        return;
    kill(group->id, SIGKILL);
    while (waitpid(group->id, NULL, 0) < 0 && errno == EINTR)
        continue;
    forget(group);
}

void sgc_process_group_end(sgc_process_group *group)
{
    if (!group->id)
        return;
    sgc_end_process(-group->id);
    forget(group);
}
