/* Rows that are quoted as a whole, as a spreadsheet saves a table that it has loaded into a single column. */
#ifndef SGC_RECORDINGS_QUOTED_ROWS_H
#define SGC_RECORDINGS_QUOTED_ROWS_H

#include "2_files/recordings/rows.h"

/* Judges by the kept rows. A single column of numbers such as "1,5" is quoted too, and does not count. */
bool sgc_rows_are_quoted(sgc_rows *rows);

/* Takes the outer quotes off in place. False, and no change, if the row is not one quoted cell. */
bool sgc_row_unquote(char *row);

#endif
