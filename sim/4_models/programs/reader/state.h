/* What the code keeps from tick to tick. Memory that ever holds a signal is a cell. The rest is control state: indices,
 * counters and pointers.
 */
#ifndef SGC_READER_STATE_H
#define SGC_READER_STATE_H

#include "memory.h"

typedef struct {
    object *in;
    size_t offset, size;
    bool real, read_unsigned;
    double at_power_on;
    interval kept; /* what it is taken to stay within */
    node_id node;  /* of its content at the start of this tick, or 0 */
} cell;

typedef LIST(cell) cell_list;
extern cell_list cells;

/* Puts memory back to how it was before the first step. */
void rewind_state(void);

/* Records in the tick what the cells now hold, and makes that unknown. With `drop_unread`, a choice in memory that no
 * step reads, such as a flag for saturation, is dropped and costs no limit.
 */
void close_state(bool drop_unread);

typedef struct {
    byte *bytes; /* for each trace */
    size_t count;
} snapshot;

/* All zero is that of power-on. */
snapshot take_snapshot(void);

/* Whether the code will go on from here as it did from the snapshot. */
bool control_repeats(snapshot since);

/* For how many such periods it is sure to; UINT64_MAX if for ever. */
uint64_t repetitions(snapshot since, place *where);

#endif
