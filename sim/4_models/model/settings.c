#include "4_models/model/settings.h"

#include "1_base/names.h"
#include "1_base/number.h"
#include "1_base/ratio.h"
#include "1_base/units.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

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

bool sgc_value_parse(sgc_value *value, const sgc_setting *setting, const char *text, sgc_error *error)
{
    if (setting->kind == SGC_TEXT || setting->kind == SGC_PATH)
        return sgc_replace_text(&value->text, text, error);
    return (setting->kind == SGC_CHOICE ? parse_choice : parse_number)(value, setting, text, error);
}

bool sgc_value_copy(sgc_value *to, const sgc_value *from, sgc_error *error)
{
    sgc_value_clear(to);
    to->number = from->number;
    to->exact = from->exact;
    return sgc_replace_text(&to->text, from->text, error) &&
           (!from->typed || sgc_replace_text(&to->typed, from->typed, error));
}

void sgc_value_clear(sgc_value *value)
{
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
        if (value->typed)
            sgc_error_append(error, "%s%s", separator, value->typed);
        else
            sgc_error_append(error, "%s%s=%s (the default)", separator, info->settings[i].name, value->text);
        separator = ", ";
    }
    sgc_error_append(error, ": %s%s", refusal, strchr(refusal, ' ') ? "" : " is out of range");
}
