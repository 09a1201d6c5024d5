#include "7_analyses/target/own_code.h"

#include <stdlib.h>
#include <string.h>

static sgc_texts flags_for(const sgc_own_code *code, const sgc_own_code_options *options, const sgc_recipe *recipe,
                           const char *source)
{
    const sgc_toolchain *toolchain = options->toolchain;
    sgc_texts flags = {0};
    sgc_texts_add_words(&flags, toolchain->flags);
    sgc_texts_add_words(&flags, toolchain->optimise);
    if (code->has_library && toolchain->target->library_specs)
        sgc_texts_add(&flags, "--specs=%s", toolchain->target->library_specs);
    sgc_texts_add_words(&flags, sgc_is_cpp(source) ? "-std=gnu++17 -fno-exceptions -fno-rtti -fno-threadsafe-statics"
                                                   : "-std=gnu11");
    sgc_texts_add_words(&flags, "-ffunction-sections -fdata-sections");
    size_t before = flags.count;
    sgc_recipe_add_flags(recipe, toolchain->target->name, source, &flags);
    if (options->level_is_given && flags.count > before)
        sgc_texts_add_words(&flags, toolchain->optimise);
    return flags;
}

static sgc_texts compiler(const sgc_own_code *code, const sgc_own_code_options *options, const sgc_recipe *recipe,
                          const char *source)
{
    sgc_texts command = {0}, flags = flags_for(code, options, recipe, source);
    sgc_texts_add(&command, "%sgcc", options->toolchain->prefix);
    sgc_texts_add(&command, "-I%smodels/include", options->root);
    sgc_texts_add_all(&command, &flags);
    sgc_texts_clear(&flags);
    /* A main of the user's would clash with the runner's. */
    sgc_texts_add(&command, "-Dmain=sgc_unused_main");
    sgc_texts_add(&command, "-idirafter%sbench/target/libc", options->root);
    sgc_texts_add(&command, "%s", source);
    return command;
}

static bool compile(sgc_own_code *code, const sgc_own_code_options *options, const sgc_recipe *recipe,
                    const char *source, sgc_error *error)
{
    sgc_texts command = compiler(code, options, recipe, source);
    sgc_texts_add(&command, "-c");
    sgc_texts_add(&command, "-o%s/own%zu.o", options->folder, code->objects.count);
    sgc_texts_add(&code->objects, "%s/own%zu.o", options->folder, code->objects.count);
    return sgc_toolchain_run(options->toolchain, &command, NULL, error);
}

/* A target may include headers that the host does not. */
static bool guard_headers(const sgc_own_code *code, const sgc_own_code_options *options, const sgc_recipe *recipe,
                          const char *source, sgc_error *error)
{
    sgc_texts command = compiler(code, options, recipe, source);
    sgc_dependencies files = {0};
    bool guarded = sgc_dependencies_ask(&files, &command, error);
    sgc_dependencies_clear(&files);
    return guarded;
}

static bool compile_sources(sgc_own_code *code, const sgc_program *program, const sgc_own_code_options *options,
                            sgc_error *error)
{
    const sgc_recipe *recipe = &program->recipe;
    for (size_t i = 0; i < recipe->sources.count; i++) {
        if (!guard_headers(code, options, recipe, recipe->sources.items[i], error))
            return false;
        if (!compile(code, options, recipe, recipe->sources.items[i], error)) {
            sgc_own_code_explain(code, options->toolchain->target, error);
            return SGC_FAIL_AT(error, "%s does not compile", program->name);
        }
    }
    return true;
}

static bool compile_shipped(sgc_own_code *code, const sgc_own_code_options *options, const char *name, sgc_error *error)
{
    char *path = sgc_format_text(error, "%sbench/target/libc/%s", options->root, name);
    bool compiled = path && compile(code, options, &(sgc_recipe){0}, path, error);
    free(path);
    return compiled;
}

static bool choose_libraries(sgc_own_code *code, const sgc_recipe *recipe, const sgc_toolchain *toolchain,
                             sgc_error *error)
{
    bool links_cpp = false;
    if (sgc_recipe_has_cpp(recipe) && !sgc_toolchain_has(toolchain, "libstdc++.a", &links_cpp, error))
        return false;
    sgc_texts *flags = &code->link_flags;
    sgc_recipe_add_flags(recipe, toolchain->target->name, NULL, flags);
    if (!code->has_library)
        return true;
    if (toolchain->target->library_specs)
        sgc_texts_add(flags, "--specs=%s", toolchain->target->library_specs);
    sgc_texts_add_words(flags, links_cpp ? "-Wl,--start-group -lstdc++" : "-Wl,--start-group");
    sgc_texts_add_words(flags, "-lm -lc -lgcc -Wl,--end-group");
    return true;
}

bool sgc_own_code_compile(sgc_own_code *code, const sgc_program *program, const sgc_own_code_options *options,
                          sgc_error *error)
{
    const sgc_recipe *recipe = &program->recipe;
    const char *specs = options->toolchain->target->library_specs;
    *code = (sgc_own_code){.has_library = true};
    if (specs && !sgc_toolchain_has(options->toolchain, specs, &code->has_library, error))
        return false;
    code->flags = flags_for(code, options, recipe, recipe->sources.items[0]);
    return sgc_texts_check(&code->flags, error) && compile_sources(code, program, options, error) &&
           compile_shipped(code, options, "system.c", error) &&
           (code->has_library || compile_shipped(code, options, "libc.c", error)) &&
           (!sgc_recipe_has_cpp(recipe) || compile_shipped(code, options, "new.cpp", error)) &&
           choose_libraries(code, recipe, options->toolchain, error);
}

void sgc_own_code_clear(sgc_own_code *code)
{
    sgc_texts_clear(&code->objects);
    sgc_texts_clear(&code->flags);
    sgc_texts_clear(&code->link_flags);
    *code = (sgc_own_code){0};
}

void sgc_own_code_explain(const sgc_own_code *code, const sgc_target *target, sgc_error *error)
{
    bool lacks_header = strstr(error->message, "No such file"), lacks_code = strstr(error->message, "undefined ref");
    if (!code->has_library && (lacks_header || lacks_code))
        sgc_error_append(error, "\nThe compiler has no C library; on Debian, install %s", target->library_package);
    else if (strncmp(target->name, "cortex", 6) == 0 && strstr(error->message, "undefined reference to `std::"))
        sgc_error_append(error, "\nOn Debian, the C++ library is in libstdc++-arm-none-eabi-newlib");
}
