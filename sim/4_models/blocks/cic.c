#include "4_models/blocks/common.h"

enum { ORDER, DECIMATE, SHIFT, WIDTH, ROUNDING };

static const sgc_setting settings[] = {
    [ORDER] = {"order", SGC_INTEGER, 1, 6, "3", "", "integrators, and as many combs", NULL},
    [DECIMATE] = {"decimate", SGC_INTEGER, 2, 4096, "16", "", "inputs for each new output", NULL},
    [SHIFT] = {"shift", SGC_INTEGER, 0, 62, "12", "", "the sum is divided by 2^shift", NULL},
    [WIDTH] = {"width", SGC_INTEGER, 2, 32, "16", "", "bits of x", NULL},
    [ROUNDING] = SGC_ROUNDING_SETTING("floor"),
};

static const sgc_port x[] = {SGC_INT32_PORT("x", "")}, y[] = {SGC_INT32_PORT("y", "")};

const sgc_descriptor sgc_cic_descriptor = {
    .info = {"cic", "a decimator of integrators and combs on up to 32 bits", SGC_SETTINGS(settings), SGC_INPUTS(x),
             SGC_OUTPUTS(y)},
    .kind = SGC_KIND_BLOCK,
    .firmware.binding = &sgc_cic_binding,
    .rate_hz = 1000,
};
