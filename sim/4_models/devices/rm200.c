/* The models of the RM 200 family: five single modules, the station, and its firmware. */
#include "4_models/devices/rm200.h"

#include "4_models/blocks/common.h"
#include "model_names.h"

#define TWO(X) X(1), X(2)
#define FOUR(X) TWO(X), X(3), X(4)
#define NINE(X) FOUR(X), X(5), X(6), X(7), X(8), X(9)
#define SIXTEEN(X) NINE(X), X(10), X(11), X(12), X(13), X(14), X(15), X(16)

static const char *const sensor_kinds[] = {"electrical", "celsius", NULL};
static const char *const sensor_states[] = {"connected", "open", "short", "lead", NULL};

#define SENSOR(n)                                                                                                      \
    {                                                                                                                  \
        "sensor." #n, SGC_CHOICE, 0, 0, "connected", "", "lead: a Pt100's compensation lead is broken", sensor_states  \
    }
#define SENSORS(EACH)                                                                                                    \
    SGC_REAL_SETTING("cold_junction", -100, 200, "25", "°C", "the temperature of the terminals"),                        \
        {"sensors",   SGC_CHOICE, 0, 0, "electrical", "", "celsius: a temperature input takes its sensor's temperature", \
         sensor_kinds},                                                                                                  \
        EACH(SENSOR)
#define POLE(n) SGC_REAL_SETTING("pole1." #n, 0, 1e9, "10", "Hz", "the pole of a temperature input's filter; 0: none")
#define STANDARD_INPUT(n) SGC_INPUT_BUTTERWORTH(n, "305"), SGC_INPUT_SETTINGS(n, "")
#define TEMPERATURE_INPUT(n) POLE(n), SGC_INPUT_SETTINGS(n, "")
#define ANY_INPUT(n) POLE(n), STANDARD_INPUT(n)
#define OUTPUT(n) SGC_OUTPUT_SETTINGS(n, "", "0")
#define OUTPUT_FAULTS                                                                                                  \
    {                                                                                                                  \
        "output_faults", SGC_INTEGER, 0, UINT16_MAX, "0", "", "a bit for each analog output that reports a fault",     \
            NULL                                                                                                       \
    }
#define MODULE_FAULTS                                                                                                  \
    {                                                                                                                  \
        "module_faults", SGC_INTEGER, 0, 511, "0", "", "a bit for each digital output module that does", NULL          \
    }

static const sgc_setting rm221_settings[] = {SENSORS(FOUR), FOUR(STANDARD_INPUT), SGC_SEED_SETTING};
static const sgc_setting rm224_0_settings[] = {SENSORS(TWO), TWO(TEMPERATURE_INPUT), SGC_SEED_SETTING};
static const sgc_setting rm224_1_settings[] = {SENSORS(FOUR), FOUR(TEMPERATURE_INPUT), SGC_SEED_SETTING};
static const sgc_setting rm231_settings[] = {OUTPUT_FAULTS, FOUR(OUTPUT), SGC_SEED_SETTING};
static const sgc_setting rm200_settings[] = {SENSORS(SIXTEEN),   OUTPUT_FAULTS,   MODULE_FAULTS,
                                             SIXTEEN(ANY_INPUT), SIXTEEN(OUTPUT), SGC_SEED_SETTING};

#define TERMINAL(name, unit)                                                                                           \
    {                                                                                                                  \
        name, unit, false, -INFINITY, INFINITY                                                                         \
    }
#define BITS(name, max)                                                                                                \
    {                                                                                                                  \
        name, "", true, 0, max                                                                                         \
    }
#define CURRENT_IN(n) TERMINAL("in" #n, "mA")
#define COUPLE_IN(n) TERMINAL("in" #n, "mV")
#define PT100_IN(n) TERMINAL("in" #n, "ohm")
#define ANY_IN(n) TERMINAL("in" #n, "")
#define VOLTAGE_OUT(n) TERMINAL("out" #n, "V")
#define DIGITAL_IN(n) BITS("di" #n, UINT8_MAX)
#define DIGITAL_OUT(n) BITS("do" #n, UINT8_MAX)
#define CODE_IN(n) BITS("in" #n, UINT16_MAX)
#define CODE_OUT(n) BITS("out" #n, 4095)

