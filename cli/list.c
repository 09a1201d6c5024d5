#include "json.h"
#include "objects.h"
#include "verbs.h"

#include "1_base/error.h"
#include "1_base/number.h"
#include "1_base/ratio.h"
#include "1_base/units.h"
#include "4_models/model/settings.h"

#include <sigchain/model.h>

#include <math.h>
#include <stdio.h>

static void print_range(const sgc_setting *setting)
{
    int width = 0;
    if (setting->kind == SGC_CHOICE)
        for (const char *const *choice = setting->choices; *choice; choice++)
            width += printf("%s%s", width ? "|" : "", *choice);
    else if (setting->kind == SGC_TEXT || setting->kind == SGC_PATH)
        width = printf(setting->kind == SGC_TEXT ? "text" : "file");
    else
        width = printf("%s..%s", SGC_NUMBER(setting->min), SGC_NUMBER(setting->max));
    if (width > 15)
        printf("\n%*s", 22 + 16, "");
    else
        printf("%*s", 16 - width, "");
}

static void print_ports(const char *title, const sgc_port *ports, size_t count)
{
    printf("\n%s\n", title);
    for (size_t i = 0; i < count; i++) {
        printf("  %-19s ", ports[i].name);
        if (isfinite(ports[i].min))
            printf("%s..%s in ", SGC_NUMBER(ports[i].min), SGC_NUMBER(ports[i].max));
        puts(*ports[i].unit ? ports[i].unit : "any unit");
    }
}

static void print_model(const sgc_model *model)
{
    const sgc_model_info *info = sgc_model_describe(model);
    printf("%s: %s, at %s Hz\n\n", info->name, info->summary, SGC_NUMBER(sgc_ratio_value(sgc_model_rate(model))));
    printf("%-22s%-16s%-9s%-8s%s\n", "Setting", "Range", "Default", "Unit", "Meaning");
    for (size_t i = 0; i < info->setting_count; i++) {
        const sgc_setting *setting = &info->settings[i];
        printf("  %-19s ", setting->name);
        print_range(setting);
        printf("%-8s %-7s %s", setting->initial, setting->unit, setting->help);
        if (setting->kind == SGC_INTEGER_LIST) {
            sgc_list_length length = sgc_list_length_of(model->descriptor, i);
            printf(" (a list of %zu..%zu)", length.fewest, length.most);
        }
        putchar('\n');
    }
    print_objects(model);
    print_ports("Inputs", info->inputs, info->input_count);
    print_ports("Outputs", info->outputs, info->output_count);
}

static json_t *default_json(const sgc_setting *setting, bool number)
{
    double value;
    sgc_error unused;
    return number && sgc_parse_quantity(setting->initial, setting->unit, &value, &unused)
               ? json_figure(value)
               : json_text_if_any(setting->initial);
}

static json_t *setting_json(const sgc_setting *setting)
{
    bool choice = setting->kind == SGC_CHOICE,
         number = !choice && setting->kind != SGC_TEXT && setting->kind != SGC_PATH;
    json_t *choices = json_array();
    for (size_t i = 0; choice && setting->choices[i]; i++)
        choices = json_append(choices, json_string(setting->choices[i]));
    return json_pack("{s:s, s:o, s:o, s:o, s:o, s:s, s:s}", "name", setting->name, "min",
                     json_figure(number ? setting->min : NAN), "max", json_figure(number ? setting->max : NAN),
                     "choices", choices, "default", default_json(setting, number && setting->kind != SGC_INTEGER_LIST),
                     "unit", setting->unit, "help", setting->help);
}

/* A list's min and max are those of each element. */
static json_t *list_json(const sgc_setting *setting, sgc_list_length length)
{
    json_t *object = setting_json(setting);
    if (json_object_set_new(object, "min_length", json_integer((json_int_t)length.fewest)) == 0 &&
        json_object_set_new(object, "max_length", json_integer((json_int_t)length.most)) == 0)
        return object;
    json_decref(object);
    return NULL;
}

static json_t *ports_json(const sgc_port *ports, size_t count)
{
    json_t *array = json_array();
    for (size_t i = 0; i < count; i++)
        array = json_append(array, json_pack("{s:o, s:o, s:o, s:o}", "name", json_text(ports[i].name), "unit",
                                             json_text(ports[i].unit), "min", json_figure(ports[i].min), "max",
                                             json_figure(ports[i].max)));
    return array;
}

static json_t *model_json(const sgc_model *model)
{
    const sgc_model_info *info = sgc_model_describe(model);
    json_t *settings = json_array();
    for (size_t i = 0; i < info->setting_count; i++) {
        const sgc_setting *setting = &info->settings[i];
        if (setting->kind == SGC_INTEGER_LIST)
            settings = json_append(settings, list_json(setting, sgc_list_length_of(model->descriptor, i)));
        else
            settings = json_append(settings, setting_json(setting));
    }
    return json_pack("{s:o, s:s, s:o, s:o, s:o, s:o, s:o, s:o}", "name", json_text(info->name), "summary",
                     info->summary, "rate_hz", json_figure(sgc_ratio_value(sgc_model_rate(model))), "settings",
                     settings, "objects", objects_json(model), "communication_objects", communication_json(model),
                     "inputs", ports_json(info->inputs, info->input_count), "outputs",
                     ports_json(info->outputs, info->output_count));
}

static bool list_model(const char *name, bool as_json, sgc_error *error)
{
    sgc_model *model = sgc_model_new(name, SGC_FIXED, error);
    if (!model)
        return false;
    bool printed = !as_json || submit_json(model_json(model), error);
    if (!as_json)
        print_model(model);
    sgc_model_free(model);
    return printed;
}

static bool list_catalogue(bool as_json, sgc_error *error)
{
    json_t *models = as_json ? json_array() : NULL;
    for (size_t i = 0; sgc_catalogue_name(i); i++) {
        sgc_model *model = sgc_model_new(sgc_catalogue_name(i), SGC_FIXED, error);
        if (!model) {
            json_decref(models);
            return false;
        }
        if (as_json)
            models = json_append(models, model_json(model));
        else
            printf("%-17s%s\n", sgc_catalogue_name(i), sgc_model_describe(model)->summary);
        sgc_model_free(model);
    }
    return !as_json || submit_json(json_pack("{s:o}", "models", models), error);
}

static exit_status list(const arguments *given, sgc_error *error)
{
    bool as_json = option_value(given, &json_option) != NULL;
    bool listed =
        given->operand_count ? list_model(given->operands[0], as_json, error) : list_catalogue(as_json, error);
    return listed ? STATUS_PASSED : STATUS_BAD_INPUT;
}

const verb list_verb = {
    .name = "list",
    .operands = "[MODEL]",
    .max_operands = 1,
    .summary = "List the models, or one's settings, objects, ranges, defaults, units and ports.",
    .options = (const option *const[]){&json_option, NULL},
    .example = "sigchain list pid_standard",
    .run = list,
};
