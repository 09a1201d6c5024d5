/* The digital core of the Axiomatic AX022401 valve controller. docs/ax022401-core.md has its arithmetic.
 *
 * It has one clock, of 1 ms. Settings are written through <sigchain/device.h>. The members are public so that a caller
 * can own a core and a shell can read it.
 */
#ifndef SIGCHAIN_AX022401_H
#define SIGCHAIN_AX022401_H

#include <sigchain/block_average.h>
#include <sigchain/boxcar.h>
#include <sigchain/current_loop.h>
#include <sigchain/device.h>
#include <sigchain/dither.h>
#include <sigchain/hotshot.h>
#include <sigchain/hysteresis.h>
#include <sigchain/iir3.h>
#include <sigchain/lookup.h>
#include <sigchain/moving_average.h>
#include <sigchain/pid_percent.h>
#include <sigchain/polarity.h>
#include <sigchain/ramp.h>
#include <sigchain/scale.h>
#include <sigchain/selector.h>
#include <sigchain/span_monitor.h>

SGC_BEGIN_DECLS

enum { SGC_AX_CHANNELS = 2, SGC_AX_TABLES = 6, SGC_AX_LOGIC_BLOCKS = 4, SGC_AX_EXTRAS = 6, SGC_AX_CONSTANTS = 6 };

/* The step's `in`. Each of the first three kinds has one for each channel. */
enum {
    /* By sensor type: a 12-bit code, of which SGC_AX_TOP_CODE is the range's top; 10 ohms; 0.01 Hz; or 0.01 %.
     * For a digital input, whether the pin is high.
     */
    SGC_AX_MEASURED = 0,
    SGC_AX_LOAD_CURRENT = 2, /* mA */
    SGC_AX_SHORT_PIN = 4,    /* the driver has switched itself off under the last duty */
    SGC_AX_SUPPLY = 6,       /* 0.1 V */
    SGC_AX_TEMPERATURE,      /* 0.1 degrees Celsius */
    SGC_AX_INPUTS
};

/* Its `out`: a duty in 0.01 % for each channel, and their frequency in Hz. */
enum { SGC_AX_DUTY = 0, SGC_AX_FREQUENCY = 2, SGC_AX_OUTPUTS };

/* Each 0.5 % of a range is a whole code, so its nominal ends and default limits are read exactly. */
enum { SGC_AX_TOP_CODE = 3400, SGC_AX_FULL_CODE = 4095 };

/* 6112h, 6110h and 6310h. */
enum { SGC_AX_INPUT_OFF = 0, SGC_AX_ANALOG = 1, SGC_AX_DIGITAL = 10, SGC_AX_ANALOG_SWITCH = 20 };
enum {
    SGC_AX_VOLTAGE_IN = 40,
    SGC_AX_CURRENT_IN = 50,
    SGC_AX_FREQUENCY_IN = 60,
    SGC_AX_RESISTANCE_IN = 100,
    SGC_AX_PWM_IN = 10000
};
enum {
    SGC_AX_OUTPUT_OFF = 0,
    SGC_AX_VOLTAGE_OUT = 10,
    SGC_AX_CURRENT_OUT = 20,
    SGC_AX_PWM_OUT = 40,
    SGC_AX_ON_OFF = 1000,
    SGC_AX_HOTSHOT = 1020
};

/* Table 15 of the manual. */
enum {
    SGC_AX_NOT_USED,
    SGC_AX_FROM_MESSAGE,
    SGC_AX_FROM_INPUT,
    SGC_AX_FROM_CONSTANT,
    SGC_AX_FROM_PID,
    SGC_AX_FROM_TABLE,
    SGC_AX_FROM_LOGIC,
    SGC_AX_FROM_COMMAND,
    SGC_AX_FROM_FEEDBACK,
    SGC_AX_FROM_SUPPLY,
    SGC_AX_FROM_TEMPERATURE,
    SGC_AX_FROM_SELECTION,
    SGC_AX_SOURCES
};

enum { SGC_AX_SIGNALS = 71 };

/* What a function block offers to the others. */
typedef struct {
    int32_t fine;             /* the value with four decimals */
    int16_t value, low, high; /* with `digits` decimals; the limits are those of table 17 */
    uint8_t digits;
    uint8_t status; /* an sgc_value_status */
} sgc_ax_signal;

typedef struct {
    uint8_t source, number;
    uint8_t signal; /* derived */
} sgc_ax_route;

