/* Values that depend on a comparison of signals. Both ways are followed until they prove to be a clamp or a rounding.
 * Where they do not, the way that the code takes at rest is kept, and the comparison becomes a limit.
 */
#ifndef SGC_READER_CHOICE_H
#define SGC_READER_CHOICE_H

#include "value.h"

/* The node is within ways[1] or else within ways[0]. */
typedef struct {
    node_id node;
    interval ways[2];
    place where;
} condition;

typedef struct {
    condition on;
    value values[2];
    size_t leaves;
    value cover; /* once it was sought: the one rounding that covers it, or itself */
} choice;

/* Those of the tick before are freed. */
void forget_choices(void);

/* The truth value of a > b. The two are whole, or both are floating point. */
value is_above(term a, term b);

/* `yes` if the condition holds, or else `no`. */
value joined(condition on, value no, value yes);

/* Without the outer choices that the assumptions decide. */
value settled(value of);

/* Without any choice, at the price of limits. */
value forced(value of);

bool way_at_rest(condition on);
void commit_to_rest(condition on);

/* Following one way of a condition. */
typedef struct {
    size_t assumptions, limits;
    bool at_rest;
} way;

bool may_enter_way(void);
way enter_way(condition on, bool holds);

/* False if it was refused. Unless it is the way at rest, that is withdrawn, and the caller commits to the other. */
bool leave_way(way entered);

enum { MOST_OPERANDS = 3 };
typedef value operation(const void *context, const value *operands);

/* An operation that knows no choices, on operands that may be some. */
value lifted(operation *compute, const void *context, const value *operands, size_t count);

value selected(value truth, value yes, value no);

#endif
