#include "5_scenarios/graph/action.h"

#include "1_base/names.h"
#include "1_base/number.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_SUMMANDS = 32 };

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
    if (is_letter(*text) && !strchr(text, '(')) {
        if (sgc_scenario_point(scenario, text, &summand->start, error))
            return summand->start.kind != SGC_POINT_INPUT ||
                   SGC_FAIL(error, "%s is an input; a wire starts at an output or an object", text);
        if (!sgc_scenario_is_lone(scenario))
            return false;
    }
    return sgc_replace_text(&summand->source, text, error);
}

static void clear_sum(sgc_sum *sum)
{
    for (size_t i = 0; i < sum->count; i++)
        free(sum->each[i].source);
    free(sum->each);
    *sum = (sgc_sum){0};
}

static sgc_summand *add_summand(sgc_sum *sum, double gain, sgc_error *error)
{
    if (!sgc_grow(&sum->each, sum->count, sizeof *sum->each, error))
        return NULL;
    sum->each[sum->count].gain = gain;
    return &sum->each[sum->count++];
}

/* Cuts the text up. */
static bool split_sum(const sgc_scenario *scenario, char *text, sgc_sum *sum, sgc_error *error)
{
    for (char sign = '+'; sign;) {
        if (sum->count == MOST_SUMMANDS)
            return SGC_FAIL(error, "a sum has at most %d terms", MOST_SUMMANDS);
        sgc_summand *summand = add_summand(sum, sign == '-' ? -1 : 1, error);
        if (!summand)
            return false;
        char *start = take_gain(skip_spaces(text), summand), *end = end_of(start);
        sign = *end;
        *end = '\0';
        text = end + 1;
        if (!identify(scenario, sgc_trim(start), summand, error))
            return false;
    }
    return true;
}

/* Whether the waveforms' own syntax covers it. */
static bool is_one_source(const sgc_sum *sum)
{
    for (size_t i = 0; i < sum->count; i++) {
        const sgc_summand *each = &sum->each[i];
        if (!each->source || each->gain != 1 || each->scaled || (i > 0 && *each->source == '@'))
            return false;
    }
    return true;
}

static bool parse_sum(const sgc_scenario *scenario, char *text, sgc_sum *sum, sgc_error *error)
{
    char *pieces = sgc_copy_text(text, error);
    bool split = pieces && split_sum(scenario, pieces, sum, error);
    free(pieces);
    if (!split || !is_one_source(sum))
        return split;
    clear_sum(sum);
    sgc_summand *whole = add_summand(sum, 1, error);
    return whole && sgc_replace_text(&whole->source, sgc_trim(text), error);
}

static bool parse_fault(const sgc_scenario *scenario, char *text, sgc_action *action, sgc_error *error)
{
    static const char *const names[] = {[SGC_FAULT_NONE] = "none",
                                        [SGC_FAULT_OPEN] = "open",
                                        [SGC_FAULT_STUCK] = "stuck",
                                        [SGC_FAULT_GAIN] = "gain",
                                        [SGC_FAULT_ADD] = "add"};
    char *argument = strchr(text, '('), *last = text + strlen(text) - (*text != '\0');
    bool closed = argument && *last == ')';
    if (argument)
        *argument++ = *last = '\0';
    size_t kind;
    if (!sgc_find_name(SGC_NAMES(names, SGC_COUNT(names)), "fault", sgc_trim(text), &kind, error))
        return false;
    if (kind >= SGC_FAULT_GAIN ? !closed : argument != NULL)
        return SGC_FAIL(error, "write none, open, stuck, gain(FACTOR) or add(SOURCE)");
    action->fault = (sgc_fault)kind;
    action->factor = kind != SGC_FAULT_OPEN && kind != SGC_FAULT_STUCK;
    if (kind == SGC_FAULT_GAIN)
        return sgc_parse_number(argument, &action->factor, error);
    return kind != SGC_FAULT_ADD || parse_sum(scenario, argument, &action->sum, error);
}

bool sgc_action_parse(const sgc_scenario *scenario, sgc_action *action, sgc_error *error)
{
    char *text = sgc_copy_text(action->value, error);
    if (!text)
        return false;
    free(action->problem);
    action->problem = NULL;
    sgc_error problem;
    bool parsed = action->kind == SGC_ACT_FAULT ? parse_fault(scenario, sgc_trim(text), action, &problem)
                                                : parse_sum(scenario, text, &action->sum, &problem);
    free(text);
    if (!parsed)
        clear_sum(&action->sum);
    return parsed || sgc_replace_text(&action->problem, problem.message, error);
}

static bool copy_text(char **slot, sgc_error *error)
{
    const char *text = *slot;
    *slot = text ? sgc_copy_text(text, error) : NULL;
    return !text || *slot;
}

bool sgc_action_copy(sgc_action *copy, const sgc_action *action, sgc_error *error)
{
    *copy = *action;
    copy->sum = (sgc_sum){0};
    char **texts[] = {&copy->key, &copy->value, &copy->place, &copy->problem};
    bool copied = true;
    for (size_t i = 0; i < SGC_COUNT(texts); i++)
        copied = copy_text(texts[i], error) && copied;
    for (size_t i = 0; copied && i < action->sum.count; i++) {
        sgc_summand *summand = add_summand(&copy->sum, 0, error);
        if (summand)
            *summand = action->sum.each[i];
        copied = summand && copy_text(&summand->source, error);
    }
    return copied;
}

void sgc_action_clear(sgc_action *action)
{
    clear_sum(&action->sum);
    free(action->key);
    free(action->value);
    free(action->place);
    free(action->problem);
}
