#include "4_models/devices/words.h"

#include "1_base/names.h"

#include <stdlib.h>
#include <string.h>

const char *sgc_words_of(const sgc_model *model, const sgc_entry *entry)
{
    for (const sgc_object_words *row = model->descriptor->device.shell->words; row && row->ending; row++)
        if (sgc_same_name(entry->name, row->ending) || sgc_has_ending(entry->name, row->ending))
            return row->words;
    return NULL;
}

bool sgc_word_value(const char *words, const char *text, int64_t *value)
{
    while (words && *words) {
        char word[32], *end;
        int length = (int)strcspn(words, "=");
        snprintf(word, sizeof word, "%.*s", length, words);
        *value = strtoll(words + length + 1, &end, 10);
        if (sgc_same_name(word, text))
            return true;
        words = end + strspn(end, " ");
    }
    return false;
}
