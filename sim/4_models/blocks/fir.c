#include "4_models/blocks/common.h"

enum { TAPS, SHIFT, WIDTH, DECIMATE, ROUNDING };

static const sgc_setting settings[] = {
    [TAPS] = {"taps", SGC_INTEGER_LIST, INT32_MIN, INT32_MAX, "32768", "", "the newest input's first", NULL},
    [SHIFT] = {"shift", SGC_INTEGER, 0, 31, "15", "", "the sum is divided by 2^shift", NULL},
    [WIDTH] = {"width", SGC_INTEGER, 2, 32, "16", "", "bits of x and y", NULL},
    [DECIMATE] = {"decimate", SGC_INTEGER, 1, 256, "1", "", "inputs for each new output", NULL},
    [ROUNDING] = SGC_ROUNDING_SETTING("nearest"),
};

static const sgc_port x[] = {SGC_INT32_PORT("x", "")}, y[] = {SGC_INT32_PORT("y", "")};

const sgc_descriptor sgc_fir_descriptor = {
    .info = {"fir", "up to 1,024 taps on up to 32 bits, which may decimate", SGC_SETTINGS(settings), SGC_INPUTS(x),
             SGC_OUTPUTS(y)},
    .kind = SGC_KIND_BLOCK,
    .firmware.binding = &sgc_fir_binding,
    .rate_hz = 1000,
};
