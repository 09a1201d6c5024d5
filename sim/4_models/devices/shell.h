/* The analog shell around a device's core. A device's own file gives tables and two conversions:
 *
 *   terminal -> poles or circuit -> converter errors -> encode -> core -> decode -> converter errors -> pole ->
 * terminal
 *
 *   static const sgc_setting settings[] = {SGC_INPUT_POLES(1, "30", "650"), SGC_INPUT_SETTINGS(1, "V"),
 *                                          SGC_OUTPUT_SETTINGS(1, "V", "650"), SGC_SEED_SETTING};
 *   static const sgc_shell shell = {.device = &sgc_my_device, .clocks = {{205, 1}, {100, 1}}, .code_inputs = 1,
 *                                   .code_outputs = 1, .encode = encode, .decode = decode};
 *   const sgc_descriptor sgc_my_descriptor = {
 *       .info = {"my", "...", SGC_SETTINGS(settings), SGC_INPUTS(terminals_in), SGC_OUTPUTS(terminals_out)},
 *       .device.core = "my_core", .device.sampling_clocks = 1, SGC_SHELL(shell)};
 *   const sgc_descriptor sgc_my_core_descriptor = {
 *       .info = {"my_core", "...", SGC_INPUTS(due_and_codes_in), SGC_OUTPUTS(codes_out)},
 *       .kind = SGC_KIND_CORE, .firmware.binding = &sgc_my_core_binding, .firmware.needs_32_bits = true, .rate_hz =
 * 205};
 *
 * The shell finds its settings by name, with N counting the inputs, or the outputs, from 1. Any may be left out, and a
 * device may add others.
 */
#ifndef SGC_DEVICES_SHELL_H
#define SGC_DEVICES_SHELL_H

#include "4_models/model/descriptor.h"

#include "../../../models/canopen/profile.h"

#define SGC_REAL_SETTING(name, min, max, initial, unit, help)                                                          \
    {                                                                                                                  \
        name, SGC_REAL, min, max, initial, unit, help, NULL                                                            \
    }

