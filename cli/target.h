/* The options that choose a processor, shared by verify and bench. */
#ifndef CLI_TARGET_H
#define CLI_TARGET_H

#include "verb.h"

#include <sigchain/target.h>

extern const option target_option, targets_option, optimise_option, runner_option, time_limit_option;

#define TOOLCHAIN_OPTIONS &optimise_option, &runner_option, &time_limit_option
#define TARGET_OPTIONS &target_option, TOOLCHAIN_OPTIONS

bool read_target(const arguments *given, sgc_target_options *target, sgc_error *error);

/* Refuses an option that was given although the target is the host. */
bool needs_target(const arguments *given, const sgc_target_options *target, const option *which, sgc_error *error);

#endif
