#include "7_analyses/sweep/spread.h"

#include "1_base/names.h"
#include "1_base/number.h"
#include "3_math/numerics/gsl.h"
#include "5_scenarios/graph/expectation.h"

#include <gsl/gsl_cdf.h>

#include <stdlib.h>
#include <string.h>

/* Enough for what a user types, and few enough to drop the noise of 0.1 * 3. */
enum { FULL_DIGITS = 14 };

static double rounded(double value, int digits)
{
    (void)sgc_scan_number(sgc_format_number(value, digits).text, &value);
    return value;
}

/* A value between the ends, cut to six digits, or to as many as tell 10,000 steps between them apart. */
static double tidy(const sgc_spread *spread, double value)
{
    double span = spread->high - spread->low, size = fmax(fabs(spread->low), fabs(spread->high));
    int digits = (int)fmin(fmax(6, ceil(log10(size / span)) + 5), FULL_DIGITS);
    if (spread->spacing != SGC_LOGARITHMIC && fabs(value) < 1e-12 * span)
        value = 0;
    return fmin(fmax(spread->integer ? round(value) : rounded(value, digits), spread->low), spread->high);
}

static double between(const sgc_spread *spread, double share)
{
    if (spread->spacing == SGC_LOGARITHMIC)
        return exp(log(spread->low) + share * (log(spread->high) - log(spread->low)));
    return spread->low + share * (spread->high - spread->low);
}

static bool make_levels(sgc_spread *spread, double count, sgc_error *error)
{
    if (!(count <= SGC_SWEEP_MOST_ROWS))
        return SGC_FAIL(error, "these are %s values, and one name takes at most %d; give a step or a count",
                        SGC_NUMBER(count), SGC_SWEEP_MOST_ROWS);
    spread->levels = sgc_allocate((size_t)count, sizeof *spread->levels, error);
    return spread->levels != NULL;
}

/* Rounding can make neighbours equal. */
static void add_level(sgc_spread *spread, double value)
{
    if (!spread->count || value != spread->levels[spread->count - 1])
        spread->levels[spread->count++] = value;
}

static bool by_count(sgc_spread *spread, size_t count, sgc_error *error)
{
    if (!make_levels(spread, (double)count, error))
        return false;
    add_level(spread, spread->low);
    for (size_t i = 1; i + 1 < count; i++)
        add_level(spread, tidy(spread, between(spread, (double)i / (double)(count - 1))));
    add_level(spread, spread->high);
    return true;
}

static bool by_step(sgc_spread *spread, double step, sgc_error *error)
{
    if (!(step > 0) || (spread->integer && step != round(step)))
        return SGC_FAIL(error, "the step must be a %snumber above 0", spread->integer ? "whole " : "");
    double count = floor((spread->high - spread->low) / step + 1e-9) + 1;
    if (!make_levels(spread, count, error))
        return false;
    /* Counting in units of the last digit keeps -0.3 + 3 * 0.1 at 0. */
    double grain = pow(10, floor(log10(fmax(fabs(spread->low), fabs(spread->high)))) - FULL_DIGITS + 1);
    for (size_t i = 0; i < (size_t)count; i++) {
        double value = round((spread->low + (double)i * step) / grain) * grain;
        add_level(spread, i ? fmin(rounded(value, FULL_DIGITS), spread->high) : spread->low);
    }
    return true;
}

/* Ends the text at a mark, and returns what follows it, or NULL if there is none. */
static char *cut(char *text, const char *mark)
{
    char *at = strstr(text, mark);
    if (!at)
        return NULL;
    *at = '\0';
    return at + strlen(mark);
}

static bool read_range(sgc_spread *spread, const sgc_knob *knob, char *from, char *to, sgc_error *error)
{
    return sgc_knob_number(knob, sgc_trim(from), &spread->low, error) &&
           sgc_knob_number(knob, sgc_trim(to), &spread->high, error);
}

