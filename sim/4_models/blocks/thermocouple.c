#include "4_models/blocks/common.h"
#include "4_models/blocks/linear.h"
#include "4_models/blocks/tangent.h"

enum { TYPE };
enum { UV, CJ };

/* A table lies within half of this of its reference function, and a step reads it twice. */
static const double table_error_uv = 0.1;

static const sgc_setting settings[] = {
    [TYPE] = {"type", SGC_CHOICE, 0, 0, "K", "", "W is W5Re/W26Re; L has no table, and is refused",
              sgc_thermocouple_type_names},
};

static const sgc_port inputs[] = {[UV] = SGC_INT32_PORT("uv", "µV"), [CJ] = SGC_INT16_PORT("cj", "0.1 °C")};
static const sgc_port outputs[] = {SGC_INT16_PORT("y", "0.1 °C")};

static sgc_thermocouple_type type_of(const sgc_model *model)
{
    return (sgc_thermocouple_type)sgc_number(model, TYPE);
}

static void step(sgc_model *model, const double *in, double *out)
{
    sgc_thermocouple_type type = type_of(model);
    out[0] = 10 * sgc_thermocouple_celsius(type, in[UV] + sgc_thermocouple_uv(type, in[CJ] / 10));
}

/* Every type is least sensitive at one end of its range. */
static sgc_error_bound bound(const sgc_model *model, uint64_t ticks)
{
    (void)ticks;
    sgc_thermocouple_type type = type_of(model);
    sgc_temperature_range range = sgc_thermocouple_range(type);
    double low = sgc_thermocouple_celsius(type, sgc_thermocouple_uv(type, range.low) + table_error_uv);
    double high = sgc_thermocouple_celsius(type, sgc_thermocouple_uv(type, range.high) - table_error_uv);
    return (sgc_error_bound){.error = 0.5 + 10 * fmax(low - range.low, range.high - high), .input_limit = INFINITY};
}

static double microvolts(const sgc_model *model, double celsius)
{
    return sgc_thermocouple_uv(type_of(model), celsius);
}

/* The voltage that is added for it. It moves little, and so is allowed a tenth of the hot junction's curvature. */
static sgc_cell cold_junction(sgc_model *model, const sgc_linear_site *site, double hot_uv_per_kelvin)
{
    sgc_thermocouple_type type = type_of(model);
    const sgc_sensor sensor = {microvolts, model, {sgc_thermocouple_start(type), sgc_thermocouple_range(type).high}};
    sgc_tangent tangent = sgc_sensor_tangent(&sensor, model->operating[CJ] / 10, hot_uv_per_kelvin / 10);
    const sgc_limit near = {10 * tangent.range.low, 10 * tangent.range.high, SGC_BRANCHES};
    sgc_cell cj = sgc_site_limit(site, sgc_site_operating_input(site, model, CJ), near);
    sgc_cell uv = sgc_site_sum(
        site, SGC_FORM({tangent.slope / 10, cj}, {tangent.signal - tangent.slope * tangent.celsius, SGC_ONE}));
    return sgc_network_round(site->network, site->clocks[0], uv,
                             (sgc_rounding_error){.low = -tangent.spread, .high = tangent.spread}, site->place);
}

static bool linearise(sgc_model *model, const sgc_linear_site *site, sgc_error *error)
{
    (void)error;
    sgc_thermocouple_type type = type_of(model);
    const sgc_sensor sensor = {microvolts, model, sgc_thermocouple_range(type)};
    double celsius =
        sgc_thermocouple_celsius(type, model->operating[UV] + microvolts(model, model->operating[CJ] / 10));
    sgc_cell uv = sgc_site_operating_input(site, model, UV);
    sgc_cell junction = cold_junction(model, site, sgc_sensor_slope(&sensor, celsius));
    sgc_cell signal = sgc_site_sum(site, SGC_FORM({1, uv}, {1, junction}));
    site->out[0] = sgc_sensor_linearise(&sensor, site, signal, celsius, table_error_uv);
    return true;
}

const sgc_descriptor sgc_thermocouple_descriptor = {
    .info = {"thermocouple", "a thermocouple's temperature, with cold-junction compensation", SGC_SETTINGS(settings),
             SGC_INPUTS(inputs), SGC_OUTPUTS(outputs)},
    .kind = SGC_KIND_BLOCK,
    .firmware.binding = &sgc_thermocouple_binding,
    .behaviour = {.step = step},
    .rate_hz = 1000,
    .linear.linearise = linearise,
    .proof.bound = bound,
};
