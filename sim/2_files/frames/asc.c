#include "2_files/frames/asc.h"

#include <string.h>

/* In the flags of a CANFD line, which can hold a classic frame too. */
enum { FLAG_REMOTE = 0x10, FLAG_FD = 0x1000 };

static int base_of(const sgc_asc *asc)
{
    return asc->decimal ? 10 : 16;
}

static bool is_direction(const sgc_log_words *words, size_t at)
{
    return sgc_log_word_is(words, at, "Rx") || sgc_log_word_is(words, at, "Tx");
}

/* Where "TIME CHANNEL ID [NAME] Rx" has its direction, or 0 for another event. */
static size_t find_direction(const sgc_log_words *words)
{
    uint32_t channel;
    if (!sgc_log_integer(sgc_log_word(words, 1), 10, UINT32_MAX, &channel))
        return 0;
    for (size_t at = 3; at <= 4; at++)
        if (is_direction(words, at))
            return at;
    return 0;
}

static bool states_base(const sgc_log_words *words)
{
    return sgc_log_word_is(words, 0, "base") && (sgc_log_word_is(words, 1, "hex") || sgc_log_word_is(words, 1, "dec") ||
                                                 sgc_log_word_is(words, 2, "timestamps"));
}

bool sgc_asc_recognises(const char *line)
{
    sgc_log_words words;
    double t;
    sgc_log_split(line, &words);
    if (!sgc_log_decimal(sgc_log_word(&words, 0), &t))
        return states_base(&words);
    size_t at = find_direction(&words);
    return (at && (sgc_log_word_is(&words, at + 1, "d") || sgc_log_word_is(&words, at + 1, "r"))) ||
           (sgc_log_word_is(&words, 1, "CANFD") && is_direction(&words, 3));
}

static bool is_heading(const sgc_log_words *words)
{
    return strncmp(sgc_log_word(words, 0), "//", 2) == 0 || sgc_log_word_is(words, 0, "date") ||
           sgc_log_word_is(words, 0, "Datum") || sgc_log_word_is(words, 1, "Triggerblock") ||
           sgc_log_word_is(words, sgc_log_word_is(words, 0, "no") ? 1 : 0, "internal");
}

bool sgc_asc_is_heading(const char *line)
{
    sgc_log_words words;
    sgc_log_split(line, &words);
    return is_heading(&words);
}

/* "base hex  timestamps absolute" */
static bool read_base(sgc_asc *asc, const sgc_log_words *words, sgc_error *error)
{
    asc->has_base = true;
    asc->decimal = sgc_log_word_is(words, 1, "dec");
    asc->relative = sgc_log_word_is(words, 3, "relative");
    return ((asc->decimal || sgc_log_word_is(words, 1, "hex")) &&
            (words->count == 2 || asc->relative || sgc_log_word_is(words, 3, "absolute"))) ||
           SGC_FAIL(error, "the base is hex or dec, and the timestamps are absolute or relative");
}

/* An extended one ends with x. */
static bool is_identifier(const char *word, int base, sgc_frame *frame)
{
    char digits[16];
    size_t length = strcspn(word, "xX");
    frame->extended = word[length] != '\0';
    if (length >= sizeof digits || (frame->extended && word[length + 1]))
        return false;
    snprintf(digits, sizeof digits, "%.*s", (int)length, word);
    return sgc_log_integer(digits, base, frame->extended ? 0x1FFFFFFF : 0x7FF, &frame->id);
}

/* Where a database's name stands in its place, the line may end with "ID = 1785", which is always decimal. */
static bool read_identifier(const sgc_asc *asc, const sgc_log_words *words, size_t at, sgc_frame *frame,
                            sgc_error *error)
{
    if (is_identifier(sgc_log_word(words, at), base_of(asc), frame))
        return true;
    for (size_t i = at + 1; i < words->count; i++)
        if (sgc_log_word_is(words, i, "ID") && sgc_log_word_is(words, i + 1, "=") &&
            is_identifier(sgc_log_word(words, i + 2), 10, frame))
            return true;
    return SGC_FAIL(error,
                    "\"%.60s\" is no identifier of 11 bits, or of 29 with an x, in base %d; "
                    "if it is a name, export the log with numbers",
                    sgc_log_word(words, at), base_of(asc));
}

/* After the direction: "d 2 01 05", "r 2" or "r". */
static bool read_classic(const sgc_asc *asc, const sgc_log_words *words, size_t at, sgc_frame *frame, sgc_error *error)
{
    uint32_t code;
    int base = base_of(asc);
    bool has_code = sgc_log_integer(sgc_log_word(words, at + 1), base, 15, &code);
    frame->remote = sgc_log_word_is(words, at, "r");
    if (!frame->remote && !(has_code && sgc_log_word_is(words, at, "d")))
        return SGC_FAIL(error, "after Rx or Tx comes r, or d and a length of 0 to 15");
    frame->length = has_code ? sgc_log_length(code) : 0;
    return read_identifier(asc, words, 2, frame, error) &&
           (frame->remote || (sgc_log_bytes(words, at + 2, base, frame, error) &&
                              sgc_log_bytes_end(sgc_log_word(words, at + 2 + frame->length), base, frame, error)));
}

