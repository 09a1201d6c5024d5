/* Writing cells of CSV. A failed write shows in the stream's error flag. */
#ifndef SGC_TEXT_CSV_H
#define SGC_TEXT_CSV_H

#include <sigchain/base.h>

#include <stdio.h>

/* Text that stays text: quoted as in RFC 4180 where it must be, and after an apostrophe if a spreadsheet would take it
 * for a formula.
 */
void sgc_csv_put_text(FILE *stream, const char *text);

/* Whether a spreadsheet would evaluate this text. */
bool sgc_csv_is_formula(const char *text);

/* The text of sgc_format_number, several times as fast. */
void sgc_csv_put_number(FILE *stream, double value, int digits);

#endif
