/* The analog shell of the CAN-AI8, from sections 7.1.3.3 and 7.2.2 of its manual, its twin and its linear model. */
#include "4_models/blocks/common.h"
#include "4_models/devices/linear.h"

#include "../../../models/devices/codings.h"
#include "model_names.h"

#include <sigchain/canai8.h>

#include <math.h>

#define CHANNELS(X) X(1), X(2), X(3), X(4), X(5), X(6), X(7), X(8)
#define CHANNEL_SETTINGS(n) SGC_INPUT_POLES(n, "0", "0"), SGC_INPUT_SETTINGS(n, "")

static const sgc_setting settings[] = {CHANNELS(CHANNEL_SETTINGS), SGC_SEED_SETTING};

/* Code k stands for zero + k*step. */
typedef struct {
    const char *unit;
    double zero, step, first_code, last_code;
} converter;

static const converter converters[] = {
    [SGC_CANAI8_0_10_V] = {"V", 0, 10 / 1024.0, 0, SGC_CANAI8_LAST_CODE},
    [SGC_CANAI8_BIPOLAR] = {"V", -10, 20 / 1024.0, 0, SGC_CANAI8_LAST_CODE},
    [SGC_CANAI8_0_20_MA] = {"mA", 0, 20 / 1024.0, 0, SGC_CANAI8_LAST_CODE},
    [SGC_CANAI8_4_20_MA] = {"mA", 4, 16 / 1024.0, 0, SGC_CANAI8_LAST_CODE},
    [SGC_CANAI8_TEMPERATURE] = {"°C", 0, 0.1, -2000, 8500},
};
static const converter generic_4_20_ma = {"mA", 3.92125, 0.01575, 0, SGC_CANAI8_LAST_CODE};

static const sgc_canai8 *core_of(const sgc_model *model)
{
    return sgc_shell_core(model);
}

static const converter *converter_of(const sgc_model *model, size_t n)
{
    const sgc_canai8 *core = core_of(model);
    uint8_t range = core->channel[n].range;
    return range == SGC_CANAI8_4_20_MA && core->firmware == SGC_CANAI8_GENERIC ? &generic_4_20_ma : &converters[range];
}

static void encode(sgc_model *model, const double *terminals, double *codes)
{
    for (size_t n = 0; n < SGC_CANAI8_CHANNELS; n++) {
        const converter *adc = converter_of(model, n);
        codes[n] =
            sgc_shell_quantise(model, (terminals[n] - adc->zero) / adc->step, 1, adc->first_code, adc->last_code);
    }
}

static const char *port_unit(const sgc_model *model, size_t port)
{
    return converter_of(model, port)->unit;
}

#define VALUE_NAME(n) "6401." #n

static sgc_input_channel input_channel(const sgc_model *model, size_t n)
{
    static const char *const names[] = {CHANNELS(VALUE_NAME)};
    const converter *adc = converter_of(model, n);
    /* Ten bits end one step below their nominal range. */
    double end = adc->last_code + (adc->last_code == SGC_CANAI8_LAST_CODE);
    return (sgc_input_channel){names[n], adc->zero + adc->first_code * adc->step, adc->zero + end * adc->step};
}

/* The twin's state is its eight values. Its blocks are numbered as the channels, and restart when the core's do. */
static bool configure_twin(sgc_model *model, uint16_t index, uint8_t sub, sgc_error *error)
{
    (void)sub;
    bool tuned = true;
    for (size_t n = 0; tuned && (index == 0 || index == SGC_CANAI8_AVERAGE) && n < SGC_CANAI8_CHANNELS; n++)
        tuned = sgc_twin_tune(model, n, &sgc_block_average_descriptor, error, "n=%d", core_of(model)->average.n);
    return tuned;
}

