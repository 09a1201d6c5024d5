#include "2_files/text/ini.h"

#include "1_base/error.h"
#include "1_base/names.h"
#include "2_files/text/lines.h"

#include <stdlib.h>
#include <string.h>

#define BLANKS " \t"
#define SPACES " \t\r\v\f"
#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

/* The bytes before a key's "=" or ":". Stored files were read with this limit, so a longer line stays one without a
 * key. */
enum { LONGEST_KEY = 196 };

static bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

/* A ";" before nothing but numbers parts the rows of a matrix. */
static bool opens_comment(const char *at)
{
    if (*at == '#')
        return !at[1] || is_blank(at[1]);
    if (*at != ';')
        return false;
    size_t length = strcspn(at + 1, ";#\"'");
    return strspn(at + 1, BLANKS "0123456789.,+-eE[]") < length || strcspn(at + 1, "0123456789") >= length;
}

static char *without_comment(char *text)
{
    for (char *at = text; *at; at++) {
        if (at > text && is_blank(at[-1]) && opens_comment(at)) {
            *at = '\0';
            break;
        }
    }
    return sgc_trim(text);
}

/* Quotes count only around the whole value. */
static char *bare_value(char *text)
{
    char *first = text + strspn(text, BLANKS);
    for (char *last = first; (*first == '"' || *first == '\'') && (last = strchr(last + 1, *first));) {
        char after = last[1 + strspn(last + 1, BLANKS)];
        if (!after || after == ';' || after == '#') {
            *last = '\0';
            return first + 1;
        }
    }
    return without_comment(text);
}

/* The length of the key in "KEY = VALUE" or "KEY: VALUE", or 0 if the line has none. */
static size_t find_key(const char *line, const char **key)
{
    const char *start = line;
    /* sgc_lines_next drops the mark of a joined file, but not once that has been indented. */
    if (strncmp(start, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK)) == 0)
        start += strlen(BYTE_ORDER_MARK);
    start += strspn(start, SPACES);
    const char *end = start + strcspn(start, "=:");
    if (!*end || end - line > LONGEST_KEY || strchr(";#[", *start))
        return 0;
    for (const char *at = start + 1; at < end; at++)
        if (*at == ';' && strchr(SPACES, at[-1]))
            return 0;
    while (end > start && strchr(SPACES, end[-1]))
        end--;
    *key = start;
    return (size_t)(end - start);
}

static bool add_line(sgc_ini_section *section, char *text, bool verbatim, const char *place, sgc_error *error)
{
    if (!sgc_grow(&section->lines, section->line_count, sizeof *section->lines, error))
        return false;
    sgc_ini_line *line = &section->lines[section->line_count++];
    if (!sgc_replace_text(&line->place, place, error) || !sgc_replace_text(&line->text, text, error))
        return false;
    (void)without_comment(line->text);
    const char *key = NULL;
    size_t length = find_key(line->text, &key);
    if (!length)
        return true;
    char *value = text + strcspn(text, "=:") + 1;
    line->key = sgc_format_text(error, "%.*s", (int)length, key);
    return line->key && sgc_replace_text(&line->value, verbatim ? sgc_trim(value) : bare_value(value), error);
}

static bool add_section(sgc_ini *ini, char *text, const char *place, sgc_error *error)
{
    char *end = strchr(text, ']');
    if (!end)
        return SGC_FAIL(error, "the section's name lacks its \"]\"");
    *end = '\0';
    const char *rest = sgc_trim(end + 1);
    if (*rest && *rest != ';' && *rest != '#')
        return SGC_FAIL(error, "\"%.200s\" follows the section's name; give it a line of its own", rest);
    if (!sgc_grow(&ini->sections, ini->section_count, sizeof *ini->sections, error))
        return false;
    sgc_ini_section *section = &ini->sections[ini->section_count++];
    if (!sgc_replace_text(&section->kind, sgc_trim(text + 1), error))
        return false;
    char *argument = section->kind + strcspn(section->kind, BLANKS);
    if (*argument)
        *argument++ = '\0';
    section->argument = sgc_trim(argument);
    return sgc_replace_text(&section->place, place, error);
}

/* Text that was pasted from a page or a manual has no-break spaces. */
static char *with_plain_spaces(char *text)
{
    for (char *at = text; (at = strstr(at, "\xC2\xA0"));)
        at[0] = at[1] = ' ';
    return text;
}

static bool take_line(sgc_ini *ini, const sgc_lines *lines, char *text, sgc_error *error)
{
    if (!*text || *text == ';' || *text == '#')
        return true;
    char *place = sgc_format_text(error, "%s:%llu", sgc_lines_name(lines), (unsigned long long)sgc_lines_number(lines));
    if (!place)
        return false;
    bool taken;
    if (*text == '[')
        taken = add_section(ini, text, place, error);
    else if (ini->section_count)
        taken = add_line(&ini->sections[ini->section_count - 1], text, ini->verbatim, place, error);
    else if (ini->verbatim)
        taken = SGC_FAIL(error, "the file does not start with a [section]");
    else
        taken = SGC_FAIL(error, "a scenario starts with a section, such as [run] or [model NAME]");
    if (!taken)
        sgc_lines_locate(lines, error);
    free(place);
    return taken;
}

static bool read_file(const char *path, sgc_ini *ini, sgc_error *error)
{
    sgc_lines *lines = sgc_lines_open(path, error);
    sgc_next next = lines ? SGC_MORE : SGC_FAILED;
    for (char *text; next == SGC_MORE && (next = sgc_lines_next(lines, &text, error)) == SGC_MORE;)
        if (!take_line(ini, lines, sgc_trim(with_plain_spaces(text)), error))
            next = SGC_FAILED;
    sgc_lines_close(lines);
    return next == SGC_END;
}

bool sgc_ini_read(const char *path, sgc_ini *ini, sgc_error *error)
{
    *ini = (sgc_ini){0};
    return read_file(path, ini, error);
}

bool sgc_ini_read_verbatim(const char *path, sgc_ini *ini, sgc_error *error)
{
    *ini = (sgc_ini){.verbatim = true};
    return read_file(path, ini, error);
}

void sgc_ini_clear(sgc_ini *ini)
{
    for (size_t i = 0; i < ini->section_count; i++) {
        sgc_ini_section *section = &ini->sections[i];
        for (size_t j = 0; j < section->line_count; j++) {
            free(section->lines[j].text);
            free(section->lines[j].key);
            free(section->lines[j].value);
            free(section->lines[j].place);
        }
        free(section->lines);
        free(section->kind);
        free(section->place);
    }
    free(ini->sections);
    *ini = (sgc_ini){0};
}
