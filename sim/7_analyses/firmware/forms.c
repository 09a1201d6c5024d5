#include "7_analyses/firmware/forms.h"

#include <sigchain/balance.h>
#include <sigchain/biquad.h>
#include <sigchain/block_average.h>
#include <sigchain/boxcar.h>
#include <sigchain/calibrate.h>
#include <sigchain/cic.h>
#include <sigchain/condition.h>
#include <sigchain/dither.h>
#include <sigchain/fir.h>
#include <sigchain/generator.h>
#include <sigchain/hotshot.h>
#include <sigchain/hysteresis.h>
#include <sigchain/iir3.h>
#include <sigchain/lookup.h>
#include <sigchain/lowpass2.h>
#include <sigchain/moving_average.h>
#include <sigchain/pid32.h>
#include <sigchain/pid_percent.h>
#include <sigchain/polarity.h>
#include <sigchain/pt100.h>
#include <sigchain/ramp.h>
#include <sigchain/scale.h>
#include <sigchain/selector.h>
#include <sigchain/sos.h>
#include <sigchain/span_monitor.h>
#include <sigchain/thermocouple.h>
#include <sigchain/thresholds.h>
#include <sigchain/trigger.h>

#include <string.h>

/* clang-format off */

/* These describe a member of the struct that T stands for. */
#define OF(member) (((T *)0)->member)
#define IS_SIGNED(value) _Generic((value), int8_t: true, int16_t: true, int32_t: true, int64_t: true, default: false)
#define AT(member) .name = #member, .offset = offsetof(T, member)
#define N(member) {AT(member), .size = sizeof OF(member), .is_signed = IS_SIGNED(OF(member))}
#define ARRAY(member) \
    {AT(member), .size = sizeof *OF(member), .length = SGC_COUNT(OF(member)), .is_signed = IS_SIGNED(*OF(member))}
#define ENUM(member, names) {AT(member), .kind = SGC_FIELD_ENUM, .size = sizeof OF(member), .enumerators = (names)}
#define STRUCT(member, fields) {AT(member), .kind = SGC_FIELD_STRUCT, .members = (fields)}
#define TABLE(member) {AT(member), .kind = SGC_FIELD_TABLE}
#define FIELDS(name, ...) static const sgc_config_field name[] = {__VA_ARGS__, {0}}

#define E(enumerator) [enumerator] = #enumerator
#define ENUMERATORS(name, ...) static const char *const name[] = {__VA_ARGS__}

ENUMERATORS(roundings, E(SGC_ROUND_FLOOR), E(SGC_ROUND_ZERO), E(SGC_ROUND_NEAREST), E(SGC_ROUND_CARRY));
ENUMERATORS(antiwindups, E(SGC_ANTIWINDUP_NONE), E(SGC_ANTIWINDUP_FREEZE), E(SGC_ANTIWINDUP_CONDITIONAL),
            E(SGC_ANTIWINDUP_CLAMP), E(SGC_ANTIWINDUP_TRACK));
ENUMERATORS(fir_paths, E(SGC_FIR_SHORT), E(SGC_FIR_GROUPED), E(SGC_FIR_LONG));
ENUMERATORS(derivatives, E(SGC_DERIVATIVE_ERROR), E(SGC_DERIVATIVE_MEASUREMENT));
ENUMERATORS(responses, E(SGC_RESPONSE_SINGLE), E(SGC_RESPONSE_OVER_TARGET), E(SGC_RESPONSE_BELOW_TARGET));
ENUMERATORS(polarities, E(SGC_POLARITY_NORMAL), E(SGC_POLARITY_INVERSE), E(SGC_POLARITY_LATCH), E(SGC_POLARITY_BLINK));
ENUMERATORS(scale_ends, E(SGC_SCALE_HOLD), E(SGC_SCALE_OFF_BELOW), E(SGC_SCALE_OFF_ABOVE), E(SGC_SCALE_EXTEND));
ENUMERATORS(thermocouples, E(SGC_THERMOCOUPLE_B), E(SGC_THERMOCOUPLE_E), E(SGC_THERMOCOUPLE_J), E(SGC_THERMOCOUPLE_K),
            E(SGC_THERMOCOUPLE_L), E(SGC_THERMOCOUPLE_N), E(SGC_THERMOCOUPLE_R), E(SGC_THERMOCOUPLE_S),
            E(SGC_THERMOCOUPLE_T), E(SGC_THERMOCOUPLE_W));

