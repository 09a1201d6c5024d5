#include "4_models/blocks/common.h"
#include "4_models/blocks/linear.h"
#include "4_models/blocks/tangent.h"

/* The table lies within this of the reference function. */
static const double table_error_ohms = 0.5e-3;

enum { R0 };

static const sgc_setting settings[] = {
    [R0] = {"r0", SGC_INTEGER, 10, 10000, "100", "Ω", "the resistance at 0 °C: 1000 for a Pt1000", NULL},
};

static const sgc_port inputs[] = {SGC_INT32_PORT("mohm", "mΩ")};
static const sgc_port outputs[] = {SGC_INT16_PORT("y", "0.1 °C")};

/* The sensor's milliohms for each ohm of a Pt100. */
static double scale_of(const sgc_model *model)
{
    return 10 * sgc_number(model, R0);
}

static void step(sgc_model *model, const double *in, double *out)
{
    out[0] = 10 * sgc_pt100_celsius(in[0] / scale_of(model));
}

/* The sensor is least sensitive at its hot end. */
static sgc_error_bound bound(const sgc_model *model, uint64_t ticks)
{
    (void)model, (void)ticks;
    double kelvin = 850 - sgc_pt100_celsius(sgc_pt100_ohms(850) - table_error_ohms);
    return (sgc_error_bound){.error = 0.5 + 10 * kelvin, .input_limit = INFINITY};
}

static double milliohms(const sgc_model *model, double celsius)
{
    return scale_of(model) * sgc_pt100_ohms(celsius);
}

static bool linearise(sgc_model *model, const sgc_linear_site *site, sgc_error *error)
{
    (void)error;
    const sgc_sensor sensor = {milliohms, model, {-200, 850}};
    site->out[0] = sgc_sensor_linearise(&sensor, site, sgc_site_operating_input(site, model, 0),
                                        sgc_pt100_celsius(model->operating[0] / scale_of(model)),
                                        scale_of(model) * table_error_ohms);
    return true;
}

const sgc_descriptor sgc_pt100_descriptor = {
    .info = {"pt100", "a Pt100's or Pt1000's temperature by IEC 60751", SGC_SETTINGS(settings), SGC_INPUTS(inputs),
             SGC_OUTPUTS(outputs)},
    .kind = SGC_KIND_BLOCK,
    .firmware.binding = &sgc_pt100_binding,
    .firmware.step_name = "sgc_pt100_scaled_step",
    .behaviour = {.step = step},
    .rate_hz = 1000,
    .linear.linearise = linearise,
    .proof.bound = bound,
};
