#include "4_models/blocks/linear.h"
#include "4_models/blocks/pid_reference.h"

#include <sigchain/current_loop.h>

enum { KP, TI, TD };
enum { FULL_SCALE_MA = 3000 };

static const sgc_setting settings[] = {
    [KP] = {"kp", SGC_INTEGER, 0, 30000, "800", "", "gain in thousandths, with 3 A as 100 %", NULL},
    [TI] = {"ti", SGC_INTEGER, 0, 60000, "300", "", "integral time in 0.1 ms; 0: no integral", NULL},
    [TD] = {"td", SGC_INTEGER, 0, 1000, "10", "", "derivative time in 0.1 ms", NULL},
};

static const sgc_port inputs[] = {SGC_INT16_PORT("w", "mA"), SGC_INT16_PORT("x", "mA")};
static const sgc_port outputs[] = {{"y", "counts", true, 0, SGC_FULL_DUTY}};

/* It does not declare SGC_PROOF_PID, as the proofs of a PID do not know that a setpoint of 0 switches this one off. */
static sgc_pid_law law_of(const sgc_model *model, sgc_variant variant)
{
    double kp = sgc_number(model, KP);
    return (sgc_pid_law){.kp = sgc_pid_gain_of(variant, kp, 300),
                         .ki = sgc_pid_gain_of(variant, kp, 30 * sgc_number(model, TI)),
                         .kd = sgc_pid_gain_of(variant, kp * sgc_number(model, TD), 3000),
                         .max = SGC_FULL_DUTY,
                         .modes = {SGC_ANTIWINDUP_CONDITIONAL, SGC_DERIVATIVE_MEASUREMENT, 0}};
}

static void configure(sgc_model *model)
{
    ((sgc_pid_reference *)model->state)->law = law_of(model, model->variant);
}

static void step(sgc_model *model, const double *in, double *out)
{
    sgc_pid_reference *pid = model->state;
    if (in[0] <= 0)
        *pid = (sgc_pid_reference){.law = pid->law};
    out[0] = in[0] > 0 ? sgc_pid_reference_step(pid, in[0] - in[1], in[1]) : 0;
}

static void preset(sgc_model *model, size_t call, const int32_t *arguments)
{
    (void)call;
    sgc_pid_reference_preset(model->state, arguments[0], arguments[1] - arguments[2], arguments[2]);
}

static bool system_of(const sgc_model *model, sgc_variant variant, sgc_system *system, sgc_error *error)
{
    sgc_pid_law law = law_of(model, variant);
    return sgc_pid_law_system(&law, sgc_model_rate(model), system, error);
}

static sgc_error_bound bound(const sgc_model *model, uint64_t ticks)
{
    sgc_pid_law law = law_of(model, SGC_REFERENCE);
    return sgc_pid_law_bound(&law, ticks);
}

static sgc_linear_region region(const sgc_model *model)
{
    (void)model;
    double middle = FULL_SCALE_MA / 2.0;
    return (sgc_linear_region){.rest = middle, .swing = middle - 1, .high = SGC_FULL_DUTY, .preset = true};
}

static bool linearise(sgc_model *model, const sgc_linear_site *site, sgc_error *error)
{
    (void)error;
    sgc_cell w = sgc_site_limit(site, site->in[0], (sgc_limit){1, INFINITY, SGC_BRANCHES});
    sgc_cell e = sgc_site_sum(site, SGC_FORM({1, w}, {-1, site->in[1]}));
    site->out[0] = sgc_pid_linearise(model, site, e, site->in[1]);
    return true;
}

const sgc_descriptor sgc_current_loop_descriptor = {
    .info = {"current_loop", "a valve driver's PID from the coil's current to the duty", SGC_SETTINGS(settings),
             SGC_INPUTS(inputs), SGC_OUTPUTS(outputs)},
    .kind = SGC_KIND_BLOCK,
    .firmware.binding = &sgc_current_loop_binding,
    .behaviour = {.size = sizeof(sgc_pid_reference), .configure = configure, .step = step, .call = preset},
    .rate_hz = 1000,
    .linear.linearise = linearise,
    .linear.has_ideal = true,
    .linear.system = system_of,
    .proof.bound = bound,
    .linear.region = region,
};
