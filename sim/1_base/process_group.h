/* A process group that does not outlive this process, even if that is killed. A compiler or a runner's script has
 * children of its own, which only a group reaches.
 */
#ifndef SGC_BASE_PROCESS_GROUP_H
#define SGC_BASE_PROCESS_GROUP_H

#include <sys/types.h>

typedef struct {
    pid_t id;     /* 0 if it could not be made, and children then stay in this process's group */
    int lifeline; /* the group is killed when this descriptor closes */
} sgc_process_group;

sgc_process_group sgc_process_group_open(void);

/* Leaves alone what a child has put in the background, such as a probe's server for the next image. */
void sgc_process_group_release(sgc_process_group *group);

/* Ends all that is in it, and reaps those that are children. */
void sgc_process_group_end(sgc_process_group *group);

#endif
