#include "2_files/recordings/quoted_rows.h"

#include "2_files/recordings/labels.h"
#include "2_files/text/decimal.h"

#include <string.h>

bool sgc_row_unquote(char *row)
{
    if (*row != '"')
        return false;
    const char *close = strchr(row + 1, '"');
    while (close && close[1] == '"')
        close = strchr(close + 2, '"');
    if (!close || close[1 + strspn(close + 1, ",;\t ")])
        return false;
    for (const char *at = row + 1; at < close; at += 1 + (*at == '"'))
        *row++ = *at;
    *row = '\0';
    return true;
}

/* "t,x" does, but neither "U, mean" nor "U,mV". */
static bool lists_names(const char *text)
{
    const char *comma = text + strcspn(text, ",([");
    return *comma == ',' && comma[1] != ' ' && !sgc_unit_symbol(comma + 1);
}

bool sgc_rows_are_quoted(sgc_rows *rows)
{
    size_t quoted = 0, values = 0, others = 0;
    bool names = false, listed = false;
    for (size_t i = 0; i < rows->kept_count; i++) {
        char *text = memcpy(rows->scratch, rows->kept[i].text, strlen(rows->kept[i].text) + 1);
        if (!sgc_row_unquote(text)) {
            others += *text != '\0';
            continue;
        }
        sgc_cell_kind kind = sgc_cell_kind_of(text);
        bool divided = strpbrk(text, ",;\t| ") != NULL;
        if (kind == SGC_CELL_BROKEN && divided)
            return true;
        if (kind == SGC_CELL_TEXT) {
            names = lists_names(text);
            listed = listed || (values && divided && sgc_is_digit(*text));
        }
        quoted++;
        values += sgc_is_value(kind);
    }
    return quoted > others && (!values || names || listed);
}
