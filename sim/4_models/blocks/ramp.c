#include "1_base/ratio.h"
#include "4_models/blocks/common.h"
#include "4_models/blocks/linear.h"

enum { SPAN, UP, DOWN };

static const sgc_setting settings[] = {
    [SPAN] = {"span", SGC_INTEGER, 0, UINT16_MAX, "1200", "counts", "the change that the times are for; 0: no limit",
              NULL},
    [UP] = {"up", SGC_INTEGER, 0, 60000, "1000", "", "ticks to rise by span; 0: at once", NULL},
    [DOWN] = {"down", SGC_INTEGER, 0, 60000, "1000", "", "ticks to fall by span; 0: at once", NULL},
};

/* A straight line. As the block drops its remainder, each new one starts from the last whole count that was passed. */
typedef struct {
    double start, ticks, travel;
    bool falling;
} ramp_state;

static double last_count(const ramp_state *on)
{
    return on->start + trunc(on->travel);
}

static void configure(sgc_model *model)
{
    ramp_state *on = model->state;
    *on = (ramp_state){.start = last_count(on)};
}

static void step(sgc_model *model, const double *in, double *out)
{
    ramp_state *on = model->state;
    bool falling = in[0] < last_count(on);
    if (falling != on->falling)
        *on = (ramp_state){.start = last_count(on), .falling = falling};
    double span = sgc_number(model, SPAN), time = sgc_number(model, falling ? DOWN : UP);
    double distance = span == 0 || time == 0 ? INFINITY : ++on->ticks * span / time;
    on->travel = falling ? -distance : distance;
    if (distance >= fabs(in[0] - on->start))
        *on = (ramp_state){.start = in[0]};
    out[0] = on->start + on->travel;
}

static void preset(sgc_model *model, size_t call, const int32_t *arguments)
{
    (void)call;
    *(ramp_state *)model->state = (ramp_state){.start = arguments[0]};
}

/* A remainder is a multiple of what the span and the time have in common. */
static double largest_lag(double span, double time)
{
    return fmod(span, fmax(time, 1)) == 0
               ? 0
               : 1 - (double)sgc_gcd((int64_t)span, (int64_t)time) / time + 2 * SGC_DOUBLE_LSB;
}

static sgc_error_bound bound(const sgc_model *model, uint64_t ticks)
{
    (void)ticks;
    double span = sgc_number(model, SPAN);
    return (sgc_error_bound){
        .error = fmax(largest_lag(span, sgc_number(model, UP)), largest_lag(span, sgc_number(model, DOWN))),
        .input_limit = INFINITY};
}

/* In one tick. */
static double most_change(const sgc_model *model, size_t time_setting)
{
    double span = sgc_number(model, SPAN), time = sgc_number(model, time_setting);
    return span == 0 || time == 0 ? INFINITY : span / time;
}

/* It passes every input that changes no faster than it may. */
static bool linearise(sgc_model *model, const sgc_linear_site *site, sgc_error *error)
{
    (void)error;
    sgc_cell last = sgc_network_held(site->network);
    sgc_cell change = sgc_site_sum(site, SGC_FORM({1, site->in[0]}, {-1, last}));
    sgc_network_assign(site->network, site->clocks[0], last, SGC_FORM({1, site->in[0]}));
    site->out[0] = sgc_site_sum(site, SGC_FORM({1, site->in[0]}));
    const sgc_limit slew = {-most_change(model, DOWN), most_change(model, UP), SGC_SATURATES};
    if (isfinite(slew.low) || isfinite(slew.high))
        sgc_network_condition(site->network, site->out[0], change, slew, site->place);
    return true;
}

const sgc_descriptor sgc_ramp_descriptor = {
    .info = {"ramp", "slew limit, with a time for each direction", SGC_SETTINGS(settings), SGC_FILTER_PORTS},
    .kind = SGC_KIND_BLOCK,
    .firmware.binding = &sgc_ramp_binding,
    .behaviour = {.size = sizeof(ramp_state), .configure = configure, .step = step, .call = preset},
    .rate_hz = 1000,
    .linear.linearise = linearise,
    .proof.bound = bound,
};
