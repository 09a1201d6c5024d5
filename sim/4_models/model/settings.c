#include "4_models/model/settings.h"

#include "1_base/names.h"
#include "1_base/number.h"
#include "1_base/ratio.h"
#include "1_base/units.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define SPACES " \t\r\n"

enum { MOST_QUOTED_ELEMENTS = 16 };

static bool parse_choice(sgc_value *value, const sgc_setting *setting, const char *text, sgc_error *error)
{
    size_t count = 0, index;
    while (setting->choices[count])
        count++;
    if (!sgc_find_name(SGC_NAMES(setting->choices, count), "value", text, &index, error))
        return false;
    value->number = (double)index;
    return sgc_replace_text(&value->text, setting->choices[index], error);
}

static bool parse_number(sgc_value *value, const sgc_setting *setting, const char *text, sgc_error *error)
{
    double number;
    if (setting->kind == SGC_DURATION) {
        if (!sgc_parse_exact(text, "s", &value->exact, error))
            return false;
        number = sgc_ratio_value(value->exact);
    } else if (!sgc_parse_quantity(text, setting->unit, &number, error)) {
        return false;
    }
    if (setting->kind == SGC_INTEGER) {
        /* A converted unit may leave a last bit over: 0.07 s is 70.00000000000001 ms. */
        if (fabs(number - round(number)) > 1e-15 * fabs(number))
            return SGC_FAIL(error, "not a whole number%s%s", *setting->unit ? " of " : "", setting->unit);
        number = round(number);
    }
    if (number < setting->min || number > setting->max)
        return SGC_FAIL(error, "outside the range %s..%s%s%s", sgc_format_number(setting->min, 15).text,
                        sgc_format_number(setting->max, 15).text, *setting->unit ? " in " : "", setting->unit);
    value->number = number;
    return sgc_replace_text(&value->text, sgc_format_number(number, 15).text, error);
}

static size_t count_words(const char *text)
{
    size_t count = 0;
    for (text += strspn(text, SPACES); *text; text += strspn(text, SPACES), count++)
        text += strcspn(text, SPACES);
    return count;
}

/* Cuts `words` apart in place. */
static bool parse_elements(sgc_value *value, const sgc_setting *setting, char *words, sgc_error *error)
{
    int64_t min = (int64_t)fmax(setting->min, INT32_MIN), max = (int64_t)fmin(setting->max, INT32_MAX);
    char *rest = NULL;
    for (char *word = strtok_r(words, SPACES, &rest); word; word = strtok_r(NULL, SPACES, &rest)) {
        int64_t element;
        if (!sgc_parse_integer(word, min, max, &element, error))
            return SGC_FAIL_AT(error, "element %zu", value->length + 1);
        value->elements[value->length++] = (int32_t)element;
    }
    return true;
}

static bool spell_elements(sgc_value *value, sgc_error *error)
{
    size_t room = value->length * sizeof " -2147483648" + 1, used = 0;
    value->text = sgc_allocate(room, 1, error);
    for (size_t i = 0; value->text && i < value->length; i++)
        used += (size_t)snprintf(value->text + used, room - used, "%s%ld", i ? " " : "", (long)value->elements[i]);
    return value->text != NULL;
}

static bool parse_list(sgc_value *value, const sgc_setting *setting, sgc_list_length allowed, const char *text,
                       sgc_error *error)
{
    size_t count = count_words(text);
    if (count < allowed.fewest || count > allowed.most)
        return SGC_FAIL(error, "it takes %zu..%zu numbers with spaces between them, not %zu", allowed.fewest,
                        allowed.most, count);
    char *words = sgc_copy_text(text, error);
    value->elements = sgc_allocate(count, sizeof *value->elements, error);
    bool parsed =
        words && value->elements && parse_elements(value, setting, words, error) && spell_elements(value, error);
    free(words);
    return parsed;
}

sgc_list_length sgc_list_length_of(const sgc_descriptor *descriptor, size_t index)
{
    return descriptor->list_lengths ? descriptor->list_lengths[index] : (sgc_list_length){1, SGC_MOST_LIST_ELEMENTS};
}

bool sgc_value_parse(sgc_value *value, const sgc_descriptor *descriptor, size_t index, const char *text,
                     sgc_error *error)
{
    const sgc_setting *setting = &descriptor->info.settings[index];
    switch (setting->kind) {
    case SGC_TEXT:
    case SGC_PATH:
        return sgc_replace_text(&value->text, text, error);
    case SGC_CHOICE:
        return parse_choice(value, setting, text, error);
    case SGC_INTEGER_LIST:
        return parse_list(value, setting, sgc_list_length_of(descriptor, index), text, error);
    default:
        return parse_number(value, setting, text, error);
    }
}

