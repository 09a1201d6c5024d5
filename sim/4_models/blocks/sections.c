/* biquad and iir3, which differ only in their order. */
#include "4_models/blocks/common.h"
#include "4_models/blocks/linear.h"
#include "4_models/lanes/lanes.h"

#define TAP(name, min, max, initial, help)                                                                             \
    {                                                                                                                  \
        (name), SGC_INTEGER, (min), (max), (initial), "", (help), NULL                                                 \
    }
#define SHIFT(max, initial)                                                                                            \
    {                                                                                                                  \
        "shift", SGC_INTEGER, 0, (max), (initial), "", "the sum is divided by 2^shift", NULL                           \
    }

static const sgc_setting biquad_settings[] = {
    TAP("b0", INT16_MIN, INT16_MAX, "16384", "weight of x[n]"),
    TAP("b1", INT16_MIN, INT16_MAX, "0", "weight of x[n-1]"),
    TAP("b2", INT16_MIN, INT16_MAX, "0", "weight of x[n-2]"),
    TAP("a1", INT16_MIN, INT16_MAX, "0", "weight of y[n-1]; added, the opposite of SciPy's sign"),
    TAP("a2", INT16_MIN, INT16_MAX, "0", "weight of y[n-2]"),
    SHIFT(15, "14"),
    SGC_ROUNDING_SETTING("floor"),
};

static const sgc_setting iir3_settings[] = {
    TAP("b0", -10000, 10000, "120", "weight of x[n]"),
    TAP("b1", -10000, 10000, "241", "weight of x[n-1]"),
    TAP("b2", -10000, 10000, "120", "weight of x[n-2]"),
    TAP("b3", -10000, 10000, "0", "weight of x[n-3]"),
    TAP("a1", -10000, 10000, "704", "weight of y[n-1]; added, the opposite of SciPy's sign"),
    TAP("a2", -10000, 10000, "-164", "weight of y[n-2]"),
    TAP("a3", -10000, 10000, "0", "weight of y[n-3]"),
    SHIFT(16, "10"),
    SGC_ROUNDING_SETTING("floor"),
};

static sgc_iir iir_of(const sgc_model *model, sgc_variant variant)
{
    (void)variant;
    size_t order = (model->descriptor->info.setting_count - 3) / 2, at = 0;
    sgc_iir filter = {.order = order};
    for (size_t k = 0; k <= order; k++)
        filter.b[k] = sgc_number(model, at++);
    for (size_t k = 1; k <= order; k++)
        filter.a[k] = -sgc_number(model, at++);
    filter.a[0] = exp2(sgc_number(model, at++));
    filter.rounding = (sgc_rounding)sgc_number(model, at);
    return filter;
}

const sgc_descriptor sgc_biquad_descriptor = {
    .info = {"biquad", "second-order section, direct form I", SGC_SETTINGS(biquad_settings), SGC_FILTER_PORTS},
    .kind = SGC_KIND_BLOCK,
    .firmware.binding = &sgc_biquad_binding,
    .behaviour = SGC_IIR_REFERENCE,
    .rate_hz = 205,
    .linear.linearise = sgc_iir_linearise,
    .linear.system = sgc_iir_system,
    .proof.method = SGC_PROOF_IIR,
    .proof.iir = iir_of,
    .proof.lanes = &sgc_biquad_lanes,
    .firmware.bench_settings =
        (const char *const[]){"b0", "1060", "b1", "2120", "b2", "1060", "a1", "19052", "a2", "-6908", NULL},
};

const sgc_descriptor sgc_iir3_descriptor = {
    .info = {"iir3", "third-order filter of the AX022401", SGC_SETTINGS(iir3_settings), SGC_FILTER_PORTS},
    .kind = SGC_KIND_BLOCK,
    .firmware.binding = &sgc_iir3_binding,
    .behaviour = SGC_IIR_REFERENCE,
    .rate_hz = 100,
    .linear.linearise = sgc_iir_linearise,
    .linear.system = sgc_iir_system,
    .proof.method = SGC_PROOF_IIR,
    .proof.iir = iir_of,
    .proof.lanes = &sgc_iir3_lanes,
};
