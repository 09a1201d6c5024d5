/* The targets, and the programs that serve each. */
#ifndef SGC_TARGET_TOOLCHAIN_H
#define SGC_TARGET_TOOLCHAIN_H

#include "1_base/process.h"
#include "1_base/texts.h"

#include <sigchain/target.h>

typedef struct {
    const char *name;
    const char *board;  /* its sources in bench/target, without their ending */
    const char *memory; /* its linker script there; NULL: the compiler's own, with its start-up code */
    const char *compiler_package;
    const char *emulator; /* the command, which the image's path completes */
    const char *emulator_package;
    unsigned bits;
    size_t flash_kib;          /* that an image should stay within; 0: its journal has the usual room */
    const char *library_specs; /* the compiler's file that selects the C library; NULL: it always has one */
    const char *library_package;
} sgc_target;

typedef struct {
    const sgc_target *target;
    char prefix[64], flags[128]; /* from cmake/toolchains/NAME.cmake, so that a firmware's build uses the same */
    char optimise[8];
} sgc_toolchain;

bool sgc_names_a_target(const sgc_target_options *options);
bool sgc_toolchain_find(sgc_toolchain *toolchain, const sgc_target_options *options, sgc_error *error);

/* The start of a command for "gcc", with its flags, or for "nm" or "size". */
sgc_texts sgc_toolchain_command(const sgc_toolchain *toolchain, const char *tool);

/* Runs such a command and clears it. `output` may be NULL; the caller frees what it receives. */
bool sgc_toolchain_run(const sgc_toolchain *toolchain, sgc_texts *command, char **output, sgc_error *error);

/* Whether the compiler finds a file of this name among its libraries. */
bool sgc_toolchain_has(const sgc_toolchain *toolchain, const char *file, bool *found, sgc_error *error);

/* Runs an image. The caller frees the result, which holds what was printed, whatever the answer. */
bool sgc_toolchain_emulate(const sgc_toolchain *toolchain, const sgc_target_options *options, const char *image,
                           sgc_process_result *result, sgc_error *error);

#endif
