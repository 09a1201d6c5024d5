/* Starts a child process. It gets an argument vector, never a shell. */
#ifndef SGC_BASE_SPAWN_H
#define SGC_BASE_SPAWN_H

#include <stdbool.h>
#include <stddef.h>
#include <sys/types.h>

enum { SGC_NULL_INPUT = -1 }; /* for `from`: /dev/null */
enum { SGC_SAME_GROUP = 0, SGC_NEW_GROUP = -1 };

/* Our descriptor `from` becomes the child's descriptor `to`. */
typedef struct {
    int from, to;
} sgc_redirection;

typedef struct {
    const char *const *argv; /* ends with NULL; a program without a "/" is looked for on PATH */
    const sgc_redirection *redirections;
    size_t redirection_count;
    pid_t group; /* the process group that it joins, SGC_SAME_GROUP or SGC_NEW_GROUP */
    bool empty_environment;
    bool default_sigpipe; /* even where this process ignores the signal */
} sgc_spawn_options;

/* Returns 0 or an errno value, which is ENOENT if there is no such program. */
int sgc_spawn(const sgc_spawn_options *options, pid_t *pid);

/* Waits for a child that has been killed. */
void sgc_reap(pid_t pid);

#endif
