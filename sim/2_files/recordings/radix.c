/* Columns of words: reading them as the hints say, and telling of those that are read as decimals. */
#include "2_files/recordings/layout.h"

#include <math.h>
#include <string.h>

/* `width` counts the digits of each word, or is 0. */
static void append_hints(sgc_error *text, unsigned radix, size_t width)
{
    size_t bits = radix == 2 ? width : 4 * width;
    sgc_error_append(text, "`hints` radix=%u reads %s words", radix, radix == 2 ? "binary" : "hexadecimal");
    if (bits >= 2 && bits <= SGC_MOST_WORD_BITS)
        sgc_error_append(text, ", `hints` 'radix=%u bits=%zu' as two's complement", radix, bits);
}

void sgc_suggest_radix(const sgc_hints *hints, const char *cell, sgc_error *error)
{
    double unused;
    if (hints->radix || !sgc_scan_word(cell, 16, &unused))
        return;
    bool binary = sgc_scan_word(cell, 2, &unused);
    sgc_error_append(error, "; ");
    bool digits_only = !strpbrk(cell, "_+-xX") && !(binary && strpbrk(cell, "bB"));
    append_hints(error, binary ? 2 : 16, digits_only ? strlen(cell) : 0);
}

bool sgc_layout_read_word(const sgc_layout *layout, size_t index, double *value, sgc_error *error)
{
    const char *cell = sgc_cell(&layout->rows->cells, index);
    unsigned radix = layout->hints->radix;
    if (!sgc_scan_word(cell, radix, value))
        return SGC_FAIL(error, "\"%.60s\" in column %zu is not a word of radix %u", cell, index + 1, radix);
    return fabs(*value) < ldexp(1, SGC_MOST_WORD_BITS) ||
           SGC_FAIL(error, "\"%.60s\" in column %zu has more than %d bits", cell, index + 1, SGC_MOST_WORD_BITS);
}

static bool refuse_binary(sgc_layout *layout, sgc_error *error)
{
    sgc_rows *rows = layout->rows;
    for (size_t row = layout->first_row; row < rows->kept_count; row++) {
        const sgc_cells *cells = sgc_rows_peek(rows, row);
        for (size_t i = 0; i < layout->width && i < cells->count; i++)
            if (layout->columns[i].role == SGC_COLUMN_CHANNEL)
                sgc_word_tally_add(&layout->columns[i].words, cells->text[i]);
    }
    for (size_t i = 0; i < layout->width; i++) {
        sgc_word_tally *words = &layout->columns[i].words;
        if (sgc_word_tally_is_binary(words)) {
            sgc_error_set(error, "column %zu holds binary words, such as %s; ", i + 1, words->example);
            append_hints(error, 2, words->width);
            sgc_error_append(error, ", and `hints` radix=10 decimals");
            return sgc_rows_locate(rows, rows->kept[layout->first_row].line, error);
        }
        *words = (sgc_word_tally){0};
    }
    return true;
}

/* "FF9C" above numbers passes for their name, and a column of such words for text. */
static void tally_lost_words(sgc_layout *layout)
{
    const sgc_cells *first = sgc_rows_peek(layout->rows, layout->first_row);
    for (size_t i = 0; i < layout->width; i++) {
        sgc_column *column = &layout->columns[i];
        const char *cell = sgc_cell(first, i), *label = column->label;
        double unused;
        if (column->role == SGC_COLUMN_CHANNEL && label && strlen(label) >= 4 && strlen(label) == strlen(cell))
            sgc_word_tally_add(&column->words, label);
        if (column->words.ruled_out)
            column->words = (sgc_word_tally){0};
        if (column->role == SGC_COLUMN_TEXT && !label && strlen(cell) >= 3 && sgc_scan_word(cell, 16, &unused))
            sgc_note(&layout->notes, "column %zu was left out as text; `hints` radix=16 reads words such as %.60s.",
                     i + 1, cell);
    }
}

/* The other way round, the name "adc" passes for a word. */
static void note_lost_name(sgc_layout *layout)
{
    const char *cell = sgc_cell(sgc_rows_peek(layout->rows, layout->first_row), layout->key);
    unsigned long long line = layout->rows->kept[layout->first_row].line;
    if (layout->names_row == SGC_NONE && !layout->hints->no_header && !strpbrk(cell, "0123456789") &&
        cell[strspn(cell, "fF")])
        sgc_note(&layout->notes, "line %llu (%.60s) was taken as a sample; `hints` header=%llu takes it as names.",
                 line, cell, line);
}

bool sgc_layout_check_radix(sgc_layout *layout, sgc_error *error)
{
    if (layout->hints->radix == 16)
        note_lost_name(layout);
    if (layout->hints->radix)
        return true;
    if (!refuse_binary(layout, error))
        return false;
    tally_lost_words(layout);
    return true;
}

/* Rows of words without names or separators may as well be a memory image. */
static void tell_sequence(const sgc_layout *layout, sgc_error *text)
{
    const sgc_hints *hints = layout->hints;
    if ((hints->radix == 2 || hints->radix == 16) && layout->width > 1 && layout->names_row == SGC_NONE &&
        !hints->words_in_columns && !hints->separator && !hints->time)
        sgc_error_append(text, " The words of a line were taken as channels (`hints` words=columns); words=sequence "
                               "takes them as successive samples, as $readmemh does.");
}

void sgc_layout_tell_words(const sgc_layout *layout, sgc_error *text)
{
    tell_sequence(layout, text);
    for (size_t i = 0; i < layout->width; i++) {
        const sgc_word_tally *words = &layout->columns[i].words;
        unsigned radix = sgc_word_tally_suspect(words);
        if (!radix)
            continue;
        sgc_error_append(text, " Column %zu was read as decimals, but holds cells such as %s; ", i + 1, words->example);
        append_hints(text, radix, words->uneven ? 0 : words->width);
        if (radix == 2 && !words->uneven && words->width <= 8)
            sgc_error_append(text, ", radix=16 hexadecimal ones");
        sgc_error_append(text, ", and `hints` radix=10 ends this note.");
        return;
    }
}