#define T sgc_balance_config
FIELDS(balance, N(slope), N(offset));
#undef T
#define T sgc_biquad_config
FIELDS(biquad, N(b0), N(b1), N(b2), N(a1), N(a2), N(shift), ENUM(rounding, roundings));
#undef T
#define T sgc_block_average_config
FIELDS(block_average, N(n), ENUM(rounding, roundings));
#undef T
#define T sgc_boxcar_config
FIELDS(boxcar, N(n));
#undef T
#define T sgc_calibrate_config
FIELDS(calibrate, N(offset), N(gain), N(largest), N(mask), N(scale), N(shift), ENUM(rounding, roundings));
#undef T
#define T sgc_cic_config
FIELDS(cic, N(mask), N(largest), N(decimate), N(order), N(shift), ENUM(rounding, roundings));
#undef T
#define T sgc_condition_config
FIELDS(condition, N(relation));
#undef T
#define T sgc_dither_config
FIELDS(dither, N(hz), N(amplitude));
#undef T
#define T sgc_fir_config
FIELDS(fir, TABLE(taps), N(largest), N(mask), N(scale), N(count), N(decimate), N(shift), ENUM(path, fir_paths), ENUM(rounding, roundings));
#undef T
#define T sgc_generator_config
FIELDS(generator, N(interval), N(count), N(pause));
#undef T
#define T sgc_hotshot_config
FIELDS(hotshot, N(peak), N(hold), N(time));
#undef T
#define T sgc_hysteresis_config
FIELDS(hysteresis, N(low), N(high));
#undef T
#define T sgc_iir3_config
FIELDS(iir3, N(b0), N(b1), N(b2), N(b3), N(a1), N(a2), N(a3), N(shift), ENUM(rounding, roundings));
#undef T
#define T sgc_lookup_settings
FIELDS(lookup_table, ARRAY(x), ARRAY(y), ARRAY(response));
#undef T
#define T sgc_lookup_config
FIELDS(lookup, STRUCT(table, lookup_table), N(min), N(max), N(last));
#undef T
#define T sgc_lowpass2_config
FIELDS(lowpass2, N(g), N(a1), N(a2));
#undef T
#define T sgc_moving_average_config
FIELDS(moving_average, N(n), ENUM(rounding, roundings));
#undef T
#define T sgc_pid32_config
FIELDS(pid, N(low), N(high), N(kp), N(kb), N(ki), N(kd), N(kc), N(decay), N(manual), N(p_shift), N(i_shift),
       N(d_shift), N(antiwindup), N(track_shift), N(mode));
#undef T
#define T sgc_pid_words
FIELDS(pid_words, N(low), N(high));
#undef T
#define T sgc_pid_modes
FIELDS(pid_modes, ENUM(antiwindup, antiwindups), ENUM(derivative, derivatives), N(track_shift));
#undef T
#define T sgc_pid_config
FIELDS(pid_core, STRUCT(kp, pid_words), STRUCT(ki, pid_words), STRUCT(kd, pid_words), N(low), N(high),
       STRUCT(modes, pid_modes), N(keeps_sum), N(sums_at_limit));
#undef T
#define T sgc_pid_percent_config
FIELDS(pid_percent, STRUCT(pid, pid_core), N(dead_band), ENUM(response, responses));
#undef T
#define T sgc_polarity_config
FIELDS(polarity, ENUM(mode, polarities), N(blink));
#undef T
#define T sgc_pt100_config
FIELDS(pt100, N(r0));
#undef T
#define T sgc_ramp_config
FIELDS(ramp, N(span), N(up), N(down));
#undef T
#define T sgc_scale_config
FIELDS(scale, N(x1), N(y1), N(x2), N(y2), ENUM(ends, scale_ends));
#undef T
#define T sgc_selector_config
FIELDS(selector, ARRAY(join));
#undef T
#define T sgc_sos_config
FIELDS(sos, TABLE(coefficients), N(largest), N(mask), N(scale), N(length), N(shift), N(fraction), N(long_sums),
       ENUM(rounding, roundings));
#undef T
#define T sgc_span_monitor_config
FIELDS(span_monitor, N(low), N(high), N(hysteresis), N(delay));
#undef T
#define T sgc_thermocouple_config
FIELDS(thermocouple, ENUM(type, thermocouples));
#undef T
#define T sgc_thresholds_config
FIELDS(thresholds, ARRAY(level));
#undef T
#define T sgc_trigger_config
FIELDS(trigger, N(select), N(upper), N(lower), N(delta), N(fall), N(rise));
#undef T

/* clang-format on */

static size_t sos_sections(const sgc_model *model)
{
    return ((const sgc_sos_config *)model->instance)->length / SGC_SOS_SECTION_LENGTH;
}

static size_t sos_table(const sgc_model *model, int32_t *values)
{
    size_t count = sos_sections(model) * SGC_SOS_SECTION_LENGTH;
    memcpy(values, ((const sgc_sos_config *)model->instance)->coefficients, count * sizeof *values);
    return count;
}

static size_t fir_taps(const sgc_model *model)
{
    return ((const sgc_fir_config *)model->instance)->count;
}

