/* Numbers as tables spell them: with a decimal point or comma, and perhaps with their thousands grouped. */
#ifndef SGC_TEXT_DECIMAL_H
#define SGC_TEXT_DECIMAL_H

#include <sigchain/base.h>

/* Those that a double holds exactly. */
extern const double sgc_powers_of_ten[23];

static inline bool sgc_is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/* Reads the finite number at the start of a cell, correctly rounded. `mark` is '.' or ','; the other of the two, a
 * space or an apostrophe may group thousands. Returns what follows, spaces skipped, or NULL if there is no number.
 */
const char *sgc_scan_decimal(const char *cell, char mark, double *value);

#endif
