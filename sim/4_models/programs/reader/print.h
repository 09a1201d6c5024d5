/* Writes a graph as flow.h lays it out. The caller checks the stream. */
#ifndef SGC_READER_PRINT_H
#define SGC_READER_PRINT_H

#include "graph.h"

#include <stdio.h>

void print_graph(FILE *to, const graph *of);

#endif
