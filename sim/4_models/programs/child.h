/* One life of a user's code, from loading to power-off, in a process of its own. */
#ifndef SGC_PROGRAMS_CHILD_H
#define SGC_PROGRAMS_CHILD_H

#include "4_models/programs/program.h"
#include "4_models/programs/shipped/mailbox.h"

#include <sys/types.h>

/* All zero before it has started. */
typedef struct {
    const sgc_program *program;
    sgc_mailbox *box;
    pid_t pid;
    uint64_t ticks;  /* that it has finished */
    sgc_error death; /* once it has crashed or hung, which each later order reports again */
} sgc_child;

/* Loads the code, and leaves what it declares in the box. The caller stops the child, whatever the result. */
bool sgc_child_start(sgc_child *child, const sgc_program *program, sgc_error *error);

/* Has the child carry out an order on what is in the box. An error is the code's complaint, or tells how it ended. */
bool sgc_child_order(sgc_child *child, sgc_order order, sgc_error *error);

void sgc_child_stop(sgc_child *child);

#endif
