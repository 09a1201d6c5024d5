/* The analog shells of the AIO22U and AIO22I, from sections 2.10 and 3 of their manual, their twin and its linear
 * model. */
#include "4_models/blocks/pid_reference.h"
#include "4_models/devices/linear.h"
#include "model_names.h"

#include <sigchain/aio22.h>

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

/* A channel's input and output have the same. */
static sgc_linear_converter converter_of(const sgc_aio22_channel *channel)
{
    if (channel->range == SGC_AIO22_BIPOLAR)
        return (sgc_linear_converter){counts_per_unit(channel), 0, 16, -32768, 32752};
    return (sgc_linear_converter){counts_per_unit(channel), 0, 8, 0, 32760};
}

static double quantise(const sgc_model *model, const sgc_aio22_channel *channel, double counts)
{
    sgc_linear_converter converter = converter_of(channel);
    return sgc_shell_quantise(model, counts, converter.step, converter.low, converter.high);
}

static bool supply_is_faulty(const sgc_model *model)
{
    return sgc_number(model, SUPPLY) < 18 || sgc_number(model, SUPPLY) > 32;
}

static void encode(sgc_model *model, const double *terminals, double *codes)
{
    codes[SGC_AIO22_SUPPLY_PIN] = supply_is_faulty(model);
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

static double longest_cycle_s(const sgc_model *model)
{
    const sgc_aio22 *core = sgc_shell_core(model);
    return fmax(core->channel[0].out.pid.settings.ts_ms, core->channel[1].out.pid.settings.ts_ms) / 1000;
}

enum { BALANCE, LOWPASS, PID, BLOCKS };

static bool tune(sgc_model *model, size_t n, sgc_error *error)
{
    const sgc_aio22_channel *channel = &((const sgc_aio22 *)sgc_shell_core(model))->channel[n];
    const sgc_balance_settings *points = &channel->in.in_use;
    const sgc_pid_standard_settings *pid = &channel->out.pid.settings;
    return sgc_twin_tune(model, BLOCKS * n + BALANCE, &sgc_balance_descriptor, error,
                         "ref_min=%d ref_max=%d set_min=%d set_max=%d", points->ref_min, points->ref_max,
                         points->set_min, points->set_max) &&
           sgc_twin_tune(model, BLOCKS * n + LOWPASS, &sgc_lowpass2_descriptor, error, "setting=%d",
                         channel->in.filter) &&
           sgc_twin_tune(model, BLOCKS * n + PID, &sgc_pid_standard_descriptor, error,
                         "kpm=%d tn=%d tv=%d ts=%d min=%d max=%d antiwindup=%s retune=sum", pid->kpm, pid->tn_ms,
                         pid->tv_ms, pid->ts_ms, pid->min, pid->max, sgc_antiwindup_names[pid->modes.antiwindup]);
}

static bool configure_twin(sgc_model *model, uint16_t index, uint8_t sub, sgc_error *error)
{
    const sgc_aio22 *core = sgc_shell_core(model);
    if (index == 0x4701 && core->channel[sub - 1].out.pid.enabled) {
        sgc_twin_restart(model, BLOCKS * (sub - 1U) + PID);
        state_of(model)->twins[sub - 1].pid_output = 0;
    }
    /* A wire may write the setpoint at every tick. */
    return index == 0x6411 || (tune(model, 0, error) && tune(model, 1, error));
}

static double step_block(const sgc_model *model, size_t n, size_t block, const double *in)
{
    double out;
    sgc_model_step(sgc_twin_block(model, BLOCKS * n + block), in, &out);
    return out;
}

static void drive_twin(const sgc_model *model, size_t n, const sgc_aio22_output *out, twin_channel *twin)
{
    if (out->pid.stepped)
        twin->pid_output = step_block(model, n, PID, (const double[]){out->setpoint, twin->input});
    if (out->source != SGC_AIO22_HELD)
        twin->output = out->source == SGC_AIO22_PID ? twin->pid_output : out->value;
}

static void step_twin(sgc_model *model, unsigned due, const double *in, double *out)
{
    const sgc_aio22 *core = sgc_shell_core(model);
    twin_channel *twins = state_of(model)->twins;
    for (size_t n = 0; n < SGC_AIO22_CHANNELS; n++) {
        if (due & SGC_AIO22_CONVERSION) {
            double balanced = step_block(model, n, BALANCE, &in[n]);
            twins[n].input = step_block(model, n, LOWPASS, &balanced);
        }
        if (due & SGC_AIO22_MILLISECOND)
            drive_twin(model, n, &core->channel[n].out, &twins[n]);
        out[n] = quantise(model, &core->channel[n], twins[n].output);
    }
}

static bool read_twin(const sgc_model *model, uint16_t index, uint8_t sub, double *value)
{
    const twin_channel *twins = state_of(model)->twins;
    if (sub == 0 || (index != 0x6401 && index != 0x4709))
        return false;
    *value = index == 0x6401 ? twins[sub - 1].input : twins[sub - 1].pid_output;
    return true;
}

/* What drives an output, and at which ticks. */
typedef struct {
    sgc_aio22_source source;
    sgc_clock clock;
    int16_t value; /* of the core at such a tick */
} route;

/* A copy of the core shows this by running until it has driven the output twice. */
static route find_route(const sgc_linear_device *self, size_t n)
{
    enum { LONGEST_CYCLE_MS = 1000 };
    sgc_aio22 core = *(const sgc_aio22 *)sgc_shell_core(self->model);
    const sgc_aio22_output *out = &core.channel[n].out;
    int32_t in[SGC_AIO22_INPUTS] = {[SGC_AIO22_SUPPLY_PIN] = supply_is_faulty(self->model)}, codes[SGC_AIO22_CHANNELS];
    sgc_clock millisecond = self->site->clocks[1];
    for (int ms = 0, first = -1; ms <= 2 * LONGEST_CYCLE_MS; ms++) {
        sgc_shell_device(self->model)->step(&core, SGC_AIO22_MILLISECOND, in, codes);
        if (out->source == SGC_AIO22_HELD || (out->source == SGC_AIO22_PID && !out->pid.stepped))
            continue;
        if (first >= 0)
            return (route){out->source, sgc_network_divide_clock(self->network, millisecond, ms - first, first),
                           out->value};
        first = ms;
    }
    return (route){SGC_AIO22_HELD, millisecond, out->value};
}

static sgc_cell linear_input(sgc_linear_device *self, size_t n, const sgc_aio22_channel *channel)
{
    sgc_clock clock = self->site->clocks[0];
    uint8_t sub = (uint8_t)(n + 1);
    sgc_cell code = sgc_linear_adc(self, clock, n, converter_of(channel));
    sgc_cell balanced = sgc_linear_block(self, clock, BLOCKS * n + BALANCE, &code, "balance.%d", sub);
    sgc_cell input = sgc_linear_block(self, clock, BLOCKS * n + LOWPASS, &balanced, "filter.%d", sub);
    sgc_linear_publish(self, 0x5F00, sub, code);
    sgc_linear_publish(self, 0x6401, sub, input);
    return input;
}

/* The table's last value lasts through the pause as well. */
static sgc_cell generator_at_its_mean(sgc_linear_device *self, size_t n, const sgc_aio22_generator *generator,
                                      sgc_clock clock)
{
    const sgc_generator_config *config = &generator->config;
    double sum = (double)config->pause * generator->values[config->count - 1];
    for (size_t k = 0; k < config->count; k++)
        sum += generator->values[k];
    sgc_cell mean = sgc_linear_constant(self, clock, sum / (config->count + config->pause));
    sgc_network_leave_out(
        self->network, mean,
        sgc_linear_place_of(self, "generator.%zu is taken at the mean of its table, though it keeps moving", n + 1)
            .text);
    return mean;
}

static sgc_cell linear_output(sgc_linear_device *self, size_t n, const sgc_aio22_output *out, route way, sgc_cell input)
{
    uint8_t sub = (uint8_t)(n + 1);
    sgc_cell setpoint = sgc_linear_setting(self, way.clock, 0x6411, sub, out->setpoint);
    if (way.source == SGC_AIO22_PID) {
        sgc_cell y =
            sgc_linear_block(self, way.clock, BLOCKS * n + PID, (const sgc_cell[]){setpoint, input}, "pid.%d", sub);
        sgc_linear_publish(self, 0x4709, sub, y);
        return y;
    }
    if (way.source == SGC_AIO22_SETPOINT || (way.source == SGC_AIO22_GENERATOR && out->generator.config.count == 0))
        return setpoint;
    if (way.source == SGC_AIO22_HELD)
        return sgc_linear_frozen(self, way.clock, state_of(self->model)->twins[n].output, "out%d", sub);
    if (way.source == SGC_AIO22_GENERATOR && out->generator.config.interval > 0)
        return generator_at_its_mean(self, n, &out->generator, way.clock);
    return sgc_linear_constant(self, way.clock, way.value);
}

static void linearise(sgc_linear_device *self)
{
    const sgc_aio22 *core = sgc_shell_core(self->model);
    for (size_t n = 0; n < SGC_AIO22_CHANNELS; n++) {
        const sgc_aio22_channel *channel = &core->channel[n];
        sgc_cell input = linear_input(self, n, channel);
        route way = find_route(self, n);
        sgc_linear_dac(self, way.clock, n, linear_output(self, n, &channel->out, way, input), converter_of(channel));
    }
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
                                           .linearise = linearise};                                                    \
    const sgc_descriptor sgc_##name##_descriptor = {.info = {#name, summary, SGC_SETTINGS(name##_settings),            \
                                                             SGC_INPUTS(name##_inputs), SGC_OUTPUTS(name##_outputs)},  \
                                                    .device.core = #name "_core",                                      \
                                                    .device.sampling_clocks = SGC_AIO22_CONVERSION,                    \
                                                    .device.input_channel = input_channel,                             \
                                                    .device.longest_cycle_s = longest_cycle_s,                         \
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
