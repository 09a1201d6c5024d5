/* The words and numbers of a SPICE statement. */
#ifndef SGC_CIRCUIT_CARD_H
#define SGC_CIRCUIT_CARD_H

#include "1_base/error.h"

/* Spaces, commas and parentheses separate words. "=" is a word, and so is all within braces or quotes. In .param,
 * .subckt and X, so is the whole expression that a parameter is given.
 */
typedef struct {
    char **words; /* one allocation, with their text; ends with NULL */
    size_t count;
    const char *file;
    unsigned long line;
    bool ideal; /* an E that had the keyword OPAMP, which is taken out */
} sgc_card;

bool sgc_card_split(sgc_card *card, const char *text, sgc_error *error);

/* Puts FILE:LINE and the statement's first word before the message, and is false. */
bool sgc_card_blame(const sgc_card *card, sgc_error *error);

/* Appends " on line N" to a message about the file `from`, with the name of the file if it is another. */
void sgc_append_line(sgc_error *error, const char *from, const char *file, unsigned long line);

/* In any case, and followed by a space or the end. */
bool sgc_begins_with_word(const char *text, const char *word);

/* Whether there is such a word, in any case. */
bool sgc_card_has(const sgc_card *card, size_t at, const char *word);

/* Where the parameters of a .subckt or an instance begin, or the count of its words. */
size_t sgc_card_parameters(const sgc_card *card);

/* The first letter, as a capital. */
char sgc_card_letter(const sgc_card *card);

/* Refuses a kind of element that there is no model of. */
bool sgc_card_check_kind(const sgc_card *card, sgc_error *error);

/* "4.7k", "4k7", "10uF", "1MEG". */
bool sgc_spice_number(const char *word, double *value);

#endif
