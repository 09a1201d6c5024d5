/* What the files of the AX022401's core share. */
#ifndef SGC_DEVICES_AX022401_PARTS_H
#define SGC_DEVICES_AX022401_PARTS_H

#include "../blocks/arithmetic.h"
#include "ax022401_ranges.h"
#include "codings.h"
#include "core.h"
#include "decimals.h"

#include <sigchain/ax022401.h>

/* A physical value has a signal for each number of decimals, so that no reader converts it in every cycle. */
enum { MOST_DIGITS = 4, VIEWS };

/* Where each source's signals start. The physical ones come last. */
enum {
    NO_SIGNAL,
    MESSAGES,
    EXTRAS = MESSAGES + SGC_AX_CHANNELS,
    INPUTS = EXTRAS + SGC_AX_EXTRAS,
    PIDS = INPUTS + SGC_AX_CHANNELS,
    TABLES = PIDS + SGC_AX_CHANNELS,
    LOGIC = TABLES + SGC_AX_TABLES,
    SELECTIONS = LOGIC + SGC_AX_LOGIC_BLOCKS,
    COMMANDS = SELECTIONS + SGC_AX_LOGIC_BLOCKS,
    FEEDBACKS = COMMANDS + SGC_AX_CHANNELS,
    CONSTANTS = FEEDBACKS + SGC_AX_CHANNELS,
    SUPPLY = CONSTANTS + SGC_AX_CONSTANTS * VIEWS,
    TEMPERATURE = SUPPLY + VIEWS,
    SIGNALS = TEMPERATURE + VIEWS
};

enum { MOST_CURRENT_MA = 3000, FULL_PERCENT = 1000 };

/* The objects that the hooks know. */
enum {
    LOADED = 0x1010, /* no object of the core: the slave has loaded stored settings */
    INPUT_RANGE = 0x2100,
    PULSES,
    INPUT_DIGITS,
    MAINS,
    INPUT_HYSTERESIS = 0x2111,
    FILTER_POWER = 0x2120,
    LAST_COEFFICIENT = 0x2127,
    HOTSHOT_CURRENT = 0x2220,
    HOLD_CURRENT,
    OVERRIDE_FV = 0x2300,
    LINKED,
    OUTPUT_TOLERANCE = 0x2311,
    DITHER_HZ = 0x2320,
    RAMP_UP = 0x2330,
    RAMP_DOWN,
    CONTROL_NUMBER = 0x2341,
    ENABLE_NUMBER = 0x2351,
    OVERRIDE_NUMBER = 0x2361,
    AVERAGING_TIME = 0x2381,
    LOOP_GAIN,
    LOOP_TI,
    LOOP_TD,
    PID_TOLERANCE = 0x2450,
    PID_KI,
    PID_KD,
    TARGET_NUMBER = 0x2454,
    FEEDBACK_NUMBER = 0x2456,
    PID_RESPONSE,
    EXTRA_PV = 0x2500,
    EXTRA_LOW = 0x2520,
    EXTRA_HIGH = 0x2522,
    FIRST_TABLE = 0x3010,
    LOGIC_ENABLE = 0x4000,
    FIRST_LOGIC = 0x4100,
    CONSTANT = 0x5010,
    PID_ANTIWINDUP = 0x5F00,
    SENSOR_TYPE = 0x6110,
    INPUT_MODE = 0x6112,
    FILTER_TYPE = 0x61A0,
    FILTER_CONSTANT,
    WRITTEN_STATE = 0x6220,
    OUTPUT_POLARITY = 0x6240,
    OUTPUT_TYPE = 0x6310,
    PID_TIME_DIGITS = 0x6459,
    INPUT_LOW = 0x7120,
    INPUT_HIGH = 0x7122,
    SPAN_START = 0x7148,
    SPAN_END,
    OUTPUT_PV = 0x7300,
    LOW_PV = 0x7320,
    LOW_FV,
    HIGH_PV,
    HIGH_FV,
    FAULT_FV = 0x7341,
    PID_GAIN = 0x7450,
    PID_TI = 0x7452,
    PID_TD = 0x7454,
    PID_CYCLE = 0x7456
};

