#include "values.h"

#include "1_base/error.h"
#include "1_base/names.h"
#include "1_base/number.h"
#include "1_base/ratio.h"
#include "1_base/units.h"

#include <string.h>

bool parse_amount(const char *text, const char *unit, double *value, sgc_error *error)
{
    const char *rest = sgc_scan_number(text + strspn(text, " \t"), value);
    if (!rest || *rest != '/')
        return sgc_parse_quantity(text, unit, value, error);
    sgc_ratio exact = {0, 1};
    bool parsed = sgc_parse_exact(text, unit, &exact, error);
    *value = sgc_ratio_value(exact);
    return parsed;
}

bool read_positive(const arguments *given, const option *which, const char *unit, double *value, sgc_error *error)
{
    const char *text = option_value(given, which);
    return !text ||
           (parse_amount(text, unit, value, error) && (*value > 0 || SGC_FAIL(error, "%s is not above 0", text))) ||
           SGC_FAIL_AT(error, "%s", which->name);
}

bool read_real(const arguments *given, const option *which, double least, double *value, sgc_error *error)
{
    const char *text = option_value(given, which);
    return !text ||
           (sgc_parse_number(text, value, error) &&
            (*value >= least || SGC_FAIL(error, "%s is below %s", text, SGC_NUMBER(least)))) ||
           SGC_FAIL_AT(error, "%s", which->name);
}

bool read_whole(const arguments *given, const option *which, int64_t min, int64_t max, int64_t *value, sgc_error *error)
{
    const char *text = option_value(given, which);
    return !text || sgc_parse_integer(text, min, max, value, error) || SGC_FAIL_AT(error, "%s", which->name);
}

size_t gather_values(const arguments *given, const option *which, const char **texts)
{
    size_t count = 0;
    for (size_t i = 0; i < given->option_count; i++)
        if (given->options[i].option == which)
            texts[count++] = given->options[i].value;
    return count;
}

char *split_pair(const given_option *given, const char **key, const char **value, sgc_error *error)
{
    const char *sign = strchr(given->value, '=');
    if (!sign)
        sgc_error_set(error, "%s %s: write %s", given->option->name, given->value, given->option->value);
    char *copy = sign ? sgc_copy_text(given->value, error) : NULL;
    if (copy) {
        copy[sign - given->value] = '\0';
        *value = sgc_trim(copy + (sign - given->value) + 1);
        *key = sgc_trim(copy);
    }
    return copy;
}
