#include "7_analyses/target/build.h"

#include "1_base/installation.h"
#include "1_base/names.h"
#include "1_base/output.h"
#include "1_base/scratch.h"
#include "1_base/search.h"
#include "4_models/bindings/protocol.h"
#include "4_models/model/descriptor.h"
#include "7_analyses/target/parts.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Compiled when first needed, since that takes longer than most replays. A block needs only the first. */
static const char *const model_folders[] = {"blocks", "canopen", "devices"};

static const char model_flags[] = "-std=gnu99 -ffreestanding -ffunction-sections -fdata-sections";

static sgc_texts compiler(const sgc_target_build *build)
{
    sgc_texts command = sgc_toolchain_command(&build->toolchain, "gcc");
    sgc_texts_add_words(&command, model_flags);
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
    sgc_own_code_clear(&build->own);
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
    if (sgc_target_has_own_code(build))
        sgc_texts_add(&command, "%ssim/4_models/programs/shipped/binding.c", build->root);
    else
        sgc_texts_add(&command, "%ssim/4_models/bindings/%s.c", build->root, name);
    return make(build, &command, empty ? "empty.o" : "binding.o", error);
}

static bool list_symbols(const sgc_target_build *build, const char *which, const sgc_texts *objects, char **table,
                         sgc_error *error)
{
    sgc_texts command = sgc_toolchain_command(&build->toolchain, "nm");
    sgc_texts_add(&command, "%s", which);
    sgc_texts_add_all(&command, objects);
    return sgc_toolchain_run(&build->toolchain, &command, table, error);
}

/* Both are tables of nm's, in which a name ends its line. */
static bool defines_all(const char *defined, const char *called)
{
    for (const char *name = called; (name = strstr(name, " sgc_")) != NULL; name++) {
        char line[128];
        snprintf(line, sizeof line, "%.*s", (int)strcspn(name, "\n") + 1, name);
        if (!strstr(defined, line))
            return false;
    }
    return true;
}

/* A user's firmware needs the blocks only if it calls one, and the devices only if the blocks are not enough. */
static bool compile_what_it_calls(sgc_target_build *build, sgc_error *error)
{
    char *called = NULL, *defined = NULL;
    bool compiled = list_symbols(build, "--undefined-only", &build->own.objects, &called, error);
    if (compiled && strstr(called, " sgc_"))
        compiled = compile_models(build, 1, error) &&
                   list_symbols(build, "--defined-only", &build->models, &defined, error) &&
                   (defines_all(defined, called) || compile_models(build, SGC_COUNT(model_folders), error));
    free(called);
    free(defined);
    return compiled;
}

static bool compile_code_of(sgc_target_build *build, const sgc_model *model, sgc_error *error)
{
    const sgc_program *program = model->descriptor->firmware.program;
    const sgc_own_code_options options = {&build->toolchain, build->options.optimise != NULL, build->root,
                                          build->folder};
    if (program)
        return sgc_own_code_compile(&build->own, program, &options, error) && compile_what_it_calls(build, error);
    return compile_models(build, model->descriptor->firmware.needs_32_bits ? SGC_COUNT(model_folders) : 1, error);
}

bool sgc_target_link(const sgc_target_build *build, sgc_texts *command, const char *file, sgc_error *error)
{
    sgc_texts_add(command, "%s/binding.o", build->folder);
    sgc_texts_add_all(command, &build->own.objects);
    sgc_texts_add_all(command, &build->models);
    if (!build->own.has_library)
        sgc_texts_add_all(command, &build->memory);
    sgc_texts_add_all(command, &build->own.link_flags);
    sgc_texts_add_words(command, "-Wl,--gc-sections -lgcc");
    if (make(build, command, file, error))
        return true;
    if (sgc_target_has_own_code(build))
        sgc_own_code_explain(&build->own, build->toolchain.target, error);
    return false;
}

void sgc_target_add_memory_map(const sgc_target_build *build, sgc_texts *command)
{
    const char *memory = build->toolchain.target->memory;
    if (memory) {
        sgc_texts_add(command, "-nostdlib");
        sgc_texts_add(command, "-T%sbench/target/%s.ld", build->root, memory);
        sgc_texts_add(command, "-T%sbench/target/sections.ld", build->root);
    }
}

