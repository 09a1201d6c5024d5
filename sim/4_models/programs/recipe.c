#include "4_models/programs/recipe.h"

#include "1_base/guard.h"
#include "1_base/names.h"
#include "1_base/paths.h"
#include "2_files/text/lines.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

bool sgc_is_cpp(const char *path)
{
    return sgc_has_ending(path, ".cpp") || sgc_has_ending(path, ".cc") || sgc_has_ending(path, ".cxx");
}

bool sgc_is_source(const char *path)
{
    return sgc_has_ending(path, ".c") || sgc_is_cpp(path);
}

/* What follows "sigchain:" in a comment that has the line to itself, or NULL. */
static char *directive_in(char *line)
{
    static const char mark[] = "sigchain:";
    line += strspn(line, " \t");
    size_t opening = strspn(line, "/*");
    line += opening + strspn(line + opening, " \t");
    if (opening == 0 || strncmp(line, mark, strlen(mark)) != 0)
        return NULL;
    char *end = strstr(line, "*/");
    if (end)
        *end = '\0';
    return sgc_trim(line + strlen(mark));
}

/* No path begins with a character that a compiler takes for an option. */
static bool add_path(sgc_texts *texts, const char *option, const char *file, const char *path, sgc_error *error)
{
    char *whole = sgc_path_beside(file, path, error);
    if (!whole)
        return false;
    bool found = access(whole, R_OK) == 0 || SGC_FAIL_SYSTEM(error, errno, "%s", whole);
    found = found && sgc_guard_path(whole, SGC_FILE_READ, error);
    sgc_texts_add(texts, "%s%s%s", option, strchr("-@=", *whole) ? "./" : "", whole);
    free(whole);
    return found;
}

/* Ends the first word of a text, and returns the rest. */
static char *split_word(char *text)
{
    char *rest = text + strcspn(text, " \t");
    if (*rest)
        *rest++ = '\0';
    return sgc_trim(rest);
}

/* Takes "TARGET:" from the front of a directive. Without one, the target is "". */
static bool take_target(char **directive, const char **target, sgc_error *error)
{
    static const char *const targets[] = {"host", "cortex-m0", "cortex-m3", "cortex-m4", "cortex-m4f", "rv32", "avr"};
    char *end = *directive + strcspn(*directive, ": \t");
    *target = "";
    if (*end != ':')
        return true;
    *end = '\0';
    size_t index;
    if (!sgc_find_name(SGC_NAMES(targets, SGC_COUNT(targets)), "target", *directive, &index, error))
        return false;
    *target = targets[index];
    *directive = sgc_trim(end + 1);
    return true;
}

static bool add_flags(sgc_texts *flags, char *words, sgc_error *error)
{
    if (*words != '-')
        return SGC_FAIL(error, "\"%s\": a compiler's flag begins with \"-\"", words);
    while (*words) {
        char *rest = split_word(words);
        sgc_texts_add(flags, "%s", words);
        words = rest;
    }
    return true;
}

static bool add_design(sgc_recipe *recipe, const char *words, sgc_error *error)
{
    char *joined =
        sgc_format_text(error, "%s%s%s", recipe->design ? recipe->design : "", recipe->design ? " " : "", words);
    free(recipe->design);
    recipe->design = joined;
    return joined != NULL;
}

static bool follow(sgc_recipe *recipe, const char *file, char *directive, sgc_error *error)
{
    enum { SOURCE, INCLUDE, DEFINE, FLAGS, DESIGN };
    static const char *const kinds[] = {"source", "include", "define", "flags", "design"};
    const char *target;
    if (!take_target(&directive, &target, error))
        return false;
    char *argument = split_word(directive);
    size_t kind;
    if (!sgc_find_name(SGC_NAMES(kinds, SGC_COUNT(kinds)), "directive", directive, &kind, error))
        return false;
    if (kind == DESIGN)
        return *target ? SGC_FAIL(error, "a design is for every target") : add_design(recipe, argument, error);
    if (!*argument)
        return SGC_FAIL(error, "write source FILE, include FOLDER, define NAME=VALUE or flags -FLAG");
    if (kind == SOURCE && *target)
        return SGC_FAIL(error, "a source is for every target; put #if around what %s alone needs", target);
    if (kind == SOURCE)
        return add_path(&recipe->sources, "", file, argument, error);
    if (kind == DEFINE)
        sgc_texts_add(&recipe->flags, "-D%s", argument);
    if (kind == INCLUDE && !add_path(&recipe->flags, "-I", file, argument, error))
        return false;
    if (kind == FLAGS && !add_flags(&recipe->flags, argument, error))
        return false;
    for (size_t i = recipe->targets.count; i < recipe->flags.count; i++)
        sgc_texts_add(&recipe->targets, "%s", target);
    return true;
}

bool sgc_recipe_read(const char *path, sgc_recipe *recipe, sgc_error *error)
{
    sgc_lines *lines = sgc_lines_open(path, error);
    sgc_next next = lines && add_path(&recipe->sources, "", "", path, error) ? SGC_MORE : SGC_FAILED;
    for (char *line; next == SGC_MORE && (next = sgc_lines_next(lines, &line, error)) == SGC_MORE;) {
        char *directive = directive_in(line);
        if (!recipe->design)
            recipe->design_line = sgc_lines_number(lines);
        if (directive && !follow(recipe, path, directive, error)) {
            sgc_lines_locate(lines, error);
            next = SGC_FAILED;
        }
    }
    sgc_lines_close(lines);
    return next == SGC_END && sgc_texts_check(&recipe->sources, error) && sgc_texts_check(&recipe->flags, error) &&
           sgc_texts_check(&recipe->targets, error);
}

void sgc_recipe_clear(sgc_recipe *recipe)
{
    sgc_texts_clear(&recipe->sources);
    sgc_texts_clear(&recipe->flags);
    sgc_texts_clear(&recipe->targets);
    free(recipe->design);
    recipe->design = NULL;
}

bool sgc_recipe_has_cpp(const sgc_recipe *recipe)
{
    for (size_t i = 0; i < recipe->sources.count; i++)
        if (sgc_is_cpp(recipe->sources.items[i]))
            return true;
    return false;
}

static bool suits_language(const char *flag, const char *source)
{
    return strncmp(flag, "-std=", 5) != 0 || (source && sgc_is_cpp(source) == (strstr(flag, "++") != NULL));
}

void sgc_recipe_add_flags(const sgc_recipe *recipe, const char *target, const char *source, sgc_texts *command)
{
    for (size_t i = 0; i < recipe->flags.count; i++) {
        const char *flag = recipe->flags.items[i], *only = recipe->targets.items[i];
        if ((!*only || sgc_same_name(only, target ? target : "host")) && suits_language(flag, source))
            sgc_texts_add(command, "%s", flag);
    }
}
