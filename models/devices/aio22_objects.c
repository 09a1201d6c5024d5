/* The AIO22's object dictionary, from chapters 6 and 8.4 of its manual. */
#include "aio22_parts.h"

#define ONE(member) SGC_MEMBER(sgc_aio22, member)
#define ALL(array) SGC_ALL(sgc_aio22, array)
#define EACH(member) SGC_EACH(sgc_aio22, channel, member)
#define GENERATOR(member) EACH(out.generator.member)
#define PID(member) EACH(out.pid.settings.member)

#define COUNTS(index, name, flags, initial, ...)                                                                       \
    SGC_ENTRY(index, 1, name, SGC_I16, flags, INT16_MIN, INT16_MAX, initial, "counts", __VA_ARGS__)
#define BYTE(index, name, flags, ...) SGC_ENTRY(index, 1, name, SGC_U8, flags, 0, UINT8_MAX, 0, "", __VA_ARGS__)
#define OWN (SGC_RW | SGC_OFF_BUS) /* a setting that the vendor's module lacks */

/* clang-format off */
#define ENTRIES(first_range, last_range)                                                                               \
    SGC_ENTRY(0x2000, 1, "led.mode", SGC_U8, SGC_SETTING, 0, 1, 0, "", ONE(led_mode)),                                 \
    SGC_ENTRY(FILTER, 1, "filter", SGC_U8, SGC_SETTING, 0, 6, 0, "", EACH(in.filter)),                                 \
    SGC_ENTRY(RANGE, 1, "range", SGC_U16, SGC_SETTING, first_range, last_range, first_range, "", EACH(range)),         \
    SGC_ENTRY(0x2440, 1, "slope", SGC_U32, SGC_READ, 0, UINT32_MAX, 65536, "", EACH(in.balance.slope)),                \
    COUNTS(0x2441, "offset", SGC_READ, 0, EACH(in.balance.offset)),                                                    \
    COUNTS(LOWER_POINT, "ref_min", SGC_SETTING, 0, EACH(in.points[0][0])),                                             \
    COUNTS(UPPER_POINT, "ref_max", SGC_SETTING, SGC_AIO22_FULL_SCALE, EACH(in.points[0][1])),                          \
    COUNTS(BIPOLAR_LOWER_POINT, "bipolar_ref_min", SGC_SETTING, -SGC_AIO22_FULL_SCALE, EACH(in.points[1][0])),         \
    COUNTS(BIPOLAR_UPPER_POINT, "bipolar_ref_max", SGC_SETTING, SGC_AIO22_FULL_SCALE, EACH(in.points[1][1])),          \
    BYTE(EXCEEDED, "threshold.exceeded", SGC_READ | SGC_PDO, EACH(in.exceeded)),                                       \
    BYTE(0x4401, "threshold.enable", SGC_RW, EACH(in.monitored)),                                                      \
    SGC_TABLE(THRESHOLD_TABLE, 1, "threshold.table", SGC_BYTES, SGC_RW, NULL, EACH(in.threshold_bytes)),               \
    BYTE(0x4600, "release", SGC_RW | SGC_PDO, EACH(out.released)),                                                     \
    BYTE(GENERATOR_ENABLE, "generator.enable", SGC_RW, EACH(out.generator.enabled)),                                   \
    SGC_ENTRY(GENERATOR_INTERVAL, 1, "generator.interval", SGC_U8, SGC_RW, 0, 100, 0, "ms", GENERATOR(interval_ms)),   \
    SGC_ENTRY(GENERATOR_COUNTS, 1, "generator.counts", SGC_U16, SGC_RW, 0, 0x2020, DEFAULT_COUNTS, "",                 \
              GENERATOR(counts)),                                                                                      \
    SGC_TABLE(GENERATOR_TABLE, 1, "generator.table", SGC_BYTES, SGC_RW, NULL, GENERATOR(bytes)),                       \
    BYTE(PID_ENABLE, "pid.enable", SGC_RW, EACH(out.pid.enabled)),                                                     \
    SGC_ENTRY(PID_GAIN, 1, "pid.kpm", SGC_I16, SGC_RW, -30000, 30000, DEFAULT_GAIN, "", PID(kpm)),                     \
    SGC_ENTRY(PID_TN, 1, "pid.tn", SGC_U16, SGC_RW, 0, 50000, DEFAULT_TN_MS, "ms", PID(tn_ms)),                        \
    SGC_ENTRY(PID_TV, 1, "pid.tv", SGC_I16, SGC_RW, 0, 1000, 0, "ms", PID(tv_ms)),                                     \
    SGC_ENTRY(PID_TS, 1, "pid.ts", SGC_I16, SGC_RW, 5, 1000, DEFAULT_TS_MS, "ms", PID(ts_ms)),                         \
    COUNTS(PID_MAX, "pid.max", SGC_RW, INT16_MAX, PID(max)),                                                           \
    COUNTS(PID_MIN, "pid.min", SGC_RW, 0, PID(min)),                                                                   \
    COUNTS(0x4709, "pid.output", SGC_READ | SGC_PDO, 0, EACH(out.pid.output)),                                         \
    COUNTS(0x5F00, "code", SGC_READ | SGC_OFF_BUS, 0, EACH(in.code)),                                                  \
    COUNTS(0x5F01, "sent", SGC_READ | SGC_OFF_BUS, 0, EACH(in.trigger_state.sent)),                                    \
    SGC_ENTRY(0x5F02, 0, "update", SGC_U8, OWN, 0, 100, 0, "ms", ONE(update_ms)),                                      \
    SGC_ENTRY(PID_ANTIWINDUP, 1, "pid.antiwindup", SGC_U8, OWN, 0, SGC_ANTIWINDUP_TRACK, SGC_ANTIWINDUP_FREEZE, "",    \
              EACH(out.pid.antiwindup)),                                                                               \
    SGC_ENTRY(0x5F04, 0, "errors", SGC_U8, SGC_READ | SGC_OFF_BUS, 0, 7, 0, "", ONE(errors)),                          \
    COUNTS(THRESHOLDS_1, "threshold1.level", OWN, 0, ALL(channel[0].in.thresholds.level)),                             \
    COUNTS(THRESHOLDS_2, "threshold2.level", OWN, 0, ALL(channel[1].in.thresholds.level)),                             \
    COUNTS(GENERATOR_VALUES_1, "generator1.value", OWN, 0, ALL(channel[0].out.generator.values)),                      \
    COUNTS(GENERATOR_VALUES_2, "generator2.value", OWN, 0, ALL(channel[1].out.generator.values)),                      \
    COUNTS(INPUT, "input", SGC_READ | SGC_PDO, 0, EACH(in.value)),                                                     \
    COUNTS(0x6411, "setpoint", SGC_RW | SGC_PDO, 0, EACH(out.setpoint)),                                               \
    SGC_ENTRY(0x6421, 1, "trigger", SGC_I16, SGC_READ, 0, 31, SGC_TRIGGER_DELTA, "", EACH(in.trigger.select)),         \
    SGC_ENTRY(0x6423, 0, "events", SGC_U8, SGC_SETTING, 0, 1, 1, "", ONE(events_enabled)),                             \
    SGC_ENTRY(DELTA, 1, "delta", SGC_U32, SGC_SETTING, 0, UINT16_MAX, 2, "", EACH(in.delta)),                          \
    SGC_ENTRY(0x6443, 1, "fault.mode", SGC_U8, SGC_SETTING, 0, 1, 1, "", EACH(out.fault_mode)),                        \
    SGC_ENTRY(0x6444, 1, "fault.value", SGC_I32, SGC_SETTING, INT32_MIN, INT32_MAX, 0, "", EACH(out.fault_value)),     \
    SGC_ENTRY(0x67FE, 1, "error_behaviour", SGC_U8, SGC_SETTING, 0, 2, 0, "", ONE(error_behaviour))
/* clang-format on */

static const sgc_entry voltage_entries[] = {ENTRIES(SGC_AIO22_UNIPOLAR, SGC_AIO22_BIPOLAR)};
static const sgc_entry current_entries[] = {ENTRIES(SGC_AIO22_CURRENT, SGC_AIO22_CURRENT)};

const sgc_device sgc_aio22u_device = {SGC_DICTIONARY(voltage_entries),
                                      sizeof(sgc_aio22),
                                      sgc_aio22u_core_step,
                                      sgc_aio22_derive,
                                      sgc_aio22_changed,
                                      sgc_aio22_derive,
                                      sgc_aio22_notify,
                                      sgc_aio22_sent};
const sgc_device sgc_aio22i_device = {SGC_DICTIONARY(current_entries),
                                      sizeof(sgc_aio22),
                                      sgc_aio22i_core_step,
                                      sgc_aio22_derive,
                                      sgc_aio22_changed,
                                      sgc_aio22_derive,
                                      sgc_aio22_notify,
                                      sgc_aio22_sent};
