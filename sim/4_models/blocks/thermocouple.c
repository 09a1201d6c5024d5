#include "4_models/blocks/common.h"
#include "4_models/blocks/temperature.h"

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

const sgc_descriptor sgc_thermocouple_descriptor = {
    .info = {"thermocouple", "a thermocouple's temperature, with cold-junction compensation", SGC_SETTINGS(settings),
             SGC_INPUTS(inputs), SGC_OUTPUTS(outputs)},
    .kind = SGC_KIND_BLOCK,
    .firmware.binding = &sgc_thermocouple_binding,
    .behaviour = {.step = step},
    .rate_hz = 1000,
    .proof.bound = bound,
};
