#include "2_files/recordings/cells.h"

#include "1_base/units.h"
#include "2_files/recordings/labels.h"
#include "2_files/recordings/stamp.h"
#include "2_files/text/decimal.h"

#include <string.h>

static bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

static char *skip_blanks(char *at, char separator)
{
    for (;; at++) {
        if (at[0] == '\xC2' && at[1] == '\xA0')
            at++;
        else if (*at != ' ' && (*at != '\t' || separator == '\t'))
            return at;
    }
}

static char *trim_end(const char *start, char *end)
{
    for (; end > start; end--) {
        if (end[-1] == '\xA0' && end - start > 1 && end[-2] == '\xC2')
            end--;
        else if (!is_blank(end[-1]))
            break;
    }
    return end;
}

/* "Time (s)" and "1:30 PM" are one cell each, but "(s) (V)" is two. */
static bool continues_cell(const char *start, const char *next)
{
    if (*next == '(' || *next == '[')
        return *start != '(' && *start != '[';
    return sgc_is_digit(*start) && (*next == 'A' || *next == 'P') && next[1] == 'M' && (!next[2] || is_blank(next[2]));
}

static char *find_separator(const char *start, char *at, char separator)
{
    if (separator == ' ') {
        while (*at && (!is_blank(*at) || continues_cell(start, at + 1)))
            at++;
    } else if (separator == SGC_WIDE_SPACES) {
        while (*at && !(is_blank(at[0]) && is_blank(at[1])))
            at++;
    } else {
        while (*at && *at != separator)
            at++;
    }
    return at;
}

/* Moves a quoted cell's text to its start. Returns what follows the closing quote. */
static char *unquote(char *start, char **end)
{
    char *at = start + 1;
    for (*end = start; *at; *(*end)++ = *at++)
        if (*at == '"' && *++at != '"')
            break;
    return at;
}

/* The sign behind the next key, or the row's end. The colons of a clock are none. */
static char *find_sign(char *text)
{
    char *at = text + strcspn(text, "=:");
    while (*at == ':' && at > text && sgc_is_digit(at[-1]) && sgc_is_digit(at[1]))
        at += 1 + strcspn(at + 1, "=:");
    return at;
}

/* In "100 ms, U" a value ends at the punctuation, and in "100 ms U" behind its digits and its unit. */
static char *end_of_value(char *text, bool last)
{
    char *at = text + strcspn(text, ",;|\t");
    while (*at == ',' && sgc_is_digit(at[1]))
        at += 1 + strcspn(at + 1, ",;|\t");
    if (*at || last)
        return at;
    for (char *end = text + strcspn(text, " ");; end = at) {
        char *word = skip_blanks(end, ' ');
        at = word + strcspn(word, " ");
        if (!*skip_blanks(at, ' '))
            return end;
        *at = '\0';
        bool belongs = sgc_is_digit(*word) || sgc_unit_symbol(word);
        *at = ' ';
        if (!belongs)
            return end;
    }
}

static void split_at_keys(char *row, sgc_cells *cells)
{
    const char *key = "";
    for (bool first = true, more = true; more && cells->count < SGC_MOST_CELLS; first = false) {
        char *start = skip_blanks(row, ' '), *sign = find_sign(start), *next_key = start;
        more = *sign != '\0';
        row = sign + more;
        *trim_end(start, sign) = '\0';
        if (!first || (more ? sgc_is_digit(*start) : *start != '\0')) {
            char *end = end_of_value(start, !more);
            next_key = skip_blanks(end + (*end != '\0'), ' ');
            if (more || !*next_key)
                *trim_end(start, end) = '\0';
            cells->keys[cells->count] = key;
            cells->text[cells->count++] = start;
        }
        key = next_key;
    }
}

void sgc_cells_split(char *row, char separator, sgc_cells *cells)
{
    cells->count = 0;
    if (separator == SGC_KEYS) {
        split_at_keys(row, cells);
        return;
    }
    bool more = true;
    for (size_t index = 0; more; index++) {
        char *start = skip_blanks(row, separator), *end;
        if (*start == '"') {
            char *rest = unquote(start, &end);
            row = find_separator(start, rest, separator);
            if (trim_end(rest, row) != rest)
                *end++ = '"'; /* so that "1"2 is no number */
            *end = '\0';
            start = skip_blanks(start, ',');
        } else {
            end = row = find_separator(start, start, separator);
            /* As in a sentence, a comma may follow a unit: "t 100 ms, U 2 V". */
            end -= separator == ' ' && end - start > 1 && strchr(",;", end[-1]) && !sgc_is_digit(end[-2]);
        }
        more = *row++ != '\0';
        *trim_end(start, end) = '\0';
        if (index < SGC_MOST_CELLS)
            cells->text[index] = start;
        if (*start)
            cells->count = index < SGC_MOST_CELLS ? index + 1 : SGC_MOST_CELLS;
    }
}

/* #N/A, #DIV/0!, #NAME? and their translations. */
static bool is_spreadsheet_error(const char *text)
{
    if (*text != '#')
        return false;
    size_t length = strspn(text + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");
    char next = text[1 + length];
    return length >= 2 && (next == '!' || next == '?' || (text[1] == 'N' && length <= 3 && strchr(",;\t ", next)));
}

const char *sgc_comment_text(const char *row, char separator)
{
    while (*row == ' ')
        row++;
    if (*row == '#')
        return (row[1] == separator && separator > ' ') || is_spreadsheet_error(row) ? NULL : row + 1;
    if (*row == '%' || *row == '!' || *row == ';')
        return *row == separator || (row[1] == separator && separator != ' ') ? NULL : row + 1;
    return row[0] == '/' && row[1] == '/' ? row + 2 : NULL;
}

static bool is_number(const char *cell, char mark)
{
    double value;
    const char *rest = sgc_scan_decimal(cell, mark, &value);
    return rest && rest[-1] != ',' && (!*rest || sgc_unit_symbol(rest) || sgc_prefix_size(rest) > 0);
}

unsigned sgc_cell_marks(const char *cell)
{
    return (is_number(cell, '.') ? SGC_WITH_POINT : 0) | (is_number(cell, ',') ? SGC_WITH_COMMA : 0);
}

sgc_cell_kind sgc_cell_kind_of(const char *cell)
{
    if (!*cell)
        return SGC_CELL_EMPTY;
    if (is_number(cell, '.'))
        return SGC_CELL_NUMBER;
    sgc_stamp stamp;
    if (sgc_stamp_parse(cell, false, &stamp))
        return SGC_CELL_STAMP;
    if (is_number(cell, ','))
        return SGC_CELL_NUMBER;
    bool digits_only = !cell[strspn(cell, "0123456789+-.,;:/|eE \t")] && strpbrk(cell, "0123456789");
    const char *word = cell + (*cell == '-' || *cell == '+');
    return digits_only || is_spreadsheet_error(cell) ||
                   sgc_is_one_of(word, "nan|inf|infinity|∞|1.#inf|1.#ind|1.#qnan|overload|overflow|ovld")
               ? SGC_CELL_BROKEN
               : SGC_CELL_TEXT;
}
