#include "4_models/blocks/common.h"
#include "4_models/blocks/linear.h"

#include <sigchain/balance.h>

enum { REF_MIN, REF_MAX, SET_MIN, SET_MAX };

static const sgc_setting settings[] = {
    [REF_MIN] = {"ref_min", SGC_INTEGER, INT16_MIN, INT16_MAX, "0", "counts", "measured at the lower point", NULL},
    [REF_MAX] = {"ref_max", SGC_INTEGER, INT16_MIN, INT16_MAX, "32000", "counts", "measured at the upper point", NULL},
    [SET_MIN] = {"set_min", SGC_INTEGER, INT16_MIN, INT16_MAX, "0", "counts", "wanted at the lower point", NULL},
    [SET_MAX] = {"set_max", SGC_INTEGER, INT16_MIN, INT16_MAX, "32000", "counts", "wanted at the upper point", NULL},
};

typedef struct {
    double slope, offset;
} calibration;

static calibration line_of(const sgc_model *model, sgc_variant variant)
{
    double ref_min = sgc_number(model, REF_MIN), ref_span = sgc_number(model, REF_MAX) - ref_min;
    double set_min = sgc_number(model, SET_MIN), set_span = sgc_number(model, SET_MAX) - set_min;
    return (calibration){sgc_coefficient(variant, 65536 * set_span, ref_span) / 65536,
                         set_min - sgc_coefficient(variant, ref_min * set_span, ref_span)};
}

static void configure(sgc_model *model)
{
    *(calibration *)model->state = line_of(model, model->variant);
}

static void step(sgc_model *model, const double *in, double *out)
{
    const calibration *state = model->state;
    out[0] = sgc_saturate(state->slope * in[0] + state->offset);
}

static bool system_of(const sgc_model *model, sgc_variant variant, sgc_system *system, sgc_error *error)
{
    return sgc_gain_system(model, line_of(model, variant).slope, system, error);
}

/* The reference is exact, as its product has 48 bits. */
static sgc_error_bound bound(const sgc_model *model, uint64_t ticks)
{
    (void)ticks;
    double slope = line_of(model, SGC_REFERENCE).slope;
    return (sgc_error_bound){.error = slope == floor(slope) ? 0 : 0.5, .input_limit = INFINITY};
}

static sgc_range range(const sgc_model *model)
{
    calibration stored = line_of(model, SGC_REFERENCE);
    double slope = stored.slope;
    sgc_interval safe = {sgc_saturate(ceil((INT16_MIN - 0.5 - stored.offset) / slope)),
                         sgc_saturate(ceil((INT16_MAX + 0.5 - stored.offset) / slope) - 1)};
    return (sgc_range){.dc_gain = slope,
                       .peak_gain = slope,
                       .safe_input = safe,
                       .sum = {65536 * slope * INT16_MIN, 65536 * (slope * INT16_MAX + 0.5)}};
}

static sgc_linear_region region(const sgc_model *model)
{
    calibration stored = line_of(model, SGC_REFERENCE);
    double centre = sgc_clamp(round(-stored.offset / stored.slope), -16384, 16384);
    return (sgc_linear_region){.rest = centre, .low = INT16_MIN, .high = INT16_MAX};
}

/* It has no state, so every output is at rest. */
static sgc_rest rest(const sgc_model *model)
{
    calibration stored = line_of(model, SGC_REFERENCE);
    sgc_rest farthest = {.distance = -1};
    for (int32_t x = INT16_MIN; x <= INT16_MAX; x++) {
        int16_t y = sgc_balance_step(model->instance, (int16_t)x);
        double distance = fabs(y - sgc_saturate(stored.slope * x + stored.offset));
        if (distance > farthest.distance || (distance == farthest.distance && x <= 0))
            farthest = (sgc_rest){distance, (int16_t)x, y, true};
    }
    return farthest;
}

static bool linearise(sgc_model *model, const sgc_linear_site *site, sgc_error *error)
{
    (void)error;
    calibration stored = line_of(model, SGC_REFERENCE);
    sgc_cell y = sgc_site_line(site, site->in[0], (sgc_whole_line){0, stored.offset, 65536 * stored.slope, 65536});
    site->out[0] = sgc_site_limit(site, y, SGC_INT16_LIMIT);
    return true;
}

const sgc_descriptor sgc_balance_descriptor = {
    .info = {"balance", "slope and offset from two reference points", SGC_SETTINGS(settings), SGC_FILTER_PORTS},
    .kind = SGC_KIND_BLOCK,
    .firmware.binding = &sgc_balance_binding,
    .behaviour = {.size = sizeof(calibration), .configure = configure, .step = step},
    .rate_hz = 205,
    .linear.linearise = linearise,
    .linear.has_ideal = true,
    .linear.system = system_of,
    .proof.method = SGC_PROOF_STATELESS,
    .proof.bound = bound,
    .proof.range = range,
    .proof.rest = rest,
    .linear.region = region,
    .firmware.bench_settings = (const char *const[]){"ref_min", "120", "ref_max", "31800", NULL},
};
