#include "2_files/recordings/layout.h"

#include "2_files/text/decimal.h"

#include <stdio.h>
#include <string.h>

/* FNV-1a. */
static uint64_t hash_of(const sgc_cells *cells)
{
    uint64_t hash = UINT64_C(0xCBF29CE484222325);
    for (size_t i = 0; i < cells->count; i++)
        for (size_t at = 0, length = strlen(cells->text[i]); at <= length; at++)
            hash = (hash ^ (unsigned char)cells->text[i][at]) * UINT64_C(0x100000001B3);
    return hash;
}

bool sgc_layout_learn_page_header(sgc_layout *layout, sgc_error *error)
{
    layout->header_hashes = sgc_allocate(layout->first_row + 1, sizeof *layout->header_hashes, error);
    for (size_t row = 0; layout->header_hashes && row < layout->first_row; row++)
        layout->header_hashes[row] = hash_of(sgc_rows_peek(layout->rows, row));
    return layout->header_hashes != NULL;
}

/* "Page 2", in one cell or in two. */
static bool numbers_page(const char *cell, const char *next)
{
    static const char breaks[] = " :-.,([";
    for (size_t length; *(cell += strspn(cell, breaks)); cell += length) {
        char word[8];
        length = strcspn(cell, breaks);
        snprintf(word, sizeof word, "%.*s", (int)length, cell);
        const char *rest = cell + length + strspn(cell + length, breaks);
        if (sgc_is_one_of(word, "page|seite") && sgc_is_digit(*rest ? *rest : *next))
            return true;
    }
    return false;
}

/* A repeat must be exact: other names, units or settings would change what the rows under them mean. */
bool sgc_layout_is_page_header(const sgc_layout *layout, const sgc_cells *cells)
{
    if (!cells->count || sgc_is_value(sgc_rows_kind(layout->rows, cells->text[0])))
        return false;
    uint64_t hash = hash_of(cells);
    for (size_t row = 0; row < layout->first_row; row++)
        if (layout->header_hashes[row] == hash)
            return true;
    for (size_t i = 0; i < cells->count; i++) {
        if (numbers_page(cells->text[i], sgc_cell(cells, i + 1)))
            return true;
        /* Then it may be a damaged sample with a remark. Between spaces, a title's numbers are cells too. */
        if (layout->rows->separator != ' ' && sgc_rows_kind(layout->rows, cells->text[i]) == SGC_CELL_NUMBER)
            return false;
    }
    return false;
}
