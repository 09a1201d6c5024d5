/* Which models of a scenario a signal depends on, by its wiring. */
#ifndef SGC_GRAPH_DEPENDENCE_H
#define SGC_GRAPH_DEPENDENCE_H

#include "5_scenarios/graph/scenario.h"

/* A wire, and the input or object that it drives at some time. */
typedef struct {
    sgc_point from, to;
} sgc_wire;

typedef struct {
    sgc_wire *each;
    size_t count;
} sgc_wires;

/* Every distinct wire, also those of faults. The caller frees `each`, whatever the result. */
bool sgc_scenario_wires(const sgc_scenario *scenario, sgc_wires *wires, sgc_error *error);

/* Marks each member from which wires lead to a point, through any models. An output's own member is one. A model is
 * taken to pass each of its inputs to each of its outputs. `members` has an entry for each, and starts as all false.
 */
void sgc_mark_upstream(const sgc_wires *wires, const sgc_point *point, bool *members);

/* The first of the members marked in `lacking` that a point depends on, by wires or over the bus; or the count of
 * members. A NULL point stands for the bus.
 */
size_t sgc_find_unreferenced(const sgc_scenario *scenario, const sgc_wires *wires, const sgc_point *point,
                             const bool *lacking);

#endif
