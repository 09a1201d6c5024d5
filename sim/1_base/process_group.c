#include "1_base/process_group.h"

#include "1_base/leftovers.h"
#include "1_base/output.h"
#include "1_base/spawn.h"

#include <signal.h>
#include <sys/socket.h>
#include <unistd.h>

/* The leader waits for the end of its input. A fork would do, but would keep the host's memory and descriptors. */
static bool start_leader(pid_t *pid, int input)
{
    static const char *const argv[] = {"/bin/sh", "-c", "read line; kill -s KILL 0", NULL};
    const sgc_redirection lifeline = {input, STDIN_FILENO};
    return sgc_spawn(&(sgc_spawn_options){argv, &lifeline, 1, .group = SGC_NEW_GROUP, .empty_environment = true},
                     pid) == 0;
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
    sgc_reap(group->id);
    forget(group);
}

void sgc_process_group_end(sgc_process_group *group)
{
    if (!group->id)
        return;
    sgc_end_process(-group->id);
    forget(group);
}
