#include "4_models/blocks/common.h"
#include "4_models/blocks/linear.h"

enum { SELECT, UPPER, LOWER, DELTA, FALL, RISE };

static const sgc_setting settings[] = {
    [SELECT] = {"select", SGC_INTEGER, 0, 31, "7", "", "the sum of 1 upper, 2 lower, 4 delta, 8 fall, 16 rise", NULL},
    [UPPER] = {"upper", SGC_INTEGER, INT16_MIN, INT16_MAX, "0", "counts", "fires at or above this", NULL},
    [LOWER] = {"lower", SGC_INTEGER, INT16_MIN, INT16_MAX, "0", "counts", "fires below this", NULL},
    [DELTA] = {"delta", SGC_INTEGER, 0, UINT16_MAX, "0", "counts", "fires on a larger change since last sent", NULL},
    [FALL] = {"fall", SGC_INTEGER, 0, UINT16_MAX, "0", "counts", "fires on a larger fall", NULL},
    [RISE] = {"rise", SGC_INTEGER, 0, UINT16_MAX, "0", "counts", "fires on a larger rise", NULL},
};

static const sgc_port outputs[] = {{"y", "", true, 0, 31}};

typedef struct {
    double sent;
    bool beyond[2];
} trigger_state;

static void step(sgc_model *model, const double *in, double *out)
{
    trigger_state *last = model->state;
    unsigned select = (unsigned)sgc_number(model, SELECT), fired = 0;
    double x = in[0], change = x - last->sent;
    const bool met[] = {x >= sgc_number(model, UPPER),
                        x<sgc_number(model, LOWER), fabs(change)> sgc_number(model, DELTA),
                        -change > sgc_number(model, FALL), change > sgc_number(model, RISE)};
    for (unsigned bit = 0; bit < SGC_COUNT(met); bit++) {
        bool active = met[bit] && (select >> bit & 1), is_limit = bit < 2;
        if (active && (!is_limit || !last->beyond[bit] || (select < 4 && change != 0)))
            fired |= 1U << bit;
        if (is_limit)
            last->beyond[bit] = active;
    }
    if (fired)
        last->sent = x;
    out[0] = fired;
}

static void sent(sgc_model *model, size_t call, const int32_t *arguments)
{
    (void)call;
    ((trigger_state *)model->state)->sent = arguments[0];
}

const sgc_descriptor sgc_trigger_descriptor = {
    .info = {"trigger", "the five interrupt triggers of a CiA 401 analog input", SGC_SETTINGS(settings),
             SGC_INPUTS(sgc_port_x), SGC_OUTPUTS(outputs)},
    .kind = SGC_KIND_BLOCK,
    .firmware.binding = &sgc_trigger_binding,
    .behaviour = {.size = sizeof(trigger_state), .step = step, .call = sent},
    .rate_hz = 205,
    .linear.linearise = sgc_switch_linearise,
    .linear.follows_signals = true,
    .proof.bound = sgc_exact_bound,
};