static bool read_tolerance(sgc_spread *spread, const sgc_knob *knob, const char *middle, const char *width,
                           sgc_error *error)
{
    double nominal = knob->nominal, tolerance;
    if (*middle && !sgc_knob_number(knob, middle, &nominal, error))
        return false;
    if (isnan(nominal))
        return SGC_FAIL(error, "%.200s has no value of its own; write one before the \"+-\"", knob->name);
    if (sgc_has_ending(width, "%") ? !sgc_parse_tolerance(width, knob->unit, nominal, &tolerance, error)
                                   : !sgc_knob_number(knob, width, &tolerance, error))
        return false;
    if (!(tolerance > 0))
        return SGC_FAIL(error, "%.200s is %s, and %.60s gives it no room to vary", knob->name, SGC_NUMBER(nominal),
                        width);
    spread->low = nominal - tolerance;
    spread->high = nominal + tolerance;
    return true;
}

static bool settle_ends(sgc_spread *spread, sgc_error *error)
{
    double low = rounded(spread->low, FULL_DIGITS), high = rounded(spread->high, FULL_DIGITS);
    spread->low = spread->integer ? ceil(low) : low;
    spread->high = spread->integer ? floor(high) : high;
    if (!isfinite(high - low))
        return SGC_FAIL(error, "the range is too wide");
    if (low >= high)
        return SGC_FAIL(error, "the range must rise, but goes from %s to %s", SGC_NUMBER(low), SGC_NUMBER(high));
    return spread->low < spread->high ||
           SGC_FAIL(error, "from %s to %s there are not two whole numbers", SGC_NUMBER(low), SGC_NUMBER(high));
}

/* What follows the "/": COUNT, COUNTlog, log or Nsigma. The count is 0 if there is none. */
static bool read_spacing(sgc_spread *spread, char *text, size_t *count, sgc_error *error)
{
    double number = 0;
    const char *rest = sgc_scan_number(text, &number), *word = rest ? rest + strspn(rest, " ") : text;
    if (sgc_same_name(word, "sigma") && number >= 0.1) {
        spread->spacing = SGC_NORMAL;
        spread->sigmas = number;
        return true;
    }
    bool logarithmic = sgc_same_name(word, "log"), counted = number >= 2 && number == floor(number);
    if (rest ? !counted || (*word && !logarithmic) : !logarithmic)
        return SGC_FAIL(error, "\"/%.60s\": write a count of 2 or more, as in /5 or /5log, or /log or /3sigma", text);
    if (logarithmic && spread->low <= 0)
        return SGC_FAIL(error, "a logarithmic range lies above 0");
    spread->spacing = logarithmic ? SGC_LOGARITHMIC : SGC_EVEN;
    *count = (size_t)fmin(number, 1e15);
    return true;
}

static bool is_interval(const char *text)
{
    double unused;
    return !strpbrk(text, ",(@") && (strstr(text, "+-") || strstr(text, "+/-") || strstr(text, "±") ||
                                     (strstr(text, "..") && sgc_scan_number(text, &unused)));
}

static bool read_interval(sgc_spread *spread, const sgc_knob *knob, char *text, bool sampled, sgc_error *error)
{
    static const char *const marks[] = {"+-", "+/-", "±", ".."};
    size_t mark = 0, count = 0;
    char *second = NULL;
    while (!(second = cut(text, marks[mark])))
        mark++;
    bool range = marks[mark][0] == '.';
    char *step = cut(second, ":"), *spacing = step ? NULL : cut(second, "/");
    if (!(range ? read_range(spread, knob, text, second, error)
                : read_tolerance(spread, knob, sgc_trim(text), sgc_trim(second), error)) ||
        !settle_ends(spread, error) || (spacing && !read_spacing(spread, sgc_trim(spacing), &count, error)))
        return false;
    double size;
    if (step)
        return sgc_knob_number(knob, sgc_trim(step), &size, error) && by_step(spread, size, error);
    if (count)
        return by_count(spread, count, error);
    if (sampled)
        return true;
    if (spacing)
        return SGC_FAIL(error, "values from this distribution are drawn; give a number of samples");
    if (!range)
        return by_count(spread, 3, error);
    return spread->integer
               ? by_step(spread, 1, error)
               : SGC_FAIL(error, "add a step, as in 0..1:0.1, or a count, as in 0..1/11, or give a number of samples");
}

