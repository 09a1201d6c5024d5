/* Joins the recorded ticks into a graph. Where a tick reads a cell, it gets the earlier node that was put there. Which
 * cell carried it no longer shows, so a ring buffer and a shift register come out alike.
 */
#ifndef SGC_READER_LINK_H
#define SGC_READER_LINK_H

#include "graph.h"

/* What lies in `unnamed` counts as no variable. */
graph link_ticks(const recording *ticks, const object *unnamed);

#endif
