/* How a model writes itself into a network: its linear model at the point where it operates. */
#ifndef SGC_MODEL_LINEARISE_H
#define SGC_MODEL_LINEARISE_H

#include "3_math/network/network.h"

#include <sigchain/model.h>

/* A device's object that the scenario drives or reads. */
typedef struct {
    uint32_t handle;
    sgc_cell written; /* what it is driven with before each step, or SGC_NO_CELL */
    bool taken;       /* the device sets this where it has used `written`. Otherwise nothing of it counts as linear */
    sgc_cell read;    /* the device sets this where the object is one of its signals. It starts as SGC_NO_CELL */
} sgc_linear_object;

/* Where a model stands in a network. A device makes one for each of its blocks. */
typedef struct {
    sgc_network *network;
    const char *place;       /* its name, for its roundings and limits */
    const sgc_clock *clocks; /* as sgc_model_clocks lists them. Each has its next tick at its offset */
    const sgc_cell *in;      /* of any kind. Those of integer ports are whole in the fixed-point code */
    /* The model gives a cell for each output, which has one assignment or is continuous. If the model is `delayed`,
     * they are the outputs of its next tick.
     */
    sgc_cell *out;
    sgc_linear_object *objects;
    size_t object_count;
} sgc_linear_site;

/* Adds the model with the stored coefficients, its roundings and its limits. Its state may tell its modes and the
 * phases of its counters. One that cannot is added as an opaque function of its inputs.
 */
bool sgc_model_linearise(sgc_model *model, const sgc_linear_site *site, sgc_error *error);

/* Makes every output an opaque function of every input, with its present value. `why` ends "NAME is not linear: ". */
void sgc_model_opaque(const sgc_model *model, const sgc_linear_site *site, const char *why);

#endif
