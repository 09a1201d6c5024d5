#include "7_analyses/target/toolchain.h"

#include "1_base/installation.h"
#include "1_base/names.h"
#include "2_files/text/lines.h"

#include <stdlib.h>
#include <string.h>

/* With -icount, an instruction takes 2^shift ns. Each shift gives SysTick about four ticks or more for one. */
#define QEMU(command, shift) command " -icount shift=" shift ",sleep=off -semihosting -display none -nodefaults -kernel"
#define ARM(name, memory, flash_kib, machine, shift)                                                                   \
    {                                                                                                                  \
        name, "cortex_m bare", memory, "gcc-arm-none-eabi", QEMU("qemu-system-arm -M " machine, shift),                \
            "qemu-system-arm", 32, flash_kib, "nano.specs", "libnewlib-arm-none-eabi"                                  \
    }

static const sgc_target targets[] = {
    ARM("cortex-m0", "nrf51", 256, "microbit", "8"),
    ARM("cortex-m3", "stm32f103", 64, "netduino2", "6"),
    ARM("cortex-m4", "stm32f103", 64, "netduinoplus2", "5"),
    ARM("cortex-m4f", "stm32f401", 256, "netduinoplus2", "5"),
    {"rv32", "riscv bare", "virt", "gcc-riscv64-unknown-elf", QEMU("qemu-system-riscv32 -M virt -bios none", "0"),
     "qemu-system-misc", 32, 4096, "picolibc.specs", "picolibc-riscv64-unknown-elf"},
    {"avr", "avr", NULL, "gcc-avr and avr-libc", "simavr -m atmega1284p -f 16000000", "simavr", 8, 0, NULL, NULL},
};

const char *sgc_target_name(size_t index)
{
    return index < SGC_COUNT(targets) ? targets[index].name : NULL;
}

bool sgc_names_a_target(const sgc_target_options *options)
{
    return options->name && !sgc_same_name(options->name, "host");
}

static bool read_toolchain_file(sgc_toolchain *toolchain, sgc_error *error)
{
    char name[64], *line;
    snprintf(name, sizeof name, "cmake/toolchains/%s.cmake", toolchain->target->name);
    char *path = sgc_data_path(name, error);
    sgc_lines *lines = path ? sgc_lines_open(path, error) : NULL;
    sgc_next next = SGC_FAILED;
    int found = 0;
    while (lines && (next = sgc_lines_next(lines, &line, error)) == SGC_MORE) {
        found += sscanf(line, "set(SIGCHAIN_CROSS_PREFIX \"%63[^\"]", toolchain->prefix) == 1;
        found += sscanf(line, "set(SIGCHAIN_CROSS_FLAGS \"%127[^\"]", toolchain->flags) == 1;
    }
    bool read = next == SGC_END && (found == 2 || SGC_FAIL(error, "%s: must set the prefix and the flags once", path));
    sgc_lines_close(lines);
    free(path);
    return read;
}

bool sgc_toolchain_find(sgc_toolchain *toolchain, const sgc_target_options *options, sgc_error *error)
{
    static const char *const levels[] = {"0", "1", "2", "3", "s"};
    size_t index, level;
    if (!sgc_find_name(SGC_NAMES(targets, SGC_COUNT(targets)), "target", options->name, &index, error) ||
        !sgc_find_name(SGC_NAMES(levels, SGC_COUNT(levels)), "optimisation level",
                       options->optimise ? options->optimise : "2", &level, error))
        return false;
    toolchain->target = &targets[index];
    snprintf(toolchain->optimise, sizeof toolchain->optimise, "-O%s", levels[level]);
    return read_toolchain_file(toolchain, error);
}

sgc_texts sgc_toolchain_command(const sgc_toolchain *toolchain, const char *tool)
{
    sgc_texts command = {0};
    sgc_texts_add(&command, "%s%s", toolchain->prefix, tool);
    if (strcmp(tool, "gcc") == 0) {
        sgc_texts_add_words(&command, toolchain->flags);
        sgc_texts_add_words(&command, toolchain->optimise);
    }
    return command;
}

static bool run(sgc_process process, sgc_texts *command, const char *package, sgc_process_result *result,
                sgc_error *error)
{
    *result = (sgc_process_result){0};
    process.argv = (const char *const *)command->items;
    bool ran = sgc_texts_check(command, error) && sgc_process_run(&process, result, error);
    if (result->missing && package)
        sgc_error_append(error, "; on Debian, install %s", package);
    sgc_texts_clear(command);
    return ran;
}

bool sgc_toolchain_run(const sgc_toolchain *toolchain, sgc_texts *command, char **output, sgc_error *error)
{
    sgc_process_result result;
    bool ran = run((sgc_process){.time_limit_s = 300, .output_limit = 1 << 24}, command,
                   toolchain->target->compiler_package, &result, error);
    if (ran && output)
        ran = (*output = sgc_copy_text(result.out.bytes, error)) != NULL;
    sgc_process_result_free(&result);
    return ran;
}

bool sgc_toolchain_has(const sgc_toolchain *toolchain, const char *file, bool *found, sgc_error *error)
{
    char *path = NULL;
    sgc_texts command = sgc_toolchain_command(toolchain, "gcc");
    sgc_texts_add(&command, "-print-file-name=%s", file);
    bool asked = sgc_toolchain_run(toolchain, &command, &path, error);
    /* Of a file that it does not find, it prints the bare name. */
    *found = asked && strchr(path, '/');
    free(path);
    return asked;
}

bool sgc_toolchain_emulate(const sgc_toolchain *toolchain, const sgc_target_options *options, const char *image,
                           sgc_process_result *result, sgc_error *error)
{
    sgc_texts command = {0};
    if (options->runner)
        sgc_texts_add(&command, "%s", options->runner);
    else
        sgc_texts_add_words(&command, toolchain->target->emulator);
    sgc_texts_add(&command, "%s", image);
    const sgc_process limits = {.time_limit_s = options->time_limit_s > 0 ? options->time_limit_s : 60,
                                .output_limit = 1 << 30,
                                .merge_errors = true};
    return run(limits, &command, options->runner ? NULL : toolchain->target->emulator_package, result, error);
}
