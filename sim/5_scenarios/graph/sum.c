#include "5_scenarios/graph/sum.h"

#include "1_base/names.h"
#include "1_base/number.h"

#include <string.h>

static char *skip_spaces(char *text)
{
    return text + strspn(text, " \t");
}

static bool is_letter(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

/* The sign that ends a summand, or the end of the text. A file's name takes all the rest. */
static char *end_of(char *text)
{
    double number;
    const char *after = sgc_scan_number(text, &number);
    if (*text == '@')
        return text + strlen(text);
    int depth = 0;
    for (text += after ? after - text : 0; *text && (depth > 0 || (*text != '+' && *text != '-')); text++)
        depth += (*text == '(') - (*text == ')');
    return text;
}

static char *take_gain(char *text, sgc_summand *summand)
{
    double number;
    const char *after = sgc_scan_number(text, &number);
    if (!after && (*text == '-' || *text == '+')) {
        summand->gain *= *text == '-' ? -1 : 1;
        text = skip_spaces(text + 1);
        after = sgc_scan_number(text, &number);
    }
    char *star = after ? skip_spaces(text + (after - text)) : NULL;
    if (!star || *star != '*')
        return text;
    summand->gain *= number;
    summand->scaled = true;
    return skip_spaces(star + 1);
}

/* Beside a model that stands alone, an unknown word is more likely a file without its "@" than a wire. */
static bool identify(const sgc_scenario *scenario, const char *text, sgc_summand *summand, sgc_error *error)
{
    summand->source = text;
    if (!is_letter(*text) || strchr(text, '('))
        return true;
    if (!sgc_scenario_point(scenario, text, &summand->point, error))
        return sgc_scenario_is_lone(scenario);
    summand->source = NULL;
    return summand->point.kind != SGC_POINT_INPUT ||
           SGC_FAIL(error, "%s is an input; a wire starts at an output or an object", text);
}

bool sgc_sum_parse(const sgc_scenario *scenario, const char *text, sgc_sum *sum, sgc_error *error)
{
    *sum = (sgc_sum){.text = sgc_copy_text(text, error)};
    bool plain = true;
    char sign = '+';
    for (char *next = sum->text; next && sign; sum->count++) {
        if (sum->count == SGC_MOST_SUMMANDS)
            return SGC_FAIL(error, "a sum has at most %d terms", SGC_MOST_SUMMANDS);
        sgc_summand *summand = &sum->each[sum->count];
        summand->gain = sign == '-' ? -1 : 1;
        char *start = take_gain(skip_spaces(next), summand), *end = end_of(start);
        sign = *end;
        *end = '\0';
        next = end + 1;
        if (!identify(scenario, sgc_trim(start), summand, error))
            return false;
        plain = plain && summand->source && summand->gain == 1 && !summand->scaled && (*start != '@' || !sum->count);
    }
    if (sum->text && plain) {
        memcpy(sum->text, text, strlen(text) + 1);
        sum->each[0].source = sgc_trim(sum->text);
        sum->count = 1;
    }
    return sum->text != NULL;
}
