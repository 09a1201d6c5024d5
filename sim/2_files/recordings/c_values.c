#include "2_files/recordings/c_values.h"

#include "1_base/number.h"
#include "2_files/recordings/words.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* To the nearest float of this size; infinite beyond its range. */
static double round_to_float(double number, unsigned bytes)
{
    if (bytes == 8 || number == 0)
        return number;
    int fraction_bits = bytes == 4 ? 23 : 10, highest = bytes == 4 ? 127 : 15;
    int exponent = ilogb(number) < 1 - highest ? 1 - highest : ilogb(number);
    double rounded = ldexp(rint(ldexp(number, fraction_bits - exponent)), exponent - fraction_bits);
    return fabs(rounded) < ldexp(1, highest + 1) ? rounded : INFINITY;
}

static bool parse_integer(const char *text, sgc_c_value *value)
{
    int radix = text[0] == '0' && text[1] >= '0' && text[1] <= '9' ? 8 : 10;
    if (text[0] == '0' && text[1] && strchr("xXbB", text[1])) {
        radix = (text[1] | 0x20) == 'x' ? 16 : 2;
        text += 2;
    }
    char *end;
    errno = 0;
    value->word = strtoull(text, &end, radix);
    value->inexact = !sgc_number_of_word((sgc_number_type){SGC_NUMBER_UNSIGNED, 8}, value->word, &value->number);
    value->is_word = radix != 10;
    for (unsigned sign = 7; value->is_word && sign < 64; sign = 2 * sign + 1)
        value->may_be_signed = value->may_be_signed || value->word >> sign == 1;
    return !errno && end > text && !end[strspn(end, "uUlL")];
}

/* 0x1.8p3. strtod would want the locale's decimal mark. */
static const char *scan_hexadecimal_float(const char *text, double *number)
{
    char digits[160];
    size_t whole = strcspn(text, ".pP"), fraction = text[whole] == '.' ? strcspn(text + whole + 1, "pP") : 0;
    const char *power = strpbrk(text, "pP");
    snprintf(digits, sizeof digits, "%.*s%.*s", (int)whole, text, (int)fraction, text + whole + (fraction > 0));
    char *end;
    long exponent = power ? strtol(power + 1, &end, 10) : 0;
    if (!power || end == power + 1 || exponent < -2000 || exponent > 2000 || !sgc_scan_word(digits, 16, number))
        return NULL;
    *number = ldexp(*number, (int)exponent - 4 * (int)fraction);
    return isfinite(*number) ? end : NULL;
}

static bool parse_float(const char *text, bool hexadecimal, sgc_c_value *value)
{
    const char *end =
        hexadecimal ? scan_hexadecimal_float(text, &value->number) : sgc_scan_number(text, &value->number);
    if (!end || (*end && (end[1] || !strchr("fFlL", *end))))
        return false;
    if ((*end | 0x20) == 'f')
        value->number = round_to_float(value->number, 4);
    return isfinite(value->number);
}

bool sgc_c_value_parse(const char *text, sgc_c_value *value)
{
    char plain[128] = "";
    size_t length = 0;
    for (const char *at = text + (*text == '-'); *at && length + 1 < sizeof plain; at++)
        if (*at != '\'')
            plain[length++] = *at;
    *value = (sgc_c_value){0};
    bool hexadecimal = plain[0] == '0' && (plain[1] | 0x20) == 'x';
    bool parsed = strpbrk(plain, hexadecimal ? ".pP" : ".eE") ? parse_float(plain, hexadecimal, value)
                                                              : parse_integer(plain, value);
    if (*text == '-')
        sgc_c_value_negate(value);
    return parsed;
}

void sgc_c_value_negate(sgc_c_value *value)
{
    *value = (sgc_c_value){.number = 0 - value->number, .inexact = value->inexact};
}

bool sgc_c_value_convert(sgc_c_value *value, sgc_number_type type)
{
    if (type.kind == SGC_NUMBER_UNKNOWN)
        return true;
    if (type.kind == SGC_NUMBER_FLOAT) {
        *value = (sgc_c_value){.number = round_to_float(value->number, type.bytes)};
        return isfinite(value->number);
    }
    unsigned bits = 8 * type.bytes;
    value->may_be_signed = false;
    if (value->is_word) {
        value->inexact = !sgc_number_of_word(type, value->word, &value->number);
        value->is_word = value->number >= 0;
        return bits == 64 || !(value->word >> bits);
    }
    double lowest = type.kind == SGC_NUMBER_SIGNED ? -ldexp(1, (int)bits - 1) : 0;
    return value->number == floor(value->number) && value->number >= lowest &&
           value->number < lowest + ldexp(1, (int)bits);
}

static bool mark(bool *flag, const char *word, const char *keyword)
{
    bool same = strcmp(word, keyword) == 0;
    *flag = *flag || same;
    return same;
}

bool sgc_c_type_add(sgc_c_type_words *words, const char *word)
{
    static const char *const aliases[][2] = {{"float", "f32"}, {"double", "f64"}, {"byte", "u8"}, {"bool", "u8"}};
    if (mark(&words->is_signed, word, "signed") || mark(&words->is_unsigned, word, "unsigned") ||
        mark(&words->is_char, word, "char") || mark(&words->is_short, word, "short") ||
        mark(&words->is_int, word, "int"))
        return true;
    if (strcmp(word, "long") == 0) {
        words->longs++;
        return true;
    }
    for (size_t i = 0; i < sizeof aliases / sizeof *aliases; i++)
        if (strcmp(word, aliases[i][0]) == 0)
            word = aliases[i][1];
    sgc_number_type named = sgc_number_type_named(word);
    if (named.bytes)
        words->named = named;
    return named.bytes > 0;
}

sgc_number_type sgc_c_type_of(const sgc_c_type_words *words)
{
    sgc_number_kind kind = words->is_unsigned ? SGC_NUMBER_UNSIGNED : SGC_NUMBER_SIGNED;
    bool has_sign = words->is_signed || words->is_unsigned;
    if (words->named.bytes)
        return words->named;
    if ((words->is_char && !has_sign) || (words->longs == 1 && !words->is_unsigned))
        return (sgc_number_type){0};
    if (words->is_char)
        return (sgc_number_type){kind, 1};
    if (words->longs)
        return (sgc_number_type){kind, 8};
    if (words->is_short)
        return (sgc_number_type){kind, 2};
    if (words->is_int || has_sign)
        return (sgc_number_type){kind, 4};
    return (sgc_number_type){0};
}