/* To the next comma that is outside brackets. */
static size_t item_length(const char *text)
{
    size_t length = 0;
    for (long depth = 0; text[length] && (depth > 0 || text[length] != ','); length++)
        depth += (text[length] == '(' || text[length] == '[') - (text[length] == ')' || text[length] == ']');
    return length;
}

/* A model judges its own settings, in the point's row. A part or coefficient must be a number to be put in place. */
static bool read_list(sgc_spread *spread, const sgc_knob *knob, char *text, sgc_error *error)
{
    for (bool more = true; more;) {
        size_t length = item_length(text);
        more = text[length] != '\0';
        text[length] = '\0';
        const char *item = sgc_trim(text);
        if (!*item)
            return SGC_FAIL(error, "a value is missing");
        if (is_interval(item))
            return SGC_FAIL(error, "a list holds single values, not \"%.200s\"", item);
        sgc_texts_add(&spread->listed, "%s", item);
        text += length + more;
    }
    if (!sgc_texts_check(&spread->listed, error) || !make_levels(spread, (double)spread->listed.count, error))
        return false;
    for (; spread->count < spread->listed.count; spread->count++) {
        double *level = &spread->levels[spread->count];
        if (knob->numeric && sgc_knob_number(knob, spread->listed.items[spread->count], level, error))
            continue;
        if (knob->part)
            return false;
        *level = NAN;
    }
    return true;
}

bool sgc_spread_parse(sgc_spread *spread, const sgc_knob *knob, const char *text, bool sampled, sgc_error *error)
{
    *spread = (sgc_spread){.integer = knob->integer};
    char *copy = sgc_copy_text(text, error);
    if (!copy)
        return false;
    char *values = sgc_trim(copy);
    bool parsed;
    if (!is_interval(values))
        parsed = read_list(spread, knob, values, error);
    else if (knob->numeric)
        parsed = read_interval(spread, knob, values, sampled, error);
    else
        parsed =
            SGC_FAIL(error, "%.200s is not one number; list its values, or name a part of it as in den:1", knob->name);
    free(copy);
    return parsed;
}

void sgc_spread_clear(sgc_spread *spread)
{
    sgc_texts_clear(&spread->listed);
    free(spread->levels);
}

static const char *spell(sgc_sweep_value *value, double number, size_t level)
{
    *value = (sgc_sweep_value){.number = number, .level = level};
    snprintf(value->digits, sizeof value->digits, "%s", sgc_format_number(number, FULL_DIGITS).text);
    return value->digits;
}

const char *sgc_spread_level(const sgc_spread *spread, size_t level, sgc_sweep_value *value)
{
    const char *digits = spell(value, spread->levels[level], level);
    return spread->listed.count ? spread->listed.items[level] : digits;
}

const char *sgc_spread_draw(const sgc_spread *spread, double share, sgc_sweep_value *value)
{
    if (spread->spacing == SGC_NORMAL) {
        sgc_gsl_prepare();
        double tail = gsl_cdf_ugaussian_Q(spread->sigmas);
        share = 0.5 + gsl_cdf_ugaussian_Pinv(tail + share * (1 - 2 * tail)) / (2 * spread->sigmas);
    }
    /* Half a step beyond each end makes the ends as likely as the whole numbers between them. */
    sgc_spread widened = *spread;
    widened.low -= spread->integer ? 0.5 : 0;
    widened.high += spread->integer ? 0.5 : 0;
    return spell(value, tidy(spread, between(&widened, share)), 0);
}
