/* A scenario's linear model at its operating point: as it is wired and set after its last change, about where it rests.
 */
#ifndef SGC_LINEAR_LINEARISE_H
#define SGC_LINEAR_LINEARISE_H

#include "1_base/notes.h"
#include "3_math/network/period.h"
#include "5_scenarios/graph/scenario.h"

/* The inputs that a simulation of the same must be given, with sgc_simulation_set_input: first the point that is
 * driven, and then those of a lone model that have no source.
 */
typedef struct {
    char *names[SGC_MOST_PORTS + 1];
    double values[SGC_MOST_PORTS + 1]; /* to add from time 0 on. A terminal without a source rests mid-range */
    size_t count;
} sgc_resting_inputs;

typedef struct {
    sgc_network *network;
    sgc_cell from, to;
    sgc_cell sampled_to; /* `to` if a clock assigns it, and otherwise its value at the scenario's rows */
    sgc_point from_point, to_point;
    sgc_resting_inputs inputs;
    sgc_ratio start_s; /* the simulation's time at the network's time 0: a tick of the slowest model */
    sgc_ratio row_rate;
    sgc_notes notes;    /* on what was left out of `to` */
    sgc_notes swinging; /* the other inputs that were taken at their means, though they keep moving */
} sgc_linear_model;

/* `from` is an input or a writable object, and `to` any point; for a loop they are the same. What is not linear does
 * not make this fail: it is in the network as opaque. The caller clears the model, whatever the result.
 */
sgc_outcome sgc_linearise(sgc_linear_model *model, const sgc_scenario *scenario, const char *from, const char *to,
                          sgc_error *error);
void sgc_linear_model_clear(sgc_linear_model *model);

#endif