/* "TIME CANFD CHANNEL Rx ID [NAME] BRS ESI CODE LENGTH DATA... DURATION BITS FLAGS ..." */
static bool read_fd_line(const sgc_asc *asc, const sgc_log_words *words, sgc_log_entry *entry, sgc_error *error)
{
    uint32_t switched, code, length, flags;
    size_t at = sgc_log_integer(sgc_log_word(words, 5), 10, 1, &switched) ? 7 : 8;
    if (!sgc_log_integer(sgc_log_word(words, at), 16, UINT8_MAX, &code) ||
        !sgc_log_integer(sgc_log_word(words, at + 1), 10, 64, &length))
        return SGC_FAIL(error, "the CANFD line lacks its length code or its length");
    if (length > 8 || !sgc_log_integer(sgc_log_word(words, at + 4 + length), 16, UINT32_MAX, &flags) ||
        (flags & FLAG_FD)) {
        entry->kind = SGC_ENTRY_FD;
        return true;
    }
    sgc_frame *frame = &entry->frame;
    frame->remote = flags & FLAG_REMOTE;
    frame->length = sgc_log_length(code);
    if (!frame->remote && length != frame->length)
        return SGC_FAIL(error, "the frame's length code does not fit its %lu bytes", (unsigned long)length);
    return read_identifier(asc, words, 4, frame, error) &&
           (frame->remote || sgc_log_bytes(words, at + 2, base_of(asc), frame, error));
}

static bool read_event(const sgc_asc *asc, const sgc_log_words *words, sgc_log_entry *entry, sgc_error *error)
{
    bool fd_line = sgc_log_word_is(words, 1, "CANFD");
    size_t direction = find_direction(words);
    if (sgc_log_word_is(words, fd_line ? 4 : 2, "ErrorFrame")) {
        entry->kind = SGC_ENTRY_ERROR;
    } else if (fd_line ? is_direction(words, 3) : direction != 0) {
        entry->kind = SGC_ENTRY_FRAME;
    } else { /* "Start of measurement" has a German form too */
        entry->kind = sgc_log_word_is(words, 1, "Start") ? SGC_ENTRY_NOTHING : SGC_ENTRY_OTHER;
        return true;
    }
    entry->stamp = SGC_STAMP_SECONDS;
    entry->t = asc->t;
    snprintf(entry->bus, sizeof entry->bus, "%s", sgc_log_word(words, fd_line ? 2 : 1));
    if (entry->kind == SGC_ENTRY_ERROR)
        return true;
    if (fd_line)
        return read_fd_line(asc, words, entry, error);
    uint32_t length; /* some tools write CAN FD as a classic line, with the length in place of its code */
    if (sgc_log_integer(sgc_log_word(words, direction + 2), base_of(asc), 64, &length) && length > 15)
        entry->kind = SGC_ENTRY_FD;
    return entry->kind == SGC_ENTRY_FD || read_classic(asc, words, direction + 1, &entry->frame, error);
}

bool sgc_asc_is_doubtful(const sgc_asc *asc)
{
    return asc->rises > 1 && !asc->has_fallen;
}

/* A relative stamp counts from the event before, of whatever kind and channel. */
static bool take_stamp(sgc_asc *asc, double stamp, sgc_error *error)
{
    bool by_header = asc->relative && asc->hint == SGC_STAMPS_UNSTATED;
    asc->t = by_header || asc->hint == SGC_STAMPS_INTERVALS ? asc->t + stamp : stamp;
    asc->has_fallen = asc->has_fallen || stamp < asc->stamp;
    asc->rises += by_header && !asc->has_fallen && stamp > asc->stamp;
    asc->stamp = stamp;
    return asc->rises < SGC_SURE_RISES ||
           SGC_FAIL(error, "the header says relative, but the stamps only rise; give `hints` stamps=times if they "
                           "count from the start, or stamps=intervals if from the event before");
}

bool sgc_asc_read(sgc_asc *asc, const char *line, sgc_log_entry *entry, sgc_error *error)
{
    sgc_log_words words;
    double t;
    sgc_log_split(line, &words);
    if (states_base(&words))
        return read_base(asc, &words, error);
    if (is_heading(&words))
        return true;
    if (sgc_log_decimal(sgc_log_word(&words, 0), &t))
        return take_stamp(asc, t, error) && read_event(asc, &words, entry, error);
    entry->kind = SGC_ENTRY_OTHER;
    return !find_direction(&words) || SGC_FAIL(error, "\"%.40s\" is no time in seconds", sgc_log_word(&words, 0));
}
