#include "4_models/circuit/card.h"

#include "1_base/names.h"
#include "1_base/number.h"
#include "2_files/text/decimal.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define SEPARATORS " \t\f\v,()"

#define OPERATORS "+-*/^%<>?:&|"

/* Up to and with the bracket or quote that closes the one here, or 0 if none does. */
static size_t group_length(const char *text)
{
    int closing = *text == '{' ? '}' : *text, depth = 1;
    if (*text == '(')
        closing = ')';
    for (size_t i = 1; text[i]; i++) {
        if (text[i] == closing && --depth == 0)
            return i + 1;
        depth += text[i] == *text;
    }
    return 0;
}

static size_t operator_length(const char *text)
{
    if (*text && strchr("=!<>", *text) && text[1] == '=')
        return 2;
    return *text && strchr(OPERATORS, *text);
}

/* An expression goes on past a space or a bracket while an operator joins its parts. 0 if a bracket is never closed. */
static size_t expression_length(const char *text)
{
    size_t end = 0;
    for (bool joined = true;;) {
        size_t at = end + strspn(text + end, " \t"), length = operator_length(text + at);
        bool is_operator = length > 0;
        if (!is_operator && !joined && text[at] != '(')
            return end;
        if (text[at] && strchr("({'", text[at])) {
            length = group_length(text + at);
            if (!length)
                return 0;
        } else if (!is_operator) {
            length = strcspn(text + at, SEPARATORS OPERATORS "=!{'");
        }
        if (!length)
            return end ? end : 1;
        end = at + length;
        joined = is_operator;
    }
}

/* The length of the word that starts here, or 0 if it is never closed. */
static size_t word_length(const char *text)
{
    if (*text == '=')
        return 1;
    if (strchr("{'\"", *text))
        return group_length(text);
    size_t length = strcspn(text, SEPARATORS "=");
    if (text[length] == '(' && text[length - 1] == '-') { /* KiCad's Net-(R1-Pad1) */
        length += strcspn(text + length, ") \t");
        length += text[length] == ')';
    }
    return length;
}

typedef struct {
    const char *at;
    size_t length;       /* of the word there */
    size_t count;        /* of the words so far */
    bool assigns, pairs; /* an expression follows "="; and also a name without one */
    bool value_next;
} splitter;

static splitter splitter_of(const char *text)
{
    bool pairs = strncasecmp(text, ".param", 6) == 0;
    bool instance = (*text == 'x' || *text == 'X') && text[strcspn(text, "= \t")] != '=';
    return (splitter){.at = text, .pairs = pairs, .assigns = pairs || instance || strncasecmp(text, ".subckt", 7) == 0};
}

/* False at the end. A word that is never closed has the length 0. */
static bool next_word(splitter *s)
{
    s->at += s->length;
    s->at += strspn(s->at, s->value_next ? " \t\f\v," : SEPARATORS);
    if (!*s->at)
        return false;
    bool is_value = s->value_next && *s->at != '=';
    s->length = is_value && *s->at != '"' ? expression_length(s->at) : word_length(s->at);
    bool is_name = s->pairs && s->count && !is_value && strncasecmp(s->at, "params:", 7) != 0;
    s->value_next = is_name || (s->assigns && *s->at == '=');
    s->count++;
    return true;
}

bool sgc_card_split(sgc_card *card, const char *text, sgc_error *error)
{
    splitter s = splitter_of(text);
    while (next_word(&s))
        if (!s.length)
            return SGC_FAIL(error, "%c is not closed", s.at[strcspn(s.at, "({'\"")]);
    card->count = 0;
    card->words = sgc_allocate(1, (s.count + 1) * sizeof *card->words + strlen(text) + s.count, error);
    if (!card->words)
        return false;
    char *copy = (char *)(card->words + s.count + 1);
    for (s = splitter_of(text); next_word(&s);) {
        size_t quote = *s.at == '"', kept = s.length - 2 * quote;
        if (!kept)
            continue;
        card->words[card->count++] = memcpy(copy, s.at + quote, kept);
        copy += kept + 1;
    }
    return true;
}

bool sgc_card_blame(const sgc_card *card, sgc_error *error)
{
    return SGC_FAIL_AT(error, "%s:%lu: %.100s", card->file, card->line, card->words[0]);
}

void sgc_append_line(sgc_error *error, const char *from, const char *file, unsigned long line)
{
    sgc_error_append(error, " on line %lu", line);
    if (strcmp(from, file) != 0)
        sgc_error_append(error, " of %s", file);
}

bool sgc_begins_with_word(const char *text, const char *word)
{
    size_t length = strlen(word);
    return strncasecmp(text, word, length) == 0 && strchr(" \t", text[length]);
}

bool sgc_card_has(const sgc_card *card, size_t at, const char *word)
{
    return at < card->count && sgc_same_name(card->words[at], word);
}

size_t sgc_card_parameters(const sgc_card *card)
{
    size_t at = 1;
    while (at < card->count && !sgc_card_has(card, at, "params:") && !sgc_card_has(card, at + 1, "="))
        at++;
    return at;
}

char sgc_card_letter(const sgc_card *card)
{
    char letter = card->words[0][0];
    return (char)(letter >= 'a' && letter <= 'z' ? letter - 'a' + 'A' : letter);
}

bool sgc_card_check_kind(const sgc_card *card, sgc_error *error)
{
    return strchr("RLCKVIEFGHX.", sgc_card_letter(card)) ||
           SGC_FAIL(error, "this element is not supported; R, L, C, K, V, I, E, F, G, H and X are");
}

static const char *scan_suffix(const char *text, double *scale)
{
    static const struct {
        const char *text;
        double scale;
    } suffixes[] = {{"meg", 1e6}, {"mil", 25.4e-6}, {"t", 1e12}, {"g", 1e9},  {"k", 1e3},   {"r", 1},    {"m", 1e-3},
                    {"u", 1e-6},  {"µ", 1e-6},      {"μ", 1e-6}, {"n", 1e-9}, {"p", 1e-12}, {"f", 1e-15}};
    for (size_t i = 0; i < SGC_COUNT(suffixes); i++) {
        size_t length = strlen(suffixes[i].text);
        if (strncasecmp(text, suffixes[i].text, length) == 0) {
            *scale = suffixes[i].scale;
            return text + length;
        }
    }
    *scale = 1;
    return text;
}

/* SPICE skips any letters here, and so reads the slip "1Ok" as 1. */
static bool is_unit(const char *text)
{
    static const char *const units[] = {"",     "v",      "volt",   "volts", "a",     "amp", "amps",
                                        "f",    "farad",  "farads", "h",     "henry", "r",   "ohm",
                                        "ohms", "\u03A9", "\u2126", "s",     "sec",   "hz",  "deg"};
    return sgc_name_index(SGC_NAMES(units, SGC_COUNT(units)), text) < SGC_COUNT(units);
}

bool sgc_spice_number(const char *word, double *value)
{
    const char *suffix = sgc_scan_number(word, value);
    if (!suffix || strpbrk(word, "xX")) /* SPICE has no hexadecimal numbers */
        return false;
    double scale, fraction = 0, divisor = 1;
    const char *rest = scan_suffix(suffix, &scale);
    if (word + strspn(word, "+-0123456789") == suffix)
        for (; sgc_is_digit(*rest); rest++) {
            fraction = 10 * fraction + (*rest - '0');
            divisor *= 10;
        }
    *value = (*value + copysign(fraction / divisor, *value)) * scale;
    return is_unit(rest) && isfinite(*value);
}
