/* The sizes of a model's code on a target, from links that keep only what it reaches. */
#include "1_base/names.h"
#include "7_analyses/target/parts.h"

#include <stdlib.h>
#include <string.h>

static char *inspect(const sgc_target_build *build, const char *tool, const char *flags, const char *file,
                     sgc_error *error)
{
    char *output = NULL;
    sgc_texts command = sgc_toolchain_command(&build->toolchain, tool);
    sgc_texts_add_words(&command, flags);
    if (file)
        sgc_texts_add(&command, "%s/%s", build->folder, file);
    return sgc_toolchain_run(&build->toolchain, &command, &output, error) ? output : NULL;
}

bool sgc_target_weigh_file(const sgc_target_build *build, const char *file, sgc_weight *bytes, sgc_error *error)
{
    char *table = inspect(build, "size", "--format=berkeley", file, error);
    char *row = table ? strchr(table, '\n') : NULL;
    if (row) {
        double text = (double)strtoul(row, &row, 10), data = (double)strtoul(row, &row, 10);
        *bytes = (sgc_weight){text + data, data + (double)strtoul(row, NULL, 10)};
    }
    bool read = row || (table && SGC_FAIL(error, "size printed no table"));
    free(table);
    return read;
}

/* The start of a link of what one function reaches. What only the start-up code defines stays unresolved. */
static sgc_texts link_from(const sgc_target_build *build, const char *symbol)
{
    sgc_texts command = sgc_toolchain_command(&build->toolchain, "gcc");
    sgc_texts_add_words(&command, "-nostdlib -Wl,--unresolved-symbols=ignore-all");
    sgc_texts_add(&command, "-Wl,--entry=%s", symbol);
    return command;
}

static bool weigh_link(const sgc_target_build *build, sgc_texts *command, sgc_weight *bytes, sgc_error *error)
{
    return sgc_target_link(build, command, "part.elf", error) && sgc_target_weigh_file(build, "part.elf", bytes, error);
}

static bool weigh_step(const sgc_target_build *build, sgc_weight *bytes, sgc_error *error)
{
    sgc_texts command = link_from(build, build->step);
    if (sgc_target_has_own_code(build))
        sgc_texts_add(&command, "-T%sbench/target/step.ld", build->root);
    return weigh_link(build, &command, bytes, error);
}

/* With the constructors, and with variables that the step reaches only through a pointer. */
static bool weigh_own_code(const sgc_target_build *build, sgc_weight *bytes, sgc_error *error)
{
    sgc_texts command = link_from(build, build->step);
    sgc_texts_add_words(&command, "-usgc_dut_reset -usgc_dut_configure");
    sgc_target_add_memory_map(build, &command);
    return weigh_link(build, &command, bytes, error);
}

static bool weigh_model(const sgc_target_build *build, sgc_weight *bytes, sgc_error *error)
{
    sgc_weight adapter;
    sgc_texts command = link_from(build, "sgc_replayed_binding");
    if (!weigh_link(build, &command, bytes, error) || !sgc_target_weigh_file(build, "binding.o", &adapter, error))
        return false;
    bytes->flash -= adapter.flash;
    return true;
}

/* libgcc's routines are the functions with a reserved name and a size. */
static bool list_routines(const sgc_target_build *build, sgc_cost *cost, sgc_error *error)
{
    char *table = inspect(build, "nm", "--portability --defined-only", "part.elf", error), *rest = NULL;
    for (char *row = table ? strtok_r(table, "\n", &rest) : NULL; row; row = strtok_r(NULL, "\n", &rest)) {
        char name[64], size[2];
        size_t used = strlen(cost->routines);
        if (sscanf(row, "%63s %*[TW] %*s %1s", name, size) == 2 && strncmp(name, "__", 2) == 0)
            snprintf(cost->routines + used, sizeof cost->routines - used, "%s%s", used ? " " : "", name);
    }
    bool listed = table != NULL;
    free(table);
    return listed;
}

/* Of several -O, the compiler obeys the last. */
static const char *level_of(const sgc_target_build *build)
{
    const sgc_texts *flags = &build->own.flags;
    for (size_t i = flags->count; i > 0; i--)
        if (strncmp(flags->items[i - 1], "-O", 2) == 0)
            return flags->items[i - 1];
    return build->toolchain.optimise;
}

bool sgc_target_build_weigh(sgc_target_build *build, sgc_cost *cost, sgc_error *error)
{
    sgc_weight whole, step;
    bool weighed =
        sgc_target_has_own_code(build) ? weigh_own_code(build, &whole, error) : weigh_model(build, &whole, error);
    if (!weighed || !weigh_step(build, &step, error) || !list_routines(build, cost, error))
        return false;
    cost->code_bytes = whole.flash;
    cost->step_code_bytes = step.flash;
    cost->state_bytes = whole.ram;
    char *version = inspect(build, "gcc", "-dumpversion", NULL, error);
    if (!version)
        return false;
    snprintf(cost->compiler, sizeof cost->compiler, "%sgcc %.20s %.20s", build->toolchain.prefix, sgc_trim(version),
             level_of(build));
    free(version);
    return true;
}
