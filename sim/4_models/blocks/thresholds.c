#include "4_models/blocks/common.h"
#include "4_models/blocks/linear.h"

#define LEVEL(k)                                                                                                       \
    {                                                                                                                  \
        "level" #k, SGC_INTEGER, INT16_MIN, INT16_MAX, "0", "counts", "above it, bit " #k " is set", NULL              \
    }

static const sgc_setting settings[] = {LEVEL(0), LEVEL(1), LEVEL(2), LEVEL(3), LEVEL(4), LEVEL(5), LEVEL(6), LEVEL(7)};

static const sgc_port outputs[] = {{"y", "", true, 0, UINT8_MAX}};

static void step(sgc_model *model, const double *in, double *out)
{
    out[0] = 0;
    for (size_t k = 0; k < SGC_COUNT(settings); k++)
        if (in[0] > sgc_number(model, k))
            out[0] += ldexp(1, (int)k);
}

const sgc_descriptor sgc_thresholds_descriptor = {
    .info = {"thresholds", "eight comparators, a bit for each", SGC_SETTINGS(settings), SGC_INPUTS(sgc_port_x),
             SGC_OUTPUTS(outputs)},
    .kind = SGC_KIND_BLOCK,
    .firmware.binding = &sgc_thresholds_binding,
    .behaviour = {.step = step},
    .rate_hz = 205,
    .linear.linearise = sgc_switch_linearise,
    .linear.follows_signals = true,
    .proof.bound = sgc_exact_bound,
};
