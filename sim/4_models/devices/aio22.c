/* The analog shells of the AIO22U and AIO22I, from sections 2.10 and 3 of their manual, their twin and its linear
 * model. */
#include "4_models/devices/aio22.h"
#include "4_models/blocks/pid_reference.h"
#include "model_names.h"

#include <math.h>

enum { SUPPLY };
enum { LED = SGC_AIO22_CHANNELS };

#define CHANNEL_SETTINGS(n, unit, out_pole_hz)                                                                         \
    SGC_INPUT_POLES(n, "30", "650"), SGC_INPUT_SETTINGS(n, unit), SGC_OUTPUT_SETTINGS(n, unit, out_pole_hz)

#define SETTINGS(unit, out_pole_hz)                                                                                    \
    SGC_REAL_SETTING("supply", 0, 100, "24", "V", "the system voltage, which is faulty outside 18 to 32 V"),           \
        CHANNEL_SETTINGS(1, unit, out_pole_hz), CHANNEL_SETTINGS(2, unit, out_pole_hz), SGC_SEED_SETTING

/* The twin has its own signals. The core still decides when the PID runs and what drives each output. */
typedef struct {
    double input, pid_output, output;
} twin_channel;

typedef struct {
    unsigned on_ms, period_ms;
} flashing;

typedef struct {
    twin_channel twins[SGC_AIO22_CHANNELS];
    const flashing *pattern; /* of the life LED */
    unsigned phase_ms;
} shell_state;

static shell_state *state_of(const sgc_model *model)
{
    return sgc_shell_state(model);
}

static double counts_per_unit(const sgc_aio22_channel *channel)
{
    return channel->range == SGC_AIO22_CURRENT ? SGC_AIO22_FULL_SCALE / 20.0 : SGC_AIO22_FULL_SCALE / 10.0;
}

sgc_linear_converter sgc_aio22_converter(const sgc_aio22_channel *channel)
{
    if (channel->range == SGC_AIO22_BIPOLAR)
        return (sgc_linear_converter){counts_per_unit(channel), 0, 16, -32768, 32752};
    return (sgc_linear_converter){counts_per_unit(channel), 0, 8, 0, 32760};
}

static double quantise(const sgc_model *model, const sgc_aio22_channel *channel, double counts)
{
    sgc_linear_converter converter = sgc_aio22_converter(channel);
    return sgc_shell_quantise(model, counts, converter.step, converter.low, converter.high);
}

bool sgc_aio22_supply_is_faulty(const sgc_model *model)
{
    return sgc_number(model, SUPPLY) < 18 || sgc_number(model, SUPPLY) > 32;
}

static void encode(sgc_model *model, const double *terminals, double *codes)
{
    codes[SGC_AIO22_SUPPLY_PIN] = sgc_aio22_supply_is_faulty(model);
    bool converting = model->due & SGC_AIO22_CONVERSION;
    const sgc_aio22 *core = sgc_shell_core(model);
    for (size_t n = 0; n < SGC_AIO22_CHANNELS; n++)
        codes[n] =
            converting ? quantise(model, &core->channel[n], terminals[n] * counts_per_unit(&core->channel[n])) : 0;
}

/* Section 6.4.3, by the node's state and 2000h. A pattern starts with its light on. */
static bool is_lit(sgc_model *model, const sgc_aio22 *core)
{
    static const flashing patterns[][2] = {[SGC_PRE_OPERATIONAL] = {{2000, 4000}, {2000, 4000}},
                                           [SGC_OPERATIONAL] = {{1, 1}, {500, 1000}},
                                           [SGC_STOPPED] = {{0, 1}, {3500, 4000}}};
    shell_state *state = state_of(model);
    const flashing *pattern = &patterns[core->node.state][core->led_mode];
    state->phase_ms += (model->due & SGC_AIO22_MILLISECOND) != 0;
    if (pattern != state->pattern || state->phase_ms == pattern->period_ms)
        state->phase_ms = 0;
    state->pattern = pattern;
    return state->phase_ms < pattern->on_ms;
}

