/* What the files of the AX022401's shell share. */
#ifndef SGC_DEVICES_AX022401_H
#define SGC_DEVICES_AX022401_H

#include "4_models/devices/period_timer.h"
#include "4_models/devices/shell.h"

#include "../../../models/devices/codings.h"

#include <sigchain/ax022401.h>

enum { NO_FILTER, MOVING, REPEATING, THIRD_ORDER }; /* 61A0h */
enum { SGC_AX_MOST_CURRENT_MA = 3000 };

typedef struct {
    sgc_period_timer timer;
    bool high; /* the digital pin */
    double amperes, duty;
} sgc_ax_terminals;

typedef struct {
    uint8_t unit, filter; /* with the next two, the settings that the filters last started with */
    uint16_t filter_constant;
    sgc_iir3_config third_order;
    double measured, filtered, fv, pv;
} sgc_ax_twin_input;

typedef struct {
    sgc_ax_twin_input inputs[SGC_AX_CHANNELS];
    double signals[SGC_AX_SIGNALS];           /* as the core numbers them; only those of the function blocks are used */
    bool pid_running[SGC_AX_CHANNELS];        /* as the core left them in the last cycle */
    uint16_t output_types[SGC_AX_CHANNELS];   /* that the blocks last started with */
    double resting_commands[SGC_AX_CHANNELS]; /* infinite until the linear model has found them */
} sgc_ax_twin;

typedef struct {
    sgc_ax_terminals channels[SGC_AX_CHANNELS];
    sgc_ax_twin twin;
} sgc_ax_shell;

/* Notes each constant that lies outside the range of what it is used with. */
void sgc_ax_notes(const sgc_model *model, sgc_notes *notes);

/* The members of an sgc_twin. */
bool sgc_ax_twin_configure(sgc_model *model, uint16_t index, uint8_t sub, sgc_error *error);
void sgc_ax_twin_step(sgc_model *model, unsigned due, const double *in, double *out);
bool sgc_ax_twin_read(const sgc_model *model, uint16_t index, uint8_t sub, double *value);

/* The twin's blocks. The second channel's are SGC_AX_CHANNEL_BLOCKS further on, and the tables come after them.
 * A share is a signal as a part of its limits. That of a table is what a logic block gives.
 */
enum {
    SGC_AX_REJECTION,
    SGC_AX_MOVING,
    SGC_AX_REPEATING,
    SGC_AX_THIRD_ORDER,
    SGC_AX_INPUT_SCALING,
    SGC_AX_TARGET_SHARE,
    SGC_AX_FEEDBACK_SHARE,
    SGC_AX_PID,
    SGC_AX_OUTPUT_SCALING,
    SGC_AX_RAMP,
    SGC_AX_DITHER,
    SGC_AX_PULL_IN,
    SGC_AX_LOOP,
    SGC_AX_AVERAGE,
    SGC_AX_CHANNEL_BLOCKS,
    SGC_AX_FIRST_TABLE_BLOCK = SGC_AX_CHANNELS * SGC_AX_CHANNEL_BLOCKS,
    SGC_AX_FIRST_TABLE_SHARE = SGC_AX_FIRST_TABLE_BLOCK + SGC_AX_TABLES
};

static inline size_t sgc_ax_block(size_t n, size_t block)
{
    return n * SGC_AX_CHANNEL_BLOCKS + block;
}

static inline sgc_ax_twin *sgc_ax_twin_of(const sgc_model *model)
{
    return &((sgc_ax_shell *)sgc_shell_state(model))->twin;
}

/* Of the core's signal, or the twin's, for channel or block n, counted from 0. */
static inline uint8_t sgc_ax_index(uint8_t source, size_t n)
{
    return sgc_ax_signal_index(source, (uint8_t)(n + 1));
}

static inline bool sgc_ax_is_physical(uint8_t source)
{
    return source == SGC_AX_FROM_CONSTANT || source == SGC_AX_FROM_SUPPLY || source == SGC_AX_FROM_TEMPERATURE;
}

static inline bool sgc_ax_is_analog(const sgc_ax_input *input)
{
    return input->mode == SGC_AX_ANALOG || input->mode == SGC_AX_ANALOG_SWITCH;
}

/* Such an input has no mains rejection. */
static inline bool sgc_ax_uses_timer(const sgc_ax_input *input)
{
    return input->type == SGC_AX_FREQUENCY_IN || input->type == SGC_AX_PWM_IN;
}

static inline bool sgc_ax_is_regulated(const sgc_ax_output *output)
{
    return output->type == SGC_AX_CURRENT_OUT || output->type == SGC_AX_HOTSHOT;
}

static inline bool sgc_ax_mirrors(const sgc_ax022401 *core, size_t n)
{
    return n > 0 && core->linked && core->node.state == SGC_OPERATIONAL;
}

/* From what the shell measures to the value that is filtered. */
double sgc_ax_input_gain(const sgc_ax_input *input);

/* The twin's value of a signal, as the route's reader takes it. */
double sgc_ax_twin_value(const sgc_model *model, const sgc_ax_route *route);

#endif
