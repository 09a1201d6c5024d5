/* A growing list of texts that ends with NULL, such as an argument vector. */
#ifndef SGC_BASE_TEXTS_H
#define SGC_BASE_TEXTS_H

#include "1_base/error.h"

/* All zero is an empty list. A failed allocation is remembered, so that a list can be composed and then checked once.
 */
typedef struct {
    char **items;
    size_t count;
    bool failed;
} sgc_texts;

void sgc_texts_add(sgc_texts *texts, const char *format, ...) SGC_PRINTF(2, 3);
void sgc_texts_add_all(sgc_texts *texts, const sgc_texts *more);

/* Adds each part of a text that spaces separate. */
void sgc_texts_add_words(sgc_texts *texts, const char *words);

bool sgc_texts_check(const sgc_texts *texts, sgc_error *error);
void sgc_texts_clear(sgc_texts *texts);

#endif
