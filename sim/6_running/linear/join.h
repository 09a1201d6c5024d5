/* From a graph that stands at its operating point to a network. */
#ifndef SGC_LINEAR_JOIN_H
#define SGC_LINEAR_JOIN_H

#include "6_running/engine/graph.h"
#include "6_running/linear/linearise.h"

/* Fills in the model's network, cells and swinging inputs, from its two points. Sources are taken as they are at
 * `rest_s`. */
bool sgc_join_graph(sgc_linear_model *model, sgc_graph *graph, double rest_s, sgc_error *error);

#endif
