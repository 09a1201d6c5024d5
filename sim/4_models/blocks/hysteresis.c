#include "4_models/blocks/common.h"
#include "4_models/blocks/linear.h"

enum { LOW, HIGH };

static const sgc_setting settings[] = {
    [LOW] = {"low", SGC_INTEGER, INT16_MIN, INT16_MAX, "500", "counts", "off at or below this", NULL},
    [HIGH] = {"high", SGC_INTEGER, INT16_MIN, INT16_MAX, "4500", "counts", "on at or above this", NULL},
};

static void step(sgc_model *model, const double *in, double *out)
{
    bool *on = model->state;
    if (in[0] >= sgc_number(model, HIGH))
        *on = true;
    else if (in[0] <= sgc_number(model, LOW))
        *on = false;
    out[0] = *on;
}

const sgc_descriptor sgc_hysteresis_descriptor = {
    .info = {"hysteresis", "an analog value as on or off", SGC_SETTINGS(settings), SGC_INPUTS(sgc_port_x),
             SGC_OUTPUTS(sgc_switch_y)},
    .kind = SGC_KIND_BLOCK,
    .firmware.binding = &sgc_hysteresis_binding,
    .behaviour = {.size = sizeof(bool), .step = step},
    .rate_hz = 1000,
    .linear.linearise = sgc_switch_linearise,
    .linear.follows_signals = true,
    .proof.bound = sgc_exact_bound,
};
