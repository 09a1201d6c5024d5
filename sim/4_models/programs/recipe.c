#include "4_models/programs/recipe.h"

#include "1_base/guard.h"
#include "1_base/names.h"
#include "1_base/paths.h"
#include "2_files/text/lines.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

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

static bool follow(sgc_recipe *recipe, const char *file, char *directive, sgc_error *error)
{
    enum { SOURCE, INCLUDE, DEFINE };
    static const char *const kinds[] = {"source", "include", "define"};
    char *argument = directive + strcspn(directive, " \t");
    if (*argument)
        *argument++ = '\0';
    argument = sgc_trim(argument);
    size_t kind;
    if (!sgc_find_name(SGC_NAMES(kinds, SGC_COUNT(kinds)), "directive", directive, &kind, error))
        return false;
    if (!*argument)
        return SGC_FAIL(error, "write source FILE, include FOLDER or define NAME=VALUE");
    if (kind == DEFINE)
        sgc_texts_add(&recipe->flags, "-D%s", argument);
    return kind == DEFINE || (kind == SOURCE ? add_path(&recipe->sources, "", file, argument, error)
                                             : add_path(&recipe->flags, "-I", file, argument, error));
}

bool sgc_recipe_read(const char *path, sgc_recipe *recipe, sgc_error *error)
{
    sgc_lines *lines = sgc_lines_open(path, error);
    sgc_next next = lines && add_path(&recipe->sources, "", "", path, error) ? SGC_MORE : SGC_FAILED;
    for (char *line; next == SGC_MORE && (next = sgc_lines_next(lines, &line, error)) == SGC_MORE;) {
        char *directive = directive_in(line);
        if (directive && !follow(recipe, path, directive, error)) {
            sgc_lines_locate(lines, error);
            next = SGC_FAILED;
        }
    }
    sgc_lines_close(lines);
    return next == SGC_END && sgc_texts_check(&recipe->sources, error) && sgc_texts_check(&recipe->flags, error);
}

void sgc_recipe_clear(sgc_recipe *recipe)
{
    sgc_texts_clear(&recipe->sources);
    sgc_texts_clear(&recipe->flags);
}
