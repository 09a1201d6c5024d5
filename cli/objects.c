#include "objects.h"

#include "json.h"

#include "1_base/number.h"
#include "4_models/devices/object_text.h"
#include "4_models/devices/words.h"

#include <math.h>

static sgc_dictionary dictionary_of(const sgc_model *model)
{
    return sgc_shell_device(model) ? sgc_shell_device(model)->dictionary : (sgc_dictionary){NULL, 0};
}

static sgc_dictionary communication_of(const sgc_model *model)
{
    const sgc_shell *shell = model->descriptor->device.shell;
    return shell && shell->profile ? shell->profile->communication : (sgc_dictionary){NULL, 0};
}

static const char *access_of(const sgc_entry *entry)
{
    if (!(entry->flags & SGC_WRITE))
        return "ro";
    return entry->flags & SGC_READ ? "rw" : "wo";
}

static double default_of(const sgc_entry *entry, int sub)
{
    sgc_slot slot = {entry, (uint8_t)sub};
    return sgc_object_number(sgc_slot_type(slot), sgc_slot_default(slot));
}

/* Sub-indices `first` to `last`, which share a default. */
static void print_row(const sgc_entry *entry, int first, int last)
{
    char name[96], index[24], range[96], initial[96];
    sgc_port port = sgc_object_port((sgc_slot){entry, entry->first});
    int digits = port.integer ? 10 : 7;
    bool table = entry->type >= SGC_STRING;
    if (!first) {
        snprintf(name, sizeof name, "%s", entry->name);
        snprintf(index, sizeof index, "%04X", entry->index);
    } else if (first == last) {
        snprintf(name, sizeof name, "%s.%d", entry->name, first);
        snprintf(index, sizeof index, "%04X.%X", entry->index, first);
    } else {
        snprintf(name, sizeof name, "%s.%d..%d", entry->name, first, last);
        snprintf(index, sizeof index, "%04X.%X..%X", entry->index, first, last);
    }
    if (table)
        snprintf(range, sizeof range, "%u bytes", entry->size);
    else
        snprintf(range, sizeof range, "%s..%s", sgc_format_number(port.min, digits).text,
                 sgc_format_number(port.max, digits).text);
    snprintf(initial, sizeof initial, "%s%s", table ? "-" : sgc_format_number(default_of(entry, first), digits).text,
             entry->flags & SGC_PLUS_NODE ? "+node" : "");
    printf("  %-29s %-10s %-14s %-6s %-23s %-10s %s\n", name, entry->flags & SGC_OFF_BUS ? "-" : index,
           sgc_type_name((sgc_type)entry->type), access_of(entry), range, initial, entry->unit);
}

static void print_dictionary(const sgc_model *model, const char *title, sgc_dictionary dictionary)
{
    if (dictionary.count)
        printf("\n%-32s%-11s%-15s%-7s%-24s%-11s%s\n", title, "Index", "Type", "Access", "Range", "Default", "Unit");
    for (size_t i = 0; i < dictionary.count; i++) {
        const sgc_entry *entry = &dictionary.entries[i];
        int first = entry->first, end = first + entry->count;
        for (int sub = first + 1; sub <= end; sub++)
            if (sub == end || default_of(entry, sub) != default_of(entry, first)) {
                print_row(entry, first, sub - 1);
                first = sub;
            }
        if (sgc_words_of(model, entry))
            printf("      %s\n", sgc_words_of(model, entry));
    }
}

void print_objects(const sgc_model *model)
{
    print_dictionary(model, "Object", dictionary_of(model));
    print_dictionary(model, "Communication object", communication_of(model));
}

static json_t *object_json(const sgc_entry *entry, int sub)
{
    sgc_slot slot = {entry, (uint8_t)sub};
    sgc_port port = sgc_object_port(slot);
    bool table = entry->type >= SGC_STRING;
    return json_pack(
        "{so so si ss si ss sb sb so so so sb ss}", "name", json_sprintf(sub ? "%s.%d" : "%s", entry->name, sub),
        "index", entry->flags & SGC_OFF_BUS ? json_null() : json_integer(entry->index), "sub", sub, "type",
        sgc_type_name(sgc_slot_type(slot)), "bytes", sgc_slot_length(slot), "access", access_of(entry), "stored",
        entry->flags & SGC_STORED, "pdo", entry->flags & SGC_PDO, "min", json_figure(table ? NAN : port.min), "max",
        json_figure(table ? NAN : port.max), "default", json_figure(table ? NAN : default_of(entry, sub)), "plus_node",
        entry->flags & SGC_PLUS_NODE, "unit", entry->unit);
}

static json_t *dictionary_json(sgc_dictionary dictionary)
{
    json_t *objects = json_array();
    for (size_t i = 0; i < dictionary.count; i++) {
        const sgc_entry *entry = &dictionary.entries[i];
        for (int sub = entry->first; sub < entry->first + entry->count; sub++)
            objects = json_append(objects, object_json(entry, sub));
    }
    return objects;
}

json_t *objects_json(const sgc_model *model)
{
    return dictionary_json(dictionary_of(model));
}

json_t *communication_json(const sgc_model *model)
{
    return dictionary_json(communication_of(model));
}
