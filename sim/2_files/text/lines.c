#include "2_files/text/lines.h"

#include "1_base/error.h"

#include <errno.h>
#include <iconv.h>
#include <stdlib.h>
#include <string.h>

enum {
    BLOCK = SGC_LIMIT(1 << 16, 128),
    GROWTH = 3,                                      /* the most bytes of UTF-8 that one byte of a file becomes */
    LONGEST_END = 3,                                 /* CR CR LF, from a program that translated its line ends twice */
    CAPACITY = SGC_LONGEST_LINE + 2 * GROWTH * BLOCK /* pages that are never touched cost nothing */
};

struct sgc_lines {
    sgc_input *input;
    const char *encoding;
    uint64_t number;
    bool wide, legacy; /* which of the two the converter is open for */
    iconv_t converter;
    char *recoded; /* a line that was in Windows-1252 */
    bool ended, unended, zeros_allowed;
    uint64_t zero_line; /* the first that had a zero byte, or 0 */
    size_t raw_size, start, end;
    char raw[BLOCK]; /* wide text that is not yet converted */
    char text[CAPACITY];
};

static const char zero_byte[] = "a zero byte; the file is damaged or is not text";

/* Line noise may start as a mark does. In wide text a zero stands beside each line end. */
static bool has_narrow_line_end(const sgc_input *input)
{
    const unsigned char *head = input->head;
    for (size_t i = 3; i < input->head_size; i++)
        if (head[i] == '\n' && (head[i - 1] == '\r' || (head[i - 1] >= '0' && head[i - 1] <= '9')))
            return !memchr(head + i - 2, 0, input->head_size - i + 2);
    return false;
}

/* Without a mark, wide text shows by the zero bytes of its first characters. */
static const char *wide_encoding(const sgc_input *input)
{
    const unsigned char *head = input->head;
    if (has_narrow_line_end(input))
        return NULL;
    if (input->head_size >= 4 && (memcmp(head, "\xFF\xFE\0\0", 4) == 0 || memcmp(head, "\0\0\xFE\xFF", 4) == 0))
        return head[0] ? "UTF-32LE" : "UTF-32BE";
    if (sgc_input_has(input, 0, "\xFF\xFE") || sgc_input_has(input, 0, "\xFE\xFF"))
        return head[0] == 0xFF ? "UTF-16LE" : "UTF-16BE";
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < input->head_size; i++)
        zeros[i % 2] += head[i] == 0;
    if (zeros[1] > input->head_size / 4 && !zeros[0])
        return "UTF-16LE";
    return zeros[0] > input->head_size / 4 && !zeros[1] ? "UTF-16BE" : NULL;
}

static bool open_converter(sgc_lines *lines, const char *encoding, sgc_error *error)
{
    lines->encoding = encoding;
    lines->converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)lines->converter != -1)
        return true;
    int cause = errno;
    sgc_error_set(error, "%s: this system cannot convert %s; save the file as UTF-8", lines->input->name, encoding);
    sgc_error_set_errno(error, cause);
    return false;
}

static bool choose_encoding(sgc_lines *lines, sgc_error *error)
{
    const sgc_input *input = lines->input;
    if (sgc_input_has(input, 0, "PK\3\4") || sgc_input_has(input, 0, "\xD0\xCF\x11\xE0"))
        return SGC_FAIL(error, "%s: a workbook or an archive, not text; save or unpack it as text (CSV)", input->name);
    if (sgc_input_has(input, 0, "\x1F\x8B"))
        return SGC_FAIL(error, "%s: compressed, not text; unpack it with gunzip", input->name);
    const char *wide = wide_encoding(input);
    lines->encoding = "UTF-8";
    lines->wide = wide && open_converter(lines, wide, error);
    return lines->wide || !wide;
}

sgc_lines *sgc_lines_of(sgc_input *input, sgc_error *error)
{
    sgc_lines *lines = input ? sgc_allocate(1, sizeof *lines, error) : NULL;
    if (!lines) {
        sgc_input_close(input);
        return NULL;
    }
    lines->input = input;
    if (choose_encoding(lines, error))
        return lines;
    sgc_lines_close(lines);
    return NULL;
}

sgc_lines *sgc_lines_open(const char *path, sgc_error *error)
{
    return sgc_lines_of(sgc_input_open(path, error), error);
}

void sgc_lines_close(sgc_lines *lines)
{
    if (!lines)
        return;
    if (lines->wide || lines->legacy)
        iconv_close(lines->converter);
    sgc_input_close(lines->input);
    free(lines->recoded);
    free(lines);
}

/* Broken wide text ends in a zero byte, so that the error comes when its line is reached. */
static void convert_wide(sgc_lines *lines)
{
    char *from = lines->raw, *to = lines->text + lines->end;
    size_t room = CAPACITY - lines->end;
    bool invalid = iconv(lines->converter, &from, &lines->raw_size, &to, &room) == (size_t)-1 && errno != EINVAL;
    memmove(lines->raw, from, lines->raw_size);
    if (invalid || (lines->ended && lines->raw_size)) {
        *to++ = '\0';
        lines->ended = true;
    }
    lines->end = (size_t)(to - lines->text);
}

static bool refill(sgc_lines *lines, sgc_error *error)
{
    lines->end -= lines->start;
    memmove(lines->text, lines->text + lines->start, lines->end);
    lines->start = 0;
    size_t got, *size = lines->wide ? &lines->raw_size : &lines->end;
    if (!sgc_input_read(lines->input, (lines->wide ? lines->raw : lines->text) + *size, BLOCK - lines->raw_size, &got,
                        error))
        return false;
    *size += got;
    lines->ended = got == 0;
    if (lines->wide)
        convert_wide(lines);
    lines->text[lines->end] = '\0';
    return true;
}

