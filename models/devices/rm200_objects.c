/* The RM 200's object dictionaries. Its manual gives no index for a channel's settings, so those are off the bus. */
#include "rm200_parts.h"

#define ONE(member) SGC_MEMBER(sgc_rm200, member)
#define BYTES(array, count) SGC_SOME(sgc_rm200, array[0], count, 1) /* NOLINT(bugprone-macro-parentheses) */
#define IN(member, count) SGC_SOME(sgc_rm200, inputs[0].member, count, sizeof(sgc_rm_input))
#define OUT(member, count) SGC_SOME(sgc_rm200, outputs[0].member, count, sizeof(sgc_rm_output))
#define WORD(index, name, flags, member) SGC_ENTRY(index, 0, name, SGC_U16, flags, 0, UINT16_MAX, 0, "", ONE(member))

#define LIVE (SGC_READ | SGC_PDO)
#define NAMED (SGC_SETTING | SGC_OFF_BUS)
#define WITH(...) __VA_ARGS__,
#define WITHOUT(...)

/* The last three arguments are WITH or WITHOUT. */
/* clang-format off */
#define ENTRIES(places, id, count, range_of_input, INPUTS, OUTPUTS, DIGITAL) {                                         \
    WORD(ERROR_RESET, "error_reset", SGC_RW | SGC_PDO, error_reset),                                                   \
    WORD(0x5001, "alarm_mask", SGC_SETTING, alarm_mask),                                                               \
    SGC_ENTRY(0x5002, 1, "slot_id", SGC_U8, SGC_READ, 0, UINT8_MAX, id, "", BYTES(slots, places)),                     \
    WORD(FAILED_INPUTS, "failed_inputs", LIVE, failed_inputs),                                                         \
    SGC_ENTRY(FAILED_JUNCTIONS, 0, "failed_junctions", SGC_U8, LIVE, 0, UINT8_MAX, 0, "", ONE(failed_junctions)),      \
    WORD(FAILED_MODULES, "failed_modules", LIVE, failed_modules),                                                      \
    WORD(FAILED_OUTPUTS, "failed_outputs", LIVE, failed_outputs),                                                      \
    SGC_ENTRY(SLOT, 1, "slot", SGC_U8, SGC_RW | SGC_OFF_BUS | SGC_FIRST, 0, UINT8_MAX, id, "", BYTES(slots, places)),  \
    WORD(0x5F01, "errors", SGC_READ | SGC_OFF_BUS, errors),                                                            \
    SGC_ENTRY(0x5F02, 0, "cycle", SGC_U16, SGC_READ | SGC_OFF_BUS, 0, 1000, 0, "ms", ONE(cycle_ms)),                   \
    INPUTS(SGC_ENTRY(INPUT_RANGE, 1, "range", SGC_U8, NAMED, 0, SGC_RM_THERMOCOUPLE + SGC_THERMOCOUPLE_W, range_of_input, "",  \
                     IN(range, count)),                                                                                \
           SGC_ENTRY(AVERAGE, 1, "average", SGC_U16, NAMED, 1, 1000, 1, "", IN(average.n, count)),                     \
           SGC_ENTRY(UNIT, 1, "unit", SGC_U8, NAMED, 0, SGC_RM_KELVIN, 0, "", IN(unit, count)),                        \
           SGC_ENTRY(DOWNSCALE, 1, "downscale", SGC_BOOLEAN, NAMED, 0, 1, 0, "", IN(downscale, count)),                \
           SGC_ENTRY(DESPIKE, 1, "despike", SGC_BOOLEAN, NAMED, 0, 1, 0, "", IN(despike, count)))                      \
    OUTPUTS(SGC_ENTRY(OUTPUT_RANGE, 1, "out_range", SGC_U8, NAMED, 0, SGC_RM_BIPOLAR_V, SGC_RM_0_10_V, "",             \
                      OUT(range, count)),                                                                              \
            SGC_ENTRY(HOLD, 1, "hold", SGC_BOOLEAN, NAMED, 0, 1, 0, "", OUT(hold, count)))                             \
    DIGITAL(SGC_ENTRY(INPUT_BYTE, 1, "input_bits", SGC_U8, LIVE, 0, UINT8_MAX, 0, "", BYTES(input_bytes, places)),     \
            SGC_ENTRY(OUTPUT_BYTE, 1, "output_bits", SGC_U8, SGC_RW | SGC_PDO, 0, UINT8_MAX, 0, "",                    \
                      BYTES(output_bytes, places)))                                                                    \
    INPUTS(SGC_ENTRY(INPUT_VALUE, 1, "input", SGC_I16, LIVE, INT16_MIN, INT16_MAX, 0, "", IN(value, count)))           \
    OUTPUTS(SGC_ENTRY(OUTPUT_VALUE, 1, "output", SGC_I16, SGC_RW | SGC_PDO, INT16_MIN, INT16_MAX, 0, "",               \
                      OUT(value, count)))                                                                              \
}

#define DEVICE(name, lay_out, ...)                                                                                     \
    static const sgc_entry name##_entries[] = ENTRIES(__VA_ARGS__);                                                    \
    const sgc_device sgc_##name##_device = {SGC_DICTIONARY(name##_entries), sizeof(sgc_rm200), sgc_rm200_core_step, lay_out,              \
        sgc_rm_changed, sgc_rm_start, sgc_rm_notify, NULL}
/* clang-format on */

DEVICE(rm200, sgc_rm_station, SGC_RM_SLOTS, 0x00, SGC_RM_CHANNELS, SGC_RM_0_20_MA, WITH, WITH, WITH);
DEVICE(rm221, sgc_rm_single_module, 1, 0x04, 4, SGC_RM_0_20_MA, WITH, WITHOUT, WITHOUT);
DEVICE(rm222, sgc_rm_single_module, 1, 0x0B, 4, SGC_RM_0_20_MA, WITH, WITHOUT, WITHOUT);
DEVICE(rm224_0, sgc_rm_single_module, 1, 0x0E, 2, SGC_RM_THERMOCOUPLE + SGC_THERMOCOUPLE_K, WITH, WITHOUT, WITHOUT);
DEVICE(rm224_1, sgc_rm_single_module, 1, 0x08, 4, SGC_RM_PT100, WITH, WITHOUT, WITHOUT);
DEVICE(rm231, sgc_rm_single_module, 1, 0x05, 4, 0, WITHOUT, WITH, WITHOUT);
