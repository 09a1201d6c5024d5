/* Words: the binary or hexadecimal digits in which test benches and memory dumps write their values. */
#ifndef SGC_RECORDINGS_WORDS_H
#define SGC_RECORDINGS_WORDS_H

#include <sigchain/base.h>

/* A double holds every whole number up to this many bits. */
enum { SGC_MOST_WORD_BITS = 53 };

/* A whole cell in radix 2 or 16, perhaps with a sign, with 0b or 0x, and with underscores between its digits. False
 * for any other radix. The value is exact below 2^53.
 */
bool sgc_scan_word(const char *cell, unsigned radix, double *value);

/* Takes a value that fits so many bits, with or without a sign, for two's complement. */
bool sgc_word_to_signed(unsigned bits, double *value);

/* What speaks for words among the cells of a column that is read as decimals. All zero before the first. */
typedef struct {
    bool ruled_out;
    bool uneven, padded;          /* widths differ; a cell starts with a needless 0 */
    bool beyond_one, beyond_bits; /* a cell is above 1; it has a digit above 1 */
    bool beyond_nine, letters, digits_only;
    bool long_bits;       /* a cell has six digits behind its zeros, and two ones among them */
    unsigned last_digits; /* as a set */
    size_t width;
    uint64_t count;
    char example[40]; /* the first with the most digits behind its zeros */
} sgc_word_tally;

void sgc_word_tally_add(sgc_word_tally *tally, const char *cell);

/* The radix that the cells may have been meant in, or 0. */
unsigned sgc_word_tally_suspect(const sgc_word_tally *tally);

/* Binary words that nobody would mean as decimals. */
bool sgc_word_tally_is_binary(const sgc_word_tally *tally);

#endif
