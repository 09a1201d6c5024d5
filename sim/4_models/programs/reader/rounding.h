/* The nodes that round. */
#ifndef SGC_READER_ROUNDING_H
#define SGC_READER_ROUNDING_H

#include "node.h"

/* Of a whole node by a whole number above 0, down or toward zero. */
node_id quotient_node(node_id id, double divisor, direction mode);
node_id remainder_node(node_id id, double divisor, direction mode);

bool is_multiple(node_id id, double divisor);

/* Whether this tick has divided the node so, rounding down. */
bool has_quotient(node_id id, double divisor);

/* One bit of a whole node, as 0 or 1. `step` is the bit's worth. */
node_id bit_node(node_id id, double step);

/* The node with the same low bits that the code most likely means. Read as unsigned beside its own quotient, that is
 * the remainder. Otherwise it is the node without the masks that only cut it to this width.
 */
node_id meant_node(node_id id, unsigned bits, bool is_signed);

/* Of a real node. ROUND_SOMEHOW goes to the nearest whole number, and ties go either way. */
node_id whole_node(node_id id, direction mode);

/* The result of one operation in floating point. */
node_id float_node(const term *terms, size_t count, double divisor, int digits);

/* One rounding that covers two nodes with the same linear part, as where code rounds by the sign. False if they are no
 * such pair. Unless `any_pair`, so is one that differs only by a constant, which a later division may yet absorb.
 */
bool covering_node(node_id a, node_id b, bool any_pair, node_id *made);

/* `no`, or `yes` from where a remainder reaches `edge`, as in q + (r >= half). False if they are no such three. */
bool stepped_node(node_id remainder, double edge, node_id no, node_id yes, node_id *made);

#endif
