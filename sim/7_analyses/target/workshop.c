#include "7_analyses/target/workshop.h"

#include "1_base/installation.h"
#include "1_base/names.h"
#include "1_base/output.h"
#include "1_base/scratch.h"
#include "1_base/search.h"
#include "4_models/model/descriptor.h"
#include "4_models/programs/program.h"

#include <stdlib.h>
#include <string.h>

struct sgc_workshop {
    sgc_target_options options;
    sgc_toolchain toolchain;
    char *root, *folder;              /* of the sources, and for what is built */
    sgc_texts models, memory, runner; /* their objects */
    sgc_texts *filling;               /* the one of those that is being compiled */
    size_t model_folder_count;        /* of model_folders, that are compiled */
    sgc_texts own;                    /* the objects of a user's firmware that is bound */
    size_t instance_size;
    char step[80]; /* the bound model's function */
};

/* Compiled when first needed, since that takes longer than most replays. A block needs only the first. */
static const char *const model_folders[] = {"blocks", "canopen", "devices"};

static sgc_texts compiler(const sgc_workshop *workshop)
{
    sgc_texts command = sgc_toolchain_command(&workshop->toolchain, "gcc");
    sgc_texts_add_words(&command, "-std=gnu99 -ffreestanding -ffunction-sections -fdata-sections");
    sgc_texts_add(&command, "-I%smodels/include", workshop->root);
    sgc_texts_add(&command, "-I%ssim", workshop->root);
    return command;
}

/* Finishes a command with where its result goes, and runs it. */
static bool make(const sgc_workshop *workshop, sgc_texts *command, const char *file, sgc_error *error)
{
    sgc_texts_add(command, "-o%s/%s", workshop->folder, file);
    return sgc_toolchain_run(&workshop->toolchain, command, NULL, error);
}

static bool compile(void *context, const char *path, sgc_error *error)
{
    sgc_workshop *workshop = context;
    char object[32];
    snprintf(object, sizeof object, "%zu.o", workshop->models.count + workshop->memory.count + workshop->runner.count);
    sgc_texts_add(workshop->filling, "%s/%s", workshop->folder, object);
    sgc_texts command = compiler(workshop);
    sgc_texts_add(&command, "-c");
    sgc_texts_add(&command, "%s", path);
    return make(workshop, &command, object, error);
}

static bool is_source(const char *path)
{
    return sgc_has_ending(path, ".c");
}

/* The sources at a path, which it frees. */
static bool compile_into(sgc_workshop *workshop, sgc_texts *objects, char *path, sgc_error *error)
{
    workshop->filling = objects;
    bool compiled = path && sgc_search_path(&(sgc_search){is_source, compile, workshop}, path, error);
    free(path);
    return compiled;
}

static bool compile_runner(sgc_workshop *workshop, sgc_error *error)
{
    sgc_texts names = {0};
    sgc_texts_add_words(&names, "memory runner empty");
    sgc_texts_add_words(&names, workshop->toolchain.target->board);
    bool compiled = sgc_texts_check(&names, error);
    /* memory.c is kept apart, since it is weighed with the models, whose code it is a part of. */
    for (size_t i = 0; compiled && i < names.count; i++)
        compiled = compile_into(workshop, i == 0 ? &workshop->memory : &workshop->runner,
                                sgc_format_text(error, "%sbench/target/%s.c", workshop->root, names.items[i]), error);
    sgc_texts_clear(&names);
    return compiled;
}

static bool compile_models(sgc_workshop *workshop, size_t folder_count, sgc_error *error)
{
    for (; workshop->model_folder_count < folder_count; workshop->model_folder_count++) {
        char *path = sgc_format_text(error, "%smodels/%s", workshop->root, model_folders[workshop->model_folder_count]);
        if (!compile_into(workshop, &workshop->models, path, error)) {
            sgc_texts_clear(&workshop->models);
            workshop->model_folder_count = 0;
            return false;
        }
    }
    return true;
}

sgc_workshop *sgc_workshop_open(const sgc_target_options *options, sgc_error *error)
{
    sgc_workshop *workshop = sgc_allocate(1, sizeof *workshop, error);
    if (!workshop)
        return NULL;
    workshop->options = *options;
    if (sgc_toolchain_find(&workshop->toolchain, options, error) && (workshop->root = sgc_data_path("", error)) &&
        (workshop->folder = sgc_scratch_open(error)) && compile_runner(workshop, error))
        return workshop;
    sgc_workshop_close(workshop);
    return NULL;
}

void sgc_workshop_close(sgc_workshop *workshop)
{
    if (!workshop)
        return;
    sgc_texts_clear(&workshop->models);
    sgc_texts_clear(&workshop->memory);
    sgc_texts_clear(&workshop->runner);
    sgc_texts_clear(&workshop->own);
    sgc_scratch_close(workshop->folder);
    free(workshop->root);
    free(workshop);
}