/* The length of the well-formed character at the start of a text, or 0. */
static size_t character_length(const unsigned char *at)
{
    if (*at < 0x80)
        return 1;
    if (*at < 0xC2 || *at > 0xF4)
        return 0;
    size_t length = 2U + (*at >= 0xE0) + (*at >= 0xF0);
    bool overlong = (*at == 0xE0 && at[1] < 0xA0) || (*at == 0xF0 && at[1] < 0x90);
    bool surrogate = *at == 0xED && at[1] > 0x9F, beyond_unicode = *at == 0xF4 && at[1] > 0x8F;
    if (overlong || surrogate || beyond_unicode)
        return 0;
    for (size_t i = 1; i < length; i++)
        if ((at[i] & 0xC0) != 0x80)
            return 0;
    return length;
}

static bool is_utf8(const char *line, size_t length)
{
    const unsigned char *at = (const unsigned char *)line;
    unsigned char bits = 0;
    for (size_t i = 0; i < length; i++)
        bits |= at[i];
    for (size_t i = 0, step; bits >= 0x80 && i < length; i += step) {
        step = character_length(at + i);
        if (!step)
            return false;
    }
    return true;
}

static bool recode(sgc_lines *lines, char **line, size_t length, sgc_error *error)
{
    size_t room = (size_t)GROWTH * SGC_LONGEST_LINE;
    lines->legacy = lines->legacy || open_converter(lines, "Windows-1252", error);
    if (lines->legacy && !lines->recoded)
        lines->recoded = sgc_allocate(room + 1, 1, error);
    if (!lines->recoded)
        return false;
    char *from = *line, *to = lines->recoded;
    while (iconv(lines->converter, &from, &length, &to, &room) == (size_t)-1) {
        *to++ = '?'; /* one of the five bytes that the code page leaves out */
        room--;
        from++;
        length--;
    }
    *to = '\0';
    *line = lines->recoded;
    return true;
}

/* Reads on until the buffer holds the next line and its whole end. */
static bool find_end(sgc_lines *lines, size_t *length, sgc_error *error)
{
    for (*length = 0;;) {
        char *line = lines->text + lines->start;
        *length += strcspn(line + *length, "\r\n");
        size_t after = lines->end - lines->start - *length;
        if (after && !line[*length] && lines->zeros_allowed && *length <= SGC_LONGEST_LINE) {
            line[*length] = SGC_ZERO_BYTE;
            lines->zero_line = lines->zero_line ? lines->zero_line : lines->number + 1;
            continue;
        }
        if (*length > SGC_LONGEST_LINE || (after && !line[*length])) {
            lines->number++;
            if (*length > SGC_LONGEST_LINE)
                sgc_error_set(error, "the line is longer than the limit of 1 MiB");
            else if (lines->wide)
                sgc_error_set(error, "not valid %s text; the file is damaged or cut off", lines->encoding);
            else
                sgc_error_set(error, "%s", zero_byte);
            sgc_lines_locate(lines, error);
            return false;
        }
        if (lines->ended || line[*length] == '\n' || after >= LONGEST_END)
            return true;
        if (!refill(lines, error))
            return false;
    }
}

static size_t end_length(const char *end)
{
    if (end[0] != '\r')
        return end[0] == '\n';
    if (end[1] == '\n')
        return 2;
    return end[1] == '\r' && end[2] == '\n' ? 3 : 1;
}

sgc_next sgc_lines_next(sgc_lines *lines, char **line, sgc_error *error)
{
    size_t length;
    if (!find_end(lines, &length, error))
        return SGC_FAILED;
    char *text = lines->text + lines->start;
    size_t end = end_length(text + length);
    lines->start += length + end;
    if (!end && length && text[length - 1] == '\x1A') /* the end mark of DOS */
        length--;
    text[length] = '\0';
    /* Files that were joined have a byte-order mark on later lines too. */
    for (; text[0] == '\xEF' && text[1] == '\xBB' && text[2] == '\xBF'; length -= 3)
        text += 3;
    if (!length && !end)
        return SGC_END;
    lines->number++;
    lines->unended = !end;
    *line = text;
    return lines->wide || is_utf8(text, length) || recode(lines, line, length, error) ? SGC_MORE : SGC_FAILED;
}

void sgc_lines_allow_zeros(sgc_lines *lines, bool allowed)
{
    lines->zeros_allowed = allowed && !lines->wide;
}

bool sgc_lines_check_no_zeros(const sgc_lines *lines, sgc_error *error)
{
    return !lines->zero_line ||
           SGC_FAIL(error, "%s:%llu: %s", lines->input->name, (unsigned long long)lines->zero_line, zero_byte);
}

bool sgc_lines_unended(const sgc_lines *lines)
{
    return lines->unended;
}

uint64_t sgc_lines_number(const sgc_lines *lines)
{
    return lines->number;
}

const char *sgc_lines_name(const sgc_lines *lines)
{
    return lines->input->name;
}

const char *sgc_lines_encoding(const sgc_lines *lines)
{
    return lines->encoding;
}

void sgc_lines_locate(const sgc_lines *lines, sgc_error *error)
{
    sgc_error_locate(error, "%s:%llu", lines->input->name, (unsigned long long)lines->number);
}
