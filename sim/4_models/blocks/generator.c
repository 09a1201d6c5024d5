#include "4_models/blocks/common.h"
#include "4_models/blocks/linear.h"

enum { INTERVAL, COUNT, PAUSE, VALUES };

#define VALUE(k)                                                                                                       \
    {                                                                                                                  \
        "value" #k, SGC_INTEGER, INT16_MIN, INT16_MAX, "0", "counts", "entry " #k " of the table", NULL                \
    }
#define FOUR_VALUES(a, b, c, d) VALUE(a), VALUE(b), VALUE(c), VALUE(d)

static const sgc_setting settings[] = {
    [INTERVAL] = {"interval", SGC_INTEGER, 0, 100, "0", "", "ticks that each value lasts; 0: it holds", NULL},
    [COUNT] = {"count", SGC_INTEGER, 0, 32, "32", "", "values in a period", NULL},
    [PAUSE] = {"pause", SGC_INTEGER, 0, 32, "0", "", "further intervals that the last value lasts", NULL},
    FOUR_VALUES(0, 1, 2, 3),
    FOUR_VALUES(4, 5, 6, 7),
    FOUR_VALUES(8, 9, 10, 11),
    FOUR_VALUES(12, 13, 14, 15),
    FOUR_VALUES(16, 17, 18, 19),
    FOUR_VALUES(20, 21, 22, 23),
    FOUR_VALUES(24, 25, 26, 27),
    FOUR_VALUES(28, 29, 30, 31),
};

static const sgc_port inputs[] = {SGC_INT16_PORT("run", ""), SGC_INT16_PORT("x", "counts")};

typedef struct {
    double position, elapsed;
} ramp_position;

static void step(sgc_model *model, const double *in, double *out)
{
    ramp_position *at = model->state;
    double interval = sgc_number(model, INTERVAL), count = sgc_number(model, COUNT);
    bool playing = in[0] != 0 && count > 0;
    if (!playing || at->position >= count + sgc_number(model, PAUSE))
        *at = (ramp_position){0, 0};
    out[0] = playing ? sgc_number(model, VALUES + (size_t)fmin(at->position, count - 1)) : in[1];
    if (playing && interval > 0)
        *at = at->elapsed + 1 < interval ? (ramp_position){at->position, at->elapsed + 1}
                                         : (ramp_position){at->position + 1, 0};
}

static sgc_cell played_table(const sgc_model *model, const sgc_linear_site *site)
{
    const ramp_position *at = model->state;
    int64_t interval = (int64_t)sgc_number(model, INTERVAL), count = (int64_t)sgc_number(model, COUNT);
    int64_t positions = count + (int64_t)sgc_number(model, PAUSE), period = positions * interval;
    int64_t position = (int64_t)at->position < positions ? (int64_t)at->position : 0;
    if (interval == 0) {
        double held = sgc_number(model, VALUES + (size_t)(position < count ? position : count - 1));
        return sgc_site_sum(site, SGC_FORM({held, SGC_ONE}));
    }
    int64_t played = position * interval + (int64_t)fmin(at->elapsed, (double)interval - 1);
    sgc_cell wave = sgc_network_held(site->network);
    for (int64_t k = 0; k < count; k++)
        sgc_site_repeat(site, wave, sgc_number(model, VALUES + (size_t)k), period,
                        (k * interval - played + period) % period);
    return wave;
}

static bool linearise(sgc_model *model, const sgc_linear_site *site, sgc_error *error)
{
    (void)error;
    if (sgc_number(model, COUNT) == 0) {
        site->out[0] = sgc_site_sum(site, SGC_FORM({1, site->in[1]}));
        return true;
    }
    sgc_cell run = sgc_site_operating_input(site, model, 0);
    sgc_cell source = model->operating[0] == 0 ? site->in[1] : played_table(model, site);
    /* The product with `run` is no sum, and stands in the way of whoever moves it. */
    sgc_error reason;
    sgc_error_set(&reason, "%s is not linear: its input run switches it on and off", site->place);
    sgc_cell switched = sgc_network_opaque(site->network, site->clocks[0], &run, 1, 0, reason.message);
    site->out[0] = sgc_site_sum(site, SGC_FORM({1, source}, {1, switched}));
    return true;
}

const sgc_descriptor sgc_generator_descriptor = {
    .info = {"generator", "signal generator of the AIO22: a table played over and over", SGC_SETTINGS(settings),
             SGC_INPUTS(inputs), SGC_OUTPUTS(sgc_port_y)},
    .kind = SGC_KIND_BLOCK,
    .firmware.binding = &sgc_generator_binding,
    .behaviour = {.size = sizeof(ramp_position), .step = step},
    .rate_hz = 1000,
    .linear.linearise = linearise,
    .proof.bound = sgc_exact_bound,
    .firmware.bench_settings = (const char *const[]){"interval", "1", NULL},
};