const char *sgc_workshop_target(const sgc_workshop *workshop)
{
    return workshop->toolchain.target->name;
}

bool sgc_workshop_takes(const sgc_workshop *workshop, const sgc_model *model)
{
    if (sgc_is_program(model))
        return model->descriptor->firmware.program->recipe.sources.count > 0;
    return sgc_is_bound(model) &&
           (!model->descriptor->firmware.needs_32_bits || workshop->toolchain.target->bits == 32);
}

/* The empty copy is the same code around a step that does nothing. */
static bool compile_binding(const sgc_workshop *workshop, const char *name, bool empty, sgc_error *error)
{
    sgc_texts command = compiler(workshop);
    sgc_texts_add(&command, "-Dsgc_%s_binding=sgc_%s_binding", name, empty ? "empty" : "replayed");
    if (empty)
        sgc_texts_add(&command, "-D%s=sgc_empty_step", workshop->step);
    sgc_texts_add(&command, "-c");
    if (workshop->own.count)
        sgc_texts_add(&command, "%ssim/4_models/programs/shipped/binding.c", workshop->root);
    else
        sgc_texts_add(&command, "%ssim/4_models/bindings/%s.c", workshop->root, name);
    return make(workshop, &command, empty ? "empty.o" : "binding.o", error);
}

static sgc_texts own_compiler(const sgc_workshop *workshop, const sgc_texts *flags)
{
    sgc_texts command = compiler(workshop);
    sgc_texts_add_all(&command, flags);
    /* A main of the user's would clash with the runner's. */
    sgc_texts_add_words(&command, "-std=gnu11 -Dmain=sgc_unused_main");
    sgc_texts_add(&command, "-idirafter%sbench/target/libc", workshop->root);
    return command;
}

static bool compile_own(sgc_workshop *workshop, const sgc_texts *flags, const char *source, sgc_error *error)
{
    char object[32];
    snprintf(object, sizeof object, "own%zu.o", workshop->own.count);
    sgc_texts_add(&workshop->own, "%s/%s", workshop->folder, object);
    sgc_texts command = own_compiler(workshop, flags);
    sgc_texts_add(&command, "-c");
    sgc_texts_add(&command, "%s", source);
    return make(workshop, &command, object, error);
}

/* A target may include headers that the host does not. */
static bool guard_headers(const sgc_workshop *workshop, const sgc_recipe *recipe, sgc_error *error)
{
    sgc_texts command = own_compiler(workshop, &recipe->flags);
    sgc_texts_add_all(&command, &recipe->sources);
    sgc_dependencies files = {0};
    bool guarded = sgc_dependencies_ask(&files, &command, error);
    sgc_dependencies_clear(&files);
    return guarded;
}

static bool compile_program(sgc_workshop *workshop, const sgc_program *program, sgc_error *error)
{
    if (!guard_headers(workshop, &program->recipe, error))
        return false;
    for (size_t i = 0; i < program->recipe.sources.count; i++)
        if (!compile_own(workshop, &program->recipe.flags, program->recipe.sources.items[i], error))
            return SGC_FAIL_AT(error, "%s does not compile", program->name);
    /* A target with the compiler's own start-up code has its C library too. */
    if (!workshop->toolchain.target->memory)
        return true;
    char *library = sgc_format_text(error, "%sbench/target/libc/libc.c", workshop->root);
    bool compiled = library && compile_own(workshop, &(sgc_texts){0}, library, error);
    free(library);
    return compiled;
}

/* A user's firmware needs the models only if it calls one. */
static bool compile_what_it_calls(sgc_workshop *workshop, sgc_error *error)
{
    char *table = NULL;
    sgc_texts command = sgc_toolchain_command(&workshop->toolchain, "nm");
    sgc_texts_add(&command, "--undefined-only");
    sgc_texts_add_all(&command, &workshop->own);
    bool compiled = sgc_toolchain_run(&workshop->toolchain, &command, &table, error) &&
                    (!strstr(table, " sgc_") || compile_models(workshop, SGC_COUNT(model_folders), error));
    free(table);
    return compiled;
}

size_t sgc_workshop_instance_size(const sgc_model *model)
{
    return sgc_is_program(model) ? 1 : model->descriptor->firmware.binding->size;
}

bool sgc_workshop_bind(sgc_workshop *workshop, const sgc_model *model, sgc_error *error)
{
    const sgc_program *program = model->descriptor->firmware.program;
    const char *name = program ? "dut" : model->descriptor->info.name;
    sgc_texts_clear(&workshop->own);
    if (program ? !compile_program(workshop, program, error) || !compile_what_it_calls(workshop, error)
                : !compile_models(workshop, model->descriptor->firmware.needs_32_bits ? SGC_COUNT(model_folders) : 1,
                                  error))
        return false;
    workshop->instance_size = sgc_workshop_instance_size(model);
    snprintf(workshop->step, sizeof workshop->step, "sgc_%s_step", name);
    return compile_binding(workshop, name, false, error) && compile_binding(workshop, name, true, error);
}

