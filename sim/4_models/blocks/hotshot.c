#include "4_models/blocks/common.h"
#include "4_models/blocks/linear.h"

enum { PEAK, HOLD, TIME };

static const sgc_setting settings[] = {
    [PEAK] = {"peak", SGC_INTEGER, 0, INT16_MAX, "2000", "counts", "output at first", NULL},
    [HOLD] = {"hold", SGC_INTEGER, 0, INT16_MAX, "500", "counts", "output after that, up to peak", NULL},
    [TIME] = {"time", SGC_INTEGER, 0, 60000, "1000", "", "ticks that the peak lasts", NULL},
};

static void step(sgc_model *model, const double *in, double *out)
{
    double *ticks_on = model->state;
    *ticks_on = in[0] != 0 ? *ticks_on + 1 : 0;
    out[0] = *ticks_on == 0 ? 0 : sgc_number(model, *ticks_on <= sgc_number(model, TIME) ? PEAK : HOLD);
}

const sgc_descriptor sgc_hotshot_descriptor = {
    .info = {"hotshot", "a peak to pull a valve in, and then less to hold it", SGC_SETTINGS(settings),
             SGC_INPUTS(sgc_switch_x), SGC_OUTPUTS(sgc_port_y)},
    .kind = SGC_KIND_BLOCK,
    .firmware.binding = &sgc_hotshot_binding,
    .behaviour = {.size = sizeof(double), .step = step},
    .rate_hz = 1000,
    .linear.linearise = sgc_switch_linearise,
    .linear.follows_signals = true,
    .proof.bound = sgc_exact_bound,
};
