#include "4_models/circuit/card.h"

#include "1_base/names.h"
#include "1_base/number.h"
#include "2_files/text/decimal.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define SEPARATORS " \t\f\v,()"

/* The length of the word that starts here, or 0 if it is never closed. */
static size_t word_length(const char *text)
{
    if (*text == '=')
        return 1;
    if (strchr("{'\"", *text)) {
        const char *end = strchr(text + 1, *text == '{' ? '}' : *text);
        return end ? (size_t)(end - text) + 1 : 0;
    }
    size_t length = strcspn(text, SEPARATORS "=");
    if (text[length] == '(' && text[length - 1] == '-') { /* KiCad's Net-(R1-Pad1) */
        length += strcspn(text + length, ") \t");
        length += text[length] == ')';
    }
    return length;
}

bool sgc_card_split(sgc_card *card, const char *text, sgc_error *error)
{
    size_t count = 0, length;
    for (const char *at = text; *(at += strspn(at, SEPARATORS)); at += length, count++) {
        length = word_length(at);
        if (!length)
            return SGC_FAIL(error, "%c is not closed", *at);
    }
    card->count = 0;
    card->words = sgc_allocate(1, (count + 1) * sizeof *card->words + strlen(text) + count, error);
    if (!card->words)
        return false;
    char *copy = (char *)(card->words + count + 1);
    for (const char *at = text; *(at += strspn(at, SEPARATORS)); at += length) {
        length = word_length(at);
        size_t quote = *at == '"', kept = length - 2 * quote;
        if (!kept)
            continue;
        card->words[card->count++] = memcpy(copy, at + quote, kept);
        copy += kept + 1;
    }
    return true;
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
    return strchr("RLCVIEGX.", sgc_card_letter(card)) ||
           SGC_FAIL(error, "this element is not supported; R, L, C, V, I, E, G and X are");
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
