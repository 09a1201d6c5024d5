/* The words that a device takes for the numbers of its objects. */
#ifndef SGC_DEVICES_WORDS_H
#define SGC_DEVICES_WORDS_H

#include "4_models/devices/shell.h"

/* "off=0 on=1", or NULL if the object has none. */
const char *sgc_words_of(const sgc_model *model, const sgc_entry *entry);

/* False if the text is none of them. */
bool sgc_word_value(const char *words, const char *text, int64_t *value);

#endif
