/* A flow as a part of a network. */
#ifndef SGC_PROGRAMS_FLOW_NETWORK_H
#define SGC_PROGRAMS_FLOW_NETWORK_H

#include "4_models/model/linearise.h"
#include "4_models/programs/flow.h"

/* Adds a flow that has run for so many ticks. `ports` are its inputs, whose ranges tell the size of a float's rounding.
 * With NULL, only its response is wanted, and it gets no roundings and no limits.
 */
bool sgc_flow_linearise(const sgc_flow *flow, uint64_t ticks, const sgc_port *ports, const sgc_linear_site *site,
                        sgc_error *error);

/* A program's linear.linearise. */
bool sgc_program_linearise(sgc_model *model, const sgc_linear_site *site, sgc_error *error);

#endif
