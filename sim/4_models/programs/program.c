#include "4_models/programs/program.h"

#include "1_base/identity.h"
#include "1_base/installation.h"
#include "1_base/names.h"
#include "1_base/paths.h"
#include "1_base/process.h"
#include "1_base/scratch.h"
#include "1_base/search.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#define HOST_LEVEL "-O2"

static sgc_texts compiler(const char *root)
{
    const char *named = getenv("CC");
    sgc_texts command = {0};
    sgc_texts_add_words(&command, named && named[strspn(named, " ")] ? named : "cc");
    sgc_texts_add(&command, HOST_LEVEL);
    sgc_texts_add(&command, "-I%smodels/include", root);
    return command;
}

/* The user's flags go to the host program too, since a sanitizer must be in both. */
static void add_user_flags(sgc_texts *command)
{
    const char *flags = getenv("CFLAGS");
    sgc_texts_add_words(command, flags ? flags : "");
}

static bool compile(sgc_texts *command, bool *needs_models, sgc_error *error)
{
    sgc_process_result result = {0};
    const sgc_process process = {
        .argv = (const char *const *)command->items, .time_limit_s = 300, .output_limit = 1 << 20};
    bool compiled = sgc_texts_check(command, error) && sgc_process_run(&process, &result, error);
    if (result.missing)
        sgc_error_append(error, "; install a C compiler, or name one in CC");
    if (result.status > 0 &&
        (strstr(result.err.bytes, ".h: No such file") || strstr(result.err.bytes, ".h' file not found")))
        sgc_error_append(error, "\nA comment in the file names a folder of headers: // sigchain: include ../FOLDER");
    if (needs_models)
        *needs_models = result.status > 0 && (strstr(result.err.bytes, "`sgc_") || strstr(result.err.bytes, ": sgc_"));
    sgc_process_result_free(&result);
    sgc_texts_clear(command);
    return compiled;
}

static bool is_source(const char *path)
{
    return sgc_has_ending(path, ".c") && !strstr(path, "/CMakeFiles/");
}

static bool add_source(void *command, const char *path, sgc_error *error)
{
    sgc_texts_add(command, "%s", path);
    return sgc_texts_check(command, error);
}

static void add_source_flags(const sgc_program *program, const char *source, sgc_texts *command)
{
    sgc_texts_add_words(command, "-fPIC -ffunction-sections -fdata-sections");
    if (!sgc_is_cpp(source))
        sgc_texts_add(command, "-Werror=implicit-function-declaration");
    sgc_recipe_add_flags(&program->recipe, NULL, source, command);
    add_user_flags(command);
}

void sgc_program_add_flags(const sgc_program *program, sgc_texts *flags)
{
    if (program->recipe.sources.count == 0)
        return;
    sgc_texts_add(flags, HOST_LEVEL);
    add_source_flags(program, program->recipe.sources.items[0], flags);
}

static sgc_texts source_compiler(const sgc_program *program, const char *root, const char *source)
{
    sgc_texts command = compiler(root);
    add_source_flags(program, source, &command);
    sgc_texts_add_words(&command, program->flags);
    sgc_texts_add(&command, "%s", source);
    return command;
}

/* Before the compiler reads them, so that an edit while it runs counts as a change. */
static bool list_files(sgc_program *program, const char *root, sgc_error *error)
{
    for (size_t i = 0; i < program->recipe.sources.count; i++) {
        sgc_texts command = source_compiler(program, root, program->recipe.sources.items[i]);
        if (!sgc_dependencies_ask(&program->files, &command, error))
            return false;
    }
    return true;
}

static bool is_compiled(const char *path)
{
    return sgc_has_ending(path, ".o") || sgc_has_ending(path, ".a") || sgc_has_ending(path, ".so");
}

/* One at a time, since C and C++ take different flags. */
static bool compile_sources(const sgc_program *program, const char *root, sgc_error *error)
{
    for (size_t i = 0; i < program->recipe.sources.count; i++) {
        const char *source = program->recipe.sources.items[i];
        if (is_compiled(source))
            continue;
        sgc_texts command = source_compiler(program, root, source);
        sgc_texts_add(&command, "-c");
        sgc_texts_add(&command, "-o%s/%zu.o", program->folder, i);
        if (compile(&command, NULL, error))
            continue;
        if (strstr(error->message, "cc1plus") && strstr(error->message, "cannot execute"))
            sgc_error_append(error, "\nC++ needs its compiler; on Debian, install g++");
        return false;
    }
    return true;
}