/* Finishes a command with the model's code, of which only what is reached stays. */
static bool link_model(const sgc_workshop *workshop, sgc_texts *command, const char *file, sgc_error *error)
{
    sgc_texts_add(command, "%s/binding.o", workshop->folder);
    sgc_texts_add_all(command, &workshop->own);
    sgc_texts_add_all(command, &workshop->models);
    sgc_texts_add_all(command, &workshop->memory);
    sgc_texts_add_words(command, "-Wl,--gc-sections -lgcc");
    return make(workshop, command, file, error);
}

static bool link_image(const sgc_workshop *workshop, sgc_error *error)
{
    const char *memory = workshop->toolchain.target->memory;
    sgc_texts command = compiler(workshop);
    if (memory) {
        sgc_texts_add(&command, "-nostdlib");
        sgc_texts_add(&command, "-T%sbench/target/%s.ld", workshop->root, memory);
        sgc_texts_add(&command, "-T%sbench/target/sections.ld", workshop->root);
    }
    sgc_texts_add(&command, "-Xassembler");
    sgc_texts_add(&command, "-I%s", workshop->folder);
    sgc_texts_add(&command, "-DINSTANCE_ROOM=%zu", workshop->instance_size + 1);
    sgc_texts_add(&command, "%sbench/target/journal.c", workshop->root);
    sgc_texts_add(&command, "%s/empty.o", workshop->folder);
    sgc_texts_add_all(&command, &workshop->runner);
    return link_model(workshop, &command, "image.elf", error);
}

bool sgc_workshop_run(sgc_workshop *workshop, const uint8_t *piece, size_t size, sgc_process_result *result,
                      sgc_error *error)
{
    *result = (sgc_process_result){0};
    char *journal = sgc_format_text(error, "%s/sigchain-journal.bin", workshop->folder);
    char *image = sgc_format_text(error, "%s/image.elf", workshop->folder);
    bool ran = journal && image && sgc_write_file(journal, piece, size, error) && link_image(workshop, error) &&
               sgc_toolchain_emulate(&workshop->toolchain, &workshop->options, image, result, error);
    free(journal);
    free(image);
    return ran;
}

static char *inspect(const sgc_workshop *workshop, const char *tool, const char *flags, const char *file,
                     sgc_error *error)
{
    char *output = NULL;
    sgc_texts command = sgc_toolchain_command(&workshop->toolchain, tool);
    sgc_texts_add_words(&command, flags);
    if (file)
        sgc_texts_add(&command, "%s/%s", workshop->folder, file);
    return sgc_toolchain_run(&workshop->toolchain, &command, &output, error) ? output : NULL;
}

/* Flash holds code, constants and the first values of variables. */
typedef struct {
    double flash, ram;
} weight;

static bool weigh_file(const sgc_workshop *workshop, const char *file, weight *bytes, sgc_error *error)
{
    char *table = inspect(workshop, "size", "--format=berkeley", file, error);
    char *row = table ? strchr(table, '\n') : NULL;
    if (row) {
        double text = (double)strtoul(row, &row, 10), data = (double)strtoul(row, &row, 10);
        *bytes = (weight){text + data, data + (double)strtoul(row, NULL, 10)};
    }
    bool read = row || (table && SGC_FAIL(error, "size printed no table"));
    free(table);
    return read;
}

static bool weigh_reached(const sgc_workshop *workshop, const char *symbol, weight *bytes, sgc_error *error)
{
    sgc_texts command = compiler(workshop);
    sgc_texts_add(&command, "-nostdlib");
    sgc_texts_add(&command, "-Wl,--entry=%s", symbol);
    return link_model(workshop, &command, "part.elf", error) && weigh_file(workshop, "part.elf", bytes, error);
}

/* libgcc's routines are the functions with a reserved name and a size. */
static bool list_routines(const sgc_workshop *workshop, sgc_cost *cost, sgc_error *error)
{
    char *table = inspect(workshop, "nm", "--portability --defined-only", "part.elf", error), *rest = NULL;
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

bool sgc_workshop_weigh(sgc_workshop *workshop, sgc_cost *cost, sgc_error *error)
{
    weight adapter, whole, step;
    if (!weigh_file(workshop, "binding.o", &adapter, error) ||
        !weigh_reached(workshop, "sgc_replayed_binding", &whole, error) ||
        !weigh_reached(workshop, workshop->step, &step, error) || !list_routines(workshop, cost, error))
        return false;
    cost->code_bytes = whole.flash - adapter.flash;
    cost->step_code_bytes = step.flash;
    cost->state_bytes = step.ram;
    char *version = inspect(workshop, "gcc", "-dumpversion", NULL, error);
    if (!version)
        return false;
    snprintf(cost->compiler, sizeof cost->compiler, "%sgcc %.20s %s", workshop->toolchain.prefix, sgc_trim(version),
             workshop->toolchain.optimise);
    free(version);
    return true;
}
