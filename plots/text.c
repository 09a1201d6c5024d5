#include "text.h"

#include "1_base/number.h"
#include "2_files/text/decimal.h"

#include <stdio.h>
#include <string.h>

/* 0 for a byte that cannot start a UTF-8 sequence. */
static size_t sequence_length(unsigned char first)
{
    static const struct {
        unsigned char below, length;
    } kinds[] = {{0x80, 1}, {0xC0, 0}, {0xE0, 2}, {0xF0, 3}, {0xF8, 4}};
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++)
        if (first < kinds[i].below)
            return kinds[i].length;
    return 0;
}

/* The length of the well-formed sequence at the start of a text, or 0. */
static size_t decode(const unsigned char *text, uint32_t *code)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    size_t length = sequence_length(*text);
    *code = length == 1 ? *text : *text & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((text[i] & 0xC0) != 0x80)
            return 0;
        *code = *code << 6 | (text[i] & 0x3FU);
    }
    bool surrogate = *code >= 0xD800 && *code <= 0xDFFF;
    return *code < least[length] || *code > 0x10FFFF || surrogate || (*code & 0xFFFE) == 0xFFFE ? 0 : length;
}

sgc_glyph sgc_next_glyph(const char **text)
{
    uint32_t code;
    size_t length = decode((const unsigned char *)*text, &code);
    sgc_glyph glyph = {{0}};
    memcpy(glyph.bytes, *text, length);
    *text += length ? length : 1;
    if (!length)
        return (sgc_glyph){"\xEF\xBF\xBD"};
    if (code < 0x20 || (code >= 0x7F && code < 0xA0))
        return (sgc_glyph){" "};
    return glyph;
}

size_t sgc_count_glyphs(const char *text)
{
    size_t count = 0;
    for (; *text; count++)
        sgc_next_glyph(&text);
    return count;
}

sgc_amount_text sgc_format_amount(double value, const char *unit)
{
    sgc_amount_text amount;
    const char *between = *unit ? " " : "";
    if (sgc_is_digit(*unit))
        between = " x ";
    snprintf(amount.text, sizeof amount.text, "%s%s%s", SGC_NUMBER(value), between, unit);
    return amount;
}

sgc_amount_text sgc_format_gain(double value, const char *from_unit, const char *to_unit)
{
    if (strcmp(from_unit, to_unit) == 0)
        return sgc_format_amount(value, "");
    sgc_amount_text gain = sgc_format_amount(value, to_unit);
    size_t length = strlen(gain.text);
    bool plain = *to_unit && !sgc_is_digit(*to_unit) && !sgc_is_digit(*from_unit);
    if (*from_unit)
        snprintf(gain.text + length, sizeof gain.text - length, "%s%s", plain ? "/" : " per ", from_unit);
    return gain;
}
