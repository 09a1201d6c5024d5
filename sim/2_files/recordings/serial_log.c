#include "2_files/recordings/serial_log.h"

#include "2_files/recordings/cells.h"
#include "2_files/recordings/labels.h"
#include "2_files/text/decimal.h"
#include "2_files/text/lines.h"

#include <stdio.h>
#include <string.h>

/* The last rows with numbers, of which the commonest kind is the sample. */
enum { JUDGED_ROWS = 200 };

static const char zero[] = {SGC_ZERO_BYTE, '\0'}, separators[] = ",;|\t";

static bool is_letter(char c)
{
    return (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
}

static void clean(sgc_serial_log *log, sgc_row *row)
{
    char *text = row->text;
    sgc_terminal_drop_escapes(text);
    const char *body = text + strspn(text, zero);
    /* Later zeros may stand for what was lost. */
    if (log->started && !log->zero_ended && *body)
        body = text;
    body = sgc_terminal_skip_prefix(body, &row->prefix);
    if (!log->started || log->zero_ended)
        body += strspn(body, zero);
    memmove(text, body, strlen(body) + 1);
    log->started = log->started || (*text && !sgc_terminal_is_banner(text));
}

void sgc_serial_log_recognise(sgc_serial_log *log, sgc_row *rows, size_t count)
{
    size_t filled = 0, prefixed = 0, zeroed = 0, noisy = 0;
    bool shown = false;
    for (sgc_row *row = rows; count && row < rows + count; row++) {
        bool first = !filled;
        filled += *row->text != '\0';
        if (sgc_comment_text(row->text, ',') && !first)
            continue;
        bool coloured = strstr(row->text, "\x1B[") != NULL;
        const char *text = row->text + strspn(row->text, zero);
        sgc_line_prefix unused;
        prefixed += sgc_terminal_skip_prefix(text, &unused) != text;
        zeroed += text != row->text;
        noisy += !coloured && sgc_terminal_has_noise(text);
        shown = shown || coloured || (first && sgc_terminal_has_noise(row->text)) ||
                (!sgc_is_digit(*text) && sgc_terminal_is_banner(text));
    }
    log->zero_ended = zeroed >= 2 && 2 * zeroed >= filled;
    /* A file that is mostly noise is no text. */
    log->terminal = (shown || log->zero_ended || (prefixed && 2 * prefixed >= filled)) && 2 * noisy <= filled;
    for (size_t i = 0; log->terminal && i < count; i++)
        clean(log, &rows[i]);
}

/* The first number that is no part of a name, as those of ch1 and Channel[2] are; NULL if there is none. */
static const char *find_number(const char *text)
{
    for (const char *at = text; *at; at++) {
        if (at > text && !strchr(" \t,;|:=<>\"$", at[-1]))
            continue;
        const char *digit = at + (*at == '-' || *at == '+');
        if (strncmp(digit, "\u2212", 3) == 0)
            digit += 3;
        if (sgc_is_digit(digit[*digit == '.']))
            return at;
    }
    return NULL;
}

/* Of what stands before the first number and its separator; SIZE_MAX without a number. */
static size_t label_size(const char *text)
{
    const char *end = find_number(text);
    if (!end)
        return SIZE_MAX;
    while (end > text && strchr(" \t,;|\"+-", end[-1]))
        end--;
    return (size_t)(end - text);
}

static size_t count_numbers(const char *text)
{
    size_t count = 0;
    for (; (text = find_number(text)) != NULL; text += strcspn(text, " \t,;|="))
        count++;
    return count;
}

/* Runs of two letters or more. */
static size_t count_words(const char *text)
{
    size_t count = 0, run = 0;
    for (; *text; text++) {
        run = is_letter(*text) ? run + 1 : 0;
        count += run == 2;
    }
    return count;
}

typedef struct {
    const sgc_row *row;
    size_t label, numbers;
} outline;

static bool same_label(const outline *a, const outline *b)
{
    return a->label == b->label && memcmp(a->row->text, b->row->text, a->label) == 0 &&
           strcmp(a->row->prefix.tag, b->row->prefix.tag) == 0;
}

/* `share` counts the rows with the label of the commonest, and `judged` all. In a tie the one with more numbers wins.
 */
static outline commonest(const sgc_row *rows, size_t count, size_t *share, size_t *judged)
{
    outline all[JUDGED_ROWS], best = {NULL, 0, 0};
    size_t found = 0, most = 0;
    for (size_t i = count; i-- > 0 && found < JUDGED_ROWS;) {
        const char *text = rows[i].text;
        all[found] = (outline){&rows[i], label_size(text), count_numbers(text)};
        found += all[found].numbers && !sgc_comment_text(text, ',') && !sgc_terminal_has_noise(text) &&
                 !sgc_terminal_is_banner(text);
    }
    for (size_t i = 0; i < found; i++) {
        size_t labelled = 0, alike = 0;
        for (size_t j = 0; j < found; j++) {
            bool same = same_label(&all[i], &all[j]);
            labelled += same;
            alike += same && all[i].numbers == all[j].numbers;
        }
        if (labelled + alike > most || (labelled + alike == most && all[i].numbers > best.numbers)) {
            best = all[i];
            most = labelled + alike;
            *share = labelled;
        }
    }
    *judged = found;
    return best;
}

static bool has_samples_label(const sgc_serial_log *log, const char *text)
{
    return label_size(text) == log->label_size && memcmp(text, log->example, log->label_size) == 0;
}

/* In "on,1,2" and "off,3,4" the first cell is no label, but a column of text. */
static bool starts_with_text_cell(const sgc_serial_log *log, const char *text)
{
    size_t size = label_size(text);
    char separator = log->example[log->label_size];
    return log->label_size && separator && strchr(separators, separator) && size != SIZE_MAX &&
           text[size] == separator && count_numbers(text) == count_numbers(log->example);
}

static bool has_word(const char *text, const char *word, size_t length)
{
    for (; *text; text++)
        if (strncmp(text, word, length) == 0)
            return true;
    return false;
}

/* Whether the line is made of a sample's pieces, or is a sample but for a few characters. */
static bool resembles_sample(const sgc_serial_log *log, const char *text)
{
    size_t own = 0, foreign = 0, numbers = count_numbers(text), wanted = count_numbers(log->example);
    for (const char *at = text; *at; at++) {
        size_t length = 0;
        while (is_letter(at[length]))
            length++;
        *(has_word(log->example, at, length) ? &own : &foreign) += length;
        at += length - (length > 0);
    }
    bool has_digits = strpbrk(text, "0123456789") != NULL;
    if (!has_digits && !log->label_size)
        return sgc_is_one_of(text + strspn(text, " +-"), "|.|nan|inf|ovf|err|error|null|none|n/a") && strlen(text) < 7;
    if (log->label_size > 1 && has_word(text, log->example, log->label_size) &&
        (has_digits || strchr(":=", log->example[log->label_size - 1])))
        return true;
    if (!has_digits)
        return own && !foreign;
    if (foreign < 3 || (log->label_size && foreign <= own))
        return true;
    if (log->label_size)
        return false;
    /* Numbers behind a message that lacked its line end, or with a word among them. */
    const char *digit = strpbrk(text, "0123456789");
    if (digit > text && digit[-1] != ' ' && count_numbers(digit) == wanted)
        return true;
    return wanted > 1 && numbers + 1 >= wanted && strpbrk(text, separators) && strpbrk(log->example, separators);
}

/* The usual case, which must be quick. */
static bool starts_plainly(const sgc_serial_log *log, const sgc_row *row)
{
    if (*log->prefix.stamp || *log->prefix.tag || *row->prefix.stamp || *row->prefix.tag ||
        strncmp(row->text, log->example, log->label_size) != 0)
        return false;
    const char *rest = row->text + log->label_size;
    while (*rest == ' ' || *rest == '-')
        rest++;
    return sgc_is_digit(*rest) &&
           (!log->label_size || rest > row->text + log->label_size || rest[-1] == ':' || rest[-1] == '=') &&
           !(log->terminal && sgc_terminal_has_noise(rest));
}

static sgc_row_kind kind_of(const sgc_serial_log *log, const sgc_row *row)
{
    const char *text = row->text;
    if (starts_plainly(log, row))
        return SGC_ROW_PLAIN;
    if (sgc_terminal_has_noise(text) || (!sgc_is_digit(*text) && sgc_terminal_is_banner(text)))
        return SGC_ROW_DAMAGED;
    if (!text[strspn(text, " \t")] || sgc_comment_text(text, ','))
        return SGC_ROW_PLAIN;
    if (*row->prefix.tag && strcmp(row->prefix.tag, log->prefix.tag) != 0)
        return SGC_ROW_STATUS;
    if (has_samples_label(log, text) || starts_with_text_cell(log, text)) {
        bool whole = !*row->prefix.stamp == !*log->prefix.stamp && !*row->prefix.tag == !*log->prefix.tag;
        return whole ? SGC_ROW_PLAIN : SGC_ROW_DAMAGED;
    }
    return resembles_sample(log, text) ? SGC_ROW_DAMAGED : SGC_ROW_STATUS;
}

/* A message such as "2 sensors found" starts as unlabelled samples do. */
static bool could_be_first(const sgc_serial_log *log, const sgc_row *row)
{
    if (row->kind != SGC_ROW_PLAIN || !find_number(row->text) || sgc_comment_text(row->text, ','))
        return false;
    size_t words = count_words(log->example);
    return log->label_size || !count_words(row->text) ||
           (words && count_numbers(row->text) >= count_numbers(log->example));
}

/* Records of several lines, as in "Temp: 23" and "Humidity: 40", are read for one of them. */
static const char *find_others(const sgc_serial_log *log, const sgc_row *rows, size_t count)
{
    size_t samples = 0, others = 0;
    const char *example = NULL;
    for (size_t i = log->first; i < count; i++) {
        if (!find_number(rows[i].text))
            continue;
        samples += rows[i].kind == SGC_ROW_PLAIN;
        others += rows[i].kind != SGC_ROW_PLAIN;
        if (rows[i].kind != SGC_ROW_PLAIN)
            example = rows[i].text;
    }
    return others >= 2 && 2 * others >= samples ? example : NULL;
}

void sgc_serial_log_sift(sgc_serial_log *log, sgc_row *rows, size_t count)
{
    size_t share = 0, judged = 0;
    outline typical = commonest(rows, count, &share, &judged);
    if (!typical.row || typical.label >= sizeof log->example)
        return;
    const char *text = typical.row->text;
    bool labelled = typical.label && strchr(":=", text[typical.label - 1]) && share >= 2 && 4 * share >= judged;
    for (size_t i = count; labelled && !log->terminal && i-- > 0 && &rows[i] > typical.row;)
        labelled = rows[i].unended || label_size(rows[i].text) != 0;
    if (!log->terminal && !labelled)
        return;
    log->sifted = true;
    log->label_size = typical.label;
    log->prefix = typical.row->prefix;
    snprintf(log->example, sizeof log->example, "%s", text);
    for (size_t i = 0; i < count; i++)
        rows[i].kind = kind_of(log, &rows[i]);
    while (&rows[log->first] < typical.row && !could_be_first(log, &rows[log->first]))
        log->first++;
    log->others = find_others(log, rows, count);
}

bool sgc_serial_log_is_debris(const char *text)
{
    return find_number(text) || sgc_terminal_has_noise(text) || sgc_terminal_is_banner(text);
}

void sgc_serial_log_take(sgc_serial_log *log, sgc_row *row)
{
    if (log->terminal)
        clean(log, row);
    if (log->sifted)
        row->kind = kind_of(log, row);
}
