#include "4_models/blocks/linear.h"
#include "4_models/blocks/pid_reference.h"

enum { KPM, TN, TV, TS, MIN, MAX, MODES };

static const sgc_setting settings[] = {
    [KPM] = {"kpm", SGC_INTEGER, -30000, 30000, "1000", "", "gain K_PM, in thousandths", NULL},
    [TN] = {"tn", SGC_INTEGER, 0, 50000, "32", "ms", "integral time T_N, from 5; 0: no integral", NULL},
    [TV] = {"tv", SGC_INTEGER, 0, 1000, "0", "ms", "derivative time T_V", NULL},
    [TS] = {"ts", SGC_INTEGER, 5, 1000, "10", "ms", "period T_S", NULL},
    [MIN] = {"min", SGC_INTEGER, INT16_MIN, INT16_MAX, "0", "counts", "lowest output", NULL},
    [MAX] = {"max", SGC_INTEGER, INT16_MIN, INT16_MAX, "32767", "counts", "highest output", NULL},
    [MODES] = SGC_PID_MODE_SETTINGS("freeze"),
};

static const sgc_port inputs[] = {SGC_INT16_PORT("w", "counts"), SGC_INT16_PORT("x", "counts")};

static sgc_pid_law law_of(const sgc_model *model, sgc_variant variant)
{
    double kpm = sgc_number(model, KPM), ts = sgc_number(model, TS);
    return (sgc_pid_law){.kp = sgc_pid_gain_of(variant, kpm, 1000),
                         .ki = sgc_pid_gain_of(variant, kpm * ts, 1000 * sgc_number(model, TN)),
                         .kd = sgc_pid_gain_of(variant, kpm * sgc_number(model, TV), 1000 * ts),
                         .min = sgc_number(model, MIN),
                         .max = sgc_number(model, MAX),
                         .modes = sgc_pid_modes_at(model, MODES)};
}

static void step(sgc_model *model, const double *in, double *out)
{
    out[0] = sgc_pid_reference_step(model->state, in[0] - in[1], in[1]);
}

static void preset(sgc_model *model, size_t call, const int32_t *arguments)
{
    (void)call;
    sgc_pid_reference_preset(model->state, arguments[0], arguments[1] - arguments[2], arguments[2]);
}

static bool linearise(sgc_model *model, const sgc_linear_site *site, sgc_error *error)
{
    (void)error;
    sgc_cell e = sgc_site_sum(site, SGC_FORM({1, site->in[0]}, {-1, site->in[1]}));
    site->out[0] = sgc_pid_linearise(model, site, e, site->in[1]);
    return true;
}

const sgc_descriptor sgc_pid_standard_descriptor = {
    .info = {"pid_standard", "PID controller of the AIO22", SGC_SETTINGS(settings), SGC_INPUTS(inputs),
             SGC_OUTPUTS(sgc_port_y)},
    .kind = SGC_KIND_BLOCK,
    .firmware.binding = &sgc_pid_standard_binding,
    .behaviour = {.size = sizeof(sgc_pid_reference),
                  .configure = sgc_pid_reference_configure,
                  .step = step,
                  .call = preset},
    .period_setting = "ts",
    .linear.linearise = linearise,
    .linear.has_ideal = true,
    .linear.system = sgc_pid_system,
    .linear.region = sgc_pid_region,
    .proof.method = SGC_PROOF_PID,
    .proof.pid = law_of,
};
