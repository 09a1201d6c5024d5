#include "4_models/blocks/common.h"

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

const sgc_descriptor sgc_generator_descriptor = {
    .info = {"generator", "signal generator of the AIO22: a table played over and over", SGC_SETTINGS(settings),
             SGC_INPUTS(inputs), SGC_OUTPUTS(sgc_port_y)},
    .kind = SGC_KIND_BLOCK,
    .firmware.binding = &sgc_generator_binding,
    .behaviour = {.size = sizeof(ramp_position), .step = step},
    .rate_hz = 1000,
    .proof.bound = sgc_exact_bound,
    .firmware.bench_settings = (const char *const[]){"interval", "1", NULL},
};
