#include "target.h"

#include "values.h"

#include "1_base/error.h"
#include "7_analyses/target/toolchain.h"

const option target_option = {"--target", "NAME",
                              "cortex-m0, cortex-m3, cortex-m4, cortex-m4f, rv32 or avr; by default host", 0};
const option targets_option = {"--target", "NAME",
                               "cortex-m0, cortex-m3, cortex-m4, cortex-m4f, rv32, avr or all; by default host", 0};
const option optimise_option = {"--optimise", "LEVEL",
                                "the compiler's level for the target: 0, 1, 2, 3 or s; by default 2", 0};
const option runner_option = {"--runner", "PROGRAM", "run each image with this, such as a flasher, not the emulator",
                              0};
const option time_limit_option = {"--time-limit", "TIME", "stop an image that runs longer; by default 60s", 0};

bool needs_target(const arguments *given, const sgc_target_options *target, const option *which, sgc_error *error)
{
    return sgc_names_a_target(target) || !option_value(given, which) ||
           SGC_FAIL(error, "%s has no effect on the host; add --target NAME", which->name);
}

bool read_target(const arguments *given, sgc_target_options *target, sgc_error *error)
{
    const char *one = option_value(given, &target_option);
    *target = (sgc_target_options){.name = one ? one : option_value(given, &targets_option),
                                   .optimise = option_value(given, &optimise_option),
                                   .runner = option_value(given, &runner_option)};
    return read_positive(given, &time_limit_option, "s", &target->time_limit_s, error) &&
           needs_target(given, target, &optimise_option, error) && needs_target(given, target, &runner_option, error) &&
           needs_target(given, target, &time_limit_option, error);
}
