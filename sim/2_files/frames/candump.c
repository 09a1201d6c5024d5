#include "2_files/frames/candump.h"

#include "1_base/number.h"
#include "2_files/frames/frame_text.h"

#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"
#define HEX_DIGITS DIGITS "abcdefABCDEF"

/* In the Gregorian calendar. The year starts with March, so that a leap day is its last. */
static long days_since_1970(long year, long month, long day)
{
    year -= month < 3;
    long months = (month + 9) % 12;
    return year * 365 + year / 4 - year / 100 + year / 400 + (153 * months + 2) / 5 + day - 719469;
}

/* "2024-01-02 03:04:05.678901". Returns what follows it, or NULL. */
static const char *scan_calendar(const char *text, double *t)
{
    enum { YEAR, MONTH, DAY, HOUR, MINUTE, FIELDS };
    static const struct {
        size_t digits;
        long least, most;
        char end;
    } fields[FIELDS] = {{4, 1970, 9999, '-'}, {2, 1, 12, '-'}, {2, 1, 31, ' '}, {2, 0, 23, ':'}, {2, 0, 59, ':'}};
    long value[FIELDS];
    for (size_t i = 0; i < FIELDS; i++) {
        value[i] = strtol(text, NULL, 10);
        if (strspn(text, DIGITS) != fields[i].digits || text[fields[i].digits] != fields[i].end ||
            value[i] < fields[i].least || value[i] > fields[i].most)
            return NULL;
        text += fields[i].digits + 1;
    }
    double seconds;
    const char *end = sgc_scan_number(text, &seconds);
    if (!end || seconds < 0 || seconds >= 61)
        return NULL;
    double days = (double)days_since_1970(value[YEAR], value[MONTH], value[DAY]);
    *t = days * 86400 + (double)(value[HOUR] * 3600 + value[MINUTE] * 60) + seconds;
    return end;
}

/* Takes "(TIME)" off the start of a line. */
static bool read_stamp(const char **line, sgc_log_entry *entry, sgc_error *error)
{
    if (**line != '(')
        return true;
    const char *text = *line + 1;
    size_t digits = strspn(text, DIGITS);
    bool calendar = text[digits] == '-';
    const char *end = calendar ? scan_calendar(text, &entry->t) : sgc_scan_number(text, &entry->t);
    if (!end || *end != ')' || entry->t < 0 || entry->t > SGC_LATEST_LOG_S)
        return SGC_FAIL(error, "a time is (SECONDS) or (YYYY-MM-DD HH:MM:SS.FRACTION), as candump gives it");
    if (calendar)
        entry->stamp = SGC_STAMP_CALENDAR;
    else
        entry->stamp = digits == 3 && *text == '0' ? SGC_STAMP_SHORT : SGC_STAMP_SECONDS;
    *line = end + 1;
    return true;
}

/* "[2]", or with -8 the length code, as in "{C}". */
static bool is_length(const char *word)
{
    return (word[0] == '[' && strspn(word + 1, DIGITS)) || (word[0] == '{' && strspn(word + 1, HEX_DIGITS));
}

/* The word that starts with the identifier, as in "2B0#..." or "2B0 [4] ...", or the count of the words. */
static size_t find_identifier(const sgc_log_words *words)
{
    for (size_t i = 0; i < words->count; i++) {
        const char *word = sgc_log_word(words, i);
        size_t digits = strspn(word, HEX_DIGITS);
        if (digits && (word[digits] == '#' || (!word[digits] && is_length(sgc_log_word(words, i + 1)))))
            return i;
    }
    return words->count;
}

static bool is_drop(const sgc_log_words *words)
{
    return sgc_log_word_is(words, 0, "DROPCOUNT:");
}

/* A number before a bracket is common in other text too. */
static bool has_contents(const sgc_log_words *words, size_t length)
{
    const char *next = sgc_log_word(words, length + 1);
    return sgc_log_word_is(words, length, "[0]") || sgc_log_word_is(words, length, "[00]") ||
           sgc_log_word_is(words, length + 1, "remote") || (strspn(next, HEX_DIGITS) == 2 && !next[2]);
}

bool sgc_candump_recognises(const char *line)
{
    sgc_log_words words;
    line += strspn(line, " \t");
    const char *stamp_end = *line == '(' ? strchr(line, ')') : NULL;
    sgc_log_split(stamp_end ? stamp_end + 1 : line, &words);
    size_t at = find_identifier(&words);
    const char *word = sgc_log_word(&words, at);
    size_t digits = strspn(word, HEX_DIGITS);
    if (digits != 3 && digits != 8)
        return is_drop(&words);
    return word[digits] == '#' ? at == 1 : at >= 1 && has_contents(&words, at + 1);
}

