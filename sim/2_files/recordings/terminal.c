#include "2_files/recordings/terminal.h"

#include "1_base/error.h"
#include "1_base/names.h"
#include "2_files/recordings/labels.h"
#include "2_files/recordings/stamp.h"
#include "2_files/text/decimal.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char digits[] = "0123456789";

bool sgc_terminal_is_banner(const char *line)
{
    static const char *const marks[] = {"=~=~=~= PuTTY log", "Welcome to minicom", "Script started on", "picocom v",
                                        "--- Miniterm on",   "--- Terminal on",    "*** Booting ",      "rst:0x",
                                        "rst cause:",        "ESP-ROM:",           "--- idf_monitor"};
    for (size_t i = 0; i < SGC_COUNT(marks); i++)
        if (strstr(line, marks[i]))
            return true;
    return false;
}

/* Random bytes as Windows-1252 shows them: its rare signs beside other characters beyond ASCII. A row of cells is
 * more likely a header in another code page.
 */
static bool is_garbled(const char *line)
{
    static const char *const signs[] = {"‚", "ƒ", "†", "‡", "ˆ", "‹", "Œ", "˜", "›", "Ÿ", "€"};
    for (size_t i = 0; i < SGC_COUNT(signs) && !strpbrk(line, ",;\t"); i++) {
        const char *at = strstr(line, signs[i]);
        if (at && ((at > line && (unsigned char)at[-1] >= 0x80) || (unsigned char)at[strlen(signs[i])] >= 0x80))
            return true;
    }
    return false;
}

bool sgc_terminal_has_noise(const char *line)
{
    bool ascii = true;
    for (const unsigned char *at = (const unsigned char *)line; *at; at++) {
        if (*at >= ' ' && *at < 0x7F)
            continue;
        if (*at <= 0x7F && !strchr("\t\n\f", *at))
            return true;
        ascii = ascii && *at < 0x80;
    }
    return !ascii && (strstr(line, "\uFFFD") || strstr(line, "\u2E2E") || strstr(line, "ÿ") || is_garbled(line));
}

bool sgc_terminal_drop_escapes(char *line)
{
    bool found = false;
    char *to = strpbrk(line, "\x1B\a\x11\x13");
    if (!to)
        return false;
    for (const char *at = to; *at; at++) {
        const char *end = at[0] == '\x1B' && at[1] == '[' ? at + 2 + strspn(at + 2, "0123456789;?") : NULL;
        if (end && *end >= '@' && *end <= '~') {
            at = end;
            found = true;
        } else if (!strchr("\a\x11\x13", *at)) {
            *to++ = *at;
        }
    }
    *to = '\0';
    return found;
}

/* With its days, so that a restart is not taken for midnight. */
static void set_uptime(sgc_line_prefix *prefix, unsigned long long seconds, const char *fraction)
{
    snprintf(prefix->stamp, sizeof prefix->stamp, "%u days %u:%u:%u.%.9s", (unsigned)(seconds / 86400 % 1000000),
             (unsigned)(seconds / 3600 % 24), (unsigned)(seconds / 60 % 60), (unsigned)(seconds % 60), fraction);
}

/* Whether the text starts so. In the form, 9 stands for a digit and * for any other character. */
static bool has_form(const char *text, const char *form)
{
    for (; *form; form++, text++)
        if (*form == '9' ? !sgc_is_digit(*text) : !*text || (*form != '*' && *form != *text))
            return false;
    return true;
}

static bool take_stamp(const char *text, sgc_line_prefix *prefix)
{
    sgc_stamp stamp;
    if (strlen(text) >= sizeof prefix->stamp || !sgc_stamp_parse(text, false, &stamp) || !stamp.has_clock ||
        stamp.two_fields)
        return false;
    memcpy(prefix->stamp, text, strlen(text) + 1);
    return true;
}

/* A time in brackets, as Zephyr, Tera Term, minicom and Linux write it. */
static bool take_bracketed(const char *text, sgc_line_prefix *prefix)
{
    char other[96];
    const char *rest = text + strspn(text, digits);
    size_t length = strlen(text);
    if (rest > text && has_form(rest, ":99:99.999,999")) {
        snprintf(other, sizeof other, "%.3s%.3s", rest + 7, rest + 11);
        set_uptime(prefix,
                   strtoull(text, NULL, 10) * 3600 + strtoull(rest + 1, NULL, 10) * 60 + strtoull(rest + 4, NULL, 10),
                   other);
        return true;
    }
    if (rest > text && has_form(rest, " 99:99:99")) {
        snprintf(other, sizeof other, "%.*s days%s", (int)(rest - text), text, rest);
        return take_stamp(other, prefix);
    }
    if (has_form(text, "*** *** *9 99:99:99") && has_form(text + length - 5, " 9999")) {
        snprintf(other, sizeof other, "%.6s%s%.*s", text + 4, text + length - 5, (int)length - 15, text + 10);
        return take_stamp(other, prefix);
    }
    return take_stamp(text, prefix);
}

