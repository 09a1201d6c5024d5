#include "1_base/markup.h"

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

/* The length of the UTF-8 sequence that starts a text, or 0 if it is cut short or longer than it need be. */
static size_t decode(const unsigned char *text, uint32_t *code)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    *code = *text;
    if (*text < 0x80)
        return 1;
    if (*text < 0xC0 || *text >= 0xF8)
        return 0;
    size_t length = 2U + (*text >= 0xE0) + (*text >= 0xF0);
    *code &= 0x7FU >> length;
    for (size_t i = 1; i < length; i++) {
        if ((text[i] & 0xC0) != 0x80)
            return 0;
        *code = *code << 6 | (text[i] & 0x3FU);
    }
    return *code >= least[length] ? length : 0;
}

/* Not a control, a surrogate, or one of the two codes that XML forbids. */
static bool is_printable(uint32_t code)
{
    return (code >= 0x20 && code < 0x7F) || (code >= 0xA0 && code < 0xD800) || (code >= 0xE000 && code < 0xFFFE) ||
           (code >= 0x10000 && code <= 0x10FFFF);
}

void sgc_write_markup_text(FILE *stream, const char *text)
{
    /* An attribute would turn a plain tab or line end into a space. */
    static const char special[] = "&<>\"'\t\n\r";
    static const char *const entities[] = {"&amp;", "&lt;", "&gt;", "&quot;", "&#39;", "&#9;", "&#10;", "&#13;"};
    while (*text) {
        uint32_t code;
        size_t length = decode((const unsigned char *)text, &code);
        const char *found = strchr(special, *text);
        if (found)
            fputs(entities[found - special], stream);
        else if (length && is_printable(code))
            fwrite(text, 1, length, stream);
        else
            fputs("\xEF\xBF\xBD", stream);
        text += length ? length : 1;
    }
}
