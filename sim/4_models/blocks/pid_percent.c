#include "1_base/number.h"
#include "4_models/blocks/linear.h"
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

/* The dead band takes less than its width from each twin's error, and may take it from them in opposite directions. */
static sgc_cell beyond_tolerance(const sgc_model *model, const sgc_linear_site *site, sgc_cell e)
{
    double width = 10 * sgc_number(model, TOLERANCE);
    if (width == 0)
        return e;
    sgc_error place, sentence;
    sgc_error_set(&place, "%s's tolerance", site->place);
    sgc_error_set(&sentence, "%s's tolerance of %s %% is left out: this is how it answers errors beyond that.",
                  site->place, SGC_NUMBER(width / 100));
    const sgc_rounding_error difference = {.low = -2 * width, .high = 2 * width};
    sgc_cell taken = sgc_network_round(site->network, site->clocks[0], e, difference, place.message);
    sgc_network_leave_out(site->network, taken, sentence.message);
    return taken;
}

static bool linearise(sgc_model *model, const sgc_linear_site *site, sgc_error *error)
{
    (void)error;
    const sgc_limit full_input = {0, 10000, SGC_SATURATES};
    sgc_cell w = sgc_site_limit(site, site->in[0], full_input), x = sgc_site_limit(site, site->in[1], full_input);
    sgc_cell e = beyond_tolerance(model, site, sgc_site_sum(site, SGC_FORM({1, w}, {-1, x})));
    sgc_cell y = sgc_pid_linearise(model, site, e, x);
    sgc_pid_law law = law_of(model, SGC_REFERENCE);
    site->out[0] = sgc_site_sum(site, SGC_FORM({law.inverted ? -1 : 1, y}));
    if (law.min < 0)
        sgc_network_limit(site->network, site->out[0], (sgc_limit){0, INFINITY, SGC_SATURATES}, site->place);
    return true;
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
    .linear.linearise = linearise,
    .linear.has_ideal = true,
    .linear.system = sgc_pid_system,
    .linear.region = region,
    .proof.method = SGC_PROOF_PID,
    .proof.pid = law_of,
};
