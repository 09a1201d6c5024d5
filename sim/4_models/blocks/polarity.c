#include "4_models/blocks/common.h"
#include "4_models/blocks/linear.h"

#include <sigchain/polarity.h>

enum { MODE, BLINK };

static const char *const mode_names[] = {[SGC_POLARITY_NORMAL] = "normal",
                                         [SGC_POLARITY_INVERSE] = "inverse",
                                         [SGC_POLARITY_LATCH] = "latch",
                                         [SGC_POLARITY_BLINK] = "blink",
                                         NULL};

static const sgc_setting settings[] = {
    [MODE] = {"mode", SGC_CHOICE, 0, 0, "normal", "", "how y follows x", mode_names},
    [BLINK] = {"blink", SGC_INTEGER, 0, 60000, "500", "", "ticks on, and ticks off; 0: it does not blink", NULL},
};

typedef struct {
    bool x, y;
    double lasted;
} polarity_state;

static void step(sgc_model *model, const double *in, double *out)
{
    polarity_state *last = model->state;
    sgc_polarity_mode mode = (sgc_polarity_mode)sgc_number(model, MODE);
    bool x = in[0] != 0, comes_on = x && !last->x, blinking = mode == SGC_POLARITY_BLINK && x && last->x;
    double blink = sgc_number(model, BLINK), lasted = last->lasted + (blinking && blink > 0);
    bool changes = blinking && blink > 0 && lasted >= blink;
    const bool y[] = {[SGC_POLARITY_NORMAL] = x,
                      [SGC_POLARITY_INVERSE] = !x,
                      [SGC_POLARITY_LATCH] = last->y != comes_on,
                      [SGC_POLARITY_BLINK] = blinking ? last->y != changes : x};
    *last = (polarity_state){x, y[mode], x && !changes ? lasted : 0};
    out[0] = last->y;
}

static bool linearise(sgc_model *model, const sgc_linear_site *site, sgc_error *error)
{
    if (!sgc_switch_linearise(model, site, error))
        return false;
    sgc_error sentence;
    sgc_error_set(&sentence, "%s's blinking is left out: its output is taken as it now stands.", site->place);
    if (sgc_number(model, MODE) == SGC_POLARITY_BLINK && sgc_number(model, BLINK) > 0 && model->operating[0] != 0)
        sgc_network_leave_out(site->network, site->out[0], sentence.message);
    return true;
}

const sgc_descriptor sgc_polarity_descriptor = {
    .info = {"polarity", "a logic state as it is, inverted, latched or blinking", SGC_SETTINGS(settings),
             SGC_INPUTS(sgc_switch_x), SGC_OUTPUTS(sgc_switch_y)},
    .kind = SGC_KIND_BLOCK,
    .firmware.binding = &sgc_polarity_binding,
    .behaviour = {.size = sizeof(polarity_state), .step = step},
    .rate_hz = 1000,
    .linear.linearise = linearise,
    .linear.follows_signals = true,
    .proof.bound = sgc_exact_bound,
    .firmware.bench_settings = (const char *const[]){"mode", "blink", "blink", "10", NULL},
};
