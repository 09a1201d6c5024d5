#include "4_models/blocks/common.h"

enum { GAIN, OFFSET, SHIFT, WIDTH, ROUNDING };

static const sgc_setting settings[] = {
    [GAIN] = {"gain", SGC_INTEGER, INT32_MIN, INT32_MAX, "65536", "", "times 2^shift", NULL},
    [OFFSET] = {"offset", SGC_INTEGER, INT32_MIN, INT32_MAX, "0", "", "added to the output", NULL},
    [SHIFT] = {"shift", SGC_INTEGER, 0, 31, "16", "", "the sum is divided by 2^shift", NULL},
    [WIDTH] = {"width", SGC_INTEGER, 2, 32, "32", "", "bits of x and y", NULL},
    [ROUNDING] = SGC_ROUNDING_SETTING("nearest"),
};

static const sgc_port x[] = {SGC_INT32_PORT("x", "")}, y[] = {SGC_INT32_PORT("y", "")};

const sgc_descriptor sgc_calibrate_descriptor = {
    .info = {"calibrate", "a gain and an offset on up to 32 bits", SGC_SETTINGS(settings), SGC_INPUTS(x),
             SGC_OUTPUTS(y)},
    .kind = SGC_KIND_BLOCK,
    .firmware.binding = &sgc_calibrate_binding,
    .rate_hz = 1000,
};
