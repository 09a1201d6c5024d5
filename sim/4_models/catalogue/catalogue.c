#include "4_models/catalogue/catalogue.h"

#include "1_base/names.h"
#include "4_models/programs/dut.h"

/* One line for each model: NAME stands for the descriptor sgc_NAME_descriptor. */
#define MODELS(X)                                                                                                      \
    X(lowpass2)                                                                                                        \
    X(biquad)                                                                                                          \
    X(iir3)                                                                                                            \
    X(moving_average)                                                                                                  \
    X(block_average)                                                                                                   \
    X(balance)                                                                                                         \
    X(tf)                                                                                                              \
    X(ss)                                                                                                              \
    X(ztf)                                                                                                             \
    X(circuit)                                                                                                         \
    X(adc)                                                                                                             \
    X(dac)                                                                                                             \
    X(coil)                                                                                                            \
    X(spool)                                                                                                           \
    X(trigger)                                                                                                         \
    X(thresholds)                                                                                                      \
    X(generator)                                                                                                       \
    X(pid_standard)                                                                                                    \
    X(pid_percent)                                                                                                     \
    X(scale)                                                                                                           \
    X(ramp)                                                                                                            \
    X(span_monitor)                                                                                                    \
    X(dither)                                                                                                          \
    X(hysteresis)                                                                                                      \
    X(polarity)                                                                                                        \
    X(hotshot)                                                                                                         \
    X(boxcar)                                                                                                          \
    X(lookup)                                                                                                          \
    X(condition)                                                                                                       \
    X(selector)                                                                                                        \
    X(current_loop)                                                                                                    \
    X(thermocouple)                                                                                                    \
    X(pt100)                                                                                                           \
    X(ai08dp)                                                                                                          \
    X(ai08dp_core)                                                                                                     \
    X(aio22u)                                                                                                          \
    X(aio22i)                                                                                                          \
    X(aio22u_core)                                                                                                     \
    X(aio22i_core)                                                                                                     \
    X(canai8)                                                                                                          \
    X(canai8_core)                                                                                                     \
    X(ax022401)                                                                                                        \
    X(ax022401_core)                                                                                                   \
    X(rm221)                                                                                                           \
    X(rm222)                                                                                                           \
    X(rm224_0)                                                                                                         \
    X(rm224_1)                                                                                                         \
    X(rm231)                                                                                                           \
    X(rm200)                                                                                                           \
    X(rm200_core)

#define DECLARE(name) extern const sgc_descriptor sgc_##name##_descriptor;
#define ENTRY(name) &sgc_##name##_descriptor,

MODELS(DECLARE)

static const sgc_descriptor *const catalogue[] = {MODELS(ENTRY)};

const char *sgc_catalogue_name(size_t index)
{
    return index < SGC_COUNT(catalogue) ? catalogue[index]->info.name : NULL;
}

const sgc_descriptor *sgc_catalogue_find(const char *name, sgc_error *error)
{
    const char *names[SGC_COUNT(catalogue)];
    for (size_t i = 0; i < SGC_COUNT(catalogue); i++)
        names[i] = sgc_catalogue_name(i);
    size_t index;
    return sgc_find_name(SGC_NAMES(names, SGC_COUNT(names)), "model", name, &index, error) ? catalogue[index] : NULL;
}

sgc_model *sgc_model_new(const char *name, sgc_variant variant, sgc_error *error)
{
    const sgc_descriptor *descriptor =
        sgc_names_a_program(name) ? sgc_dut_open(name, error) : sgc_catalogue_find(name, error);
    if (!descriptor)
        return NULL;
    sgc_model *model = sgc_model_of(descriptor, variant, error);
    if (descriptor->kind == SGC_KIND_PROGRAM)
        descriptor->firmware.count_user(descriptor, false);
    return model;
}