typedef struct {
    uint16_t type, pulses, filter_constant;
    uint8_t mode, range, digits, pv_digits, mains, filter, pull, debounce, detect;
    uint8_t filter_digits, unit; /* derived: the decimals of the value that is filtered, and a number for its unit */
    sgc_scale_config converter, scaling; /* code to field value, and field value to process value */
    sgc_boxcar_config rejection;
    sgc_moving_average_config moving;
    sgc_block_average_config repeating;
    sgc_iir3_config third_order;
    sgc_span_monitor_config span;
    sgc_polarity_config polarity;

    sgc_boxcar_state rejection_state;
    sgc_moving_average_state moving_state;
    sgc_block_average_state repeating_state;
    sgc_iir3_state third_order_state;
    uint16_t wait; /* until the third-order filter's next step */
    int16_t filtered;
    uint8_t rejection_steps; /* it stops once the longest mean is full */

    sgc_span_monitor_state span_state;
    sgc_polarity_state polarity_state;
    sgc_hysteresis_state switch_state;
    int16_t fv, pv;
    uint8_t on, fault;
} sgc_ax_input;

/* What gives an output its command. */
typedef enum { SGC_AX_IDLE, SGC_AX_FAULT, SGC_AX_OVERRIDE, SGC_AX_DISABLED, SGC_AX_CONTROL } sgc_ax_rule;

typedef struct {
    int16_t low, high;
} sgc_ax_interval;

typedef struct {
    sgc_ax_route control, enable, overrider;
    uint16_t type, averaging_ms, fault_delay_ms;
    uint8_t pv_digits, digits, enable_response, override_response, fault_mode, digital_fault_mode, fault_state, detect;
    uint8_t polarity_mode, written_state;
    int16_t pv, fault_fv, override_fv, tolerance;
    uint32_t gains[3]; /* of the current loop, as the bits of floats */
    sgc_scale_config scaling;
    sgc_ramp_config ramp;
    sgc_polarity_config polarity;
    sgc_hotshot_config hotshot;
    sgc_dither_config dither;
    sgc_block_average_config average;
    sgc_current_loop_config loop;

    sgc_hysteresis_state enable_state, override_state;
    sgc_ramp_state ramp_state;
    sgc_polarity_state polarity_state;
    sgc_hotshot_state hotshot_state;
    sgc_dither_state dither_state;
    sgc_block_average_state average_state;
    sgc_pid_state loop_state;
    sgc_span_monitor_state monitor_state;
    sgc_ax_interval recent, in_mean; /* of the commands since the mean in `feedback` began, and since the next did */
    int16_t fv, feedback, duty;
    uint16_t retry_ms;
    uint8_t rule; /* of the last cycle */
    uint8_t on, shorted, fault;
} sgc_ax_output;

typedef struct {
    sgc_ax_route target, feedback;
    int16_t times[3]; /* integral, derivative, cycle */
    uint8_t time_digits;
    sgc_pid_percent_settings settings;
    sgc_pid_percent_config config;
    sgc_pid_state state;
    uint16_t wait;
    int16_t fv;
} sgc_ax_pid;

typedef struct {
    sgc_ax_route input;
    uint8_t x_digits, y_digits;
    sgc_lookup_settings settings;
    sgc_lookup_config config;
    sgc_lookup_state state;
    sgc_hysteresis_state switch_state;
    int16_t pv;
} sgc_ax_table;

typedef struct {
    sgc_ax_route a, b;
    sgc_condition_config config;
} sgc_ax_condition;

typedef struct {
    uint8_t enabled, selected, tables[SGC_SELECTOR_FUNCTIONS];
    sgc_selector_config selector;
    sgc_ax_condition conditions[SGC_SELECTOR_FUNCTIONS * SGC_SELECTOR_CONDITIONS];
    int16_t pv;
} sgc_ax_logic;

typedef struct {
    int16_t pv, low, high;
    uint8_t digits;
} sgc_ax_extra;

typedef struct {
    sgc_node node;
    sgc_ax_signal signals[SGC_AX_SIGNALS];
    sgc_ax_input inputs[SGC_AX_CHANNELS];
    sgc_ax_output outputs[SGC_AX_CHANNELS];
    sgc_ax_pid pids[SGC_AX_CHANNELS];
    sgc_ax_table tables[SGC_AX_TABLES];
    sgc_ax_logic logic[SGC_AX_LOGIC_BLOCKS];
    sgc_ax_extra extras[SGC_AX_EXTRAS];
    uint32_t constants[SGC_AX_CONSTANTS], supply, temperature; /* the bits of floats */
    uint16_t dither_hz, frequency_hz;
    uint8_t linked, automatic, starts_itself;
    bool mixed; /* until the start: the settings that were loaded may not fit each other */
} sgc_ax022401;

extern const sgc_device sgc_ax022401_device;

void sgc_ax022401_core_step(void *core, unsigned due, const int32_t *in, int32_t *out);

SGC_END_DECLS

#endif
