#include "4_models/blocks/pid_reference.h"

#include <sigchain/pid_percent.h>

enum { G, KI, KD, TI, TD, CYCLE, TOLERANCE, RESPONSE, MODES };

static const sgc_setting settings[] = {
    [G] = {"g", SGC_INTEGER, 0, 100, "5", "", "proportional gain, in tenths", NULL},
    [KI] = {"ki", SGC_INTEGER, 0, 100, "10", "", "integral gain, in tenths", NULL},
    [KD] = {"kd", SGC_INTEGER, 0, 100, "10", "", "derivative gain, in tenths", NULL},
    [TI] = {"ti", SGC_INTEGER, 0, 1000, "5", "ms", "integral time; 0: no integral", NULL},
    [TD] = {"td", SGC_INTEGER, 0, 1000, "1", "ms", "derivative time", NULL},
    [CYCLE] = {"cycle", SGC_INTEGER, 1, 1000, "10", "ms", "period", NULL},
    [TOLERANCE] = {"tolerance", SGC_INTEGER, 0, 100, "10", "0.1 %", "smaller errors count as none", NULL},
    [RESPONSE] = {"response", SGC_INTEGER, 0, 2, "0", "", "0: single output; on when 1: over, 2: below target", NULL},
    [MODES] = SGC_PID_MODE_SETTINGS("none"),
};

static const sgc_port inputs[] = {SGC_INT16_PORT("w", "0.01 %"), SGC_INT16_PORT("x", "0.01 %")};
static const sgc_port outputs[] = {{"y", "0.1 %", true, 0, 1000}};

static sgc_pid_law law_of(const sgc_model *model, sgc_variant variant)
{
    double g = sgc_number(model, G), cycle = sgc_number(model, CYCLE);
    return (sgc_pid_law){
        .kp = sgc_pid_gain_of(variant, g, 100),
        .ki = sgc_pid_gain_of(variant, g * sgc_number(model, KI) * cycle, 1000 * sgc_number(model, TI)),
        .kd = sgc_pid_gain_of(variant, g * sgc_number(model, KD) * sgc_number(model, TD), 1000 * cycle),
        .min = sgc_number(model, RESPONSE) == SGC_RESPONSE_SINGLE ? 0 : -1000,
        .max = 1000,
        .inverted = sgc_number(model, RESPONSE) == SGC_RESPONSE_OVER_TARGET,
        .modes = sgc_pid_modes_at(model, MODES)};
}

static double percent(double value)
{
    return sgc_clamp(value, 0, 10000);
}

static double error_of(const sgc_model *model, double w, double x)
{
    double e = percent(w) - percent(x);
    return fabs(e) < 10 * sgc_number(model, TOLERANCE) ? 0 : e;
}

static void step(sgc_model *model, const double *in, double *out)
{
    out[0] = fmax(0, sgc_pid_reference_step(model->state, error_of(model, in[0], in[1]), percent(in[1])));
}

static void preset(sgc_model *model, size_t call, const int32_t *arguments)
{
    (void)call;
    sgc_pid_reference_preset(model->state, sgc_clamp(arguments[0], 0, 1000),
                             error_of(model, arguments[1], arguments[2]), percent(arguments[2]));
}

static sgc_linear_region region(const sgc_model *model)
{
    return (sgc_linear_region){
        .rest = 5000, .swing = 5000, .high = 1000, .preset = true, .dead_band = 10 * sgc_number(model, TOLERANCE)};
}

const sgc_descriptor sgc_pid_percent_descriptor = {
    .info = {"pid_percent", "PID controller of the AX022401", SGC_SETTINGS(settings), SGC_INPUTS(inputs),
             SGC_OUTPUTS(outputs)},
    .kind = SGC_KIND_BLOCK,
    .firmware.binding = &sgc_pid_percent_binding,
    .behaviour = {.size = sizeof(sgc_pid_reference),
                  .configure = sgc_pid_reference_configure,
                  .step = step,
                  .call = preset},
    .period_setting = "cycle",
    .linear.has_ideal = true,
    .linear.system = sgc_pid_system,
    .linear.region = region,
    .proof.method = SGC_PROOF_PID,
    .proof.pid = law_of,
};
