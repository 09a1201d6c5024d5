#include "4_models/programs/bitcode.h"

#include "1_base/installation.h"
#include "1_base/names.h"
#include "1_base/process.h"
#include "1_base/search.h"
#include "2_files/text/lines.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    const char *name;
    const char *clang; /* its flags there */
    const char *gcc;   /* the command that knows where its C library's headers are */
} clang_target;

/* arm-none-eabi-gcc makes an enum as small as its values allow. */
#define ARM(name, flags)                                                                                               \
    {                                                                                                                  \
        name, "--target=arm-none-eabi -fshort-enums -mthumb " flags, "arm-none-eabi-gcc -mthumb " flags                \
    }

static const clang_target targets[] = {
    ARM("cortex-m0", "-mcpu=cortex-m0 -mfloat-abi=soft"),
    ARM("cortex-m3", "-mcpu=cortex-m3 -mfloat-abi=soft"),
    ARM("cortex-m4", "-mcpu=cortex-m4 -mfloat-abi=soft"),
    ARM("cortex-m4f", "-mcpu=cortex-m4 -mfloat-abi=hard -mfpu=fpv4-sp-d16"),
    {"rv32", "--target=riscv32-unknown-elf -march=rv32imac -mabi=ilp32",
     "riscv64-unknown-elf-gcc -march=rv32imac -mabi=ilp32 --specs=picolibc.specs"},
    {"avr", "--target=avr -mmcu=atmega1284p", "avr-gcc -mmcu=atmega1284p"},
};

static bool run(sgc_texts *command, sgc_process_result *result, sgc_error *error)
{
    const sgc_process process = {
        .argv = (const char *const *)command->items, .time_limit_s = 300, .output_limit = 1 << 20};
    bool ran = sgc_texts_check(command, error) && sgc_process_run(&process, result, error);
    sgc_texts_clear(command);
    return ran;
}

/* gcc's own headers, in a folder with its version's number, use built-in functions that clang lacks. */
static bool is_of_compiler(const char *folder)
{
    return strstr(folder, "/lib/gcc/") && !strstr(folder, "/../");
}

/* Without the target's gcc, there are only the headers of a freestanding C. */
static void add_library_headers(sgc_texts *command, const clang_target *target, bool is_cpp)
{
    sgc_texts ask = {0};
    sgc_texts_add_words(&ask, target->gcc);
    sgc_texts_add_words(&ask, is_cpp ? "-xc++ -E -v /dev/null" : "-xc -E -v /dev/null");
    sgc_process_result result = {0};
    sgc_error unused;
    char *list = run(&ask, &result, &unused) ? strstr(result.err.bytes, "#include <...>") : NULL, *more = NULL;

/* g++ only warns of these, and older libraries have them. */
#define LIKE_GCC "-Wno-register -Wno-c++11-narrowing"
    if (list)
        strtok_r(list, "\n", &more);
    for (const char *line; list && (line = strtok_r(NULL, "\n", &more)) != NULL && *line == ' ';)
        if (!is_of_compiler(line))
            sgc_texts_add(command, "%s%s", strstr(line, "/c++/") ? "-isystem" : "-idirafter", line + 1);
    sgc_process_result_free(&result);
}

static bool add_target(sgc_bitcode *code, sgc_error *error)
{
    size_t index;
    if (!sgc_find_name(SGC_NAMES(targets, SGC_COUNT(targets)), "target", code->target, &index, error))
        return false;
    code->target = targets[index].name;
    sgc_texts_add_words(&code->clang, targets[index].clang);
    sgc_texts_add(&code->clang, "-nostdlibinc");
    return true;
}

static const clang_target *target_of(const sgc_bitcode *code)
{
    const clang_target *target = targets;
    while (target->name != code->target)
        target++;
    return target;
}

static bool starts_with_one_of(const char *flag, const char *const *starts)
{
    for (; *starts; starts++)
        if (strncmp(flag, *starts, strlen(*starts)) == 0)
            return true;
    return false;
}

/* Flags are written for gcc. Those that change what the source means are kept, and those that only steer the
 * optimiser, the warnings or the linker are not.
 */
static void add_meaningful(sgc_texts *command, const sgc_texts *flags, bool cpp)
{
    static const char *const with_value[] = {"-D",       "-U",      "-I",         "-include", "-imacros",
                                             "-isystem", "-iquote", "-idirafter", NULL};
    static const char *const alone[] = {
        "-fsigned-",   "-funsigned-char", "-fno-signed-char", "-fno-unsigned-char", "-fwrapv", "-fshort-",
        "-fno-short-", "-fpack-struct",   "-fgnu89-inline",   "-fcommon",           NULL};
    for (size_t i = 0; i < flags->count; i++) {
        const char *flag = flags->items[i];
        bool is_standard = strncmp(flag, "-std=", strlen("-std=")) == 0 && (strstr(flag, "++") != NULL) == cpp;
        if (is_standard || starts_with_one_of(flag, with_value) || starts_with_one_of(flag, alone))
            sgc_texts_add(command, "%s", flag);
        if (strcmp(flag, "-fsingle-precision-constant") == 0)
            sgc_texts_add_words(command, "-Xclang -cl-single-precision-constant");
        for (const char *const *option = with_value; *option; option++)
            if (strcmp(flag, *option) == 0 && i + 1 < flags->count)
                sgc_texts_add(command, "%s", flags->items[++i]);
    }
}

/* Those that the program is built with. */
static sgc_texts own_flags(const sgc_program *program, const char *target, const char *source)
{
    sgc_texts words = {0};
    const char *compiler = target ? NULL : getenv("CC"), *flags = target ? NULL : getenv("CFLAGS");
    sgc_texts_add_words(&words, compiler ? compiler : "");
    sgc_recipe_add_flags(&program->recipe, target, source, &words);
    sgc_texts_add_words(&words, flags ? flags : "");
    return words;
}

