/* A flow as a part of a network. */
#ifndef SGC_PROGRAMS_FLOW_NETWORK_H
#define SGC_PROGRAMS_FLOW_NETWORK_H

#include "4_models/model/linearise.h"
#include "4_models/programs/flow.h"

/* Adds a flow at power-on, without its roundings and limits. */
bool sgc_flow_add_response(const sgc_flow *flow, const sgc_linear_site *site, sgc_error *error);

/* A program's linear.linearise. */
bool sgc_program_linearise(sgc_model *model, const sgc_linear_site *site, sgc_error *error);

/* Whether the code stays by its reference on all inputs that its ports allow: it neither overflows nor branches. */
bool sgc_program_follows_reference(const sgc_model *model);

#endif