/* An input's filter: two real poles, or a Butterworth pair. */
#define SGC_INPUT_POLES(n, first_hz, second_hz)                                                                        \
    SGC_REAL_SETTING("pole1." #n, 0, 1e9, first_hz, "Hz", "a pole of the input filter; 0: none"),                      \
        SGC_REAL_SETTING("pole2." #n, 0, 1e9, second_hz, "Hz", "another; 0: none")
#define SGC_INPUT_BUTTERWORTH(n, hz)                                                                                   \
    SGC_REAL_SETTING("corner." #n, 0, 1e9, hz, "Hz", "of the second-order input filter; 0: none")

#define SGC_ERROR_SETTINGS(side, n, unit)                                                                              \
    SGC_REAL_SETTING(side "gain_error." #n, -100, 100, "0", "%", "of the converter"),                                  \
        SGC_REAL_SETTING(side "offset_error." #n, -1e6, 1e6, "0", unit, "of the converter"),                           \
        SGC_REAL_SETTING(side "noise." #n, 0, 1e6, "0", unit, "of the converter, RMS")

#define SGC_INPUT_SETTINGS(n, unit)                                                                                    \
    {"circuit." #n, SGC_PATH, 0, 0, "", "", "a SPICE netlist in place of the input filter", NULL},                     \
        {"circuit_in." #n, SGC_TEXT, 0, 0, "", "", "its source that the terminal drives", NULL},                       \
        {"circuit_out." #n, SGC_TEXT, 0, 0, "", "", "its node that the converter reads", NULL},                        \
        {"circuit_param." #n, SGC_TEXT, 0, 0, "", "", "other values for its parts: R1=2k", NULL},                      \
        SGC_ERROR_SETTINGS("", n, unit)

#define SGC_OUTPUT_SETTINGS(n, unit, pole_hz)                                                                          \
    SGC_REAL_SETTING("out_pole." #n, 0, 1e9, pole_hz, "Hz", "the pole of the output filter; 0: none"),                 \
        SGC_ERROR_SETTINGS("out_", n, unit)

#define SGC_SEED_SETTING                                                                                               \
    {                                                                                                                  \
        "seed", SGC_INTEGER, 0, INT32_MAX, "1", "", "of the converters' noise", NULL                                   \
    }

/* The first input of a core's own model. */
#define SGC_DUE_PORT(clock_count)                                                                                      \
    {                                                                                                                  \
        "due", "", true, 0, (1 << (clock_count)) - 1                                                                   \
    }

/* What takes the core's place in the floating-point variants. The real core runs beside it on the rounded codes, and
 * keeps the settings and every object that `read` does not answer.
 */
typedef struct {
    /* After power-on, with an index of 0, and after each accepted write. */
    bool (*configure)(sgc_model *model, uint16_t index, uint8_t sub, sgc_error *error);
    /* After the core's step. `out` holds the core's outputs, for it to replace. */
    void (*step)(sgc_model *model, unsigned due, const double *in, double *out);
    /* True if it has its own value of this object. */
    bool (*read)(const sgc_model *model, uint16_t index, uint8_t sub, double *value);
} sgc_twin;

/* Words for the numbers of each object whose name ends so. The first row that fits counts. */
typedef struct {
    const char *ending, *words; /* ".type", "off=0 voltage=10" */
} sgc_object_words;

#define SGC_ANTIWINDUP_WORDS "none=0 freeze=1 conditional=2 clamp=3 track=4"

struct sgc_linear_device;

typedef struct sgc_shell {
    const sgc_device *device;
    const sgc_profile *profile;        /* how it behaves on a bus; NULL if it cannot be on one */
    sgc_ratio clocks[SGC_MOST_CLOCKS]; /* in Hz, in the order of the bits of `due` */
    size_t code_inputs, code_outputs;  /* of the core's step */
    /* At every tick, from all terminals to all codes and back; the core gets each code rounded. Inputs change only at
     * the descriptor's sampling_clocks. Both may read the core for a range, and model->due. A device without inputs, or
     * without outputs, leaves that one out.
     */
    void (*encode)(sgc_model *model, const double *terminals, double *codes);
    void (*decode)(sgc_model *model, const double *codes, double *terminals);
    unsigned output_clocks;        /* a bit for each clock at whose ticks the outputs draw new noise; 0: all */
    size_t state_size;             /* of sgc_shell_state */
    sgc_twin twin;                 /* each function may be missing */
    const sgc_object_words *words; /* NULL, or ends with a row of NULLs */
    /* If the module at a port decides which of the filter settings ("pole1", "corner") applies. */
    bool (*has_filter)(const sgc_model *model, size_t port, const char *setting);
    /* Composes the linear model from the parts in linear.h. An output that it does not drive is opaque. */
    void (*linearise)(struct sgc_linear_device *self);
} sgc_shell;

/* NULL unless the model is a device. */
const sgc_device *sgc_shell_device(const sgc_model *model);
void *sgc_shell_core(const sgc_model *model);

/* For the device's conversions and its twin. It is all zero at power-on. */
void *sgc_shell_state(const sgc_model *model);

/* An ideal converter: the multiple of `step` nearest to a code, within low..high. A twin's is limited, not rounded. */
double sgc_shell_quantise(const sgc_model *model, double code, double step, double low, double high);

/* Tells a twin that the core was written, for whoever writes to it directly. */
bool sgc_shell_written(sgc_model *model, uint16_t index, uint8_t sub, sgc_error *error);

/* A twin's blocks, numbered as it likes, are models in its own variant that the shell owns. The first call for a
 * number makes the block; later ones retune it, and cost little if the settings ("kpm=%d tn=%d") are the same.
 * Step it with sgc_model_step.
 */
enum { SGC_MOST_TWIN_BLOCKS = 64 };
bool sgc_twin_tune(sgc_model *model, size_t number, const sgc_descriptor *block, sgc_error *error, const char *settings,
                   ...) SGC_PRINTF(5, 6);
sgc_model *sgc_twin_block(const sgc_model *model, size_t number);
void sgc_twin_restart(const sgc_model *model, size_t number); /* its signals go back to power-on; allocates nothing */

/* Fills the rest of a device's descriptor. */
#define SGC_SHELL(the_shell)                                                                                           \
    .kind = SGC_KIND_DEVICE, .device.shell = &(the_shell), .device.objects = &sgc_shell_objects,                       \
    .device.port_filter = sgc_shell_port_filter, .linear.linearise = sgc_shell_linearise,                              \
    .behaviour = {.size = sizeof(struct sgc_shell_parts *),                                                            \
                  .prepare = sgc_shell_prepare,                                                                        \
                  .release = sgc_shell_release,                                                                        \
                  .step = sgc_shell_step}

extern const sgc_objects sgc_shell_objects;
bool sgc_shell_port_filter(const sgc_model *model, size_t port, sgc_model **filter, sgc_error *error);
bool sgc_shell_linearise(sgc_model *model, const sgc_linear_site *site, sgc_error *error);
bool sgc_shell_prepare(sgc_model *model, sgc_error *error);
void sgc_shell_release(sgc_model *model);
void sgc_shell_step(sgc_model *model, const double *in, double *out);

#endif
