/* What a scenario's wiring tells of the responses that can be measured in it. */
#ifndef SGC_RESPONSE_WIRING_H
#define SGC_RESPONSE_WIRING_H

#include "5_scenarios/graph/scenario.h"

typedef struct {
    sgc_point point;
    char name[128];
} sgc_named_point;

bool sgc_has_wires(const sgc_scenario *scenario);

/* Whether any source is more than a constant. */
bool sgc_has_waveforms(const sgc_scenario *scenario);

/* Whether wires lead from some model back to itself. */
bool sgc_has_loop(const sgc_scenario *scenario);

/* The start of the first wire that ever drives a point. */
bool sgc_wire_into(const sgc_scenario *scenario, const sgc_point *point, sgc_point *start);

/* The point of that name, or without one: what the scenario first changes while it runs, else the first input with a
 * source, else the first input.
 */
bool sgc_choose_from(const sgc_scenario *scenario, const char *name, sgc_named_point *from, sgc_error *error);

/* The point of that name, or without one: the last probe, else a lone device's value of the terminal, else the last
 * model's first output.
 */
bool sgc_choose_to(const sgc_scenario *scenario, const char *name, const sgc_point *from, sgc_named_point *to,
                   sgc_error *error);

/* `value` is NULL unless the point is an input terminal of a device. */
sgc_input_channel sgc_channel_at(const sgc_model *model, const sgc_point *point);

#endif
