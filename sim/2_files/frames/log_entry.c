#include "2_files/frames/log_entry.h"

#include "1_base/names.h"
#include "1_base/number.h"

#include <stdlib.h>
#include <string.h>

/* Of "ESC [ 1 ; 31 m" at the start of a text, or 0. */
static size_t colour_length(const char *text)
{
    if (text[0] != '\033' || text[1] != '[')
        return 0;
    size_t length = 2 + strspn(text + 2, "0123456789;");
    return text[length] == 'm' ? length + 1 : 0;
}

void sgc_log_make_plain(char *line)
{
    char *to = line + strcspn(line, "\033\xC2");
    for (const char *from = to; *from;) {
        if (colour_length(from)) {
            from += colour_length(from);
        } else if (from[0] == '\xC2' && from[1] == '\xA0') {
            *to++ = ' ';
            from += 2;
        } else {
            *to++ = *from++;
        }
    }
    *to = '\0';
}

void sgc_log_split(const char *line, sgc_log_words *words)
{
    size_t used = 0;
    for (words->count = 0; words->count < SGC_LOG_WORDS; words->count++) {
        line += strspn(line, " \t");
        size_t length = strcspn(line, " \t");
        if (!length || used + 1 >= sizeof words->text)
            return;
        size_t room = sizeof words->text - used - 1, kept = length < room ? length : room;
        words->start[words->count] = (uint16_t)used;
        memcpy(words->text + used, line, kept);
        words->text[used + kept] = '\0';
        used += kept + 1;
        line += length;
    }
}

const char *sgc_log_word(const sgc_log_words *words, size_t index)
{
    return index < words->count ? words->text + words->start[index] : "";
}

bool sgc_log_word_is(const sgc_log_words *words, size_t index, const char *name)
{
    return sgc_same_name(sgc_log_word(words, index), name);
}

bool sgc_log_integer(const char *word, int base, uint32_t most, uint32_t *value)
{
    size_t digits = strspn(word, base == 16 ? "0123456789abcdefABCDEF" : "0123456789");
    if (!digits || word[digits])
        return false;
    unsigned long long number = strtoull(word, NULL, base);
    *value = (uint32_t)number;
    return number <= most;
}

bool sgc_log_decimal(const char *word, double *value)
{
    char text[40];
    size_t length = strspn(word, "0123456789.,");
    if (word[length] || length >= sizeof text)
        return false;
    memcpy(text, word, length + 1);
    char *comma = strchr(text, ',');
    if (comma)
        *comma = '.';
    const char *end = sgc_scan_number(text, value);
    return end && !*end;
}

uint8_t sgc_log_length(uint32_t code)
{
    return (uint8_t)(code < 8 ? code : 8);
}

static bool is_byte(const char *word, int base, uint32_t *value)
{
    return sgc_log_integer(word, base, UINT8_MAX, value) && (base != 16 || strlen(word) == 2);
}

bool sgc_log_bytes(const sgc_log_words *words, size_t first, int base, sgc_frame *frame, sgc_error *error)
{
    for (size_t i = 0; i < frame->length; i++) {
        uint32_t byte;
        if (!is_byte(sgc_log_word(words, first + i), base, &byte))
            return SGC_FAIL(error, "the frame lacks some of its %d bytes, each %s", frame->length,
                            base == 16 ? "of two hexadecimal digits" : "a decimal number up to 255");
        frame->data[i] = (uint8_t)byte;
    }
    return true;
}

bool sgc_log_bytes_end(const char *word, int base, const sgc_frame *frame, sgc_error *error)
{
    uint32_t byte;
    return !is_byte(word, base, &byte) || SGC_FAIL(error, "the frame has more than its %d bytes", frame->length);
}
