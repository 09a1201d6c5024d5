#include "4_models/circuit/expression.h"

#include "1_base/names.h"
#include "1_base/number.h"
#include "2_files/text/decimal.h"
#include "4_models/circuit/card.h"
#include "4_models/circuit/functions.h"

#include <math.h>
#include <string.h>

enum { LONGEST_TOKEN = 127 };

typedef struct {
    const char *text, *at;
    sgc_name_reader *read_name;
    const void *context;
    int depth;
    int skipping; /* above 0 in a branch that is not taken, where only the syntax counts */
    sgc_error *error;
} parser;

typedef enum { OR, AND, EQUAL, UNEQUAL, AT_MOST, AT_LEAST, BELOW, ABOVE, PLUS, MINUS, TIMES, OVER, MODULO } operation;

/* One that begins another comes after it. */
static const struct {
    const char *text;
    int precedence;
} operators[] = {
    [OR] = {"||", 1},       [AND] = {"&&", 2},  [EQUAL] = {"==", 3}, [UNEQUAL] = {"!=", 3}, [AT_MOST] = {"<=", 4},
    [AT_LEAST] = {">=", 4}, [BELOW] = {"<", 4}, [ABOVE] = {">", 4},  [PLUS] = {"+", 5},     [MINUS] = {"-", 5},
    [TIMES] = {"*", 6},     [OVER] = {"/", 6},  [MODULO] = {"%", 6}};

static double apply(operation which, double a, double b)
{
    switch (which) {
    case OR:
        return a != 0 || b != 0;
    case AND:
        return a != 0 && b != 0;
    case EQUAL:
        return a == b;
    case UNEQUAL:
        return a != b;
    case AT_MOST:
        return a <= b;
    case AT_LEAST:
        return a >= b;
    case BELOW:
        return a < b;
    case ABOVE:
        return a > b;
    case PLUS:
        return a + b;
    case MINUS:
        return a - b;
    case TIMES:
        return a * b;
    case OVER:
        return a / b;
    default:
        return fmod(a, b);
    }
}

static bool comes(parser *p, const char *symbol)
{
    p->at += strspn(p->at, " \t");
    return strncmp(p->at, symbol, strlen(symbol)) == 0;
}

static bool take(parser *p, const char *symbol)
{
    if (!comes(p, symbol))
        return false;
    p->at += strlen(symbol);
    return true;
}

static bool unexpected(const parser *p)
{
    if (!*p->at)
        return SGC_FAIL(p->error, "\"%.100s\" ends too early", p->text);
    return SGC_FAIL(p->error, "\"%.20s\" is not expected in \"%.100s\"", p->at, p->text);
}

static bool expect(parser *p, const char *symbol)
{
    return take(p, symbol) || unexpected(p);
}

static bool check_finite(const parser *p, const char *what, double value)
{
    return p->skipping || isfinite(value) || SGC_FAIL(p->error, "%s has no finite result in \"%.100s\"", what, p->text);
}

static bool is_name_character(char c)
{
    return sgc_is_digit(c) || ((c | 0x20) >= 'a' && (c | 0x20) <= 'z') || c == '_' || c == '.' || (c & 0x80);
}

/* A name, or a number with its suffix. */
static bool read_token(parser *p, char *token)
{
    double unused;
    const char *end = sgc_is_digit(*p->at) || *p->at == '.' ? sgc_scan_number(p->at, &unused) : NULL;
    for (end = end ? end : p->at; is_name_character(*end);)
        end++;
    size_t length = (size_t)(end - p->at);
    if (!length)
        return unexpected(p);
    if (length > LONGEST_TOKEN)
        return SGC_FAIL(p->error, "\"%.20s...\" is longer than %d bytes", p->at, LONGEST_TOKEN);
    memcpy(token, p->at, length);
    token[length] = '\0';
    p->at = end;
    return true;
}

/* NOLINTBEGIN(misc-no-recursion): to SGC_DEEPEST_EXPRESSION at most */
static bool read_whole(parser *p, double *value);

static bool read_branch(parser *p, bool taken, double *value)
{
    double result = 0;
    p->skipping += !taken;
    bool read = read_whole(p, &result);
    p->skipping -= !taken;
    if (taken)
        *value = result;
    return read;
}

static bool read_choice(parser *p, bool first, const char *between, double *value)
{
    return read_branch(p, first, value) && expect(p, between) && read_branch(p, !first, value);
}

