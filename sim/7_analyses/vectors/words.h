/* The words of a vector's line. */
#ifndef SGC_VECTORS_WORDS_H
#define SGC_VECTORS_WORDS_H

#include <sigchain/base.h>

typedef struct {
    const char **at;
    size_t count;
} sgc_words;

/* Splits a line in place, up to its comment, at commas, semicolons, quotes and white space. "=" and "*" are words
 * wherever they stand. The caller frees `words->at`, whatever the result.
 */
bool sgc_split_words(char *line, sgc_words *words, sgc_error *error);

/* Whether there is a word at the index, and it is this one in any case. */
bool sgc_word_is(sgc_words words, size_t index, const char *word);

/* All after a line's first word, cut out in place: what stands between quotes, or else up to the comment. */
char *sgc_rest_as_name(char *line);

/* Whether a text would be read back as it is. */
bool sgc_is_one_word(const char *text);

#endif
