/* inih, as it is usually built, splits a line at 199 bytes, cuts a section's name at 49, ends a value at " ;", joins an
 * indented line to the key above and passes over an empty section. Its switches for these are global, and not in every
 * build. So it sees one line at a time and finds the key, and values and headings are taken from the whole line.
 */
#include "2_files/text/ini.h"

#include "1_base/error.h"
#include "1_base/names.h"
#include "2_files/text/lines.h"

#include <ini.h>
#include <stdlib.h>
#include <string.h>

#define BLANKS " \t"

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

static int note_key(void *key, const char *section, const char *name, const char *value)
{
    (void)section;
    if (name && value)
        snprintf(key, INI_MAX_LINE, "%s", name);
    return 1;
}

static bool add_line(sgc_ini_section *section, char *text, bool verbatim, const char *place, sgc_error *error)
{
    if (!sgc_grow(&section->lines, section->line_count, sizeof *section->lines, error))
        return false;
    sgc_ini_line *line = &section->lines[section->line_count++];
    if (!sgc_replace_text(&line->place, place, error) || !sgc_replace_text(&line->text, text, error))
        return false;
    (void)without_comment(line->text);
    char head[INI_MAX_LINE - 2], key[INI_MAX_LINE] = "";
    snprintf(head, sizeof head, "%s", line->text);
    if (ini_parse_string(head, note_key, key) != 0 || !*key)
        return true;
    char *value = text + strcspn(text, "=:") + 1;
    return sgc_replace_text(&line->key, key, error) &&
           sgc_replace_text(&line->value, verbatim ? sgc_trim(value) : bare_value(value), error);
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