/* "DROPCOUNT: dropped 2 CAN frames on 'can0' socket (total drops 2)" */
static bool read_drop(const sgc_log_words *words, sgc_log_entry *entry, sgc_error *error)
{
    const char *bus = sgc_log_word(words, 6);
    entry->kind = SGC_ENTRY_DROP;
    if (*bus == '\'' && !sgc_log_word_is(words, 6, "'any'"))
        snprintf(entry->bus, sizeof entry->bus, "%.*s", (int)strcspn(bus + 1, "'"), bus + 1);
    return sgc_log_integer(sgc_log_word(words, 2), 10, UINT32_MAX, &entry->dropped) ||
           SGC_FAIL(error, "DROPCOUNT lacks the number of frames");
}

static bool has_error_flag(const char *word)
{
    return strspn(word, HEX_DIGITS) == 8 && (*word == '2' || *word == '3');
}

/* "2B0#803E". CAN FD and XL have a second #, and a length code above 8 follows the data as "_C". */
static bool read_logged(const char *word, sgc_log_entry *entry, sgc_error *error)
{
    if (strchr(word, '#') != strrchr(word, '#')) {
        entry->kind = SGC_ENTRY_FD;
        return true;
    }
    const char *code = strchr(word, '_');
    uint32_t value;
    if (!code || !sgc_log_integer(code + 1, 16, 15, &value) || value <= 8)
        return sgc_frame_parse(word, &entry->frame, error);
    char text[40];
    snprintf(text, sizeof text, "%.*s", (int)(code - word), word);
    return sgc_frame_parse(text, &entry->frame, error) &&
           (entry->frame.length == 8 || SGC_FAIL(error, "the frame lacks some of its 8 bytes"));
}

/* "2B0   [2]  80 3E", perhaps with text after the data. CAN FD and XL have more digits between the brackets. */
static bool read_printed(const sgc_log_words *words, size_t at, sgc_log_entry *entry, sgc_error *error)
{
    const char *length = sgc_log_word(words, at + 1);
    size_t digits = strspn(length + 1, HEX_DIGITS);
    uint32_t code = (uint32_t)strtoul(length + 1, NULL, 16);
    if (strcmp(length + 1 + digits, *length == '[' ? "]" : "}") != 0 || (digits == 1 && *length == '[' && code > 8))
        return SGC_FAIL(error, "\"%.20s\" is no length of a frame", length);
    if (digits > 1) {
        entry->kind = SGC_ENTRY_FD;
        return true;
    }
    char text[16];
    sgc_frame *frame = &entry->frame;
    snprintf(text, sizeof text, "%.9s#", sgc_log_word(words, at));
    if (!sgc_frame_parse(text, frame, error))
        return false;
    frame->length = sgc_log_length(code);
    frame->remote = sgc_log_word_is(words, at + 2, "remote");
    return frame->remote || (sgc_log_bytes(words, at + 2, 16, frame, error) &&
                             sgc_log_bytes_end(sgc_log_word(words, at + 2 + frame->length), 16, frame, error));
}

static bool read_frame(const sgc_log_words *words, sgc_log_entry *entry, sgc_error *error)
{
    size_t at = strchr(sgc_log_word(words, 1), '#') ? 1 : find_identifier(words);
    if (at == 0 || at == words->count)
        return SGC_FAIL(error, "this is no frame as candump writes it");
    const char *word = sgc_log_word(words, at);
    snprintf(entry->bus, sizeof entry->bus, "%s", sgc_log_word(words, 0));
    entry->kind = has_error_flag(word) ? SGC_ENTRY_ERROR : SGC_ENTRY_FRAME;
    if (entry->kind == SGC_ENTRY_ERROR)
        return true;
    return strchr(word, '#') ? read_logged(word, entry, error) : read_printed(words, at, entry, error);
}

bool sgc_candump_read(sgc_candump *candump, const char *line, sgc_log_entry *entry, sgc_error *error)
{
    const char *text = line + strspn(line, " \t");
    bool explains = candump->after_error && text != line;
    sgc_log_words words;
    if (!read_stamp(&text, entry, error))
        return false;
    sgc_log_split(text, &words);
    if (is_drop(&words))
        return read_drop(&words, entry, error);
    if (entry->stamp == SGC_STAMP_NONE && find_identifier(&words) == words.count) {
        entry->kind = explains ? SGC_ENTRY_NOTHING : SGC_ENTRY_OTHER;
        return true;
    }
    bool read = read_frame(&words, entry, error);
    candump->after_error = entry->kind == SGC_ENTRY_ERROR;
    return read;
}
