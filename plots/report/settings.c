#include "report/settings.h"

#include "report/html.h"

#include "4_models/devices/object_text.h"

#include <string.h>

static const char headings[] = "Setting|>Value|>Default|Unit|Meaning";

static bool is_changed(const sgc_model *model, size_t setting)
{
    return strcmp(sgc_model_setting(model, setting), sgc_model_describe(model)->settings[setting].initial) != 0;
}

static void write_row(FILE *html, const sgc_setting *setting, const char *value, bool changed)
{
    sgc_html_row(html, setting->name);
    fputs("<td class=number>", html);
    sgc_html_element(html, changed ? "b" : "span", value);
    sgc_html_element(html, "td class=number", setting->initial);
    sgc_html_element(html, "td", setting->unit);
    sgc_html_element(html, "td", setting->help);
}

static void write_settings(FILE *html, const sgc_model *model, bool changed)
{
    const sgc_model_info *info = sgc_model_describe(model);
    for (size_t i = 0; i < info->setting_count; i++)
        if (is_changed(model, i) == changed)
            write_row(html, &info->settings[i], sgc_model_setting(model, i), changed);
}

/* By its name, however the user or a DCF addressed it. */
static void write_object(FILE *html, const sgc_model *factory, const sgc_write *write)
{
    const sgc_objects *objects = factory->descriptor->device.objects;
    sgc_setting row = {.name = write->key, .initial = "", .unit = "", .help = "an object, written before power-on"};
    sgc_object_text name, place;
    sgc_number_text initial;
    sgc_object object;
    sgc_slot slot;
    sgc_error unused;
    if (sgc_shell_device(factory) && sgc_object_find(factory, write->key, &slot, &unused)) {
        snprintf(name.text, sizeof name.text, slot.entry->first ? "%s.%u" : "%s", slot.entry->name, slot.sub);
        snprintf(place.text, sizeof place.text, slot.entry->first ? "object %04Xh.%02X" : "object %04Xh",
                 slot.entry->index, slot.sub);
        row.name = name.text;
        row.help = slot.entry->flags & SGC_OFF_BUS ? "an object that is not on the bus" : place.text;
    }
    if (objects->find(factory, write->key, &object, &unused)) {
        initial = sgc_format_number(objects->read(factory, object.handle), object.port.integer ? 10 : 7);
        row.initial = initial.text;
        row.unit = object.port.unit;
    }
    write_row(html, &row, write->value, true);
}

static bool write_objects(FILE *html, const sgc_model *model, sgc_error *error)
{
    if (!model->write_count)
        return true;
    sgc_model *factory = sgc_model_of(model->descriptor, SGC_FIXED, error);
    if (!factory)
        return false;
    for (size_t i = 0; i < model->write_count; i++)
        write_object(html, factory, &model->writes[i]);
    sgc_model_free(factory);
    return true;
}

bool sgc_report_settings(FILE *html, const sgc_model *model, sgc_error *error)
{
    size_t count = sgc_model_describe(model)->setting_count, changed = 0;
    for (size_t i = 0; i < count; i++)
        changed += is_changed(model, i);
    /* A device has dozens, for its analog parts. */
    bool folded = sgc_is_device(model), written = true;
    if (model->write_count + (folded ? changed : count) > 0) {
        sgc_html_table(html, headings);
        written = write_objects(html, model, error);
        write_settings(html, model, true);
        if (!folded)
            write_settings(html, model, false);
        sgc_html_end_table(html);
    }
    if (folded && changed < count) {
        fprintf(html, "<details><summary>%zu settings at their defaults</summary>\n", count - changed);
        sgc_html_table(html, headings);
        write_settings(html, model, false);
        sgc_html_end_table(html);
        fputs("</details>\n", html);
    }
    return written;
}
