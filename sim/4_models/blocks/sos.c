#include "4_models/blocks/common.h"

enum { COEFFICIENTS, SHIFT, WIDTH, FRACTION, ROUNDING };

static const sgc_setting settings[] = {
    [COEFFICIENTS] = {"coefficients", SGC_INTEGER_LIST, INT32_MIN, INT32_MAX, "1073741824 0 0 0 0", "",
                      "b0 b1 b2 a1 a2 of each section; feedback is added", NULL},
    [SHIFT] = {"shift", SGC_INTEGER, 0, 31, "30", "", "the sum is divided by 2^shift", NULL},
    [WIDTH] = {"width", SGC_INTEGER, 2, 32, "32", "", "bits of x and y", NULL},
    [FRACTION] = {"fraction", SGC_INTEGER, 0, 30, "0", "", "bits that the sections keep below the LSB of x", NULL},
    [ROUNDING] = SGC_ROUNDING_SETTING("floor"),
};
static const sgc_list_length lengths[] = {[COEFFICIENTS] = {5, 40}};
static const sgc_port x[] = {SGC_INT32_PORT("x", "")}, y[] = {SGC_INT32_PORT("y", "")};

const sgc_descriptor sgc_sos_descriptor = {
    .info = {"sos", "up to eight second-order sections on up to 32 bits", SGC_SETTINGS(settings), SGC_INPUTS(x),
             SGC_OUTPUTS(y)},
    .kind = SGC_KIND_BLOCK,
    .firmware.binding = &sgc_sos_binding,
    .rate_hz = 1000,
    .list_lengths = lengths,
};
