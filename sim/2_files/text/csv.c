#include "2_files/text/csv.h"

#include "1_base/number.h"
#include "2_files/text/decimal.h"

#include <math.h>
#include <string.h>

bool sgc_csv_is_formula(const char *text)
{
    text += strspn(text, " \t\r\n");
    return *text && strchr("=+-@", *text);
}

void sgc_csv_put_text(FILE *stream, const char *text)
{
    /* Semicolons and tabs are quoted too: many spreadsheets split at them. */
    bool quoted = strpbrk(text, "\",;\t\r\n") != NULL;
    if (quoted)
        putc('"', stream);
    if (sgc_csv_is_formula(text))
        putc('\'', stream);
    for (; *text; text++) {
        if (*text == '"')
            putc('"', stream);
        putc(*text, stream);
    }
    if (quoted)
        putc('"', stream);
}

/* Writes scaled / 10^decimals without trailing zeros. */
static void put_fixed(FILE *stream, bool negative, uint64_t scaled, int decimals)
{
    for (; decimals > 0 && scaled % 10 == 0; decimals--)
        scaled /= 10;
    char text[32], *at = text + sizeof text;
    for (int place = 0; scaled || place <= decimals; place++, scaled /= 10) {
        if (place && place == decimals)
            *--at = '.';
        *--at = (char)('0' + scaled % 10);
    }
    if (negative)
        *--at = '-';
    fwrite(at, 1, (size_t)(text + sizeof text - at), stream);
}

/* Rounds to `digits` where "%g" writes no exponent, unless the scaling's own rounding could decide the last digit. */
static bool put_rounded(FILE *stream, double value, int digits)
{
    double size = fabs(value);
    if (digits < 1 || digits > 12 || !(size >= 1e-4 && size < sgc_powers_of_ten[digits - 1]))
        return false;
    int decimals = 1;
    while (size * sgc_powers_of_ten[decimals] < sgc_powers_of_ten[digits - 1])
        decimals++;
    double scaled = size * sgc_powers_of_ten[decimals];
    uint64_t whole = (uint64_t)scaled;
    double rest = scaled - (double)whole;
    /* With at most 12 digits, the scaling errs by about 1e-4 of the last one. */
    if (fabs(rest - 0.5) < 1e-3)
        return false;
    put_fixed(stream, value < 0, whole + (rest > 0.5), decimals);
    return true;
}

void sgc_csv_put_number(FILE *stream, double value, int digits)
{
    if (fabs(value) < 0x1p53 && value == (double)(int64_t)value)
        put_fixed(stream, value < 0, (uint64_t)fabs(value), 0);
    else if (!put_rounded(stream, value, digits))
        fputs(sgc_format_number(value, digits).text, stream);
}
