/* What follows from the way in which elements are connected. */
#ifndef SGC_CIRCUIT_TOPOLOGY_H
#define SGC_CIRCUIT_TOPOLOGY_H

#include "4_models/circuit/netlist.h"

/* Refuses a node that floats, and a loop of voltage sources. */
bool sgc_topology_check(const sgc_netlist *netlist, sgc_error *error);

/* A spanning forest over some kinds of elements. The root of each tree is its lowest node, so ground is one. */
typedef struct {
    int root, depth;
    int parent, element; /* the node above, and the element that leads there; -1 at a root */
} sgc_tree_node;

/* One for each node. The caller frees them. */
sgc_tree_node *sgc_topology_forest(const sgc_netlist *netlist, const char *kinds, sgc_error *error);

#endif