/* Only what the sgc_dut_ functions reach is linked, so a source may have a main, or code that needs the board. */
static bool link_object(const sgc_program *program, const char *root, const char *models, bool *needs_models,
                        sgc_error *error)
{
    sgc_texts command = compiler(root);
    sgc_texts_add(&command, "-o%s", program->object);
    sgc_texts_add_words(&command, "-shared -fPIC -ffunction-sections -fdata-sections -Wl,--gc-sections "
                                  "-Wl,--no-undefined -Xlinker");
    sgc_texts_add(&command, "--version-script=%ssim/4_models/programs/shipped/exports.map", root);
    for (size_t i = 0; i < program->recipe.sources.count; i++) {
        const char *source = program->recipe.sources.items[i];
        if (is_compiled(source))
            sgc_texts_add(&command, "%s", source);
        else
            sgc_texts_add(&command, "%s/%zu.o", program->folder, i);
    }
    if (models && !sgc_search_path(&(sgc_search){is_source, add_source, &command}, models, error)) {
        sgc_texts_clear(&command);
        return false;
    }
    sgc_recipe_add_flags(&program->recipe, NULL, NULL, &command);
    add_user_flags(&command);
    sgc_texts_add_words(&command, sgc_recipe_has_cpp(&program->recipe) ? "-lstdc++ -lm" : "-lm");
    return compile(&command, needs_models, error);
}

/* The blocks take seconds to compile, so they are added only once the linker has missed one; the devices likewise. */
static bool build_object(sgc_program *program, const char *root, sgc_error *error)
{
    static const char *const folders[] = {"models/blocks", "models"};
    program->object = sgc_format_text(error, "%s/dut.so", program->folder);
    if (!program->object || !sgc_recipe_read(program->name, &program->recipe, error) ||
        !list_files(program, root, error))
        return false;
    bool needs_models = false;
    bool built = compile_sources(program, root, error) && link_object(program, root, NULL, &needs_models, error);
    for (size_t i = 0; !built && needs_models && i < SGC_COUNT(folders); i++) {
        char *models = sgc_format_text(error, "%s%s", root, folders[i]);
        needs_models = false;
        built = models && link_object(program, root, models, &needs_models, error);
        free(models);
    }
    return built || SGC_FAIL_AT(error, "%s does not compile", program->name);
}

static bool build_host(sgc_program *program, const char *root, sgc_error *error)
{
    program->host = sgc_format_text(error, "%s/sigchain-dut", program->folder);
    if (!program->host)
        return false;
    sgc_texts command = compiler(root);
    sgc_texts_add(&command, "-o%s", program->host);
    add_user_flags(&command);
    sgc_texts_add(&command, "%ssim/4_models/programs/shipped/host.c", root);
    sgc_texts_add_words(&command, "-w -O1 -std=gnu11 -pthread -ldl");
    return compile(&command, NULL, error) || SGC_FAIL_AT(error, "the program that runs %s", program->name);
}

static bool find_object(sgc_program *program, sgc_error *error)
{
    program->object = realpath(program->name, NULL);
    return program->object || SGC_FAIL_SYSTEM(error, errno, "%s", program->name);
}

static char *name_tools(sgc_error *error)
{
    const char *named = getenv("CC"), *flags = getenv("CFLAGS");
    return sgc_format_text(error, "%s\n%s", named ? named : "", flags ? flags : "");
}

bool sgc_program_build(sgc_program *program, const char *path, const char *flags, sgc_error *error)
{
    *program = (sgc_program){.name = sgc_copy_text(path, error), .flags = flags, .tools = name_tools(error)};
    program->readings = sgc_allocate(1, sizeof *program->readings, error);
    bool begun =
        program->readings && program->name && program->tools && sgc_dependencies_add(&program->files, path, error);
    char *root = begun ? sgc_data_path("", error) : NULL;
    program->folder = root ? sgc_scratch_open(error) : NULL;
    bool built = program->folder &&
                 (sgc_is_source(path) ? build_object(program, root, error) : find_object(program, error)) &&
                 build_host(program, root, error);
    free(root);
    return built;
}

void sgc_program_clear(sgc_program *program)
{
    sgc_scratch_close(program->folder);
    sgc_dependencies_clear(&program->files);
    if (program->readings)
        sgc_texts_clear(program->readings);
    free(program->readings);
    free(program->tools);
    sgc_recipe_clear(&program->recipe);
    free(program->name);
    free(program->host);
    free(program->object);
}

/* A link to the file from another folder finds other sources and headers beside it. */
bool sgc_program_is_current(const sgc_program *program, const char *path)
{
    if (!sgc_same_file(program->name, path))
        return false;
    sgc_error unused;
    char *tools = name_tools(&unused);
    char *folder = sgc_path_beside(path, ".", &unused), *own_folder = sgc_path_beside(program->name, ".", &unused);
    bool current = tools && folder && own_folder && strcmp(tools, program->tools) == 0 &&
                   sgc_same_file(folder, own_folder) && sgc_dependencies_are_unchanged(&program->files);
    free(tools);
    free(folder);
    free(own_folder);
    return current;
}