static void step_twin(sgc_model *model, unsigned due, const double *in, double *out)
{
    (void)due;
    const sgc_canai8 *core = core_of(model);
    double *values = sgc_shell_state(model);
    for (size_t n = 0; n < SGC_CANAI8_CHANNELS; n++) {
        sgc_canai8_coding coding = sgc_canai8_coding_of(core, n);
        double coded = (in[n] - coding.zero) * coding.weight;
        sgc_model_step(sgc_twin_block(model, n), &coded, &values[n]);
        out[n] = values[n];
    }
}

static bool read_twin(const sgc_model *model, uint16_t index, uint8_t sub, double *value)
{
    if (index != SGC_CANAI8_INPUT)
        return false;
    *value = ((const double *)sgc_shell_state(model))[sub - 1];
    return true;
}

/* The core rounds the mean of the codes, and codes it then. 6401h shows it at every scan until the next. */
static void linearise(sgc_linear_device *self)
{
    sgc_clock scan = self->site->clocks[0];
    for (size_t n = 0; n < SGC_CANAI8_CHANNELS; n++) {
        const converter *adc = converter_of(self->model, n);
        sgc_canai8_coding coding = sgc_canai8_coding_of(core_of(self->model), n);
        uint8_t sub = (uint8_t)(n + 1);
        sgc_cell code = sgc_linear_adc(
            self, scan, n,
            (sgc_linear_converter){1 / adc->step, -adc->zero / adc->step, 1, adc->first_code, adc->last_code});
        sgc_cell mean = sgc_linear_block(self, scan, n, &code, "average.%d", sub);
        sgc_linear_publish(self, 0x5F05, sub, code);
        sgc_linear_publish(self, SGC_CANAI8_INPUT, sub,
                           sgc_network_sum(self->network, scan,
                                           SGC_FORM({coding.weight, mean}, {-coding.zero * coding.weight, SGC_ONE})));
    }
}

#define TERMINAL(n)                                                                                                    \
    {                                                                                                                  \
        "in" #n, "V", false, -INFINITY, INFINITY                                                                       \
    }
#define CODE_PORT(n) SGC_INT16_PORT("in" #n, "counts")
#define VALUE_PORT(n) SGC_INT16_PORT("value" #n, "counts")

static const sgc_port terminals[] = {CHANNELS(TERMINAL)};
static const sgc_port codes_in[] = {SGC_DUE_PORT(1), CHANNELS(CODE_PORT)};
static const sgc_port values_out[] = {CHANNELS(VALUE_PORT)};

static const sgc_object_words words[] = {{"firmware", "canopen=0 generic=1"},
                                         {"range", "0-10V=0 bipolar=1 0-20mA=2 4-20mA=3 temperature=4"},
                                         {"trigger", "none=0 limits=1 delta=2 both=3 all=255"},
                                         {NULL, NULL}};

static const sgc_shell shell = {.device = &sgc_canai8_device,
                                .profile = &sgc_canai8_profile,
                                .clocks = {{125000, 11}}, /* 88 us */
                                .code_inputs = SGC_CANAI8_CHANNELS,
                                .code_outputs = SGC_CANAI8_CHANNELS,
                                .encode = encode,
                                .words = words,
                                .state_size = SGC_CANAI8_CHANNELS * sizeof(double),
                                .twin = {configure_twin, step_twin, read_twin},
                                .linearise = linearise};

const sgc_descriptor sgc_canai8_descriptor = {
    .info = {"canai8", "CAN-AI8: eight 10-bit inputs for voltage, current or temperature", SGC_SETTINGS(settings),
             SGC_INPUTS(terminals)},
    .device.core = "canai8_core",
    .device.row_rate_hz = 1000,
    .device.port_unit = port_unit,
    .device.input_channel = input_channel,
    SGC_SHELL(shell)};

const sgc_descriptor sgc_canai8_core_descriptor = {
    .info = {"canai8_core", "the firmware of canai8", SGC_INPUTS(codes_in), SGC_OUTPUTS(values_out)},
    .kind = SGC_KIND_CORE,
    .firmware.binding = &sgc_canai8_core_binding,
    .firmware.needs_32_bits = true,
    .rate_hz = 1000000 / SGC_CANAI8_SCAN_US};