static void decode(sgc_model *model, const double *codes, double *terminals)
{
    const sgc_aio22 *core = sgc_shell_core(model);
    for (size_t n = 0; n < SGC_AIO22_CHANNELS; n++)
        terminals[n] = codes[n] / counts_per_unit(&core->channel[n]);
    terminals[LED] = is_lit(model, core);
}

static sgc_input_channel input_channel(const sgc_model *model, size_t input)
{
    const sgc_aio22_channel *channel = &((const sgc_aio22 *)sgc_shell_core(model))->channel[input];
    double high = SGC_AIO22_FULL_SCALE / counts_per_unit(channel);
    double low = channel->range == SGC_AIO22_BIPOLAR ? -high : 0;
    return (sgc_input_channel){input ? "6401.2" : "6401.1", low, high};
}

static bool tune(sgc_model *model, size_t n, sgc_error *error)
{
    const sgc_aio22_channel *channel = &((const sgc_aio22 *)sgc_shell_core(model))->channel[n];
    const sgc_balance_settings *points = &channel->in.in_use;
    const sgc_pid_standard_settings *pid = &channel->out.pid.settings;
    return sgc_twin_tune(model, sgc_aio22_block(n, SGC_AIO22_BALANCE_BLOCK), &sgc_balance_descriptor, error,
                         "ref_min=%d ref_max=%d set_min=%d set_max=%d", points->ref_min, points->ref_max,
                         points->set_min, points->set_max) &&
           sgc_twin_tune(model, sgc_aio22_block(n, SGC_AIO22_LOWPASS_BLOCK), &sgc_lowpass2_descriptor, error,
                         "setting=%d", channel->in.filter) &&
           sgc_twin_tune(model, sgc_aio22_block(n, SGC_AIO22_PID_BLOCK), &sgc_pid_standard_descriptor, error,
                         "kpm=%d tn=%d tv=%d ts=%d min=%d max=%d antiwindup=%s retune=sum", pid->kpm, pid->tn_ms,
                         pid->tv_ms, pid->ts_ms, pid->min, pid->max, sgc_antiwindup_names[pid->modes.antiwindup]);
}

static bool configure_twin(sgc_model *model, uint16_t index, uint8_t sub, sgc_error *error)
{
    const sgc_aio22 *core = sgc_shell_core(model);
    if (index == 0x4701 && core->channel[sub - 1].out.pid.enabled) {
        sgc_twin_restart(model, sgc_aio22_block(sub - 1U, SGC_AIO22_PID_BLOCK));
        state_of(model)->twins[sub - 1].pid_output = 0;
    }
    /* A wire may write the setpoint at every tick. */
    return index == 0x6411 || (tune(model, 0, error) && tune(model, 1, error));
}

static double step_block(const sgc_model *model, size_t n, sgc_aio22_block_kind block, const double *in)
{
    double out;
    sgc_model_step(sgc_twin_block(model, sgc_aio22_block(n, block)), in, &out);
    return out;
}

static void drive_twin(const sgc_model *model, size_t n, const sgc_aio22_output *out, twin_channel *twin)
{
    if (out->pid.stepped)
        twin->pid_output = step_block(model, n, SGC_AIO22_PID_BLOCK, (const double[]){out->setpoint, twin->input});
    if (out->source != SGC_AIO22_HELD)
        twin->output = out->source == SGC_AIO22_PID ? twin->pid_output : out->value;
}

static void step_twin(sgc_model *model, unsigned due, const double *in, double *out)
{
    const sgc_aio22 *core = sgc_shell_core(model);
    twin_channel *twins = state_of(model)->twins;
    for (size_t n = 0; n < SGC_AIO22_CHANNELS; n++) {
        if (due & SGC_AIO22_CONVERSION) {
            double balanced = step_block(model, n, SGC_AIO22_BALANCE_BLOCK, &in[n]);
            twins[n].input = step_block(model, n, SGC_AIO22_LOWPASS_BLOCK, &balanced);
        }
        if (due & SGC_AIO22_MILLISECOND)
            drive_twin(model, n, &core->channel[n].out, &twins[n]);
        out[n] = quantise(model, &core->channel[n], twins[n].output);
    }
}

