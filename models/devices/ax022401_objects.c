/* The AX022401's object dictionary, from sections 3.3 and 3.4 of its manual. The hooks narrow many of the ranges. */
#include "ax022401_parts.h"

#define ONE(member) SGC_MEMBER(sgc_ax022401, member)
#define ALL(array) SGC_ALL(sgc_ax022401, array)
#define IN(member) SGC_EACH(sgc_ax022401, inputs, member)
#define OUT(member) SGC_EACH(sgc_ax022401, outputs, member)
#define PID(member) SGC_EACH(sgc_ax022401, pids, member)
#define EXTRA(member) SGC_EACH(sgc_ax022401, extras, member)
#define LOGIC(member) SGC_EACH(sgc_ax022401, logic, member)
#define BYTES(member, count) SGC_SOME(sgc_ax022401, member, count, 1)

#define LIVE (SGC_READ | SGC_PDO)
#define MAPPED (SGC_SETTING | SGC_PDO)
#define LAST_SOURCE (SGC_AX_SOURCES - 1)
#define LARGEST_FLOAT 0x7F7FFFFF
#define LEAST_FLOAT 0xFF7FFFFF

/* Arrays from sub-index 1 on. */
#define U8(index, name, max, initial, ...)                                                                             \
    SGC_ENTRY(index, 1, name, SGC_U8, SGC_SETTING, 0, max, initial, "", __VA_ARGS__)
#define U16(index, name, min, max, initial, unit, ...)                                                                 \
    SGC_ENTRY(index, 1, name, SGC_U16, SGC_SETTING, min, max, initial, unit, __VA_ARGS__)
#define I16(index, name, min, max, initial, ...)                                                                       \
    SGC_ENTRY(index, 1, name, SGC_I16, SGC_SETTING, min, max, initial, "", __VA_ARGS__)
#define VALUE(index, name, flags, initial, ...)                                                                        \
    SGC_ENTRY(index, 1, name, SGC_I16, flags, INT16_MIN, INT16_MAX, initial, "", __VA_ARGS__)
#define FLAG(index, name, flags, initial, ...)                                                                         \
    SGC_ENTRY(index, 1, name, SGC_BOOLEAN, flags, 0, 1, initial, "", __VA_ARGS__)
#define MS(index, name, flags, initial, ...)                                                                           \
    SGC_ENTRY(index, 1, name, SGC_U16, flags, 0, 60000, initial, "ms", __VA_ARGS__)
#define FLOAT(index, name, initial, unit, ...)                                                                         \
    SGC_ENTRY(index, 1, name, SGC_F32, SGC_SETTING, LEAST_FLOAT, LARGEST_FLOAT, initial, unit, __VA_ARGS__)
#define COEFFICIENT(index, name, initial) I16(index, "ai.filter." #name, -10000, 10000, initial, IN(third_order.name))
#define SINGLE(index, name, max, member) SGC_ENTRY(index, 0, name, SGC_U8, SGC_SETTING, 0, max, 0, "", ONE(member))

/* Both outputs have one timer, so sub-index 2 only shows the first. */
#define SHARED(index, name, type, min, max, initial, unit, member)                                                     \
    SGC_ENTRY(index, 1, name, type, SGC_SETTING, min, max, initial, unit, ONE(member)),                                \
        SGC_ENTRY(index, 2, name, type, SGC_READ, min, max, initial, unit, ONE(member))

static const int32_t channels[] = {1, 2}, tens[] = {0, 10, 20, 30, 40, 50, 60, 70, 80, 90, 100};
static const int32_t responses[] = {SGC_LOOKUP_DATA, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1};
static const int32_t table_numbers[] = {1, 2, 3, 4, 5, 6}, joins[] = {SGC_JOIN_ALL, SGC_JOIN_ALL, SGC_JOIN_DEFAULT};
static const int32_t false_and_true[] = {0, 0x3F800000};
static const int32_t quarters[] = {0x41C80000, 0x42480000, 0x42960000, 0x42C80000}; /* 25, 50, 75, 100 */