static size_t fir_table(const sgc_model *model, int32_t *values)
{
    memcpy(values, ((const sgc_fir_config *)model->instance)->taps, fir_taps(model) * sizeof *values);
    return fir_taps(model);
}

/* They are its last settings. */
static size_t generator_table(const sgc_model *model, int32_t *values)
{
    size_t first = sgc_model_describe(model)->setting_count - SGC_GENERATOR_VALUES;
    for (size_t i = 0; i < SGC_GENERATOR_VALUES; i++)
        values[i] = (int32_t)sgc_number(model, first + i);
    return SGC_GENERATOR_VALUES;
}

#define CONFIGURED(name) .block = #name, .config = (name)
#define STATEFUL(name) CONFIGURED(name), .state = "sgc_" #name "_state $s"
#define FILTER(name) STATEFUL(name), .call = "sgc_" #name "_step(&$c, &$s, $0)"
#define WIDE_FILTER(name)                                                                                              \
    STATEFUL(name), .call = "sgc_" #name "_step_inline(&$c, &$s, $0)", .wide = true, .clamps = true
#define CONTROLLER(name, fields)                                                                                       \
    .block = #name, .config = (fields), .state = "sgc_pid_state $s", .call = "sgc_" #name "_step(&$c, &$s, $0, $1)"

static const sgc_c_form forms[] = {
    {CONFIGURED(balance), .call = "sgc_balance_step(&$c, $0)"},
    {FILTER(biquad)},
    {FILTER(block_average)},
    {FILTER(boxcar)},
    {WIDE_FILTER(calibrate)},
    {WIDE_FILTER(cic)},
    {CONFIGURED(condition),
     .call = "(int16_t)sgc_condition_step(&$c, $0, (sgc_value_status)$1, $2, (sgc_value_status)$3)"},
    {CONTROLLER(current_loop, pid_core)},
    {FILTER(dither)},
    {STATEFUL(fir), .memory = "int32_t $m[SGC_FIR_HISTORY($n)]", .call = "sgc_fir_step_inline(&$c, &$s, $m, $0)",
     .wide = true, .clamps = true, .table = fir_table, .table_type = "int32_t", .table_columns = 8, .size = fir_taps},
    {STATEFUL(generator), .call = "sgc_generator_step(&$c, &$s, $t, $0 != 0, $1)", .table = generator_table,
     .table_type = "int16_t", .table_columns = 8},
    {STATEFUL(hotshot), .call = "sgc_hotshot_step(&$c, &$s, $0 != 0)"},
    {FILTER(hysteresis)},
    {FILTER(iir3)},
    {FILTER(lookup)},
    {FILTER(lowpass2)},
    {FILTER(moving_average)},
    {CONFIGURED(pid), .header = "pid32", .state = "sgc_pid32_state $s",
     .call = "sgc_pid_step_inline(&$c, &$s, $0, $1, $2)", .wide = true},
    {CONTROLLER(pid_percent, pid_percent)},
    {CONTROLLER(pid_standard, pid_core)},
    {STATEFUL(polarity), .call = "sgc_polarity_step(&$c, &$s, $0 != 0)"},
    {CONFIGURED(pt100), .call = "sgc_pt100_scaled_step(&$c, $0)"},
    {FILTER(ramp)},
    {CONFIGURED(scale), .call = "sgc_scale_step(&$c, $0)"},
    {CONFIGURED(selector), .call = "sgc_selector_step(&$c, $t)",
     .before = "const sgc_truth $t[] = {(sgc_truth)$0, (sgc_truth)$1, (sgc_truth)$2, (sgc_truth)$3, (sgc_truth)$4, "
               "(sgc_truth)$5, (sgc_truth)$6, (sgc_truth)$7, (sgc_truth)$8}"},
    {CONFIGURED(sos), .state = "sgc_sos_state $s[SGC_SOS_STATES($n)]", .call = "sgc_sos_step_inline(&$c, $s, $0)",
     .wide = true, .clamps = true, .table = sos_table, .table_type = "int32_t", .table_columns = SGC_SOS_SECTION_LENGTH,
     .size = sos_sections},
    {STATEFUL(span_monitor), .call = "(int16_t)sgc_span_monitor_step(&$c, &$s, $0)"},
    {CONFIGURED(thermocouple), .call = "sgc_thermocouple_step(&$c, $0, $1)"},
    {CONFIGURED(thresholds), .call = "sgc_thresholds_step(&$c, $0)"},
    {FILTER(trigger)},
};

const sgc_c_form *sgc_c_form_of(const sgc_model *model)
{
    for (size_t i = 0; sgc_kind_of(model) == SGC_KIND_BLOCK && i < SGC_COUNT(forms); i++)
        if (strcmp(forms[i].block, sgc_model_describe(model)->name) == 0)
            return &forms[i];
    return NULL;
}
