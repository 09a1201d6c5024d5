#include "2_files/frames/frame_text.h"

#include "1_base/names.h"

#include <stdlib.h>
#include <string.h>

#define HEX_DIGITS "0123456789abcdefABCDEF"
#define COUNT_MARK "frames("

static bool read_identifier(const char **text, sgc_frame *frame, sgc_error *error)
{
    size_t digits = strspn(*text, HEX_DIGITS);
    frame->extended = digits == 8;
    frame->id =
        digits <= 8 && ((*text)[digits] == '#' || !(*text)[digits]) ? (uint32_t)strtoul(*text, NULL, 16) : UINT32_MAX;
    *text += digits;
    if (digits == 0 || (digits > 3 && digits != 8) || frame->id >> (frame->extended ? 29 : 11))
        return SGC_FAIL(error, "an identifier has up to three hexadecimal digits and ends at 7FF, or has eight");
    return true;
}

static bool read_data(const char *text, bool wild, sgc_frame_pattern *pattern, sgc_error *error)
{
    size_t digits = 0;
    for (; *text && !(wild && strcmp(text, "*") == 0); text++) {
        bool any = wild && (*text == 'x' || *text == 'X');
        if (*text == '.' && digits % 2 == 0)
            continue;
        if (digits == 16 || (!any && !strchr(HEX_DIGITS, *text)))
            return SGC_FAIL(error, *text == '#' ? "CAN FD is not supported"
                                                : "the data are up to eight pairs of hexadecimal digits");
        int shift = digits % 2 ? 0 : 4;
        pattern->frame.data[digits / 2] |= (uint8_t)(any ? 0 : strtoul((const char[]){*text, '\0'}, NULL, 16) << shift);
        pattern->mask[digits++ / 2] |= (uint8_t)(any ? 0 : 15 << shift);
    }
    pattern->open = *text == '*';
    pattern->frame.length = (uint8_t)(digits / 2);
    return digits % 2 == 0 || SGC_FAIL(error, "the last byte has only one digit");
}

static bool read_pattern(const char *text, bool wild, sgc_frame_pattern *pattern, sgc_error *error)
{
    *pattern = (sgc_frame_pattern){0};
    if (!read_identifier(&text, &pattern->frame, error))
        return false;
    pattern->bare = !*text;
    if (pattern->bare)
        return wild || SGC_FAIL(error, "write ID#DATA, as in 000#0130, or ID#R for a request");
    pattern->frame.remote = text[1] == 'R' || text[1] == 'r';
    if (!pattern->frame.remote)
        return read_data(text + 1, wild, pattern, error);
    pattern->open = !text[2];
    pattern->frame.length = (uint8_t)(text[2] ? text[2] - '0' : 0);
    return !text[2] || (pattern->frame.length <= 8 && !text[3]) ||
           SGC_FAIL(error, "only a length of 0 to 8 may follow R");
}

bool sgc_frame_parse(const char *text, sgc_frame *frame, sgc_error *error)
{
    sgc_frame_pattern pattern;
    if (!read_pattern(text, false, &pattern, error))
        return SGC_FAIL_AT(error, "\"%.100s\"", text);
    *frame = pattern.frame;
    return true;
}

sgc_frame_text sgc_frame_format(const sgc_frame *frame)
{
    sgc_frame_text spelt;
    int used = snprintf(spelt.text, sizeof spelt.text, "%0*lX#%s", frame->extended ? 8 : 3, (unsigned long)frame->id,
                        frame->remote ? "R" : "");
    if (frame->remote && frame->length)
        snprintf(spelt.text + used, sizeof spelt.text - (size_t)used, "%d", frame->length);
    for (int i = 0; !frame->remote && i < frame->length; i++)
        used += snprintf(spelt.text + used, sizeof spelt.text - (size_t)used, "%02X", frame->data[i]);
    return spelt;
}

bool sgc_frame_identifier_parse(const char *text, sgc_frame_pattern *pattern, sgc_error *error)
{
    char digits[16];
    bool prefixed = text[0] == '0' && (text[1] == 'x' || text[1] == 'X');
    snprintf(digits, sizeof digits, "%s", prefixed ? text + 2 : text);
    if (sgc_has_ending(digits, "h"))
        digits[strlen(digits) - 1] = '\0';
    const char *rest = digits;
    *pattern = (sgc_frame_pattern){.bare = true};
    return read_identifier(&rest, &pattern->frame, error) && (!*rest || SGC_FAIL(error, "an identifier has no #"));
}

bool sgc_frame_matches(const sgc_frame_pattern *pattern, const sgc_frame *frame)
{
    const sgc_frame *wanted = &pattern->frame;
    if (frame->id != wanted->id || frame->extended != wanted->extended || pattern->bare)
        return frame->id == wanted->id && frame->extended == wanted->extended;
    bool same = frame->remote == wanted->remote &&
                (pattern->open ? frame->length >= wanted->length : frame->length == wanted->length);
    for (int i = 0; same && i < wanted->length; i++)
        same = (frame->data[i] & pattern->mask[i]) == wanted->data[i];
    return same;
}

bool sgc_counts_frames(const char *name)
{
    char start[sizeof COUNT_MARK];
    snprintf(start, sizeof start, "%.*s", (int)strlen(COUNT_MARK), name);
    return sgc_same_name(start, COUNT_MARK);
}

bool sgc_frame_count_parse(const char *name, sgc_frame_pattern *pattern, sgc_error *error)
{
    char inside[64];
    const char *start = name + strlen(COUNT_MARK);
    size_t length = strcspn(start, ")");
    if (length >= sizeof inside || strcmp(start + length, ")") != 0)
        return SGC_FAIL(error, "\"%.100s\": write frames(ID#DATA)", name);
    snprintf(inside, sizeof inside, "%.*s", (int)length, start);
    return read_pattern(sgc_trim(inside), true, pattern, error) || SGC_FAIL_AT(error, "\"%.100s\"", name);
}