static bool compile_journal(const sgc_target_build *build, const uint8_t *piece, size_t size, sgc_error *error)
{
    char *path = sgc_format_text(error, "%s/sigchain-journal.bin", build->folder);
    bool written = path && sgc_write_file(path, piece, size, error);
    free(path);
    if (!written)
        return false;
    sgc_texts command = compiler(build);
    sgc_texts_add_words(&command, "-c -Xassembler");
    sgc_texts_add(&command, "-I%s", build->folder);
    sgc_texts_add(&command, "-DINSTANCE_ROOM=%zu", build->instance_size + 1);
    sgc_texts_add(&command, "-DJOURNAL_ROOM=%zu", build->journal_room);
    sgc_texts_add(&command, "%sbench/target/journal.c", build->root);
    return make(build, &command, "journal.o", error);
}

static bool link_image(const sgc_target_build *build, const uint8_t *piece, size_t size, sgc_error *error)
{
    if (!compile_journal(build, piece, size, error))
        return false;
    sgc_texts command = sgc_toolchain_command(&build->toolchain, "gcc");
    sgc_target_add_memory_map(build, &command);
    sgc_texts_add(&command, "%s/journal.o", build->folder);
    sgc_texts_add(&command, "%s/empty.o", build->folder);
    sgc_texts_add_all(&command, &build->runner);
    return sgc_target_link(build, &command, "image.elf", error);
}

bool sgc_target_build_run(sgc_target_build *build, const uint8_t *piece, size_t size, sgc_process_result *result,
                          sgc_error *error)
{
    *result = (sgc_process_result){0};
    char *image = sgc_format_text(error, "%s/image.elf", build->folder);
    bool ran = image && link_image(build, piece, size, error) &&
               sgc_toolchain_emulate(&build->toolchain, &build->options, image, result, error);
    free(image);
    return ran;
}

/* A piece holds the variables that the one before ended with, and then the inputs. It takes the flash that the code
 * leaves. Code that leaves too little gets the usual room, and the linker tells if the largest part has that.
 */
static bool choose_room(sgc_target_build *build, sgc_error *error)
{
    enum { LEAST_INPUT_BYTES = 4096, ALIGNMENT_BYTES = 256 };
    double flash = 1024 * (double)build->toolchain.target->flash_kib;
    build->journal_room = flash > 0 ? 0 : SGC_JOURNAL_ROOM;
    if (build->journal_room)
        return true;
    sgc_weight empty;
    if (!link_image(build, (const uint8_t *)"", 0, error) || !sgc_target_weigh_file(build, "image.elf", &empty, error))
        return false;
    double room = fmin(flash - empty.flash - ALIGNMENT_BYTES, empty.ram + SGC_JOURNAL_ROOM);
    build->journal_room = room >= empty.ram + LEAST_INPUT_BYTES ? (size_t)room : SGC_JOURNAL_ROOM;
    return true;
}

bool sgc_target_build_bind(sgc_target_build *build, const sgc_model *model, sgc_error *error)
{
    const char *name = sgc_is_program(model) ? "dut" : model->descriptor->info.name;
    sgc_own_code_clear(&build->own);
    if (!compile_code_of(build, model, error))
        return false;
    build->instance_size = sgc_is_program(model) ? 1 : model->descriptor->firmware.binding->size;
    snprintf(build->step, sizeof build->step, "sgc_%s_step", name);
    if (model->descriptor->firmware.step_name)
        snprintf(build->step, sizeof build->step, "%s", model->descriptor->firmware.step_name);
    return compile_binding(build, name, false, error) && compile_binding(build, name, true, error) &&
           choose_room(build, error);
}

size_t sgc_target_build_room(const sgc_target_build *build)
{
    return build->journal_room;
}

void sgc_target_build_add_flags(const sgc_target_build *build, sgc_texts *flags)
{
    if (sgc_target_has_own_code(build)) {
        sgc_texts_add_all(flags, &build->own.flags);
        return;
    }
    sgc_texts_add_words(flags, build->toolchain.flags);
    sgc_texts_add_words(flags, build->toolchain.optimise);
    sgc_texts_add_words(flags, model_flags);
}
