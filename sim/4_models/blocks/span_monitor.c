#include "4_models/blocks/common.h"
#include "4_models/blocks/linear.h"

#include <sigchain/span_monitor.h>

enum { LOW, HIGH, HYSTERESIS, DELAY };

static const sgc_setting settings[] = {
    [LOW] = {"low", SGC_INTEGER, INT16_MIN, INT16_MAX, "200", "counts", "the low flag rises below this", NULL},
    [HIGH] = {"high", SGC_INTEGER, INT16_MIN, INT16_MAX, "4800", "counts", "the high flag rises above this", NULL},
    [HYSTERESIS] = {"hysteresis", SGC_INTEGER, 0, INT16_MAX, "100", "counts", "a flag falls this far inside", NULL},
    [DELAY] = {"delay", SGC_INTEGER, 0, 60000, "1000", "", "ticks until a flag shows", NULL},
};

static const sgc_port outputs[] = {{"y", "", true, SGC_SPAN_GOOD, SGC_SPAN_HIGH}};

typedef struct {
    sgc_span flag;
    double age;
} monitor_state;

static void step(sgc_model *model, const double *in, double *out)
{
    monitor_state *last = model->state;
    double over_low = in[0] - sgc_number(model, LOW), under_high = sgc_number(model, HIGH) - in[0];
    sgc_span flag = over_low < 0 ? SGC_SPAN_LOW : under_high < 0 ? SGC_SPAN_HIGH : last->flag;
    if ((flag == SGC_SPAN_LOW ? over_low : under_high) >= sgc_number(model, HYSTERESIS))
        flag = SGC_SPAN_GOOD;
    *last = (monitor_state){flag, flag == last->flag ? last->age + 1 : 0};
    out[0] = last->age >= sgc_number(model, DELAY) ? flag : SGC_SPAN_GOOD;
}

const sgc_descriptor sgc_span_monitor_descriptor = {
    .info = {"span_monitor", "flags an input outside its span: 0 good, 1 low, 2 high", SGC_SETTINGS(settings),
             SGC_INPUTS(sgc_port_x), SGC_OUTPUTS(outputs)},
    .kind = SGC_KIND_BLOCK,
    .firmware.binding = &sgc_span_monitor_binding,
    .behaviour = {.size = sizeof(monitor_state), .step = step},
    .rate_hz = 1000,
    .linear.linearise = sgc_switch_linearise,
    .linear.follows_signals = true,
    .proof.bound = sgc_exact_bound,
};
