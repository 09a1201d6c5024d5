#include "4_models/circuit/topology.h"

#include <stdlib.h>
#include <string.h>

static void separate(int *sets, size_t count)
{
    for (size_t i = 0; i < count; i++)
        sets[i] = (int)i;
}

static int lowest_of(int *sets, int node)
{
    while (sets[node] != node)
        node = sets[node] = sets[sets[node]];
    return node;
}

/* False if the two nodes were joined already. */
static bool join(int *sets, const int *nodes)
{
    int a = lowest_of(sets, nodes[0]), b = lowest_of(sets, nodes[1]);
    if (a > b)
        sets[a] = b;
    else
        sets[b] = a;
    return a != b;
}

/* An H may close one: it can act as a resistance. */
static bool check_loops(const sgc_netlist *netlist, int *sets, sgc_error *error)
{
    separate(sets, netlist->node_count);
    for (size_t i = 0; i < netlist->element_count; i++) {
        const sgc_element *e = &netlist->elements[i];
        if (strchr("VESO", e->kind) && !join(sets, e->nodes))
            return SGC_FAIL(error, "%s:%lu: %s closes a loop of voltage sources or shorts", e->file, e->line, e->name);
    }
    return true;
}

static const sgc_element *first_element_at(const sgc_netlist *netlist, int node)
{
    for (size_t i = 0; i < netlist->element_count; i++)
        for (size_t k = 0; k < 4; k++)
            if (netlist->elements[i].nodes[k] == node)
                return &netlist->elements[i];
    return NULL;
}

/* Each node needs a path to ground for its current, and one along which its voltage matters. They differ at controlled
 * sources. */
static bool check_paths(const sgc_netlist *netlist, int *sets, bool of_voltage, sgc_error *error)
{
    separate(sets, netlist->node_count);
    for (size_t i = 0; i < netlist->element_count; i++) {
        const sgc_element *e = &netlist->elements[i];
        if (e->kind == 'I' || (strchr("CFG", e->kind) && e->value == 0))
            continue;
        if (!strchr("FGO", e->kind) || !of_voltage)
            (void)join(sets, e->nodes);
        if (strchr("EGO", e->kind) && of_voltage)
            (void)join(sets, e->nodes + 2);
    }
    for (int node = 1; node < (int)netlist->node_count; node++) {
        const sgc_element *e = lowest_of(sets, node) ? first_element_at(netlist, node) : NULL;
        if (e)
            return SGC_FAIL(error, "%s:%lu: node %s floats: it has no path to ground (node 0)", e->file, e->line,
                            netlist->node_names[node]);
        if (lowest_of(sets, node))
            return SGC_FAIL(error, "%s: node %s floats: no element is connected to it", netlist->file,
                            netlist->node_names[node]);
    }
    return true;
}

bool sgc_topology_check(const sgc_netlist *netlist, sgc_error *error)
{
    int *sets = sgc_allocate(netlist->node_count, sizeof *sets, error);
    bool sound = sets && check_paths(netlist, sets, false, error) && check_paths(netlist, sets, true, error) &&
                 check_loops(netlist, sets, error);
    free(sets);
    return sound;
}

/* The ends of the elements at each node, as linked lists. End 2 i + k is nodes[k] of element i; links are end + 1. */
typedef struct {
    int *first, *next, *queue;
} adjacency;

static void grow_tree(const sgc_netlist *netlist, const adjacency *ends, int root, sgc_tree_node *forest)
{
    size_t count = 0;
    forest[root] = (sgc_tree_node){root, 0, -1, -1};
    ends->queue[count++] = root;
    for (size_t done = 0; done < count; done++) {
        int node = ends->queue[done];
        for (int link = ends->first[node]; link; link = ends->next[link - 1]) {
            int element = (link - 1) / 2, other = netlist->elements[element].nodes[link % 2];
            if (other == root || forest[other].depth)
                continue;
            forest[other] = (sgc_tree_node){root, forest[node].depth + 1, node, element};
            ends->queue[count++] = other;
        }
    }
}

sgc_tree_node *sgc_topology_forest(const sgc_netlist *netlist, const char *kinds, sgc_error *error)
{
    size_t count = netlist->node_count;
    int *room = sgc_allocate(2 * (count + netlist->element_count), sizeof *room, error);
    sgc_tree_node *forest = room ? sgc_allocate(count, sizeof *forest, error) : NULL;
    if (forest) {
        adjacency ends = {.first = room, .queue = room + count, .next = room + 2 * count};
        for (int end = 0; end < 2 * (int)netlist->element_count; end++) {
            const sgc_element *e = &netlist->elements[end / 2];
            if (!strchr(kinds, e->kind))
                continue;
            ends.next[end] = ends.first[e->nodes[end % 2]];
            ends.first[e->nodes[end % 2]] = end + 1;
        }
        for (int node = 0; node < (int)count; node++)
            if (!forest[node].depth)
                grow_tree(netlist, &ends, node, forest);
    }
    free(room);
    return forest;
}
