#include "2_files/frames/trc.h"

#include "1_base/names.h"

#include <string.h>

/* N number, O offset in ms, T type, B bus, I identifier, d direction, R reserved, l length, L length code, D data. */
static const struct {
    const char *name, *columns;
} versions[] = {{"1.0", "NOILD"},   {"1.1", "NOTILD"}, {"1.2", "NOBTILD"}, {"1.3", "NOBTIRLD"},
                {"2.0", "NOTIdlD"}, {"2.1", ""},       {"3.0", ""}};

/* Any other type is a state, a counter or an event. */
static const struct {
    const char *name;
    sgc_entry_kind kind;
} types[] = {{"Rx", SGC_ENTRY_FRAME}, {"Tx", SGC_ENTRY_FRAME},    {"DT", SGC_ENTRY_FRAME}, {"RR", SGC_ENTRY_FRAME},
             {"FD", SGC_ENTRY_FD},    {"FB", SGC_ENTRY_FD},       {"FE", SGC_ENTRY_FD},    {"BI", SGC_ENTRY_FD},
             {"XL", SGC_ENTRY_FD},    {"Error", SGC_ENTRY_ERROR}, {"ER", SGC_ENTRY_ERROR}};

const char *sgc_trc_version(const sgc_trc *trc)
{
    return versions[trc->version].name;
}

/* The value in ";$KEY=VALUE", or NULL. */
static const char *value_of(const char *line, const char *key)
{
    char name[24];
    size_t length = strcspn(line, "=");
    snprintf(name, sizeof name, "%.*s", (int)length, line);
    return line[length] && sgc_same_name(sgc_trim(name), key) ? line + length + 1 : NULL;
}

bool sgc_trc_recognises(const char *line)
{
    sgc_log_words words;
    double t;
    uint32_t value;
    sgc_log_split(line, &words);
    const char *number = sgc_log_word(&words, 0), *identifier = sgc_log_word(&words, 2);
    size_t digits = strspn(number, "0123456789");
    if (!digits || strcmp(number + digits, ")") != 0)
        return value_of(line, ";$FILEVERSION") != NULL;
    return sgc_log_decimal(sgc_log_word(&words, 1), &t) && strlen(identifier) >= 4 &&
           sgc_log_integer(identifier, 16, UINT32_MAX, &value) &&
           sgc_log_integer(sgc_log_word(&words, 3), 10, 8, &value) &&
           (words.count >= 4 + value || sgc_log_word_is(&words, 4, "RTR"));
}

static bool read_version(sgc_trc *trc, const char *value, sgc_error *error)
{
    sgc_log_words words;
    sgc_log_split(value, &words);
    size_t index = sgc_name_index(SGC_NAMES(versions, SGC_COUNT(versions)), sgc_log_word(&words, 0));
    if (index == SGC_COUNT(versions))
        return SGC_FAIL(error, "a PEAK trace of version %.20s; 1.0 to 1.3, 2.0, 2.1 and 3.0 are read", value);
    *trc = (sgc_trc){.version = index};
    return true;
}

static bool read_columns(sgc_trc *trc, const char *value, sgc_error *error)
{
    char *columns = trc->columns;
    size_t count = 0;
    for (; *value && count + 1 < sizeof trc->columns; value++)
        if (!strchr(", \t", *value))
            columns[count++] = *value;
    columns[count] = '\0';
    return (!*value && strchr(columns, 'O') && strchr(columns, 'T') && strchr(columns, 'I') && strpbrk(columns, "lL") &&
            strcspn(columns, "D") + 1 == count) ||
           SGC_FAIL(error, "$COLUMNS needs O, T, I, l or L, and D as the last of at most %zu", sizeof trc->columns - 1);
}

static bool read_comment(sgc_trc *trc, const char *line, sgc_error *error)
{
    const char *version = value_of(line, ";$FILEVERSION"), *columns = value_of(line, ";$COLUMNS");
    return (!version || read_version(trc, version, error)) && (!columns || read_columns(trc, columns, error));
}

/* The word of the first column that has one of these letters, or "". */
static const char *cell(const sgc_log_words *words, const char *columns, const char *letters)
{
    size_t at = strcspn(columns, letters);
    return columns[at] ? sgc_log_word(words, at) : "";
}

static sgc_entry_kind kind_of(const sgc_log_words *words, const char *columns)
{
    if (strchr(columns, 'T')) {
        size_t type = sgc_name_index(SGC_NAMES(types, SGC_COUNT(types)), cell(words, columns, "T"));
        return type < SGC_COUNT(types) ? types[type].kind : SGC_ENTRY_OTHER;
    }
    if (sgc_same_name(cell(words, columns, "I"), "FFFFFFFF"))
        return SGC_ENTRY_OTHER;
    return sgc_same_name(cell(words, columns, "D"), "ERROR") ? SGC_ENTRY_ERROR : SGC_ENTRY_FRAME;
}

static bool read_frame(const sgc_log_words *words, const char *columns, sgc_frame *frame, sgc_error *error)
{
    const char *identifier = cell(words, columns, "I");
    size_t data = strcspn(columns, "D");
    uint32_t code;
    frame->extended = strlen(identifier) > 4;
    if (!sgc_log_integer(identifier, 16, frame->extended ? 0x1FFFFFFF : 0x7FF, &frame->id))
        return SGC_FAIL(error, "\"%.40s\" is no identifier: up to 07FF, or with more digits up to 1FFFFFFF",
                        identifier);
    if (!sgc_log_integer(cell(words, columns, "lL"), 10, 15, &code))
        return SGC_FAIL(error, "the frame lacks a length of 0 to 15");
    frame->length = sgc_log_length(code);
    frame->remote = sgc_same_name(cell(words, columns, "T"), "RR") || sgc_log_word_is(words, data, "RTR");
    return frame->remote || (sgc_log_bytes(words, data, 16, frame, error) &&
                             sgc_log_bytes_end(sgc_log_word(words, data + frame->length), 16, frame, error));
}

bool sgc_trc_read(sgc_trc *trc, const char *line, sgc_log_entry *entry, sgc_error *error)
{
    line += strspn(line, " \t");
    if (*line == ';')
        return read_comment(trc, line, error);
    const char *columns = *trc->columns ? trc->columns : versions[trc->version].columns;
    if (!*columns)
        return SGC_FAIL(error, "a PEAK trace of version %s needs its $COLUMNS line", sgc_trc_version(trc));
    sgc_log_words words;
    sgc_log_split(line, &words);
    entry->kind = kind_of(&words, columns);
    if (entry->kind == SGC_ENTRY_OTHER)
        return true;
    if (!sgc_log_decimal(cell(&words, columns, "O"), &entry->t))
        return SGC_FAIL(error, "\"%.40s\" is no time in ms", cell(&words, columns, "O"));
    entry->t /= 1000;
    entry->stamp = SGC_STAMP_SECONDS;
    snprintf(entry->bus, sizeof entry->bus, "%s", strchr(columns, 'B') ? cell(&words, columns, "B") : "1");
    return entry->kind != SGC_ENTRY_FRAME || read_frame(&words, columns, &entry->frame, error);
}
