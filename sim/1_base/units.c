#include "1_base/units.h"

#include "1_base/error.h"
#include "1_base/names.h"
#include "1_base/number.h"
#include "1_base/ratio.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* A unit as a multiple of a base symbol. */
typedef struct {
    const char *symbol;
    double size;
} scaled_unit;

static const struct {
    const char *name;
    scaled_unit is;
} known_units[] = {
    {"V", {"V", 1}},    {"A", {"A", 1}},   {"s", {"s", 1}},     {"min", {"s", 60}},
    {"h", {"s", 3600}}, {"Hz", {"Hz", 1}}, {"ohm", {"ohm", 1}}, {"Ω", {"ohm", 1}},
    {"H", {"H", 1}},    {"F", {"F", 1}},   {"Pa", {"Pa", 1}},   {"bar", {"Pa", 1e5}},
    {"m", {"m", 1}},    {"N", {"N", 1}},   {"g", {"g", 1}},     {"LSB", {"counts", 1}},
};

/* Both the micro sign and the Greek letter are in use. */
static const scaled_unit prefixes[] = {{"", 1},     {"p", 1e-12}, {"n", 1e-9}, {"u", 1e-6}, {"µ", 1e-6},
                                       {"μ", 1e-6}, {"m", 1e-3},  {"k", 1e3},  {"M", 1e6},  {"G", 1e9}};

static bool same_text(const char *a, const char *b)
{
    return strcmp(a, b) == 0;
}

double sgc_prefix_size(const char *text)
{
    for (size_t p = 0; *text && p < SGC_COUNT(prefixes); p++)
        if (same_text(text, prefixes[p].symbol))
            return prefixes[p].size;
    return 0;
}

static bool find_measure(const char *unit, bool (*same)(const char *, const char *), scaled_unit *found)
{
    for (size_t p = 0; p < SGC_COUNT(prefixes); p++) {
        size_t length = strlen(prefixes[p].symbol);
        for (size_t u = 0; strncmp(unit, prefixes[p].symbol, length) == 0 && u < SGC_COUNT(known_units); u++) {
            if (same(unit + length, known_units[u].name)) {
                *found = (scaled_unit){known_units[u].is.symbol, prefixes[p].size * known_units[u].is.size};
                return true;
            }
        }
    }
    return false;
}

/* The case of a prefix always counts (mV, MV); that of a symbol only where it tells two apart (h, H). */
static scaled_unit measure_of(const char *unit)
{
    double step;
    const char *rest = sgc_scan_number(unit, &step);
    const char *symbol = rest ? rest + strspn(rest, " ") : unit;
    scaled_unit found = {symbol, 1};
    if (!find_measure(symbol, same_text, &found))
        (void)find_measure(symbol, sgc_same_name, &found);
    found.size *= rest ? step : 1;
    return found;
}

bool sgc_unit_factor(const char *from, const char *to, double *factor, sgc_error *error)
{
    *factor = 1;
    if (!*from || !*to)
        return true;
    scaled_unit source = measure_of(from), target = measure_of(to);
    if (!sgc_same_name(source.symbol, target.symbol) || !(source.size > 0))
        return SGC_FAIL(error, "\"%.60s\" cannot be converted to %s", from, to);
    *factor = source.size / target.size;
    return true;
}

/* The factor for what follows a number. */
static bool suffix_factor(const char *suffix, const char *unit, double *factor, sgc_error *error)
{
    char copy[64];
    snprintf(copy, sizeof copy, "%s", suffix);
    const char *name = sgc_trim(copy);
    if (*name && strchr(",.+-0123456789", *name))
        return SGC_FAIL(error, "not a number; write a decimal point, and no commas or spaces");
    if (*name && !*unit)
        return SGC_FAIL(error, "a plain number is expected");
    return sgc_unit_factor(name, unit, factor, error);
}

bool sgc_parse_quantity(const char *text, const char *unit, double *value, sgc_error *error)
{
    const char *rest = sgc_scan_number(text + strspn(text, " \t"), value);
    if (!rest)
        return SGC_FAIL(error, "\"%.200s\" is not a number", text);
    double factor;
    if (!suffix_factor(rest, unit, &factor, error))
        return SGC_FAIL_AT(error, "\"%.200s\"", text);
    /* Dividing by 1000 is exact where multiplying by 0.001 is not. */
    double inverse = round(1 / factor);
    *value = factor < 1 && fabs(inverse * factor - 1) < 1e-12 ? *value / inverse : *value * factor;
    return isfinite(*value) || SGC_FAIL(error, "\"%.200s\" is too large", text);
}

bool sgc_parse_exact(const char *text, const char *unit, sgc_ratio *value, sgc_error *error)
{
    double num, den = 1, factor;
    const char *rest = sgc_scan_number(text + strspn(text, " \t"), &num);
    if (rest && *rest == '/')
        rest = sgc_scan_number(rest + 1, &den);
    if (!rest || den <= 0)
        return SGC_FAIL(error, "\"%.200s\" is not a number of %s", text, unit);
    if (num < 0)
        return SGC_FAIL(error, "\"%.200s\" is negative", text);
    if (!suffix_factor(rest, unit, &factor, error))
        return SGC_FAIL_AT(error, "\"%.200s\"", text);
    sgc_ratio above, below, size;
    if (sgc_ratio_of_decimal(num, &above) && sgc_ratio_of_decimal(den, &below) && sgc_ratio_of_decimal(factor, &size) &&
        sgc_ratio_multiply(above, sgc_ratio_inverse(below), value) && sgc_ratio_multiply(*value, size, value))
        return true;
    return SGC_FAIL(error, "\"%.200s\" has too many digits to be kept exactly", text);
}
