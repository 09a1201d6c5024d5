/* The signals of one tick: each is a weighted sum of earlier ones, perhaps rounded or clamped. They are true integers
 * and reals, of which the code's variables hold the low bits.
 */
#ifndef SGC_READER_NODE_H
#define SGC_READER_NODE_H

#include "interval.h"
#include "support.h"

typedef uint32_t node_id;
enum { ONE_NODE };

typedef struct {
    double weight;
    node_id node;
} term;

typedef enum { NODE_ONE, NODE_INPUT, NODE_STATE, NODE_SUM, NODE_ROUND, NODE_FLOAT, NODE_CLAMP } node_kind;
typedef enum { ROUND_DOWN, ROUND_UP, ROUND_TO_ZERO, ROUND_SOMEHOW } direction;

/* Its operand is the sum of its terms over the divisor, all of them exact. */
typedef struct {
    node_kind kind;
    uint32_t first_term, term_count;
    double divisor;
    interval by;    /* the error of a rounding, or the ends of a clamp */
    direction mode; /* of a rounding */
    double bias;    /* of a rounding: the part of its terms' sum that belongs to it, such as the half in x + 1/2 */
    int digits;     /* of a float */
    uint32_t cell;  /* whose content at the start of the tick a state is */
    place where;

    interval range; /* that it keeps while the limits hold, whichever way the code branches */
    bool whole;
    bool read_unsigned;
    bool after_rounding;
    bool only_masks; /* a rounding of which the code has asked for the remainder alone */
    uint32_t size;   /* of its expression, up to a large number */
    double rest;     /* with the inputs in their middle and the states as at power-on */
} node;

typedef enum { BEYOND_OVERFLOWS, BEYOND_WRAPS, BEYOND_EXCEEDS, BEYOND_BRANCHES } beyond;

typedef struct {
    node_id node;
    interval range;
    beyond then;
    place where;
} limit;

/* A cell of state gets a node, or what another cell held at the start of the tick. */
typedef struct {
    uint32_t cell;
    bool is_copy;
    uint32_t source;
    place where;
} update;

typedef struct {
    LIST(node) nodes;
    LIST(term) terms;
    LIST(limit) limits;
    LIST(update) updates;
    LIST(node_id) outputs;
} tick;

/* The tick that is being recorded. */
extern tick now;

/* The pointer lasts until the next node is added. */
static inline node *node_at(node_id id)
{
    return &now.nodes.each[id];
}

static inline term term_at(const tick *of, const node *sum, size_t index)
{
    return of->terms.each[sum->first_term + index];
}

/* Starts `now` afresh with the constant node. What it held belongs to the caller. */
void begin_tick(void);
void free_tick(tick *past);

node_id source_node(node_kind kind, interval range, bool whole, double rest);

/* Takes the kind and its own members from `shape`, and derives the rest. A divisor of 0 stands for 1. */
node_id add_node(node shape, const term *terms, size_t count);
node_id sum_node(term a, term b);
node_id scaled_node(term a);

/* What is known inside the arms of the branches that are being followed. */
size_t assumption_count(void);
void assume(node_id id, interval range);
void retract_to(size_t count);

/* The node's range under the assumptions. */
interval bounds_of(node_id id);

/* Records a limit, unless it is sure to hold, and takes it for granted from here on. */
void require(node_id id, interval range, beyond then, place where);

/* Inside an arm that lasts only to its end, since a refused arm takes its limits with it. */
void take_for_granted(limit kept);

#endif
