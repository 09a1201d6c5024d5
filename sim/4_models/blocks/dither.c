#include "1_base/ratio.h"
#include "4_models/blocks/common.h"
#include "4_models/blocks/linear.h"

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

/* The wave's mean over the next tick. */
static double next_mean(const sgc_model *model, double *phase)
{
    double hz = sgc_number(model, HZ), before = *phase;
    *phase = fmod(before + hz, CYCLE);
    return sgc_number(model, AMPLITUDE) * (integral(*phase) - integral(before)) / hz;
}

static void step(sgc_model *model, const double *in, double *out)
{
    double mean = next_mean(model, model->state);
    out[0] = in[0] == 0 ? 0 : sgc_saturate(in[0] + mean);
}

static sgc_error_bound bound(const sgc_model *model, uint64_t ticks)
{
    (void)ticks;
    return (sgc_error_bound){.error = 1 - 1 / sgc_number(model, HZ) + SGC_DOUBLE_LSB, .input_limit = INFINITY};
}

/* With the wave on. An input that rests at 0 lies beyond its limit. */
static bool linearise(sgc_model *model, const sgc_linear_site *site, sgc_error *error)
{
    (void)error;
    double phase = *(const double *)model->state, last = NAN;
    int64_t period = CYCLE / sgc_gcd(CYCLE, (int64_t)sgc_number(model, HZ));
    sgc_cell x = sgc_site_operating_input(site, model, 0), wave = sgc_network_held(site->network);
    sgc_rounding_error cut = {.step = 1, .mode = SGC_ROUND_ZERO};
    for (int64_t tick = 0; tick < period; tick++) {
        double mean = next_mean(model, &phase);
        if (mean != last)
            sgc_site_repeat(site, wave, mean, period, tick);
        last = mean;
        cut.low = fmin(cut.low, trunc(mean) - mean);
        cut.high = fmax(cut.high, trunc(mean) - mean);
    }
    sgc_cell added = sgc_network_round(site->network, site->clocks[0], wave, cut, site->place);
    site->out[0] = sgc_site_limit(site, sgc_site_sum(site, SGC_FORM({1, x}, {1, added})), SGC_INT16_LIMIT);
    sgc_site_keep_sign(site, site->out[0], x, model->operating[0] < 0 ? -1 : 1);
    return true;
}

const sgc_descriptor sgc_dither_descriptor = {
    .info = {"dither", "adds a square wave without a mean, unless the input is 0", SGC_SETTINGS(settings),
             SGC_FILTER_PORTS},
    .kind = SGC_KIND_BLOCK,
    .firmware.binding = &sgc_dither_binding,
    .behaviour = {.size = sizeof(double), .step = step},
    .rate_hz = 1000,
    .linear.linearise = linearise,
    .proof.bound = bound,
};