bool sgc_check_float_flags(const sgc_program *program, const char *target, sgc_error *error)
{
    static const char *const reordering[] = {
        "-Ofast", "-ffast-math", "-funsafe-math-optimizations", "-fassociative-math", "-freciprocal-math", NULL};
    sgc_texts words = own_flags(program, target, NULL);
    bool kept = sgc_texts_check(&words, error);
    for (size_t i = 0; kept && i < words.count; i++)
        kept =
            !starts_with_one_of(words.items[i], reordering) ||
            SGC_FAIL(error, "with %s, the compiler need not round floating point as the source says", words.items[i]);
    sgc_texts_clear(&words);
    return kept;
}

static void add_own_flags(const sgc_bitcode *code, const char *source, sgc_texts *command)
{
    bool cpp = sgc_is_cpp(source);
    if (cpp)
        sgc_texts_add_words(command, "-std=gnu++17 -fno-exceptions -fno-threadsafe-statics " LIKE_GCC);
    if (code->target) {
        add_library_headers(command, target_of(code), cpp);
        sgc_texts_add(command, "-idirafter%sbench/target/libc", code->root);
    }
    sgc_texts words = own_flags(code->program, code->target, source);
    add_meaningful(command, &words, cpp);
    command->failed = command->failed || words.failed;
    sgc_texts_clear(&words);
}

static bool compile(const sgc_bitcode *code, const char *source, const char *file, sgc_error *error)
{
    sgc_texts command = {0};
    sgc_texts_add_all(&command, &code->clang);
    add_own_flags(code, source, &command);
    sgc_texts_add(&command, "-o%s", file);
    sgc_texts_add(&command, "%s", source);
    sgc_process_result result = {0};
    bool compiled = run(&command, &result, error);
    if (result.missing)
        sgc_error_append(error, "; sigchain-reader needs that clang, which on Debian is the package clang");
    else if (!compiled)
        sgc_error_locate(error, "clang does not compile %s", source);
    sgc_process_result_free(&result);
    return compiled;
}

static bool has_file(const sgc_bitcode *code, const char *file)
{
    for (size_t i = 0; i < code->files.count; i++)
        if (strcmp(code->files.items[i], file) == 0)
            return true;
    return false;
}

static bool add_source(sgc_bitcode *code, const char *source, const char *kind, size_t number, sgc_error *error)
{
    char *file = sgc_format_text(error, "%s/%s-%s%zu.bc", code->program->folder, code->target ? code->target : "host",
                                 kind, number);
    bool added = file && (access(file, R_OK) == 0 || compile(code, source, file, error));
    if (added && !has_file(code, file))
        sgc_texts_add(&code->files, "%s", file);
    free(file);
    return added && sgc_texts_check(&code->files, error);
}

bool sgc_bitcode_make(sgc_bitcode *code, const sgc_program *program, const char *target, const char *clang,
                      sgc_error *error)
{
    *code = (sgc_bitcode){.program = program, .target = target, .root = sgc_data_path("", error)};
    sgc_texts_add(&code->clang, "%s", clang);
    if (!code->root || (target && !add_target(code, error)))
        return false;
    sgc_texts_add_words(&code->clang, "-O0 -g -emit-llvm -c -w -ffp-contract=off -fdebug-compilation-dir=.");
    sgc_texts_add(&code->clang, "-I%smodels/include", code->root);
    for (size_t i = 0; i < program->recipe.sources.count; i++)
        if (sgc_is_source(program->recipe.sources.items[i]) &&
            !add_source(code, program->recipe.sources.items[i], "own", i, error))
            return false;
    return sgc_dependencies_are_unchanged(&program->files) ||
           SGC_FAIL(error, "%s, or what it includes, has changed since it was built", program->name);
}

void sgc_bitcode_clear(sgc_bitcode *code)
{
    free(code->root);
    sgc_texts_clear(&code->clang);
    sgc_texts_clear(&code->files);
}

typedef struct {
    sgc_bitcode *code;
    const char *function;
    size_t visited;
} definition_search;

/* In models/, only a definition names a function on a line that is not indented. */
static bool defines(const char *line, const char *function)
{
    const char *name = strstr(line, function);
    if (!name || !isalpha((unsigned char)*line) || strncmp(line, "static ", strlen("static ")) == 0)
        return false;
    return name[strlen(function)] == '(' && (name == line || strchr(" *", name[-1]));
}

static bool add_if_it_defines(void *context, const char *path, sgc_error *error)
{
    definition_search *search = context;
    sgc_lines *lines = sgc_lines_open(path, error);
    sgc_next next = lines ? SGC_MORE : SGC_FAILED;
    bool found = false;
    for (char *line; !found && next == SGC_MORE && (next = sgc_lines_next(lines, &line, error)) == SGC_MORE;)
        found = defines(line, search->function);
    sgc_lines_close(lines);
    search->visited++;
    return found ? add_source(search->code, path, "model", search->visited, error) : next == SGC_END;
}

static bool is_c(const char *path)
{
    return sgc_has_ending(path, ".c") && !strstr(path, "/CMakeFiles/");
}

bool sgc_bitcode_add_definition(sgc_bitcode *code, const char *function, sgc_error *error)
{
    char *models = sgc_format_text(error, "%smodels", code->root);
    definition_search search = {code, function, 0};
    bool searched = models && sgc_search_path(&(sgc_search){is_c, add_if_it_defines, &search}, models, error);
    free(models);
    return searched;
}