/* clang-format off */
#define TABLE(z)                                                                                                       \
    SINGLE(0x30##z##0, "table" #z ".source", LAST_SOURCE, tables[(z) - 1].input.source),                               \
    SINGLE(0x30##z##1, "table" #z ".number", 8, tables[(z) - 1].input.number),                                         \
    SINGLE(0x30##z##2, "table" #z ".x_digits", 4, tables[(z) - 1].x_digits),                                           \
    SINGLE(0x30##z##3, "table" #z ".y_digits", 4, tables[(z) - 1].y_digits),                                           \
    SGC_VARIED(0x30##z##4, 1, "table" #z ".response", SGC_U8, SGC_SETTING, 0, SGC_LOOKUP_JUMP, responses, "",          \
               ALL(tables[(z) - 1].settings.response)),                                                                \
    SGC_VARIED(0x30##z##5, 1, "table" #z ".x", SGC_I32, SGC_SETTING, -SGC_LOOKUP_MOST_X, SGC_LOOKUP_MOST_X, tens, "",  \
               ALL(tables[(z) - 1].settings.x)),                                                                       \
    SGC_VARIED(0x30##z##6, 1, "table" #z ".y", SGC_I16, SGC_SETTING, INT16_MIN, INT16_MAX, tens, "",                   \
               ALL(tables[(z) - 1].settings.y)),                                                                       \
    SGC_ENTRY(0x30##z##7, 0, "table" #z ".pv", SGC_I16, LIVE, INT16_MIN, INT16_MAX, 0, "", ONE(tables[(z) - 1].pv))

/* Source and number of each argument, and the operator. */
#define CONDITION(x, function, letter, k)                                                                              \
    U8(0x4##x##function##k, "logic" #x "." letter #k, LAST_SOURCE, 0,                                                  \
       BYTES(logic[(x) - 1].conditions[3 * (function) + (k) - 4].a.source, 2)),                                        \
    SGC_ENTRY(0x4##x##function##k, 3, "logic" #x "." letter #k, SGC_U8, SGC_SETTING, 0, LAST_SOURCE, 0, "",            \
              BYTES(logic[(x) - 1].conditions[3 * (function) + (k) - 4].b.source, 2)),                                 \
    SGC_ENTRY(0x4##x##function##k, 5, "logic" #x "." letter #k, SGC_U8, SGC_SETTING, 0, SGC_IS_LESS_OR_EQUAL, 0, "",   \
              ONE(logic[(x) - 1].conditions[3 * (function) + (k) - 4].config.relation))
#define FUNCTION(x, function, letter)                                                                                  \
    CONDITION(x, function, letter, 1), CONDITION(x, function, letter, 2), CONDITION(x, function, letter, 3)
#define LOGIC_BLOCK(x)                                                                                                 \
    SGC_VARIED(0x4##x##01, 1, "logic" #x ".table", SGC_U8, SGC_SETTING, 1, SGC_AX_TABLES,                              \
               &table_numbers[(x) % 2 ? 0 : 3], "", ALL(logic[(x) - 1].tables)),                                       \
    SGC_VARIED(0x4##x##02, 1, "logic" #x ".join", SGC_U8, SGC_SETTING, 0, SGC_JOIN_OR_AND, joins, "",                  \
               ALL(logic[(x) - 1].selector.join)),                                                                     \
    FUNCTION(x, 1, "a"), FUNCTION(x, 2, "b"), FUNCTION(x, 3, "c")

static const sgc_entry entries[] = {
    U8(0x2020, "di.pull", 2, 0, IN(pull)),
    U8(0x2030, "di.debounce", 3, 2, IN(debounce)),
    U8(INPUT_RANGE, "ai.range", 3, 2, IN(range)),
    U16(PULSES, "ai.pulses", 0, 1000, 1, "", IN(pulses)),
    U8(INPUT_DIGITS, "ai.digits", 3, 3, IN(digits)),
    U8(MAINS, "ai.mains", 3, 1, IN(mains)),
    FLAG(0x2110, "ai.detect", SGC_SETTING, 1, IN(detect)),
    I16(INPUT_HYSTERESIS, "ai.hysteresis", 0, INT16_MAX, 100, IN(span.hysteresis)),
    MS(0x2112, "ai.delay", SGC_SETTING, 1000, IN(span.delay)),
    U16(FILTER_POWER, "ai.filter.shift", 0, 16, 10, "", IN(third_order.shift)),
    COEFFICIENT(0x2121, b0, 120),
    COEFFICIENT(0x2122, b1, 241),
    COEFFICIENT(0x2123, b2, 120),
    COEFFICIENT(0x2124, b3, 0),
    COEFFICIENT(0x2125, a1, 704),
    COEFFICIENT(0x2126, a2, -164),
    COEFFICIENT(LAST_COEFFICIENT, a3, 0),
    VALUE(HOTSHOT_CURRENT, "do.hotshot", MAPPED, 2000, OUT(hotshot.peak)),
    VALUE(HOLD_CURRENT, "do.hold", MAPPED, 500, OUT(hotshot.hold)),
    MS(0x2222, "do.hotshot_time", MAPPED, 1000, OUT(hotshot.time)),
    MS(0x2223, "do.blink", MAPPED, 500, OUT(polarity.blink)),
    VALUE(OVERRIDE_FV, "ao.override_fv", SGC_SETTING, 750, OUT(override_fv)),
    SHARED(LINKED, "ao.linked", SGC_BOOLEAN, 0, 1, 0, "", linked),
    FLAG(0x2310, "ao.detect", SGC_SETTING, 1, OUT(detect)),
    VALUE(OUTPUT_TOLERANCE, "ao.tolerance", SGC_SETTING, 100, OUT(tolerance)),
    MS(0x2312, "ao.delay", SGC_SETTING, 1000, OUT(fault_delay_ms)),
    SHARED(DITHER_HZ, "ao.dither_hz", SGC_U16, 50, 400, 200, "Hz", dither_hz),
    U16(0x2321, "ao.dither", 0, 500, 0, "mA", OUT(dither.amplitude)),
    MS(RAMP_UP, "ao.ramp_up", SGC_SETTING, 1000, OUT(ramp.up)),
    MS(RAMP_DOWN, "ao.ramp_down", SGC_SETTING, 1000, OUT(ramp.down)),
    U8(0x2340, "ao.source", LAST_SOURCE, SGC_AX_FROM_INPUT, OUT(control.source)),
    SGC_VARIED(CONTROL_NUMBER, 1, "ao.number", SGC_U8, SGC_SETTING, 0, 8, channels, "", OUT(control.number)),
    U8(0x2342, "ao.response", SGC_SCALE_OFF_ABOVE, 0, OUT(scaling.ends)),
    U8(0x2350, "ao.enable.source", LAST_SOURCE, 0, OUT(enable.source)),
    U8(ENABLE_NUMBER, "ao.enable.number", 8, 0, OUT(enable.number)),
    U8(0x2352, "ao.enable.response", 1, 1, OUT(enable_response)),
    U8(0x2360, "ao.override.source", LAST_SOURCE, 0, OUT(overrider.source)),
    U8(OVERRIDE_NUMBER, "ao.override.number", 8, 0, OUT(overrider.number)),
    U8(0x2362, "ao.override.response", 1, 0, OUT(override_response)),
    VALUE(0x2370, "ao.feedback", LIVE, 0, OUT(feedback)),
    SHARED(0x2380, "ao.frequency", SGC_U16, 1, 25000, 25000, "Hz", frequency_hz),
    U16(AVERAGING_TIME, "ao.averaging", 1, 1000, 100, "ms", OUT(averaging_ms)),
    FLOAT(LOOP_GAIN, "ao.loop.kp", 0x3F4CCCCD, "", OUT(gains[0])),  /* 0.8 */
    FLOAT(LOOP_TI, "ao.loop.ti", 0x3CF5C28F, "s", OUT(gains[1])),   /* 0.03 */
    FLOAT(LOOP_TD, "ao.loop.td", 0x3A83126F, "s", OUT(gains[2])),   /* 0.001 */
    SGC_ENTRY(PID_TOLERANCE, 1, "pid.tolerance", SGC_I16, SGC_SETTING, 0, 100, 10, "0.1 %", PID(settings.tolerance)),
    I16(PID_KI, "pid.ki", 0, 100, 10, PID(settings.ki)),
    I16(PID_KD, "pid.kd", 0, 100, 10, PID(settings.kd)),
    U8(0x2453, "pid.target.source", LAST_SOURCE, 0, PID(target.source)),
    U8(TARGET_NUMBER, "pid.target.number", 8, 0, PID(target.number)),
    U8(0x2455, "pid.feedback.source", LAST_SOURCE, 0, PID(feedback.source)),
    U8(FEEDBACK_NUMBER, "pid.feedback.number", 8, 0, PID(feedback.number)),
    U8(PID_RESPONSE, "pid.response", SGC_RESPONSE_BELOW_TARGET, 0, PID(settings.response)),
    SGC_ENTRY(0x2460, 1, "pid.fv", SGC_I16, LIVE, 0, FULL_PERCENT, 0, "0.1 %", PID(fv)),
    VALUE(EXTRA_PV, "extra.pv", SGC_RW | SGC_PDO, 0, EXTRA(pv)),
    U8(0x2502, "extra.digits", 4, 1, EXTRA(digits)),
    VALUE(EXTRA_LOW, "extra.pv1", SGC_SETTING, 0, EXTRA(low)),
    VALUE(EXTRA_HIGH, "extra.pv2", SGC_SETTING, 1000, EXTRA(high)),
    TABLE(1), TABLE(2), TABLE(3), TABLE(4), TABLE(5), TABLE(6),
    FLAG(LOGIC_ENABLE, "logic.enable", SGC_SETTING, 0, LOGIC(enabled)),
    SGC_ENTRY(0x4010, 1, "logic.selected", SGC_U8, LIVE, 0, SGC_AX_TABLES, 0, "", LOGIC(selected)),
    SGC_ENTRY(0x4020, 1, "logic.pv", SGC_I16, LIVE, 0, FULL_PERCENT, 0, "0.1 %", LOGIC(pv)),
    LOGIC_BLOCK(1), LOGIC_BLOCK(2), LOGIC_BLOCK(3), LOGIC_BLOCK(4),
    SGC_VARIED(CONSTANT, 1, "constant", SGC_F32, SGC_READ, 0, 0x3F800000, false_and_true, "",
               SGC_SOME(sgc_ax022401, constants[0], 2, 4)),
    SGC_VARIED(CONSTANT, 3, "constant", SGC_F32, SGC_SETTING, LEAST_FLOAT, LARGEST_FLOAT, quarters, "",
               SGC_SOME(sgc_ax022401, constants[2], 4, 4)),
    SGC_ENTRY(0x5020, 0, "supply.fv", SGC_F32, LIVE, 0, 0x428C0000, 0, "V", ONE(supply)),
    SGC_ENTRY(0x5030, 0, "temperature.fv", SGC_F32, LIVE, 0xC2480000, 0x43160000, 0, "", ONE(temperature)),
    SGC_ENTRY(0x5550, 0, "automatic", SGC_BOOLEAN, SGC_SETTING, 0, 1, 1, "", ONE(automatic)),
    SGC_ENTRY(0x5555, 0, "start_operational", SGC_BOOLEAN, SGC_SETTING, 0, 1, 0, "", ONE(starts_itself)),
    SGC_ENTRY(PID_ANTIWINDUP, 1, "pid.antiwindup", SGC_U8, SGC_RW | SGC_OFF_BUS, 0, SGC_ANTIWINDUP_TRACK, 0, "",
              PID(settings.modes.antiwindup)),
    FLAG(0x6020, "di.state", LIVE, 0, IN(on)),
    U8(0x6030, "di.polarity", SGC_POLARITY_LATCH, 0, IN(polarity.mode)),
    U16(SENSOR_TYPE, "ai.type", 0, UINT16_MAX, SGC_AX_VOLTAGE_IN, "", IN(type)),
    U8(INPUT_MODE, "ai.mode", UINT8_MAX, SGC_AX_ANALOG, IN(mode)),
    U8(0x6132, "ai.pv_digits", 4, 3, IN(pv_digits)),
    U8(FILTER_TYPE, "ai.filter", 3, 0, IN(filter)),
    U16(FILTER_CONSTANT, "ai.filter.constant", 1, 1000, 10, "", IN(filter_constant)),
    FLAG(WRITTEN_STATE, "do.state", SGC_RW | SGC_PDO, 0, OUT(written_state)),
    U8(OUTPUT_POLARITY, "do.polarity", SGC_POLARITY_BLINK, 0, OUT(polarity_mode)),
    U8(0x6250, "do.fault_mode", 1, 1, OUT(digital_fault_mode)),
    FLAG(0x6260, "do.fault_state", SGC_SETTING, 1, OUT(fault_state)),
    U8(0x6302, "ao.pv_digits", 4, 3, OUT(pv_digits)),
    U16(OUTPUT_TYPE, "ao.type", 0, UINT16_MAX, SGC_AX_CURRENT_OUT, "", OUT(type)),
    U8(0x6332, "ao.digits", 4, 0, OUT(digits)),
    U8(0x6340, "ao.fault_mode", 1, 1, OUT(fault_mode)),
    SGC_ENTRY(0x6458, 1, "pid.time_unit", SGC_U32, SGC_READ | SGC_CONSTANT, 0x30000, 0x30000, 0x30000, "", 2, 4, 0, 0),
    U8(PID_TIME_DIGITS, "pid.time_digits", 4, 3, PID(time_digits)),
    VALUE(0x7100, "ai.fv", LIVE, 0, IN(fv)),
    VALUE(INPUT_LOW, "ai.fv1", SGC_SETTING, 500, IN(scaling.x1)),
    VALUE(0x7121, "ai.pv1", SGC_SETTING, 500, IN(scaling.y1)),
    VALUE(INPUT_HIGH, "ai.fv2", SGC_SETTING, 4500, IN(scaling.x2)),
    VALUE(0x7123, "ai.pv2", SGC_SETTING, 4500, IN(scaling.y2)),
    VALUE(0x7130, "ai.pv", LIVE, 0, IN(pv)),
    VALUE(SPAN_START, "ai.span_start", SGC_SETTING, 200, IN(span.low)),
    VALUE(SPAN_END, "ai.span_end", SGC_SETTING, 4800, IN(span.high)),
    VALUE(OUTPUT_PV, "ao.pv", SGC_RW | SGC_PDO, 0, OUT(pv)),
    VALUE(LOW_PV, "ao.pv1", SGC_SETTING, 500, OUT(scaling.x1)),
    VALUE(LOW_FV, "ao.fv1", SGC_SETTING, 300, OUT(scaling.y1)),
    VALUE(HIGH_PV, "ao.pv2", SGC_SETTING, 4500, OUT(scaling.x2)),
    VALUE(HIGH_FV, "ao.fv2", SGC_SETTING, 1500, OUT(scaling.y2)),
    VALUE(0x7330, "ao.fv", LIVE, 0, OUT(fv)),
    VALUE(FAULT_FV, "ao.fault_fv", SGC_SETTING, 500, OUT(fault_fv)),
    I16(PID_GAIN, "pid.g", 0, 100, 5, PID(settings.g)),
    I16(PID_TI, "pid.ti", 0, 10000, 5, PID(times[0])),
    I16(PID_TD, "pid.td", 0, 10000, 1, PID(times[1])),
    I16(PID_CYCLE, "pid.cycle", 1, 10000, 10, PID(times[2])),
};
/* clang-format on */

const sgc_device sgc_ax022401_device = {
    SGC_DICTIONARY(entries), sizeof(sgc_ax022401), sgc_ax022401_core_step, sgc_ax_factory,
    sgc_ax_changed,          sgc_ax_start,         sgc_ax_notify,          NULL};
