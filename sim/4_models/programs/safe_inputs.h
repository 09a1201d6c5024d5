/* The inputs on which a block or a program reaches none of its limits, and how far it then lies from its reference. */
#ifndef SGC_PROGRAMS_SAFE_INPUTS_H
#define SGC_PROGRAMS_SAFE_INPUTS_H

#include "4_models/model/descriptor.h"

typedef struct {
    sgc_port ports[SGC_MOST_PORTS]; /* the inputs, each narrowed to its safe range */
    bool narrowed;
    double error; /* in LSB of any output, from power-on */
} sgc_safe_inputs;

/* For the settings in effect, and a run of at most `ticks`. If there is no bound, the error says why, and the ports are
 * whole.
 */
bool sgc_find_safe_inputs(const sgc_model *model, uint64_t ticks, sgc_safe_inputs *safe, sgc_error *error);

#endif
