#include "1_base/number.h"

#include "1_base/error.h"

#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char digits_10[] = "0123456789";

/* Switches this thread to the C locale. glibc and musl hand out a static object for it, so this cannot fail there;
 * elsewhere a failure leaves the thread as it was.
 */
static locale_t enter_c_locale(void)
{
    return uselocale(newlocale(LC_ALL_MASK, "C", (locale_t)0));
}

static void leave_c_locale(locale_t before)
{
    locale_t c = uselocale(before);
    if (c != before)
        freelocale(c);
}

/* The length of the number at the start of a text. strtod alone would also take "nan", "inf" and "0x1p3". */
static size_t number_length(const char *text)
{
    const char *at = text + (*text == '+' || *text == '-');
    if (at[0] == '0' && (at[1] == 'x' || at[1] == 'X')) {
        size_t hex = strspn(at + 2, "0123456789abcdefABCDEF");
        return hex ? (size_t)(at + 2 + hex - text) : 0;
    }
    size_t whole = strspn(at, digits_10);
    size_t fraction = at[whole] == '.' ? strspn(at + whole + 1, digits_10) : 0;
    if (whole + fraction == 0)
        return 0;
    at += whole + (at[whole] == '.') + fraction;
    if (*at == 'e' || *at == 'E') {
        const char *exponent = at + 1 + (at[1] == '+' || at[1] == '-');
        size_t length = strspn(exponent, digits_10);
        at = length ? exponent + length : at;
    }
    return (size_t)(at - text);
}

const char *sgc_scan_number(const char *text, double *value)
{
    size_t length = number_length(text);
    if (!length)
        return NULL;
    char *end;
    locale_t before = enter_c_locale();
    *value = strtod(text, &end);
    leave_c_locale(before);
    return end == text + length && isfinite(*value) ? end : NULL;
}

bool sgc_parse_number(const char *text, double *value, sgc_error *error)
{
    const char *rest = sgc_scan_number(text + strspn(text, " \t"), value);
    if (rest && rest[strspn(rest, " \t")] == '\0')
        return true;
    return SGC_FAIL(error, "\"%.200s\" is not a number%s", text,
                    rest && *rest == ',' ? "; write a decimal point, and no commas" : "");
}

bool sgc_parse_integer(const char *text, int64_t min, int64_t max, int64_t *value, sgc_error *error)
{
    double number;
    if (!sgc_parse_number(text, &number, error))
        return false;
    if (number != floor(number))
        return SGC_FAIL(error, "%.200s is not a whole number", text);
    if (number < (double)min || number > (double)max || fabs(number) >= 0x1p53)
        return SGC_FAIL(error, "%.200s is outside %lld..%lld", text, (long long)min, (long long)max);
    *value = (int64_t)number;
    return true;
}

sgc_number_text sgc_format_number(double value, int digits)
{
    sgc_number_text number;
    if (value == floor(value) && fabs(value) < 0x1p53) {
        snprintf(number.text, sizeof number.text, "%lld", (long long)value);
        return number;
    }
    locale_t before = enter_c_locale();
    snprintf(number.text, sizeof number.text, "%.*g", digits, value);
    leave_c_locale(before);
    return number;
}