static const sgc_port currents[] = {FOUR(CURRENT_IN)}, couples[] = {TWO(COUPLE_IN)}, resistances[] = {FOUR(PT100_IN)};
static const sgc_port voltages[] = {FOUR(VOLTAGE_OUT)};
static const sgc_port station_in[] = {SIXTEEN(ANY_IN), NINE(DIGITAL_IN)};
static const sgc_port station_out[] = {SIXTEEN(VOLTAGE_OUT), NINE(DIGITAL_OUT), BITS("alarm", 1)};

#define STANDARD_RANGES "0-20mA=0 4-20mA=1 0-10V=2 bipolar=3"

static const sgc_object_words words[] = {
    {"slot", "none=0 rm221-0=4 rm221-1=68 rm221-2=132 rm222-0=11 rm222-1=75 rm222-2=139 rm224-0=14 rm224-1=8 rm231-0=5 "
             "rm231-1=133 rm231-2=69 rm241=2 rm242=6 rm243=9 rm251=1 rm252=7"},
    {"out_range", STANDARD_RANGES}, /* before "range", which it ends with */
    {"range", STANDARD_RANGES " pt100=4 B=5 E=6 J=7 K=8 L=9 N=10 R=11 S=12 T=13 W=14"},
    {"unit", "C=0 F=1 K=2"},
    {NULL, NULL}};

#define MODEL(name, title, summary, hz, ...)                                                                           \
    static const sgc_shell name##_shell = {.device = &sgc_##name##_device,                                             \
                                           .profile = &sgc_##name##_profile,                                           \
                                           .clocks = {{hz, 1}},                                                        \
                                           .code_inputs = SGC_RM_INPUTS,                                               \
                                           .code_outputs = SGC_RM_OUTPUTS,                                             \
                                           .encode = sgc_rm_encode,                                                    \
                                           .decode = sgc_rm_decode,                                                    \
                                           .has_filter = sgc_rm_has_filter,                                            \
                                           .words = words,                                                             \
                                           .state_size = SGC_RM_CHANNELS * sizeof(sgc_rm_twin_input),                  \
                                           .twin = {sgc_rm_twin_configure, sgc_rm_twin_step, sgc_rm_twin_read},        \
                                           .linearise = sgc_rm_linearise};                                             \
    const sgc_descriptor sgc_##name##_descriptor = {.info = {title, summary, __VA_ARGS__},                             \
                                                    .device.core = "rm200_core",                                       \
                                                    .device.port_unit = sgc_rm_port_unit,                              \
                                                    .device.input_channel = sgc_rm_input_channel,                      \
                                                    .linear.follows_signals = true,                                    \
                                                    SGC_SHELL(name##_shell)}

MODEL(rm221, "rm221", "PMA RM 221: four differential inputs of current or voltage", 10, SGC_SETTINGS(rm221_settings),
      SGC_INPUTS(currents));
MODEL(rm222, "rm222", "PMA RM 222: four inputs of current or voltage, with a transducer supply", 10,
      SGC_SETTINGS(rm221_settings), SGC_INPUTS(currents));
MODEL(rm224_0, "rm224-0", "PMA RM 224-0: two thermocouples", 20, SGC_SETTINGS(rm224_0_settings), SGC_INPUTS(couples));
MODEL(rm224_1, "rm224-1", "PMA RM 224-1: four Pt100s or thermocouples", 10, SGC_SETTINGS(rm224_1_settings),
      SGC_INPUTS(resistances));
MODEL(rm231, "rm231", "PMA RM 231: four outputs of current or voltage", 20, SGC_SETTINGS(rm231_settings),
      SGC_OUTPUTS(voltages));
MODEL(rm200, "rm200", "PMA RM 200: a station of up to nine modules", 100, SGC_SETTINGS(rm200_settings),
      SGC_INPUTS(station_in), SGC_OUTPUTS(station_out));

static const sgc_port codes_in[] = {SGC_DUE_PORT(1),
                                    SIXTEEN(CODE_IN),
                                    NINE(DIGITAL_IN),
                                    SGC_INT16_PORT("cold_junction", ""),
                                    BITS("output_faults", UINT16_MAX),
                                    BITS("module_faults", 511)};
static const sgc_port codes_out[] = {SIXTEEN(CODE_OUT), NINE(DIGITAL_OUT), BITS("alarm", 1)};

const sgc_descriptor sgc_rm200_core_descriptor = {
    .info = {"rm200_core", "the firmware of rm200 and its modules", SGC_INPUTS(codes_in), SGC_OUTPUTS(codes_out)},
    .kind = SGC_KIND_CORE,
    .firmware.binding = &sgc_rm200_core_binding,
    .firmware.needs_32_bits = true,
    .rate_hz = 100};
