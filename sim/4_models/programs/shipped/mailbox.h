/* The memory that the library shares with the process in which a user's code runs.
 *
 * A loop steps that code a tick at a time, and a pipe would take ten times as long for each.
 */
#ifndef SGC_SHIPPED_MAILBOX_H
#define SGC_SHIPPED_MAILBOX_H

#include <sched.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/types.h>

enum { SGC_MAILBOX_DESCRIPTOR = 3, SGC_MAILBOX_FIELDS = 64, SGC_MAILBOX_NAME = 48, SGC_MAILBOX_WORDS = 16384 };

typedef enum { SGC_ORDER_LOAD, SGC_ORDER_RESET, SGC_ORDER_CONFIGURE, SGC_ORDER_RUN, SGC_ORDER_TIME } sgc_order;

typedef struct {
    char name[SGC_MAILBOX_NAME + 1]; /* one that fills it has been cut short */
    int32_t min, max, initial;
} sgc_field;

typedef struct {
    sgc_field each[SGC_MAILBOX_FIELDS];
    int32_t count; /* one more than there is room for, if there are too many */
} sgc_fields;

typedef struct {
    sgc_fields inputs, outputs, settings;
    int32_t rate_hz;
} sgc_declaration;

typedef struct {
    sem_t ordered, done;
    pid_t parent; /* which may be gone before the child could ask for it */
    sgc_order order;
    int32_t ticks;
    atomic_int tick;     /* of those, the one that is being computed */
    double seconds;      /* that SGC_ORDER_TIME took */
    char complaint[512]; /* empty if the order was carried out */
    sgc_declaration declared;
    int32_t in[SGC_MAILBOX_WORDS], out[SGC_MAILBOX_WORDS]; /* `in` carries the settings too */
} sgc_mailbox;

/* The other side usually answers sooner than this process could fall asleep and be woken. */
static inline bool sgc_take_soon(sem_t *semaphore)
{
    for (int round = 0; round < 50; round++) {
        if (sem_trywait(semaphore) == 0)
            return true;
        sched_yield();
    }
    return false;
}

#endif
