/* Which cells of a network depend on which. */
#ifndef SGC_NETWORK_REACH_H
#define SGC_NETWORK_REACH_H

#include "3_math/network/parts.h"

typedef enum { SGC_DOWNSTREAM, SGC_UPSTREAM } sgc_direction;

/* The operands of an opaque function and of a rounding are no part of the linear model, so each counts only on request.
 */
enum { SGC_THROUGH_OPAQUE = 1, SGC_THROUGH_ERRORS = 2 };

/* For each direction, every cell's neighbours. */
typedef struct {
    size_t count;
    size_t *first[2]; /* those of cell i lie from first[i] up to first[i + 1] */
    sgc_cell *neighbours[2];
    sgc_cell *stack;
} sgc_reach;

/* The caller clears it, whatever the result. */
bool sgc_reach_open(sgc_reach *reach, const sgc_network *network, unsigned through, sgc_error *error);
void sgc_reach_clear(sgc_reach *reach);

/* Marks what lies one or more steps away from a cell. A cell that is marked already stops the search. */
void sgc_reach_mark(const sgc_reach *reach, sgc_cell start, sgc_direction direction, bool *marks);

/* The cell and all that it depends on, also through opaque functions and conditions. The caller frees the marks. */
bool *sgc_network_cone(const sgc_network *network, sgc_cell cell, sgc_error *error);

#endif
