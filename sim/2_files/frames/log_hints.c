#include "2_files/frames/log_hints.h"

#include "1_base/names.h"
#include "2_files/recordings/hints.h"

#include <stdlib.h>
#include <string.h>

static bool has_key(const char *word, const char *key)
{
    char start[16];
    snprintf(start, sizeof start, "%.*s", (int)strlen(key), word);
    return sgc_same_name(start, key);
}

static bool is_for_logs(const char *word)
{
    return has_key(word, "bus=") || has_key(word, "stamps=");
}

static const char *next_word(const char *word)
{
    word += strcspn(word, " ");
    return word + strspn(word, " ");
}

char *sgc_log_hints_first(const char *text, sgc_error *error)
{
    text = text ? text + strspn(text, " ") : "";
    char *sorted = sgc_allocate(strlen(text) + 2, 1, error), *end = sorted;
    for (int pass = 0; sorted && pass < 2; pass++) {
        for (const char *word = text; *word; word = next_word(word)) {
            if (is_for_logs(word) != (pass == 0))
                continue;
            size_t length = (size_t)(next_word(word) - word);
            memcpy(end, word, length);
            end += length;
            if (pass == 0 && end[-1] != ' ')
                *end++ = ' ';
        }
    }
    return sorted;
}

const char *sgc_after_log_hints(const char *text)
{
    while (text && is_for_logs(text))
        text = next_word(text);
    return text;
}

static bool take_hint(const char *word, sgc_log_hints *hints, sgc_error *error)
{
    static const char *const kinds[] = {"times", "intervals"};
    char value[SGC_BUS_NAME_SIZE];
    const char *start = word + strcspn(word, "=") + 1;
    snprintf(value, sizeof value, "%.*s", (int)strcspn(start, " "), start);
    if (has_key(word, "bus=")) {
        memcpy(hints->bus, value, sizeof value);
        return *value || SGC_FAIL(error, "`hints`: write bus=NAME, as in bus=can0 or bus=2");
    }
    size_t index;
    if (!sgc_find_name(SGC_NAMES(kinds, SGC_COUNT(kinds)), "kind", value, &index, error))
        return SGC_FAIL_AT(error, "`hints` stamps");
    hints->stamps = index ? SGC_STAMPS_INTERVALS : SGC_STAMPS_TIMES;
    return true;
}

static bool check_the_rest(const char *text, sgc_error *error)
{
    sgc_hints unused;
    bool sound = sgc_hints_parse(text, &unused, error);
    sgc_hints_free(&unused);
    if (!sound)
        sgc_error_append(error, " (a CAN log takes bus=NAME and stamps=KIND)");
    return sound;
}

bool sgc_log_hints_parse(const char *text, sgc_log_hints *hints, sgc_error *error)
{
    *hints = (sgc_log_hints){0};
    char *sorted = sgc_log_hints_first(text, error);
    bool taken = sorted != NULL;
    for (const char *word = sorted; taken && is_for_logs(word); word = next_word(word))
        taken = take_hint(word, hints, error);
    taken = taken && check_the_rest(sgc_after_log_hints(sorted), error);
    free(sorted);
    return taken;
}
