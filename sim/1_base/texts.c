#include "1_base/texts.h"

#include "1_base/draft.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

void sgc_texts_add(sgc_texts *texts, const char *format, ...)
{
    sgc_error unused;
    sgc_draft draft;
    char **items = texts->failed ? NULL : realloc(texts->items, (texts->count + 2) * sizeof *items);
    texts->items = items ? items : texts->items;
    texts->failed = !items || !sgc_draft_open(&draft, &unused);
    if (texts->failed)
        return;
    va_list arguments;
    va_start(arguments, format);
    vfprintf(draft.stream, format, arguments);
    va_end(arguments);
    items[texts->count] = sgc_draft_finish(&draft, &unused);
    texts->failed = !items[texts->count++];
    items[texts->count] = NULL;
}

void sgc_texts_add_all(sgc_texts *texts, const sgc_texts *more)
{
    texts->failed = texts->failed || more->failed;
    for (size_t i = 0; !texts->failed && i < more->count; i++)
        sgc_texts_add(texts, "%s", more->items[i]);
}

void sgc_texts_add_words(sgc_texts *texts, const char *words)
{
    for (size_t length; *(words += strspn(words, " \t")); words += length) {
        length = strcspn(words, " \t");
        sgc_texts_add(texts, "%.*s", (int)length, words);
    }
}

bool sgc_texts_check(const sgc_texts *texts, sgc_error *error)
{
    return !texts->failed || SGC_FAIL_MEMORY(error);
}

void sgc_texts_clear(sgc_texts *texts)
{
    for (size_t i = 0; i < texts->count; i++)
        free(texts->items[i]);
    free(texts->items);
    *texts = (sgc_texts){0};
}
