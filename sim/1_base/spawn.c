#include "1_base/spawn.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <sys/wait.h>

extern char **environ;

static int redirect(posix_spawn_file_actions_t *actions, sgc_redirection redirection)
{
    if (redirection.from == SGC_NULL_INPUT)
        return posix_spawn_file_actions_addopen(actions, redirection.to, "/dev/null", O_RDONLY, 0);
    return posix_spawn_file_actions_adddup2(actions, redirection.from, redirection.to);
}

static int set_attributes(posix_spawnattr_t *attributes, const sgc_spawn_options *options)
{
    sigset_t defaults;
    sigemptyset(&defaults);
    if (options->default_sigpipe)
        sigaddset(&defaults, SIGPIPE);
    int cause = posix_spawnattr_setsigdefault(attributes, &defaults);
    if (cause)
        return cause;
    if (options->group == SGC_SAME_GROUP)
        return posix_spawnattr_setflags(attributes, POSIX_SPAWN_SETSIGDEF);
    cause = posix_spawnattr_setpgroup(attributes, options->group == SGC_NEW_GROUP ? 0 : options->group);
    if (cause)
        return cause;
    return posix_spawnattr_setflags(attributes, POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETPGROUP);
}

static int spawn_with(const sgc_spawn_options *options, const posix_spawn_file_actions_t *actions, pid_t *pid)
{
    static char *const no_variables[] = {NULL};
    posix_spawnattr_t attributes;
    int cause = posix_spawnattr_init(&attributes);
    if (cause)
        return cause;
    cause = set_attributes(&attributes, options);
    if (!cause)
        cause = posix_spawnp(pid, options->argv[0], actions, &attributes, (char *const *)options->argv,
                             options->empty_environment ? no_variables : environ);
    posix_spawnattr_destroy(&attributes);
    return cause;
}

int sgc_spawn(const sgc_spawn_options *options, pid_t *pid)
{
    posix_spawn_file_actions_t actions;
    int cause = posix_spawn_file_actions_init(&actions);
    if (cause)
        return cause;
    for (size_t i = 0; !cause && i < options->redirection_count; i++)
        cause = redirect(&actions, options->redirections[i]);
    if (!cause)
        cause = spawn_with(options, &actions, pid);
    posix_spawn_file_actions_destroy(&actions);
    return cause;
}

void sgc_reap(pid_t pid)
{
    while (waitpid(pid, NULL, 0) < 0 && errno == EINTR)
        continue;
}