double sgc_aio22_twin_output(const sgc_model *model, size_t n)
{
    return state_of(model)->twins[n].output;
}

static bool read_twin(const sgc_model *model, uint16_t index, uint8_t sub, double *value)
{
    const twin_channel *twins = state_of(model)->twins;
    if (sub == 0 || (index != 0x6401 && index != 0x4709))
        return false;
    *value = index == 0x6401 ? twins[sub - 1].input : twins[sub - 1].pid_output;
    return true;
}

static const sgc_port codes_in[] = {SGC_DUE_PORT(2),
                                    SGC_INT16_PORT("in1", "counts"),
                                    SGC_INT16_PORT("in2", "counts"),
                                    {"supply_fault", "", true, 0, 1}};
static const sgc_port codes_out[] = {SGC_INT16_PORT("out1", "counts"), SGC_INT16_PORT("out2", "counts")};

static const sgc_object_words words[] = {{"pid.antiwindup", SGC_ANTIWINDUP_WORDS}, {NULL, NULL}};

#define TERMINAL(name, unit)                                                                                           \
    {                                                                                                                  \
        name, unit, false, -INFINITY, INFINITY                                                                         \
    }

#define VARIANT(name, summary, unit, out_pole_hz)                                                                      \
    static const sgc_setting name##_settings[] = {SETTINGS(unit, out_pole_hz)};                                        \
    static const sgc_port name##_inputs[] = {TERMINAL("in1", unit), TERMINAL("in2", unit)};                            \
    static const sgc_port name##_outputs[] = {                                                                         \
        TERMINAL("out1", unit), TERMINAL("out2", unit), {"led", "", true, 0, 1}};                                      \
    static const sgc_shell name##_shell = {.device = &sgc_##name##_device,                                             \
                                           .clocks = {{205, 1}, {1000, 1}},                                            \
                                           .code_inputs = SGC_AIO22_INPUTS,                                            \
                                           .code_outputs = SGC_AIO22_CHANNELS,                                         \
                                           .profile = &sgc_##name##_profile,                                           \
                                           .words = words,                                                             \
                                           .encode = encode,                                                           \
                                           .decode = decode,                                                           \
                                           .output_clocks = SGC_AIO22_MILLISECOND,                                     \
                                           .state_size = sizeof(shell_state),                                          \
                                           .twin = {configure_twin, step_twin, read_twin},                             \
                                           .linearise = sgc_aio22_linearise};                                          \
    const sgc_descriptor sgc_##name##_descriptor = {.info = {#name, summary, SGC_SETTINGS(name##_settings),            \
                                                             SGC_INPUTS(name##_inputs), SGC_OUTPUTS(name##_outputs)},  \
                                                    .device.core = #name "_core",                                      \
                                                    .device.sampling_clocks = SGC_AIO22_CONVERSION,                    \
                                                    .device.input_channel = input_channel,                             \
                                                    .linear.has_ideal = true,                                          \
                                                    SGC_SHELL(name##_shell)};                                          \
    const sgc_descriptor sgc_##name##_core_descriptor = {                                                              \
        .info = {#name "_core", "the firmware of " #name, SGC_INPUTS(codes_in), SGC_OUTPUTS(codes_out)},               \
        .kind = SGC_KIND_CORE,                                                                                         \
        .firmware.binding = &sgc_##name##_core_binding,                                                                \
        .firmware.needs_32_bits = true,                                                                                \
        .rate_hz = 1000}

VARIANT(aio22u, "Eckelmann AIO22U: two inputs and two outputs, 0..10 V or -10..10 V", "V", "730");
VARIANT(aio22i, "Eckelmann AIO22I: two inputs and two outputs, 0..20 mA", "mA", "800");
