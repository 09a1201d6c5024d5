#include "4_models/programs/dependencies.h"

#include "1_base/guard.h"
#include "1_base/process.h"

#include <stdlib.h>
#include <string.h>

#define RULE_TARGET "object"

bool sgc_dependencies_add(sgc_dependencies *list, const char *path, sgc_error *error)
{
    if (!sgc_guard_path(path, SGC_FILE_READ, error) || !sgc_grow(&list->each, list->count, sizeof *list->each, error))
        return false;
    sgc_dependency *added = &list->each[list->count++];
    list->incomplete |= stat(path, &added->status) != 0;
    return sgc_replace_text(&added->path, path, error);
}

/* Takes the next word of a rule for make, and undoes its escapes in place. It is empty between two separators. */
static char *next_word(char **rest)
{
    char *word = *rest, *from = word, *to = word;
    while (*from && *from != ' ' && *from != '\n') {
        if (from[0] == '\\' && from[1] == '\n') {
            from++;
            break;
        }
        if ((from[0] == '\\' && from[1] && strchr(" \t#", from[1])) || (from[0] == '$' && from[1] == '$'))
            from++;
        *to++ = *from++;
    }
    *rest = *from ? from + 1 : from;
    *to = '\0';
    return word;
}

static bool add_rules(sgc_dependencies *list, char *rules, sgc_error *error)
{
    while (*rules) {
        const char *word = next_word(&rules);
        if (*word && strcmp(word, RULE_TARGET ":") != 0 && !sgc_dependencies_add(list, word, error))
            return false;
    }
    return true;
}

bool sgc_dependencies_ask(sgc_dependencies *list, sgc_texts *command, sgc_error *error)
{
    sgc_texts_add_words(command, "-MM -MG -MT " RULE_TARGET);
    const sgc_process process = {
        .argv = (const char *const *)command->items, .time_limit_s = 300, .output_limit = 1 << 24};
    sgc_process_result result = {0};
    sgc_error unused;
    bool asked = sgc_texts_check(command, error);
    list->incomplete |= !asked || !sgc_process_run(&process, &result, &unused) || result.out.size == 0;
    asked = asked && (!result.out.bytes || add_rules(list, result.out.bytes, error));
    sgc_process_result_free(&result);
    sgc_texts_clear(command);
    return asked;
}

/* The time of the last change of status also shows an edit whose time of modification was set back. */
static bool is_unchanged(const sgc_dependency *file)
{
    struct stat now;
    const struct stat *then = &file->status;
    return stat(file->path, &now) == 0 && now.st_dev == then->st_dev && now.st_ino == then->st_ino &&
           now.st_size == then->st_size && now.st_ctim.tv_sec == then->st_ctim.tv_sec &&
           now.st_ctim.tv_nsec == then->st_ctim.tv_nsec;
}

bool sgc_dependencies_are_unchanged(const sgc_dependencies *list)
{
    for (size_t i = 0; i < list->count; i++)
        if (!is_unchanged(&list->each[i]))
            return false;
    return !list->incomplete;
}

void sgc_dependencies_clear(sgc_dependencies *list)
{
    for (size_t i = 0; i < list->count; i++)
        free(list->each[i].path);
    free(list->each);
    *list = (sgc_dependencies){0};
}
