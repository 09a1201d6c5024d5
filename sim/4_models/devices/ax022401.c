/* The analog shell of the AX022401, from sections 1.2 to 1.5 and appendix A of its manual. */
#include "4_models/devices/ax022401.h"

#include "4_models/devices/ax022401_linear.h"
#include "4_models/plants/coil.h"

#include <math.h>

enum { SENSOR, PWM_FREQUENCY, LOAD, COIL_RESISTANCE, COIL_INDUCTANCE, OWN_SETTINGS };
enum { SUPPLY = SGC_AX_CHANNELS * OWN_SETTINGS, TEMPERATURE, FREEWHEEL, PIN_THRESHOLD, PIN_HYSTERESIS };
enum { CONNECTED, OPEN, SHORT };
enum { PULL_UP = 1 };

static const char *const sensor_states[] = {[CONNECTED] = "connected", [OPEN] = "open", NULL};
static const char *const load_states[] = {[CONNECTED] = "connected", [OPEN] = "open", [SHORT] = "short", NULL};

#define CHANNEL_SETTINGS(n)                                                                                            \
    {"sensor." #n, SGC_CHOICE, 0, 0, "connected", "", "open: the pin is left to its pull resistor", sensor_states},    \
        SGC_REAL_SETTING("pwm_frequency." #n, 0, 1e6, "500", "Hz", "of the signal at a PWM input"),                    \
        {"load." #n, SGC_CHOICE, 0, 0, "connected", "", "what is at the output", load_states},                         \
        SGC_REAL_SETTING("coil_resistance." #n, 0.01, 1e6, "6", "ohm", "of the load"),                                 \
        SGC_REAL_SETTING("coil_inductance." #n, 1e-6, 1e3, "0.06", "H", "of the load")

#define PORT_SETTINGS(n) SGC_INPUT_POLES(n, "0", "0"), SGC_INPUT_SETTINGS(n, ""), SGC_OUTPUT_SETTINGS(n, "", "0")

static const sgc_setting settings[] = {
    CHANNEL_SETTINGS(1),
    CHANNEL_SETTINGS(2),
    SGC_REAL_SETTING("supply", 0, 70, "24", "V", "of the controller and its loads"),
    SGC_REAL_SETTING("temperature", -50, 150, "40", "°C", "of the processor"),
    SGC_REAL_SETTING("freewheel", 0, 1e3, "0.7", "V", "the diode's drop while an output's switch is off"),
    SGC_REAL_SETTING("pin_threshold", 0, 60, "2.5", "V", "midway between a digital input's two thresholds"),
    SGC_REAL_SETTING("pin_hysteresis", 0, 60, "1", "V", "the distance between them"),
    PORT_SETTINGS(1),
    PORT_SETTINGS(2),
    SGC_SEED_SETTING,
};

static const double cycle_s = 0.001, pull_up_v = 5, largest_count = 2000000;

/* A pin switches at its threshold itself, so to stay as it is it must keep off that by something. */
static const double past_threshold_v = 1e-6;

/* Table 6. A timer gives up at the frequencies of appendix A. */
static const struct {
    double low_hz, high_hz, timeout_s;
} timer_ranges[] = {{0.5, 50, 1 / 0.25}, {10, 1000, 1 / 9.5}, {100, 10000, 1 / 95.0}};

static double setting_of(const sgc_model *model, size_t n, size_t setting)
{
    return sgc_number(model, n * OWN_SETTINGS + setting);
}

static const sgc_ax022401 *core_of(const sgc_model *model)
{
    return sgc_shell_core(model);
}

static sgc_ax_terminals *terminals_of(const sgc_model *model, size_t n)
{
    return &((sgc_ax_shell *)sgc_shell_state(model))->channels[n];
}

/* The two ranges of a PWM input are the upper two of a frequency. */
static size_t timer_range(const sgc_ax_input *input)
{
    size_t range = input->range + (size_t)(input->type == SGC_AX_PWM_IN);
    return range < SGC_COUNT(timer_ranges) ? range : SGC_COUNT(timer_ranges) - 1;
}

static double range_top(const sgc_ax_input *input)
{
    return sgc_ax_range_top(input) / pow(10, sgc_ax_range_digits(input));
}

static double open_terminal(const sgc_ax_input *input)
{
    bool pulled_up = input->pull == PULL_UP;
    if (input->mode == SGC_AX_DIGITAL)
        return pulled_up ? pull_up_v : 0;
    if (input->type == SGC_AX_PWM_IN)
        return pulled_up ? 100 : 0;
    return input->type == SGC_AX_RESISTANCE_IN ? INFINITY : 0;
}

static bool read_pin(const sgc_model *model, size_t n, double volts)
{
    bool *high = &terminals_of(model, n)->high;
    double excess = volts - sgc_number(model, PIN_THRESHOLD), half = sgc_number(model, PIN_HYSTERESIS) / 2;
    *high = excess >= half || (*high && excess > -half);
    return *high;
}

/* What the timer has seen up to now. The terminal's value then holds until the next cycle. */
static double read_timer(const sgc_model *model, size_t n, double x)
{
    const sgc_ax_input *input = &core_of(model)->inputs[n];
    sgc_period_timer *timer = &terminals_of(model, n)->timer;
    double hz = x, without_pulses = 0;
    if (input->type == SGC_AX_PWM_IN) {
        x = fmin(fmax(x, 0), 100);
        hz = x > 0 && x < 100 ? setting_of(model, n, PWM_FREQUENCY) : 0;
        without_pulses = x == 100 ? 100 : 0;
    }
    double reading = timer->has_period ? timer->mean : without_pulses;
    sgc_period_timer_advance(timer, hz, fmax(x, 0), cycle_s, timer_ranges[timer_range(input)].timeout_s);
    return reading;
}

/* Of a voltage, a current or a resistance, before it is rounded. */
static double code_of(const sgc_ax_input *input, double x)
{
    return input->type == SGC_AX_RESISTANCE_IN ? 100 * x : x * SGC_AX_TOP_CODE / range_top(input);
}

static double largest_code(const sgc_ax_input *input)
{
    return input->type == SGC_AX_RESISTANCE_IN ? largest_count : SGC_AX_FULL_CODE;
}

static double measure(const sgc_model *model, size_t n, double terminal)
{
    const sgc_ax_input *input = &core_of(model)->inputs[n];
    double x = setting_of(model, n, SENSOR) == OPEN ? open_terminal(input) : terminal;
    if (input->mode == SGC_AX_DIGITAL)
        return read_pin(model, n, x);
    if (sgc_ax_uses_timer(input))
        return sgc_shell_quantise(model, 100 * read_timer(model, n, x), 1, 0, largest_count);
    return sgc_shell_quantise(model, code_of(input, x), 1, 0, largest_code(input));
}

static void encode(sgc_model *model, const double *terminals, double *codes)
{
    for (size_t n = 0; n < SGC_AX_CHANNELS; n++) {
        sgc_ax_terminals *channel = terminals_of(model, n);
        double load = setting_of(model, n, LOAD);
        if (load != CONNECTED)
            channel->amperes = 0;
        codes[SGC_AX_MEASURED + n] = measure(model, n, terminals[n]);
        codes[SGC_AX_LOAD_CURRENT + n] = sgc_shell_quantise(model, 1000 * channel->amperes, 1, 0, INT16_MAX);
        codes[SGC_AX_SHORT_PIN + n] = load == SHORT && channel->duty > 0;
    }
    codes[SGC_AX_SUPPLY] = sgc_ax_supply_tenths(model);
    codes[SGC_AX_TEMPERATURE] = 10 * sgc_number(model, TEMPERATURE);
}

/* The mean current of the cycle that begins, in mA. */
static double drive_coil(const sgc_model *model, size_t n)
{
    sgc_ax_terminals *channel = terminals_of(model, n);
    double volts = sgc_switched_voltage(channel->duty, sgc_number(model, SUPPLY), sgc_number(model, FREEWHEEL));
    return 1000 * sgc_coil_hold(setting_of(model, n, COIL_RESISTANCE), setting_of(model, n, COIL_INDUCTANCE), volts,
                                cycle_s, &channel->amperes);
}

static bool gives_volts(const sgc_ax_output *output)
{
    return output->type == SGC_AX_VOLTAGE_OUT || output->type == SGC_AX_ON_OFF;
}

static bool shows_duty(const sgc_ax_output *output)
{
    return gives_volts(output) || output->type == SGC_AX_PWM_OUT;
}

/* The terminal of such an output. */
static double at_full_duty(const sgc_model *model, size_t n)
{
    if (setting_of(model, n, LOAD) == SHORT)
        return 0;
    return gives_volts(&core_of(model)->outputs[n]) ? sgc_number(model, SUPPLY) : 100;
}

static void decode(sgc_model *model, const double *codes, double *terminals)
{
    for (size_t n = 0; n < SGC_AX_CHANNELS; n++) {
        double duty = codes[SGC_AX_DUTY + n] / SGC_FULL_DUTY;
        terminals_of(model, n)->duty = duty;
        double ma = sgc_ax_is_loaded(model, n) ? drive_coil(model, n) : 0;
        terminals[n] = shows_duty(&core_of(model)->outputs[n]) ? duty * at_full_duty(model, n) : ma;
    }
}

sgc_cell sgc_ax_linear_pin(const sgc_ax_linear *self, size_t n)
{
    const sgc_model *model = self->device->model;
    if (setting_of(model, n, SENSOR) == OPEN)
        return self->zero;
    double middle = sgc_number(model, PIN_THRESHOLD), half = sgc_number(model, PIN_HYSTERESIS) / 2;
    sgc_cell volts = sgc_linear_sample(self->device, self->clock, n);
    sgc_linear_place place = sgc_linear_place_of(self->device, "pin.%zu", n + 1);
    if (terminals_of(model, n)->high)
        return sgc_ax_while(self, volts, middle - half + past_threshold_v, INFINITY, place);
    return sgc_ax_while(self, volts, -INFINITY, middle + half - past_threshold_v, place);
}

sgc_cell sgc_ax_linear_measure(const sgc_ax_linear *self, size_t n)
{
    sgc_linear_device *device = self->device;
    const sgc_ax_input *input = &self->core->inputs[n];
    double present = sgc_ax_twin_of(device->model)->inputs[n].measured;
    if (sgc_ax_uses_timer(input)) {
        sgc_cell sample = sgc_linear_sample(device, self->clock, n);
        sgc_cell reading = sgc_linear_opaque(device, self->clock, &sample, 1, present,
                                             "input %zu is measured by a timer, at the edges of its pulses", n + 1);
        return sgc_network_round(device->network, self->clock, reading, sgc_rounding_of(SGC_ROUND_NEAREST, 0),
                                 sgc_linear_place_of(device, "timer.%zu", n + 1).text);
    }
    if (setting_of(device->model, n, SENSOR) == OPEN)
        return sgc_linear_constant(device, self->clock, fmin(present, INT16_MAX));
    return sgc_linear_adc(device, self->clock, n,
                          (sgc_linear_converter){code_of(input, 1), 0, 1, 0, largest_code(input)});
}

bool sgc_ax_is_loaded(const sgc_model *model, size_t n)
{
    return setting_of(model, n, LOAD) == CONNECTED;
}

double sgc_ax_supply_tenths(const sgc_model *model)
{
    return 10 * sgc_number(model, SUPPLY);
}

/* While current flows, a cycle is linear in the voltage and in the current that it starts with. So one cycle under each
 * of the two alone gives the coefficients.
 */
sgc_cell sgc_ax_linear_coil(const sgc_ax_linear *self, size_t n, sgc_cell duty, sgc_cell amperes)
{
    const sgc_model *model = self->device->model;
    sgc_network *network = self->device->network;
    double supply = sgc_number(model, SUPPLY), freewheel = sgc_number(model, FREEWHEEL);
    double off = sgc_switched_voltage(0, supply, freewheel), on = sgc_switched_voltage(1, supply, freewheel);
    double ohms = setting_of(model, n, COIL_RESISTANCE), henries = setting_of(model, n, COIL_INDUCTANCE);
    double end_per_volt = 0, mean_per_volt = sgc_coil_hold(ohms, henries, 1, cycle_s, &end_per_volt);
    double end_per_ampere = 1, mean_per_ampere = sgc_coil_hold(ohms, henries, 0, cycle_s, &end_per_ampere);
    sgc_cell volts =
        sgc_network_sum(network, self->clock, SGC_FORM({(on - off) / SGC_FULL_DUTY, duty}, {off, SGC_ONE}));
    sgc_cell ma = sgc_network_sum(network, self->clock,
                                  SGC_FORM({1000 * mean_per_volt, volts}, {1000 * mean_per_ampere, amperes}));
    sgc_network_assign(network, self->clock, amperes, SGC_FORM({end_per_volt, volts}, {end_per_ampere, amperes}));
    sgc_network_limit(network, amperes, (sgc_limit){0, INFINITY, SGC_SATURATES},
                      sgc_linear_place_of(self->device, "coil.%zu", n + 1).text);
    return ma;
}

void sgc_ax_linear_terminal(const sgc_ax_linear *self, size_t n, sgc_cell duty, sgc_cell ma)
{
    bool of_duty = shows_duty(&self->core->outputs[n]);
    sgc_linear_drive(
        self->device, self->clock, n,
        SGC_FORM({of_duty ? at_full_duty(self->device->model, n) / SGC_FULL_DUTY : 1, of_duty ? duty : ma}));
}

static const char *input_unit(const sgc_ax_input *input)
{
    switch (input->mode == SGC_AX_DIGITAL ? SGC_AX_VOLTAGE_IN : input->type) {
    case SGC_AX_CURRENT_IN:
        return "mA";
    case SGC_AX_RESISTANCE_IN:
        return "kohm";
    case SGC_AX_FREQUENCY_IN:
        return "Hz";
    case SGC_AX_PWM_IN:
        return "%";
    default:
        return "V";
    }
}

static const char *port_unit(const sgc_model *model, size_t port)
{
    if (port < SGC_AX_CHANNELS)
        return input_unit(&core_of(model)->inputs[port]);
    const sgc_ax_output *output = &core_of(model)->outputs[port - SGC_AX_CHANNELS];
    if (gives_volts(output))
        return "V";
    return output->type == SGC_AX_PWM_OUT ? "%" : "mA";
}

static sgc_input_channel input_channel(const sgc_model *model, size_t n)
{
    const sgc_ax_input *input = &core_of(model)->inputs[n];
    const char *value = n ? "7100.2" : "7100.1";
    if (input->mode == SGC_AX_DIGITAL)
        return (sgc_input_channel){value, 0, pull_up_v};
    if (input->type != SGC_AX_FREQUENCY_IN)
        return (sgc_input_channel){value, input->type == SGC_AX_CURRENT_IN && input->range ? 4 : 0, range_top(input)};
    double low = timer_ranges[timer_range(input)].low_hz, high = timer_ranges[timer_range(input)].high_hz;
    double rpm_saturates = INT16_MAX / (60 * pow(10, input->filter_digits)) * input->pulses;
    return (sgc_input_channel){value, low, rpm_saturates > low ? fmin(high, rpm_saturates) : high};
}

static const sgc_port inputs[] = {{"in1", "V", false, -INFINITY, INFINITY}, {"in2", "V", false, -INFINITY, INFINITY}};
static const sgc_port outputs[] = {{"out1", "mA", false, -INFINITY, INFINITY},
                                   {"out2", "mA", false, -INFINITY, INFINITY}};

static const sgc_object_words words[] = {{"ai.mode", "off=0 analog=1 digital=10 switch=20"},
                                         {"ai.type", "voltage=40 current=50 frequency=60 resistance=100 pwm=10000"},
                                         {"ai.filter", "none=0 moving=1 repeating=2 third_order=3"},
                                         {"di.pull", "none=0 up=1 down=2"},
                                         {"di.polarity", "normal=0 inverse=1 latch=2"},
                                         {"do.polarity", "normal=0 inverse=1 latch=2 blink=3"},
                                         {"ao.type", "off=0 voltage=10 current=20 pwm=40 on_off=1000 hotshot=1020"},
                                         {"ao.response", "hold=0 off_below=1 off_above=2"},
                                         {"pid.antiwindup", SGC_ANTIWINDUP_WORDS},
                                         {".source", "none=0 message=1 input=2 constant=3 pid=4 table=5 logic=6 "
                                                     "command=7 feedback=8 supply=9 temperature=10 selection=11"},
                                         {".join", "default=0 all=1 any=2 and_or=3 or_and=4"},
                                         {NULL, NULL}};

static const sgc_shell shell = {.device = &sgc_ax022401_device,
                                .profile = &sgc_ax022401_profile,
                                .words = words,
                                .clocks = {{1000, 1}},
                                .code_inputs = SGC_AX_INPUTS,
                                .code_outputs = SGC_AX_OUTPUTS,
                                .encode = encode,
                                .decode = decode,
                                .state_size = sizeof(sgc_ax_shell),
                                .twin = {sgc_ax_twin_configure, sgc_ax_twin_step, sgc_ax_twin_read},
                                .linearise = sgc_ax_linearise};

const sgc_descriptor sgc_ax022401_descriptor = {
    .info = {"ax022401", "Axiomatic AX022401: two universal inputs, and two valve drivers with their coils",
             SGC_SETTINGS(settings), SGC_INPUTS(inputs), SGC_OUTPUTS(outputs)},
    .device.core = "ax022401_core",
    .device.port_unit = port_unit,
    .device.input_channel = input_channel,
    .linear.has_ideal = true,
    .linear.follows_signals = true,
    SGC_SHELL(shell),
    .behaviour.notes = sgc_ax_notes};
