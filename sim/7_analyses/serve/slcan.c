#include "7_analyses/serve/slcan.h"

#include <string.h>

static const char accepted[] = "\r", refused[] = "\a";

static bool read_hex(const char *text, size_t digits, uint32_t *value)
{
    static const char known[] = "0123456789ABCDEF0123456789abcdef";
    *value = 0;
    for (size_t i = 0; i < digits; i++) {
        const char *found = memchr(known, text[i], sizeof known - 1);
        if (!found)
            return false;
        *value = *value << 4 | (uint32_t)(found - known) % 16;
    }
    return true;
}

static char *write_hex(char *text, int digits, uint32_t value)
{
    while (digits-- > 0)
        *text++ = "0123456789ABCDEF"[value >> 4 * digits & 15];
    return text;
}

static bool read_frame(const char *line, size_t length, sgc_frame *frame)
{
    *frame = (sgc_frame){.extended = *line == 'T' || *line == 'R', .remote = *line == 'r' || *line == 'R'};
    size_t digits = frame->extended ? 8 : 3, head = digits + 2;
    uint32_t count, byte;
    if (length < head || !read_hex(line + 1, digits, &frame->id) || frame->id >> (frame->extended ? 29 : 11) ||
        !read_hex(line + head - 1, 1, &count) || count > 8 || length != head + (frame->remote ? 0 : 2 * count))
        return false;
    frame->length = (uint8_t)count;
    for (size_t i = 0; head + 2 * i < length; i++) {
        if (!read_hex(line + head + 2 * i, 2, &byte))
            return false;
        frame->data[i] = (uint8_t)byte;
    }
    return true;
}

/* A real adapter refuses to open or close twice, which python-can does as a matter of course. */
static const char *obey_letter(sgc_slcan *adapter, char letter)
{
    switch (letter) {
    case 'O':
        adapter->mode = SGC_SLCAN_OPEN;
        return accepted;
    case 'L':
        adapter->mode = SGC_SLCAN_LISTENING;
        return accepted;
    case 'C':
        adapter->mode = SGC_SLCAN_CLOSED;
        return accepted;
    case 'V':
        return "V0101\r";
    case 'N':
        return "NSGC0\r";
    case 'F':
        return "F00\r";
    default:
        return refused;
    }
}

/* A bit rate, by number or as timing registers, or no time stamps. None has an effect. */
static bool is_setup(const char *line, size_t length)
{
    uint32_t value;
    return read_hex(line + 1, length - 1, &value) &&
           ((*line == 'S' && length == 2 && value <= 9) || (*line == 's' && length == 5) ||
            (*line == 'Z' && length == 2 && value == 0));
}

static sgc_slcan_result obey(sgc_slcan *adapter, const char *line, size_t length)
{
    sgc_slcan_result result = {.reply = accepted};
    if (length == 1) {
        result.reply = obey_letter(adapter, *line);
    } else if (length && *line && strchr("tTrR", *line)) {
        result.sends = adapter->mode == SGC_SLCAN_OPEN && read_frame(line, length, &result.frame);
        if (result.sends)
            result.reply = result.frame.extended ? "Z\r" : "z\r";
        else
            result.reply = refused;
    } else if (length && !is_setup(line, length)) {
        result.reply = refused;
    }
    return result;
}

sgc_slcan_result sgc_slcan_take(sgc_slcan *adapter, char byte)
{
    size_t length = adapter->length;
    if (byte == '\r' || (byte == '\n' && length)) {
        adapter->length = 0;
        return obey(adapter, adapter->line, length);
    }
    if (byte != '\n' && length < sizeof adapter->line)
        adapter->line[adapter->length++] = byte;
    return (sgc_slcan_result){0};
}

size_t sgc_slcan_format(const sgc_frame *frame, char text[SGC_SLCAN_LONGEST + 1])
{
    text[0] = (frame->extended ? "TR" : "tr")[frame->remote];
    char *end = write_hex(write_hex(text + 1, frame->extended ? 8 : 3, frame->id), 1, frame->length);
    for (int i = 0; !frame->remote && i < frame->length; i++)
        end = write_hex(end, 2, frame->data[i]);
    *end++ = '\r';
    return (size_t)(end - text);
}
