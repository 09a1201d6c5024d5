/* The AX022401's firmware as a model of its own, for vectors and targets. */
#include "4_models/blocks/common.h"
#include "4_models/devices/shell.h"
#include "model_names.h"

#define MEASURED(name)                                                                                                 \
    {                                                                                                                  \
        name, "", true, INT32_MIN, INT32_MAX                                                                           \
    }
#define PIN(name)                                                                                                      \
    {                                                                                                                  \
        name, "", true, 0, 1                                                                                           \
    }
#define DUTY(name)                                                                                                     \
    {                                                                                                                  \
        name, "0.01 %", true, 0, 10000                                                                                 \
    }

static const sgc_port inputs[] = {SGC_DUE_PORT(1),
                                  MEASURED("in1"),
                                  MEASURED("in2"),
                                  SGC_INT16_PORT("current1", "mA"),
                                  SGC_INT16_PORT("current2", "mA"),
                                  PIN("short1"),
                                  PIN("short2"),
                                  SGC_INT16_PORT("supply", "0.1 V"),
                                  SGC_INT16_PORT("temperature", "")};
static const sgc_port outputs[] = {DUTY("duty1"), DUTY("duty2"), {"frequency", "Hz", true, 1, 25000}};

const sgc_descriptor sgc_ax022401_core_descriptor = {
    .info = {"ax022401_core", "the firmware of ax022401", SGC_INPUTS(inputs), SGC_OUTPUTS(outputs)},
    .kind = SGC_KIND_CORE,
    .firmware.binding = &sgc_ax022401_core_binding,
    .firmware.needs_32_bits = true,
    .rate_hz = 1000};
