#include "2_files/recordings/words.h"

#include "2_files/text/decimal.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* So many rows that end in so many different digits, and hold no letter, are decimals. */
enum { TELLING_ROWS = 20, TELLING_DIGITS = 8 };

/* 16 for what is no digit. */
static unsigned digit_value(char c)
{
    if (sgc_is_digit(c))
        return (unsigned)(c - '0');
    char small = (char)(c | 0x20);
    return small >= 'a' && small <= 'f' ? (unsigned)(small - 'a' + 10) : 16;
}

bool sgc_scan_word(const char *cell, unsigned radix, double *value)
{
    if (radix != 2 && radix != 16)
        return false;
    const char *at = cell + (*cell == '-' || *cell == '+');
    if (at[0] == '0' && (at[1] | 0x20) == (radix == 2 ? 'b' : 'x'))
        at += 2;
    double size = 0;
    do {
        if (digit_value(*at) >= radix)
            return false;
        size = size * radix + digit_value(*at++);
        while (at[0] == '_' && at[1])
            at++;
    } while (*at);
    *value = *cell == '-' ? 0 - size : size;
    return true;
}

bool sgc_word_to_signed(unsigned bits, double *value)
{
    double half = ldexp(1, (int)bits - 1);
    if (*value != floor(*value) || *value < -half || *value >= 2 * half)
        return false;
    if (*value >= half)
        *value -= 2 * half;
    return true;
}

void sgc_word_tally_add(sgc_word_tally *tally, const char *cell)
{
    size_t width = 0, zeros = strspn(cell, "0"), ones = 0;
    unsigned highest = 0;
    for (; cell[width] && highest < 16; width++) {
        unsigned digit = digit_value(cell[width]);
        highest = digit > highest ? digit : highest;
        ones += digit == 1;
    }
    if (!width)
        return;
    if (width - zeros > strlen(tally->example + strspn(tally->example, "0")))
        snprintf(tally->example, sizeof tally->example, "%s", cell);
    tally->uneven = tally->uneven || (tally->count && width != tally->width);
    tally->padded = tally->padded || (zeros && width > 1);
    tally->beyond_one = tally->beyond_one || width - zeros > 1 || highest > 1;
    tally->beyond_nine = tally->beyond_nine || width - zeros > 1;
    tally->beyond_bits = tally->beyond_bits || highest > 1;
    tally->letters = tally->letters || highest > 9;
    tally->digits_only = tally->digits_only || highest <= 9;
    tally->long_bits = tally->long_bits || (width - zeros >= 6 && ones >= 2);
    tally->last_digits |= 1U << digit_value(cell[width - 1]);
    tally->width = width;
    tally->count++;
    tally->ruled_out = tally->ruled_out || highest == 16 || (tally->uneven && tally->beyond_bits);
}

static bool shows_decimals(const sgc_word_tally *tally)
{
    unsigned different = 0;
    for (unsigned digit = 0; digit < 10; digit++)
        different += tally->last_digits >> digit & 1;
    return !tally->letters && tally->count >= TELLING_ROWS && different >= TELLING_DIGITS;
}

unsigned sgc_word_tally_suspect(const sgc_word_tally *tally)
{
    if (tally->ruled_out || !tally->beyond_one)
        return 0;
    if (!tally->beyond_bits)
        return tally->long_bits || (!tally->uneven && (tally->padded || tally->width >= 8)) ? 2 : 0;
    if (tally->letters)
        return tally->padded || tally->digits_only ? 16 : 0;
    return tally->padded && tally->beyond_nine && !shows_decimals(tally) ? 16 : 0;
}

bool sgc_word_tally_is_binary(const sgc_word_tally *tally)
{
    return sgc_word_tally_suspect(tally) == 2 && !tally->uneven && tally->long_bits && tally->count > 1 &&
           tally->width >= (tally->padded ? 8 : 12);
}
