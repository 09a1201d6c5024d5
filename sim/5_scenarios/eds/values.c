#include "5_scenarios/eds/values.h"

#include "1_base/number.h"
#include "4_models/devices/object_text.h"

#include <ctype.h>
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static bool is_signed(sgc_type type)
{
    return type >= SGC_I8 && type <= SGC_I32;
}

/* With the fewest digits that give the same bits back. */
static sgc_number_text format_real(uint32_t bits)
{
    if (bits == UINT32_C(0x80000000))
        return (sgc_number_text){"-0.0"};
    sgc_number_text shortest;
    double again;
    int digits = FLT_DIG;
    do
        shortest = sgc_format_number(sgc_object_number(SGC_F32, bits), digits);
    while (digits++ < FLT_DECIMAL_DIG &&
           !(sgc_scan_number(shortest.text, &again) && sgc_object_value(SGC_F32, again) == bits));
    return shortest;
}

sgc_datum_text sgc_format_datum(sgc_type type, const sgc_datum *datum)
{
    sgc_datum_text out = {""};
    uint32_t bits = sgc_datum_bits(datum);
    if (type == SGC_BYTES) {
        for (size_t i = 0; i < datum->length; i++)
            snprintf(out.text + 2 * i, 3, "%02X", datum->bytes[i]);
    } else if (type == SGC_STRING) {
        for (size_t i = 0; i < datum->length && datum->bytes[i]; i++)
            out.text[i] = (char)(datum->bytes[i] < ' ' || datum->bytes[i] > '~' ? '?' : datum->bytes[i]);
    } else if (type == SGC_F32) {
        snprintf(out.text, sizeof out.text, "%s", format_real(bits).text);
    } else if (is_signed(type)) {
        snprintf(out.text, sizeof out.text, "%lld", (long long)sgc_datum_number(type, datum));
    } else {
        snprintf(out.text, sizeof out.text, type == SGC_U32 ? "0x%08X" : "%u", (unsigned)bits);
    }
    return out;
}

static const char *past_blanks(const char *text)
{
    return text + strspn(text, " \t");
}

static bool is_over(const char *text)
{
    return !*past_blanks(text) || *past_blanks(text) == ';';
}

/* Returns what follows it, or NULL. */
static const char *add_term(const char *text, bool negative, sgc_formula *sum)
{
    static const char node[] = "$NODEID";
    static const int64_t too_large = INT64_C(1) << 40;
    if (!negative && !sum->plus_node && strncasecmp(text, node, strlen(node)) == 0) {
        sum->plus_node = true;
        return text + strlen(node);
    }
    if (!isdigit((unsigned char)*text))
        return NULL;
    char *rest;
    int64_t term = strtoll(text, &rest, 0);
    term = term < too_large ? term : too_large;
    sum->number += negative ? -term : term;
    return rest;
}

bool sgc_parse_formula(const char *text, sgc_formula *formula, sgc_error *error)
{
    *formula = (sgc_formula){0, false};
    const char *at = past_blanks(text);
    do {
        bool has_sign = *at == '+' || *at == '-';
        at = has_sign || at == past_blanks(text) ? add_term(past_blanks(at + has_sign), *at == '-', formula) : NULL;
    } while (at && !is_over(at = past_blanks(at)));
    return at || SGC_FAIL(error, "it is no whole number such as 10, 0x0A, 012 (octal) or $NODEID+0x180");
}

static bool parse_bytes(const char *text, sgc_datum *datum, sgc_error *error)
{
    size_t count = 0;
    text += strncasecmp(text, "0x", 2) == 0 ? 2 : 0;
    for (; !is_over(text); text += 2, count++) {
        text = past_blanks(text);
        if (!isxdigit((unsigned char)text[0]) || !isxdigit((unsigned char)text[1]))
            return SGC_FAIL(error, "byte %zu is not two hexadecimal digits", count + 1);
        if (count < datum->length)
            datum->bytes[count] = (uint8_t)strtoul((const char[]){text[0], text[1], '\0'}, NULL, 16);
    }
    return count == datum->length || SGC_FAIL(error, "it has %zu bytes, and the object %u", count, datum->length);
}

static bool parse_string(const char *text, sgc_datum *datum, sgc_error *error)
{
    if (strlen(text) > datum->length)
        return SGC_FAIL(error, "the object takes up to %u bytes", datum->length);
    memcpy(datum->bytes, text, strlen(text));
    return true;
}

static bool parse_real(const char *text, sgc_datum *datum, sgc_error *error)
{
    double number;
    const char *rest = sgc_scan_number(text, &number);
    if (!rest || !is_over(rest))
        return SGC_FAIL(error, "it is no number");
    /* The shortest text of the largest real lies above it, within half a step. */
    if (fabs(number) > FLT_MAX && fabs(number) < 0x1.FFFFFFp127)
        number = copysign(FLT_MAX, number);
    *datum = sgc_datum_of((uint32_t)sgc_object_value(SGC_F32, number), datum->length);
    return true;
}

bool sgc_parse_datum(sgc_slot slot, const char *text, uint8_t node, sgc_datum *datum, bool *plus_node, sgc_error *error)
{
    sgc_type type = sgc_slot_type(slot);
    sgc_formula formula;
    *datum = (sgc_datum){.length = sgc_slot_length(slot)};
    *plus_node = false;
    if (type >= SGC_STRING)
        return (type == SGC_STRING ? parse_string : parse_bytes)(text, datum, error);
    if (type == SGC_F32 && strncasecmp(text, "0x", 2) != 0)
        return parse_real(text, datum, error);
    if (!sgc_parse_formula(text, &formula, error))
        return false;
    int64_t value = formula.number + (formula.plus_node ? node : 0), span = INT64_C(1) << (8 * datum->length);
    int64_t least = is_signed(type) ? -span / 2 : 0;
    /* Hexadecimal and octal give the bits, so they may set the sign bit. */
    int64_t end = is_signed(type) && *text != '0' ? span / 2 : span;
    if (value < least || value >= end)
        return SGC_FAIL(error, "it does not fit the type %s", sgc_type_name(type));
    *datum = sgc_datum_of((uint32_t)value, datum->length);
    *plus_node = formula.plus_node;
    return true;
}
