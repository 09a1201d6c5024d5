/* A node multiplied out in exact rationals, which shows what cancels and what divides. */
#ifndef SGC_READER_FORM_H
#define SGC_READER_FORM_H

#include "node.h"

typedef struct {
    node_id node;
    mpq_t weight;
} share;

/* In the order of the nodes, and none with a weight of 0. */
typedef LIST(share) form;

void form_add(form *sum, node_id id, const mpq_t weight);
void form_clear(form *sum);

/* Down to nodes that are no sums. */
form form_of(node_id id);

/* Puts a node's operand in its place, down to nodes that are no sums. What the node adds to it is left out. */
void form_open(form *sum, size_t index);

/* The weight of the constant node. */
void form_constant(const form *sum, mpq_t constant);

/* Adds a node with this operand. False if a weight has too many digits. */
bool form_to_node(const form *sum, node shape, node_id *made);

/* Narrows a node's range by looking through its roundings: y + (x - y)/8 stays between y and x. */
void tighten(node_id id);

#endif
