/* Numbers from and to text, with a decimal point whatever the locale. */
#ifndef SGC_BASE_NUMBER_H
#define SGC_BASE_NUMBER_H

#include <sigchain/base.h>

/* Reads a finite decimal number (or a whole one after 0x) from the start of a text. Returns what follows it, or NULL
 * if there is none.
 */
const char *sgc_scan_number(const char *text, double *value);

/* The whole text is such a number, but for spaces around it. */
bool sgc_parse_number(const char *text, double *value, sgc_error *error);

/* The same for a whole number in min..max. Decimal even with leading zeros. */
bool sgc_parse_integer(const char *text, int64_t min, int64_t max, int64_t *value, sgc_error *error);

typedef struct {
    char text[40];
} sgc_number_text;

/* As "%.*g", except that a whole number below 2^53 is written in full and there is no negative zero. */
sgc_number_text sgc_format_number(double value, int digits);

/* For a message: printf("%s", SGC_NUMBER(x)). */
#define SGC_NUMBER(value) (sgc_format_number((value), 6).text)
#define SGC_ROUGHLY(value) (sgc_format_number((value), 3).text)

#endif
