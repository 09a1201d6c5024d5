#include "7_analyses/vectors/words.h"

#include "1_base/error.h"
#include "1_base/names.h"

#include <string.h>

#define SEPARATORS " \t\v\f,;\""

/* Word processors and web pages leave no-break spaces. */
static void plain_spaces(char *line)
{
    for (char *at = line; (at = strstr(at, "\xC2\xA0"));)
        at[0] = at[1] = ' ';
}

static bool add_word(sgc_words *words, const char *word, sgc_error *error)
{
    if (!sgc_grow(&words->at, words->count, sizeof *words->at, error))
        return false;
    words->at[words->count++] = word;
    return true;
}

bool sgc_split_words(char *line, sgc_words *words, sgc_error *error)
{
    *words = (sgc_words){0};
    plain_spaces(line);
    for (;;) {
        size_t length = strcspn(line, SEPARATORS "=*#");
        char stop = line[length];
        line[length] = '\0';
        if (length && !add_word(words, line, error))
            return false;
        if (stop == '\0' || stop == '#')
            return true;
        if ((stop == '=' || stop == '*') && !add_word(words, stop == '=' ? "=" : "*", error))
            return false;
        line += length + 1;
    }
}

bool sgc_word_is(sgc_words words, size_t index, const char *word)
{
    return index < words.count && sgc_same_name(words.at[index], word);
}

char *sgc_rest_as_name(char *line)
{
    char *gap = line + strspn(line, SEPARATORS);
    gap += strcspn(gap, SEPARATORS);
    char *name = gap + strspn(gap, SEPARATORS);
    char *end = memchr(gap, '"', (size_t)(name - gap)) ? strchr(name, '"') : NULL;
    if (!end) {
        end = name + strcspn(name, "#");
        while (end > name && strchr(SEPARATORS, end[-1]))
            end--;
    }
    *end = '\0';
    return name;
}

bool sgc_is_one_word(const char *text)
{
    return !strpbrk(text, SEPARATORS "=*#\r\n") && !strstr(text, "\xC2\xA0");
}
