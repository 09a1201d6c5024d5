#include "7_analyses/target/build.h"

#include "1_base/installation.h"
#include "1_base/names.h"
#include "1_base/output.h"
#include "1_base/scratch.h"
#include "1_base/search.h"
#include "4_models/model/descriptor.h"
#include "4_models/programs/program.h"

#include <stdlib.h>
#include <string.h>

struct sgc_target_build {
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

static sgc_texts compiler(const sgc_target_build *build)
{
    sgc_texts command = sgc_toolchain_command(&build->toolchain, "gcc");
    sgc_texts_add_words(&command, "-std=gnu99 -ffreestanding -ffunction-sections -fdata-sections");
    sgc_texts_add(&command, "-I%smodels/include", build->root);
    sgc_texts_add(&command, "-I%ssim", build->root);
    return command;
}

/* Finishes a command with where its result goes, and runs it. */
static bool make(const sgc_target_build *build, sgc_texts *command, const char *file, sgc_error *error)
{
    sgc_texts_add(command, "-o%s/%s", build->folder, file);
    return sgc_toolchain_run(&build->toolchain, command, NULL, error);
}

static bool compile(void *context, const char *path, sgc_error *error)
{
    sgc_target_build *build = context;
    char object[32];
    snprintf(object, sizeof object, "%zu.o", build->models.count + build->memory.count + build->runner.count);
    sgc_texts_add(build->filling, "%s/%s", build->folder, object);
    sgc_texts command = compiler(build);
    sgc_texts_add(&command, "-c");
    sgc_texts_add(&command, "%s", path);
    return make(build, &command, object, error);
}

static bool is_source(const char *path)
{
    return sgc_has_ending(path, ".c");
}

/* The sources at a path, which it frees. */
static bool compile_into(sgc_target_build *build, sgc_texts *objects, char *path, sgc_error *error)
{
    build->filling = objects;
    bool compiled = path && sgc_search_path(&(sgc_search){is_source, compile, build}, path, error);
    free(path);
    return compiled;
}

static bool compile_runner(sgc_target_build *build, sgc_error *error)
{
    sgc_texts names = {0};
    sgc_texts_add_words(&names, "memory runner empty");
    sgc_texts_add_words(&names, build->toolchain.target->board);
    bool compiled = sgc_texts_check(&names, error);
    /* memory.c is kept apart, since it is weighed with the models, whose code it is a part of. */
    for (size_t i = 0; compiled && i < names.count; i++)
        compiled = compile_into(build, i == 0 ? &build->memory : &build->runner,
                                sgc_format_text(error, "%sbench/target/%s.c", build->root, names.items[i]), error);
    sgc_texts_clear(&names);
    return compiled;
}

static bool compile_models(sgc_target_build *build, size_t folder_count, sgc_error *error)
{
    for (; build->model_folder_count < folder_count; build->model_folder_count++) {
        char *path = sgc_format_text(error, "%smodels/%s", build->root, model_folders[build->model_folder_count]);
        if (!compile_into(build, &build->models, path, error)) {
            sgc_texts_clear(&build->models);
            build->model_folder_count = 0;
            return false;
        }
    }
    return true;
}

sgc_target_build *sgc_target_build_open(const sgc_target_options *options, sgc_error *error)
{
    sgc_target_build *build = sgc_allocate(1, sizeof *build, error);
    if (!build)
        return NULL;
    build->options = *options;
    if (sgc_toolchain_find(&build->toolchain, options, error) && (build->root = sgc_data_path("", error)) &&
        (build->folder = sgc_scratch_open(error)) && compile_runner(build, error))
        return build;
    sgc_target_build_close(build);
    return NULL;
}

void sgc_target_build_close(sgc_target_build *build)
{
    if (!build)
        return;
    sgc_texts_clear(&build->models);
    sgc_texts_clear(&build->memory);
    sgc_texts_clear(&build->runner);
    sgc_texts_clear(&build->own);
    sgc_scratch_close(build->folder);
    free(build->root);
    free(build);
}

const char *sgc_target_build_target(const sgc_target_build *build)
{
    return build->toolchain.target->name;
}

bool sgc_target_build_takes(const sgc_target_build *build, const sgc_model *model)
{
    if (sgc_is_program(model))
        return model->descriptor->firmware.program->recipe.sources.count > 0;
    return sgc_is_bound(model) && (!model->descriptor->firmware.needs_32_bits || build->toolchain.target->bits == 32);
}

/* The empty copy is the same code around a step that does nothing. */
static bool compile_binding(const sgc_target_build *build, const char *name, bool empty, sgc_error *error)
{
    sgc_texts command = compiler(build);
    sgc_texts_add(&command, "-Dsgc_%s_binding=sgc_%s_binding", name, empty ? "empty" : "replayed");
    if (empty)
        sgc_texts_add(&command, "-D%s=sgc_empty_step", build->step);
    sgc_texts_add(&command, "-c");
    if (build->own.count)
        sgc_texts_add(&command, "%ssim/4_models/programs/shipped/binding.c", build->root);
    else
        sgc_texts_add(&command, "%ssim/4_models/bindings/%s.c", build->root, name);
    return make(build, &command, empty ? "empty.o" : "binding.o", error);
}

static sgc_texts own_compiler(const sgc_target_build *build, const sgc_recipe *recipe, const char *source)
{
    sgc_texts command = compiler(build);
    sgc_recipe_add_flags(recipe, build->toolchain.target->name, source, &command);
    /* A main of the user's would clash with the runner's. */
    sgc_texts_add_words(&command, "-std=gnu11 -Dmain=sgc_unused_main");
    sgc_texts_add(&command, "-idirafter%sbench/target/libc", build->root);
    return command;
}

static bool compile_own(sgc_target_build *build, const sgc_recipe *recipe, const char *source, sgc_error *error)
{
    char object[32];
    snprintf(object, sizeof object, "own%zu.o", build->own.count);
    sgc_texts_add(&build->own, "%s/%s", build->folder, object);
    sgc_texts command = own_compiler(build, recipe, source);
    sgc_texts_add(&command, "-c");
    sgc_texts_add(&command, "%s", source);
    return make(build, &command, object, error);
}

/* A target may include headers that the host does not. */
static bool guard_headers(const sgc_target_build *build, const sgc_recipe *recipe, sgc_error *error)
{
    sgc_texts command = own_compiler(build, recipe, NULL);
    sgc_texts_add_all(&command, &recipe->sources);
    sgc_dependencies files = {0};
    bool guarded = sgc_dependencies_ask(&files, &command, error);
    sgc_dependencies_clear(&files);
    return guarded;
}

static bool compile_program(sgc_target_build *build, const sgc_program *program, sgc_error *error)
{
    if (!guard_headers(build, &program->recipe, error))
        return false;
    for (size_t i = 0; i < program->recipe.sources.count; i++)
        if (!compile_own(build, &program->recipe, program->recipe.sources.items[i], error))
            return SGC_FAIL_AT(error, "%s does not compile", program->name);
    /* A target with the compiler's own start-up code has its C library too. */
    if (!build->toolchain.target->memory)
        return true;
    char *library = sgc_format_text(error, "%sbench/target/libc/libc.c", build->root);
    bool compiled = library && compile_own(build, &(sgc_recipe){0}, library, error);
    free(library);
    return compiled;
}

/* A user's firmware needs the models only if it calls one. */
static bool compile_what_it_calls(sgc_target_build *build, sgc_error *error)
{
    char *table = NULL;
    sgc_texts command = sgc_toolchain_command(&build->toolchain, "nm");
    sgc_texts_add(&command, "--undefined-only");
    sgc_texts_add_all(&command, &build->own);
    bool compiled = sgc_toolchain_run(&build->toolchain, &command, &table, error) &&
                    (!strstr(table, " sgc_") || compile_models(build, SGC_COUNT(model_folders), error));
    free(table);
    return compiled;
}

size_t sgc_target_build_instance_size(const sgc_model *model)
{
    return sgc_is_program(model) ? 1 : model->descriptor->firmware.binding->size;
}

static bool compile_code_of(sgc_target_build *build, const sgc_model *model, sgc_error *error)
{
    const sgc_program *program = model->descriptor->firmware.program;
    if (program)
        return compile_program(build, program, error) && compile_what_it_calls(build, error);
    return compile_models(build, model->descriptor->firmware.needs_32_bits ? SGC_COUNT(model_folders) : 1, error);
}

bool sgc_target_build_bind(sgc_target_build *build, const sgc_model *model, sgc_error *error)
{
    const char *name = model->descriptor->firmware.program ? "dut" : model->descriptor->info.name;
    sgc_texts_clear(&build->own);
    if (!compile_code_of(build, model, error))
        return false;
    build->instance_size = sgc_target_build_instance_size(model);
    snprintf(build->step, sizeof build->step, "sgc_%s_step", name);
    return compile_binding(build, name, false, error) && compile_binding(build, name, true, error);
}

/* Finishes a command with the model's code, of which only what is reached stays. */
static bool link_model(const sgc_target_build *build, sgc_texts *command, const char *file, sgc_error *error)
{
    sgc_texts_add(command, "%s/binding.o", build->folder);
    sgc_texts_add_all(command, &build->own);
    sgc_texts_add_all(command, &build->models);
    sgc_texts_add_all(command, &build->memory);
    sgc_texts_add_words(command, "-Wl,--gc-sections -lgcc");
    return make(build, command, file, error);
}

static bool link_image(const sgc_target_build *build, sgc_error *error)
{
    const char *memory = build->toolchain.target->memory;
    sgc_texts command = compiler(build);
    if (memory) {
        sgc_texts_add(&command, "-nostdlib");
        sgc_texts_add(&command, "-T%sbench/target/%s.ld", build->root, memory);
        sgc_texts_add(&command, "-T%sbench/target/sections.ld", build->root);
    }
    sgc_texts_add(&command, "-Xassembler");
    sgc_texts_add(&command, "-I%s", build->folder);
    sgc_texts_add(&command, "-DINSTANCE_ROOM=%zu", build->instance_size + 1);
    sgc_texts_add(&command, "%sbench/target/journal.c", build->root);
    sgc_texts_add(&command, "%s/empty.o", build->folder);
    sgc_texts_add_all(&command, &build->runner);
    return link_model(build, &command, "image.elf", error);
}

bool sgc_target_build_run(sgc_target_build *build, const uint8_t *piece, size_t size, sgc_process_result *result,
                          sgc_error *error)
{
    *result = (sgc_process_result){0};
    char *journal = sgc_format_text(error, "%s/sigchain-journal.bin", build->folder);
    char *image = sgc_format_text(error, "%s/image.elf", build->folder);
    bool ran = journal && image && sgc_write_file(journal, piece, size, error) && link_image(build, error) &&
               sgc_toolchain_emulate(&build->toolchain, &build->options, image, result, error);
    free(journal);
    free(image);
    return ran;
}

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

/* Flash holds code, constants and the first values of variables. */
typedef struct {
    double flash, ram;
} weight;

static bool weigh_file(const sgc_target_build *build, const char *file, weight *bytes, sgc_error *error)
{
    char *table = inspect(build, "size", "--format=berkeley", file, error);
    char *row = table ? strchr(table, '\n') : NULL;
    if (row) {
        double text = (double)strtoul(row, &row, 10), data = (double)strtoul(row, &row, 10);
        *bytes = (weight){text + data, data + (double)strtoul(row, NULL, 10)};
    }
    bool read = row || (table && SGC_FAIL(error, "size printed no table"));
    free(table);
    return read;
}

static bool weigh_reached(const sgc_target_build *build, const char *symbol, weight *bytes, sgc_error *error)
{
    sgc_texts command = compiler(build);
    sgc_texts_add(&command, "-nostdlib");
    sgc_texts_add(&command, "-Wl,--entry=%s", symbol);
    return link_model(build, &command, "part.elf", error) && weigh_file(build, "part.elf", bytes, error);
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

bool sgc_target_build_weigh(sgc_target_build *build, sgc_cost *cost, sgc_error *error)
{
    weight adapter, whole, step;
    if (!weigh_file(build, "binding.o", &adapter, error) ||
        !weigh_reached(build, "sgc_replayed_binding", &whole, error) ||
        !weigh_reached(build, build->step, &step, error) || !list_routines(build, cost, error))
        return false;
    cost->code_bytes = whole.flash - adapter.flash;
    cost->step_code_bytes = step.flash;
    cost->state_bytes = step.ram;
    char *version = inspect(build, "gcc", "-dumpversion", NULL, error);
    if (!version)
        return false;
    snprintf(cost->compiler, sizeof cost->compiler, "%sgcc %.20s %s", build->toolchain.prefix, sgc_trim(version),
             build->toolchain.optimise);
    free(version);
    return true;
}
