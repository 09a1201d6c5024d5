/* Makes a graph small. */
#ifndef SGC_READER_SIMPLIFY_H
#define SGC_READER_SIMPLIFY_H

#include "graph.h"

/* Folds the sums that nothing observes into their users, and drops the vertices that nothing needs. */
void simplify(graph *of);

#endif
