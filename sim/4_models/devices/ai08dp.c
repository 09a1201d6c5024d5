/* The analog shell of the IO-CB/AI-08DP, its twin and its linear model. The manual names no input filter. */
#include "4_models/blocks/common.h"
#include "4_models/devices/linear.h"
#include "model_names.h"

#include <sigchain/ai08dp.h>

#include <math.h>

enum { TEMPERATURE };

#define CHANNELS(X) X(1), X(2), X(3), X(4), X(5), X(6), X(7), X(8)
#define CHANNEL_SETTINGS(n) SGC_INPUT_POLES(n, "0", "0"), SGC_INPUT_SETTINGS(n, "V")
#define TERMINAL(n)                                                                                                    \
    {                                                                                                                  \
        "in" #n, "V", false, -INFINITY, INFINITY                                                                       \
    }
#define CODE(n) SGC_INT16_PORT("in" #n, "counts")
#define VALUE(n) SGC_INT16_PORT("value" #n, "counts")
#define OBJECT(n) "6401." #n

static const sgc_setting settings[] = {
    SGC_REAL_SETTING("cold_junction", -40, 85, "25", "°C", "the temperature of the terminals"),
    CHANNELS(CHANNEL_SETTINGS), SGC_SEED_SETTING};

static double full_scale(const sgc_model *model, size_t input)
{
    return ((const sgc_ai08dp *)sgc_shell_core(model))->channel[input].type == SGC_AI08DP_5_VOLTS ? 5 : 10;
}

static sgc_linear_converter converter_of(const sgc_model *model, size_t input)
{
    return (sgc_linear_converter){32768 / full_scale(model, input), 0, 1, INT16_MIN, INT16_MAX};
}

static void encode(sgc_model *model, const double *terminals, double *codes)
{
    for (size_t n = 0; n < SGC_AI08DP_CHANNELS; n++)
        codes[n] = sgc_shell_quantise(model, 32768 * terminals[n] / full_scale(model, n), 1, INT16_MIN, INT16_MAX);
    codes[SGC_AI08DP_TEMPERATURE] = 10 * sgc_number(model, TEMPERATURE);
}

static sgc_input_channel input_channel(const sgc_model *model, size_t input)
{
    static const char *const objects[] = {CHANNELS(OBJECT)};
    return (sgc_input_channel){objects[input], -full_scale(model, input), full_scale(model, input)};
}

/* The twin keeps the codes unrounded. The core decides when they are taken. */
static void step_twin(sgc_model *model, unsigned due, const double *in, double *out)
{
    double *values = sgc_shell_state(model);
    bool running = ((const sgc_ai08dp *)sgc_shell_core(model))->mode == SGC_AI08DP_RUN;
    for (size_t n = 0; n < SGC_AI08DP_CHANNELS; n++)
        out[n] = values[n] = running && (due & SGC_AI08DP_CONVERSION) ? in[n] : values[n];
}

static bool read_twin(const sgc_model *model, uint16_t index, uint8_t sub, double *value)
{
    if (index != 0x6401 || sub == 0)
        return false;
    *value = ((const double *)sgc_shell_state(model))[sub - 1];
    return true;
}

static void linearise(sgc_linear_device *self)
{
    const double *values = sgc_shell_state(self->model);
    bool running = ((const sgc_ai08dp *)sgc_shell_core(self->model))->mode == SGC_AI08DP_RUN;
    sgc_clock clock = self->site->clocks[0];
    for (size_t n = 0; n < SGC_AI08DP_CHANNELS; n++)
        sgc_linear_publish(self, 0x6401, (uint8_t)(n + 1),
                           running ? sgc_linear_adc(self, clock, n, converter_of(self->model, n))
                                   : sgc_linear_frozen(self, clock, values[n], "input.%zu", n + 1));
}

static const sgc_shell shell = {.device = &sgc_ai08dp_device,
                                .profile = &sgc_ai08dp_profile,
                                .clocks = {{200, 1}},
                                .code_inputs = SGC_AI08DP_INPUTS,
                                .code_outputs = SGC_AI08DP_CHANNELS,
                                .encode = encode,
                                .state_size = SGC_AI08DP_CHANNELS * sizeof(double),
                                .twin = {NULL, step_twin, read_twin},
                                .linearise = linearise};

static const sgc_port terminals[] = {CHANNELS(TERMINAL)};

const sgc_descriptor sgc_ai08dp_descriptor = {.info = {"ai08dp",
                                                       "IO-CB/AI-08DP: eight 16-bit inputs, -10..10 V or -5..5 V",
                                                       SGC_SETTINGS(settings), SGC_INPUTS(terminals)},
                                              .device.core = "ai08dp_core",
                                              .device.sampling_clocks = SGC_AI08DP_CONVERSION,
                                              .device.input_channel = input_channel,
                                              .linear.has_ideal = true,
                                              SGC_SHELL(shell)};

static const sgc_port codes_in[] = {SGC_DUE_PORT(1), CHANNELS(CODE), SGC_INT16_PORT("temperature", "")};
static const sgc_port values_out[] = {CHANNELS(VALUE)};

const sgc_descriptor sgc_ai08dp_core_descriptor = {
    .info = {"ai08dp_core", "the firmware of ai08dp", SGC_INPUTS(codes_in), SGC_OUTPUTS(values_out)},
    .kind = SGC_KIND_CORE,
    .firmware.binding = &sgc_ai08dp_core_binding,
    .firmware.needs_32_bits = true,
    .rate_hz = 200};
