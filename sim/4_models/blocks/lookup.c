#include "4_models/blocks/common.h"

#include <sigchain/lookup.h>

/* Point k, counted from 0, has its settings at X + k, Y + k and, but for the first, RESPONSE + k. */
enum { AXIS, X, Y = X + SGC_LOOKUP_POINTS, RESPONSE = Y + SGC_LOOKUP_POINTS - 1 };

const char *const sgc_lookup_axis_names[] = {[SGC_LOOKUP_DATA] = "data", [SGC_LOOKUP_TIME] = "time", NULL};
const char *const sgc_lookup_response_names[] = {
    [SGC_LOOKUP_IGNORE] = "ignore", [SGC_LOOKUP_RAMP] = "ramp", [SGC_LOOKUP_JUMP] = "jump", NULL};

/* clang-format off */
#define X_OF(k, initial)                                                                                               \
    {"x" #k, SGC_INTEGER, -SGC_LOOKUP_MOST_X, SGC_LOOKUP_MOST_X, #initial, "",                                         \
     (k) == 1 ? "input at point 1; over time, not used" : "input at point " #k "; over time, ticks to it", NULL}
#define Y_OF(k, initial) {"y" #k, SGC_INTEGER, INT16_MIN, INT16_MAX, #initial, "counts", "output at point " #k, NULL}
#define RESPONSE_OF(k, initial)                                                                                        \
    {"response" #k, SGC_CHOICE, 0, 0, "ramp", "", "how point " #k " is reached; ignore ends the table", sgc_lookup_response_names}
#define LATER_POINTS(OF)                                                                                               \
    OF(2, 10), OF(3, 20), OF(4, 30), OF(5, 40), OF(6, 50), OF(7, 60), OF(8, 70), OF(9, 80), OF(10, 90), OF(11, 100)
/* clang-format on */

static const sgc_setting settings[] = {
    [AXIS] = {"axis", SGC_CHOICE, 0, 0, "data", "", "over the input, or the ticks since it left 0",
              sgc_lookup_axis_names},
    X_OF(1, 0),
    LATER_POINTS(X_OF),
    Y_OF(1, 0),
    LATER_POINTS(Y_OF),
    LATER_POINTS(RESPONSE_OF),
};

static const sgc_port inputs[] = {SGC_INT32_PORT("x", "counts")};

static double value_at(const sgc_model *model, bool timed, double x)
{
    double x0 = timed ? 0 : sgc_number(model, X), y0 = sgc_number(model, Y);
    for (size_t k = 1; k < SGC_LOOKUP_POINTS && x > x0 && sgc_number(model, RESPONSE + k) != SGC_LOOKUP_IGNORE; k++) {
        double x1 = sgc_number(model, X + k) + (timed ? x0 : 0), y1 = sgc_number(model, Y + k);
        if (x < x1 && sgc_number(model, RESPONSE + k) == SGC_LOOKUP_RAMP)
            return y0 + (x - x0) * (y1 - y0) / (x1 - x0);
        x0 = x1;
        y0 = y1;
    }
    return y0;
}

static void step(sgc_model *model, const double *in, double *out)
{
    double *time = model->state;
    bool timed = sgc_number(model, AXIS) == SGC_LOOKUP_TIME, running = timed && in[0] != 0;
    out[0] = running ? value_at(model, true, *time) : timed ? 0 : value_at(model, false, in[0]);
    *time = running ? *time + 1 : 0;
}

const sgc_descriptor sgc_lookup_descriptor = {
    .info = {"lookup", "a table of up to 11 points, over the input or over time", SGC_SETTINGS(settings),
             SGC_INPUTS(inputs), SGC_OUTPUTS(sgc_port_y)},
    .kind = SGC_KIND_BLOCK,
    .firmware.binding = &sgc_lookup_binding,
    .behaviour = {.size = sizeof(double), .step = step},
    .rate_hz = 1000,
    .proof.bound = sgc_nearest_bound,
};
