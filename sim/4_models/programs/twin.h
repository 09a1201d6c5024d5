/* A program's floating-point twin: its flow without the roundings. Where it has none, its own code stands in. */
#ifndef SGC_PROGRAMS_TWIN_H
#define SGC_PROGRAMS_TWIN_H

#include "4_models/programs/child.h"
#include "4_models/programs/flow_run.h"
#include "4_models/programs/stated_design.h"

typedef enum { SGC_TWIN_UNREAD, SGC_TWIN_RUNS, SGC_TWIN_LACKING } sgc_twin_status;

/* A program's model->state. */
typedef struct {
    sgc_child child;
    sgc_twin_status status;
    sgc_error why; /* it is lacking */
    bool may_end;  /* by what the flow itself says */
    sgc_flow flow;
    sgc_flow_run reference;
    sgc_design_run ideal;
} sgc_program_state;

/* NULL, or why the model has no reference. It may lose it at any tick, and gets it back only by a reset. The first call
 * reads the source.
 */
const char *sgc_program_lacks_reference(const sgc_model *model);

/* Before its first tick, or for a model with settings at any: from now on every variant runs the code. */
void sgc_program_forgo_reference(sgc_model *model, const char *why);

/* Whether the code must run, since it is the model or may have to stand in. */
bool sgc_twin_needs_code(const sgc_model *model);

/* Overwrites the outputs of as many of these ticks as the model's variant has values for. */
bool sgc_twin_run(sgc_model *model, const double *in, double *out, size_t ticks, sgc_error *error);

/* Back to SGC_TWIN_UNREAD. */
void sgc_twin_clear(sgc_model *model);

#endif