/* The last digit of a table's objects. */
enum { TABLE_SOURCE, TABLE_NUMBER, TABLE_X_DIGITS, TABLE_Y_DIGITS, TABLE_RESPONSE, TABLE_X, TABLE_Y, TABLE_PV };

static inline bool is_digital(const sgc_ax_output *output)
{
    return output->type >= SGC_AX_ON_OFF;
}

static inline uint8_t worse(uint8_t status, uint8_t other)
{
    return status > other ? status : other;
}

static inline const sgc_ax_signal *signal_of(const sgc_ax022401 *core, const sgc_ax_route *route)
{
    return &core->signals[route->signal];
}

static inline void offer(sgc_ax_signal *signal, int16_t value, uint8_t status)
{
    signal->value = value;
    signal->fine = (int32_t)value * sgc_decades[MOST_DIGITS - signal->digits];
    signal->status = status;
}

/* Clears the members of a struct from one offset up to another. */
static inline void clear_between(void *part, size_t from, size_t to)
{
    for (; from < to; from++)
        ((uint8_t *)part)[from] = 0;
}

static inline sgc_abort refuse(sgc_change *change, sgc_abort code, sgc_refusal reason)
{
    change->reason = reason;
    return code;
}

static inline sgc_abort check_within(sgc_change *change, int32_t low, int32_t high, sgc_refusal reason)
{
    if (change->value >= low && change->value <= high)
        return 0;
    return refuse(change, change->value < low ? SGC_ABORT_TOO_LOW : SGC_ABORT_TOO_HIGH, reason);
}

/* ax022401_routing.c: the signals between the function blocks. */
void sgc_ax_describe_physicals(sgc_ax022401 *core); /* once: their limits never change */
void sgc_ax_wire(sgc_ax022401 *core);               /* derives every route, and each signal's limits and decimals */
void sgc_ax_offer_messages(sgc_ax022401 *core);
sgc_abort sgc_ax_check_number(const sgc_ax_route *route, sgc_change *change);
void sgc_ax_offer_physical(sgc_ax_signal views[VIEWS], int32_t fine);
bool sgc_ax_read_switch(const sgc_ax_signal *signal, sgc_hysteresis_state *state);

/* Each part: its cycle, its reaction to a write, and what derives its blocks from its objects. `reconcile` replaces
 * stored values that do not fit those of the other area.
 */
void sgc_ax_step_input(sgc_ax022401 *core, uint8_t n, int32_t measured);
sgc_abort sgc_ax_input_changed(sgc_ax022401 *core, uint8_t n, sgc_change *change);
void sgc_ax_derive_input(sgc_ax_input *input);
void sgc_ax_reconcile_input(sgc_ax022401 *core, uint8_t n);

void sgc_ax_step_functions(sgc_ax022401 *core);
sgc_abort sgc_ax_table_changed(sgc_ax022401 *core, sgc_change *change);
sgc_abort sgc_ax_logic_changed(const sgc_ax022401 *core, sgc_change *change);
sgc_abort sgc_ax_pid_changed(sgc_ax_pid *pid, sgc_change *change);
void sgc_ax_derive_pid(sgc_ax_pid *pid);

void sgc_ax_step_outputs(sgc_ax022401 *core, const int32_t *in);
sgc_abort sgc_ax_output_changed(sgc_ax022401 *core, uint8_t n, sgc_change *change);
void sgc_ax_derive_output(const sgc_ax022401 *core, sgc_ax_output *output);
void sgc_ax_reconcile_output(sgc_ax_output *output);
void sgc_ax_reconcile_link(sgc_ax022401 *core);

/* ax022401.c: takes an input's or an output's fault to another value, with the emergencies of that. */
void sgc_ax_report(sgc_ax022401 *core, bool of_output, uint8_t n, sgc_span fault);

/* ax022401_settings.c */
void sgc_ax_factory(void *device);
void sgc_ax_start(void *device);
sgc_abort sgc_ax_changed(void *device, sgc_change *change);
void sgc_ax_notify(void *device, sgc_event event);

#endif