static const char *skip_tag(const char *at, sgc_line_prefix *prefix)
{
    size_t length = strcspn(at, ":");
    if (!at[length] || (at[length + 1] && at[length + 1] != ' '))
        return at;
    snprintf(prefix->tag, sizeof prefix->tag, "%.*s", (int)length, at);
    return at + length + 1;
}

/* Each of these returns what follows its kind of prefix, or NULL. */

/* "12:00:00.123 -> " from Arduino's monitor, and "12:00:00.123 > " from PlatformIO's. */
static const char *skip_arrow(const char *line, sgc_line_prefix *prefix)
{
    if (!has_form(line, "99:99:99"))
        return NULL;
    char clock[24];
    size_t length = strspn(line, "0123456789:."), arrow = 2 + has_form(line + length, " ->");
    snprintf(clock, sizeof clock, "%.*s", (int)length, line);
    return (arrow == 3 || has_form(line + length, " >")) && take_stamp(clock, prefix) ? line + length + arrow : NULL;
}

/* "<inf> main: ", perhaps behind a count of ticks whose rate is not known. */
static const char *skip_zephyr(const char *line, sgc_line_prefix *prefix)
{
    const char *ticks = *line == '[' ? line + 1 + strspn(line + 1, digits) : NULL;
    if (ticks && has_form(ticks, "] "))
        line = ticks + 2;
    if (!has_form(line, "<***> "))
        return NULL;
    char level[4] = {line[1], line[2], line[3]};
    return sgc_is_one_of(level, "err|wrn|inf|dbg") ? skip_tag(line + 6, prefix) : NULL;
}

static const char *skip_brackets(const char *line, sgc_line_prefix *prefix)
{
    if (*line != '[')
        return NULL;
    char text[64];
    size_t length = strcspn(line + 1, "]");
    if (length >= sizeof text || !line[1 + length])
        return NULL;
    snprintf(text, sizeof text, "%.*s", (int)length, line + 1);
    const char *seconds = text + strspn(text, " "), *point = seconds + strspn(seconds, digits);
    if (has_form(point, ".999999") && !point[7] && line[2 + length] == ' ')
        set_uptime(prefix, strtoull(seconds, NULL, 10), point + 1);
    else if (!take_bracketed(text, prefix))
        return NULL;
    return line + 2 + length;
}

/* "I (1234) main: " in milliseconds, or "I (12:00:00.123) main: ". */
static const char *skip_esp_idf(const char *line, sgc_line_prefix *prefix)
{
    if (!has_form(line, "* (9") || !strchr("EWIDV", *line))
        return NULL;
    char text[24];
    size_t length = strspn(line + 3, "0123456789:.");
    if (length >= sizeof text || !has_form(line + 3 + length, ") "))
        return NULL;
    snprintf(text, sizeof text, "%.*s", (int)length, line + 3);
    if (strspn(text, digits) == length) {
        unsigned long long ms = strtoull(text, NULL, 10);
        snprintf(text, sizeof text, "%03u", (unsigned)(ms % 1000));
        set_uptime(prefix, ms / 1000, text);
    } else if (!take_stamp(text, prefix)) {
        return NULL;
    }
    return skip_tag(line + 5 + length, prefix);
}

const char *sgc_terminal_skip_prefix(const char *line, sgc_line_prefix *prefix)
{
    /* The terminal's own come first. Zephyr's shell puts its prompt before what is logged. */
    static const char *(*const kinds[])(const char *, sgc_line_prefix *) = {skip_arrow, skip_brackets, skip_brackets,
                                                                            skip_zephyr, skip_esp_idf};
    *prefix->stamp = *prefix->tag = '\0';
    for (size_t i = 0; i < SGC_COUNT(kinds); i++) {
        const char *rest = kinds[i](has_form(line, "uart:~$ ") ? line + 8 : line, prefix);
        if (rest)
            line = rest + strspn(rest, " ");
    }
    return line;
}