/* The magnitude is digits/10^places, to 15 digits. */
static int64_t decimal_digits(double value, long *places)
{
    char text[32];
    snprintf(text, sizeof text, "%.14e", value);
    int64_t digits = 0;
    const char *at = text;
    for (; *at != 'e'; at++)
        if (*at >= '0' && *at <= '9')
            digits = 10 * digits + (*at - '0');
    *places = 14 - strtol(at + 1, NULL, 10);
    return digits;
}

sgc_ratio sgc_setting_as_fraction(double value)
{
    sgc_ratio last = {0, 1}, before = {1, 0};
    /* Euclid's algorithm on 10^places and the digits. That power may pass 64 bits, so it is divided digit by digit. */
    long places;
    int64_t divisor = decimal_digits(value, &places), quotient = 0, remainder = 1;
    if (divisor == 0 || fabs(value) < 0x1p-32)
        return last;
    for (; places > 0; places--) {
        quotient = 10 * quotient + 10 * remainder / divisor;
        remainder = 10 * remainder % divisor;
    }
    while (quotient <= INT32_MAX) {
        sgc_ratio next = {quotient * last.num + before.num, quotient * last.den + before.den};
        if (next.num > INT32_MAX || next.den > INT32_MAX)
            break;
        before = last;
        last = next;
        if (remainder == 0)
            break;
        int64_t dividend = divisor;
        divisor = remainder;
        quotient = dividend / divisor;
        remainder = dividend % divisor;
    }
    return (sgc_ratio){value < 0 ? -last.num : last.num, last.den};
}

bool sgc_settings_as_operands(const sgc_model *model, int32_t *operands, size_t *count, sgc_error *error)
{
    const sgc_model_info *info = &model->descriptor->info;
    size_t element_count = 0;
    for (size_t i = 0; i < info->setting_count; i++) {
        const sgc_value *value = &model->values[i];
        if (info->settings[i].kind == SGC_REAL) {
            sgc_ratio fraction = sgc_setting_as_fraction(value->number);
            if (fraction.num == 0 && value->number != 0)
                return SGC_FAIL(error, "%s refuses %s=%s: it is not 0, but too small for a fraction of 32 bits",
                                info->name, info->settings[i].name, value->text);
            operands[i] = (int32_t)fraction.num;
            operands[info->setting_count + element_count++] = (int32_t)fraction.den;
            continue;
        }
        if (info->settings[i].kind != SGC_INTEGER_LIST) {
            operands[i] = (int32_t)value->number;
            continue;
        }
        if (element_count + value->length > SGC_MOST_LIST_ELEMENTS)
            return SGC_FAIL(error, "%s refuses %s: with it, the lists hold over %d numbers", info->name,
                            info->settings[i].name, SGC_MOST_LIST_ELEMENTS);
        operands[i] = (int32_t)value->length;
        memcpy(operands + info->setting_count + element_count, value->elements, value->length * sizeof *operands);
        element_count += value->length;
    }
    *count = info->setting_count + element_count;
    return true;
}

bool sgc_value_copy(sgc_value *to, const sgc_value *from, sgc_error *error)
{
    sgc_value_clear(to);
    to->number = from->number;
    to->exact = from->exact;
    if (from->elements) {
        to->elements = sgc_allocate(from->length, sizeof *to->elements, error);
        if (!to->elements)
            return false;
        memcpy(to->elements, from->elements, from->length * sizeof *to->elements);
        to->length = from->length;
    }
    return sgc_replace_text(&to->text, from->text, error) &&
           (!from->typed || sgc_replace_text(&to->typed, from->typed, error));
}

void sgc_value_clear(sgc_value *value)
{
    free(value->elements);
    free(value->text);
    free(value->typed);
    *value = (sgc_value){0};
}

static bool mentions(const char *text, const char *name)
{
    static const char letters[] = "abcdefghijklmnopqrstuvwxyz0123456789_";
    while (*text) {
        size_t length = strspn(text, letters);
        if (length == strlen(name) && strncmp(text, name, length) == 0)
            return true;
        text += length ? length : 1;
    }
    return false;
}

void sgc_explain_refusal(const sgc_model *model, sgc_refusal refusal, sgc_error *error)
{
    const sgc_model_info *info = &model->descriptor->info;
    sgc_error_set(error, "%s refuses", info->name);
    const char *separator = " ";
    for (size_t i = 0; i < info->setting_count; i++) {
        const sgc_value *value = &model->values[i];
        if (!mentions(refusal, info->settings[i].name))
            continue;
        /* A long list would leave no room for the cause. */
        if (value->length > MOST_QUOTED_ELEMENTS)
            sgc_error_append(error, "%s%s (%zu numbers)", separator, info->settings[i].name, value->length);
        else if (value->typed)
            sgc_error_append(error, "%s%s", separator, value->typed);
        else
            sgc_error_append(error, "%s%s=%s (the default)", separator, info->settings[i].name, value->text);
        separator = ", ";
    }
    sgc_error_append(error, ": %s%s", refusal, strchr(refusal, ' ') ? "" : " is out of range");
}
