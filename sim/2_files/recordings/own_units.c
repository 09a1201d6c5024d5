#include "2_files/recordings/own_units.h"

#include "1_base/error.h"
#include "1_base/units.h"
#include "2_files/recordings/cells.h"
#include "2_files/text/decimal.h"

#include <stdio.h>
#include <string.h>

enum { JUDGED_ROWS = 16, LONGEST_UNIT = 12 };

/* Not the end of a hexadecimal word, of an ordinal or of a clock time. */
static bool could_be_unit(const char *word, bool apart)
{
    unsigned char first = (unsigned char)*word;
    if (!((first | 0x20) >= 'a' && (first | 0x20) <= 'z') && first < 0x80 && first != '%')
        return false;
    bool hexadecimal = !word[(*word == 'x') + strspn(word + (*word == 'x'), "0123456789abcdefABCDEF")];
    return (apart || !hexadecimal) && !sgc_unit_symbol(word) && !(sgc_prefix_size(word) > 0) &&
           !sgc_is_one_of(word, "st|nd|rd|th|am|pm|z") && !strpbrk(word, ":=.-");
}

/* Finds the next word behind a digit, and returns where to go on; NULL if there is none. */
static const char *next_unit(const char *at, sgc_unit_text *unit)
{
    while ((at = strpbrk(at, "0123456789")) != NULL) {
        at += strspn(at, "0123456789");
        bool apart = *at == ' ';
        size_t length = strcspn(at + apart, " \t,;|\"");
        if (!length || length > LONGEST_UNIT)
            continue;
        snprintf(unit->text, sizeof unit->text, "%.*s", (int)length, at + apart);
        if (could_be_unit(unit->text, apart))
            return at + apart + length;
    }
    return NULL;
}

static bool has_unit(const char *text, const char *spelling)
{
    sgc_unit_text unit;
    while ((text = next_unit(text, &unit)) != NULL)
        if (strcmp(unit.text, spelling) == 0)
            return true;
    return false;
}

void sgc_own_units_learn(sgc_own_units *units, const sgc_row *rows, size_t count)
{
    const char *texts[JUDGED_ROWS];
    size_t judged = 0, tried = 0;
    for (size_t i = count; i-- > 0 && judged < JUDGED_ROWS;)
        if (rows[i].kind == SGC_ROW_PLAIN && strpbrk(rows[i].text, "0123456789"))
            texts[judged++] = rows[i].text;
    sgc_unit_text unit;
    for (size_t i = 0; i < judged; i++) {
        for (const char *at = texts[i]; units->count < SGC_COUNT(units->each) && (at = next_unit(at, &unit)) != NULL;) {
            if (sgc_own_units_have(units, unit.text))
                continue;
            if (tried++ == JUDGED_ROWS * SGC_COUNT(units->each))
                return;
            size_t found = 0;
            for (size_t j = 0; j < judged; j++)
                found += has_unit(texts[j], unit.text);
            if (found >= 2 && 2 * found >= judged)
                units->each[units->count++] = unit;
        }
    }
}

bool sgc_own_units_have(const sgc_own_units *units, const char *spelling)
{
    for (size_t i = 0; i < units->count; i++)
        if (strcmp(units->each[i].text, spelling) == 0)
            return true;
    return false;
}

static bool has_own_unit(const sgc_own_units *units, const char *cell, char mark)
{
    double unused;
    const char *rest = units->count ? sgc_scan_decimal(cell, mark, &unused) : NULL;
    return rest && sgc_own_units_have(units, rest);
}

unsigned sgc_own_units_marks(const sgc_own_units *units, const char *cell)
{
    return (has_own_unit(units, cell, '.') ? SGC_WITH_POINT : 0) |
           (has_own_unit(units, cell, ',') ? SGC_WITH_COMMA : 0);
}
