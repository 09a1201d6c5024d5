#include "4_models/blocks/common.h"

enum { HZ, AMPLITUDE };
enum { CYCLE = 1000 };

static const sgc_setting settings[] = {
    [HZ] = {"hz", SGC_INTEGER, 1, 500, "200", "", "cycles in 1000 ticks", NULL},
    [AMPLITUDE] = {"amplitude", SGC_INTEGER, 0, INT16_MAX, "100", "counts", "to either side", NULL},
};

static double integral(double phase)
{
    return fmin(phase, CYCLE - phase);
}

static void step(sgc_model *model, const double *in, double *out)
{
    double *phase = model->state, hz = sgc_number(model, HZ), next = fmod(*phase + hz, CYCLE);
    double mean = sgc_number(model, AMPLITUDE) * (integral(next) - integral(*phase)) / hz;
    *phase = next;
    out[0] = in[0] == 0 ? 0 : sgc_saturate(in[0] + mean);
}

static sgc_error_bound bound(const sgc_model *model, uint64_t ticks)
{
    (void)ticks;
    return (sgc_error_bound){.error = 1 - 1 / sgc_number(model, HZ) + SGC_DOUBLE_LSB, .input_limit = INFINITY};
}

const sgc_descriptor sgc_dither_descriptor = {
    .info = {"dither", "adds a square wave without a mean, unless the input is 0", SGC_SETTINGS(settings),
             SGC_FILTER_PORTS},
    .kind = SGC_KIND_BLOCK,
    .firmware.binding = &sgc_dither_binding,
    .behaviour = {.size = sizeof(double), .step = step},
    .rate_hz = 1000,
    .proof.bound = bound,
};