static bool read_call(parser *p, const char *name, double *value)
{
    if (sgc_same_name(name, "if")) /* LTspice's, with its threshold */
        return read_whole(p, value) && expect(p, ",") && read_choice(p, *value > 0.5, ",", value) && expect(p, ")");
    double arguments[SGC_MOST_ARGUMENTS];
    size_t count = 0;
    if (!sgc_spice_function_check(name, p->error))
        return false;
    do {
        if (count == SGC_MOST_ARGUMENTS)
            return SGC_FAIL(p->error, "%s has more than %d arguments", name, SGC_MOST_ARGUMENTS);
        if (!read_whole(p, &arguments[count++]))
            return false;
    } while (take(p, ","));
    return expect(p, ")") && (p->skipping || sgc_spice_function(name, arguments, count, value, p->error)) &&
           check_finite(p, name, *value);
}

static bool read_operand(parser *p, double *value)
{
    static const char *const brackets[][2] = {{"(", ")"}, {"{", "}"}, {"'", "'"}};
    *value = 0;
    for (size_t i = 0; i < SGC_COUNT(brackets); i++)
        if (take(p, brackets[i][0]))
            return read_whole(p, value) && expect(p, brackets[i][1]);
    char token[LONGEST_TOKEN + 1];
    if (!read_token(p, token))
        return false;
    if (sgc_spice_number(token, value))
        return true;
    if (take(p, "("))
        return read_call(p, token, value);
    return p->skipping || p->read_name(p->context, token, p->depth, value, p->error);
}

/* Takes any signs, and gives their product. */
static double read_sign(parser *p)
{
    double sign = 1;
    while (comes(p, "+") || comes(p, "-"))
        sign = *p->at++ == '-' ? -sign : sign;
    return sign;
}

/* Powers group from the left, and bind tighter than a leading sign. Where simulators differ, nothing is guessed. */
static bool read_power(parser *p, bool leading, double *value)
{
    double sign = read_sign(p), exponent;
    if (!read_operand(p, value))
        return false;
    while (take(p, "**") || take(p, "^")) {
        if (sign < 0 && !leading)
            return SGC_FAIL(p->error, "simulators differ on the sign before the power in \"%.100s\"; add parentheses",
                            p->text);
        double exponent_sign = read_sign(p);
        if (!read_operand(p, &exponent))
            return false;
        if (*value < 0 && fmod(exponent, 2) != 0 && !p->skipping)
            return SGC_FAIL(
                p->error, "simulators differ on the power of a negative number in \"%.100s\"; use pow or pwr", p->text);
        *value = pow(*value, exponent_sign * exponent);
        if (!check_finite(p, "the power", *value))
            return false;
    }
    *value *= sign;
    return true;
}

/* Operands, and the operators between them that have at least this precedence. */
static bool read_operations(parser *p, int precedence, double *value)
{
    if (!read_power(p, precedence <= operators[PLUS].precedence, value))
        return false;
    for (;;) {
        size_t i = 0;
        while (i < SGC_COUNT(operators) && !comes(p, operators[i].text))
            i++;
        if (i == SGC_COUNT(operators) || operators[i].precedence < precedence)
            return true;
        p->at += strlen(operators[i].text);
        double right;
        if (!read_operations(p, operators[i].precedence + 1, &right))
            return false;
        *value = apply((operation)i, *value, right);
        if (!check_finite(p, i == OVER ? "the division" : operators[i].text, *value))
            return false;
    }
}

static bool read_whole(parser *p, double *value)
{
    if (++p->depth > SGC_DEEPEST_EXPRESSION)
        return SGC_FAIL(p->error, "parentheses and parameters are more than %d deep", SGC_DEEPEST_EXPRESSION);
    bool read = read_operations(p, 0, value) && (!take(p, "?") || read_choice(p, *value != 0, ":", value));
    p->depth--;
    return read;
}
/* NOLINTEND(misc-no-recursion) */

bool sgc_expression_value(const char *text, sgc_name_reader *read_name, const void *context, int depth, double *value,
                          sgc_error *error)
{
    parser p = {.text = text, .at = text, .read_name = read_name, .context = context, .depth = depth, .error = error};
    if (!read_whole(&p, value))
        return false;
    p.at += strspn(p.at, " \t");
    return !*p.at || unexpected(&p);
}
