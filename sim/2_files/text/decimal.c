#include "2_files/text/decimal.h"

#include "1_base/number.h"

#include <string.h>

const double sgc_powers_of_ten[23] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
                                      1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

static const char *take_digits(const char *at, uint64_t *number)
{
    for (; sgc_is_digit(*at); at++)
        *number = *number * 10 + (uint64_t)(*at - '0');
    return at;
}

/* A cell that is one ordinary decimal. Where its digits and its power of ten are both exact as doubles, one
 * multiplication or division rounds correctly (Clinger, 1990).
 */
static const char *scan_exactly(const char *cell, char mark, double *value)
{
    uint64_t digits = 0, exponent = 0;
    const char *first = cell + (*cell == '-' || *cell == '+'), *at = take_digits(first, &digits);
    ptrdiff_t count = at - first, power = 0;
    if (*at == mark) {
        first = at + 1;
        at = take_digits(first, &digits);
        power = first - at;
        count -= power;
    }
    if (*at == 'e' || *at == 'E') {
        bool negative = at[1] == '-';
        first = at + 1 + (negative || at[1] == '+');
        at = take_digits(first, &exponent);
        if (at == first || at - first > 4)
            return NULL;
        power += negative ? -(ptrdiff_t)exponent : (ptrdiff_t)exponent;
    }
    if (*at || count < 1 || count > 19 || digits > (UINT64_C(1) << 53) || power < -22 || power > 22)
        return NULL;
    double size = power < 0 ? (double)digits / sgc_powers_of_ten[-power] : (double)digits * sgc_powers_of_ten[power];
    *value = *cell == '-' ? -size : size;
    return at;
}

static size_t prefix_length(const char *text, const char *const *prefixes)
{
    for (; *prefixes; prefixes++)
        if (*text == **prefixes && strncmp(text, *prefixes, strlen(*prefixes)) == 0)
            return strlen(*prefixes);
    return 0;
}

/* The length of the separator here, if exactly three digits follow it. */
static size_t group_length(const char *at, char mark)
{
    static const char *const separators[] = {" ", "'", "\u2019", "\u00A0", "\u202F", "\u2009", NULL};
    char other_mark = mark == '.' ? ',' : '.';
    size_t length = *at == other_mark ? 1 : prefix_length(at, separators);
    return length && strspn(at + length, "0123456789") == 3 ? length : 0;
}

/* Rewrites the number as C spells it. */
static const char *scan_generally(const char *at, char mark, double *value)
{
    static const char *const minus_signs[] = {"-", "\u2212", "\u2013", NULL};
    char plain[400];
    size_t sign = prefix_length(at, minus_signs), used = 1;
    plain[0] = sign ? '-' : '+';
    at += sign ? sign : *at == '+';
    at += strspn(at, " "); /* loggers pad between sign and digits */
    for (; sgc_is_digit(*at) && used < sizeof plain / 2; at++)
        plain[used++] = *at;
    bool grouped = used >= 2 && used <= 4 && plain[1] != '0';
    for (size_t length; grouped && used < sizeof plain / 2 && (length = group_length(at, mark)) != 0; used += 3) {
        memcpy(plain + used, at + length, 3);
        at += length + 3;
    }
    size_t whole = used;
    for (const char *from = at; *from && *from != (mark == '.' ? ',' : '.') && used + 1 < sizeof plain; from++)
        plain[used++] = *from == mark ? '.' : *from;
    plain[used] = '\0';
    const char *end = sgc_scan_number(plain, value);
    if (!end)
        return NULL;
    at += end - (plain + whole);
    return at + strspn(at, " ");
}

const char *sgc_scan_decimal(const char *cell, char mark, double *value)
{
    const char *end = scan_exactly(cell, mark, value);
    return end ? end : scan_generally(cell, mark, value);
}
