#include "4_models/blocks/common.h"
#include "4_models/blocks/linear.h"
#include "4_models/lanes/lanes.h"

#include <sigchain/lowpass2.h>

enum { SETTING, G, A1 };

static const sgc_setting settings[] = {
    [SETTING] = {"setting", SGC_INTEGER, 0, 6, "0", "", "0: off; 1 to 6: 33.33, 25, 20, 14.3, 10, 5 Hz at 205 Hz",
                 NULL},
    [G] = {"g", SGC_INTEGER, 0, 16383, "0", "", "forward coefficient of your own, in 1/16384; 0: by setting", NULL},
    [A1] = {"a1", SGC_INTEGER, INT16_MIN, INT16_MAX, "0", "", "first feedback coefficient, in 1/16384, with g", NULL},
};

/* The Butterworth low pass by the prewarped bilinear transform. */
static void design(size_t setting, double *g, double *a1)
{
    static const double cutoff_hz[] = {0, 33.33, 25, 20, 14.3, 10, 5};
    double k = tan(M_PI * cutoff_hz[setting] / 205), scale = 16384 / (1 + M_SQRT2 * k + k * k);
    *g = k * k * scale;
    *a1 = 2 * (1 - k * k) * scale;
}

static sgc_iir iir_of(const sgc_model *model, sgc_variant variant)
{
    const sgc_lowpass2_config *stored = model->instance;
    double g = stored->g, a1 = stored->a1;
    if (g == 0)
        return (sgc_iir){.b = {1}, .a = {1}, .fraction_bits = 14};
    if (variant == SGC_IDEAL && sgc_number(model, SETTING) != 0)
        design((size_t)sgc_number(model, SETTING), &g, &a1);
    return (sgc_iir){.order = 2,
                     .b = {g, 2 * g, g},
                     .a = {16384, -a1, -(16384 - 4 * g - a1)},
                     .rounding = SGC_ROUND_FLOOR,
                     .fraction_bits = 14};
}

static void configure(sgc_model *model)
{
    sgc_iir_state *state = model->state;
    sgc_iir_rest_at(model, sgc_saturate(state->y[0]));
    sgc_iir_configure(model);
}

static int32_t fed_back(const void *instance)
{
    const struct {
        sgc_lowpass2_config config;
        sgc_lowpass2_state state;
    } *block = instance;
    return block->state.v;
}

const sgc_descriptor sgc_lowpass2_descriptor = {
    .info = {"lowpass2", "second-order low pass of the AIO22", SGC_SETTINGS(settings), SGC_FILTER_PORTS},
    .kind = SGC_KIND_BLOCK,
    .firmware.binding = &sgc_lowpass2_binding,
    .behaviour = {.size = sizeof(sgc_iir_state), .configure = configure, .step = sgc_iir_step},
    .rate_hz = 205,
    .linear.has_ideal = true,
    .linear.linearise = sgc_iir_linearise,
    .linear.system = sgc_iir_system,
    .proof.method = SGC_PROOF_IIR,
    .proof.iir = iir_of,
    .proof.lanes = &sgc_lowpass2_lanes,
    .proof.fed_back = fed_back,
    .firmware.bench_settings = (const char *const[]){"setting", "6", NULL},
};
