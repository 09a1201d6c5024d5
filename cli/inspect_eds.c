#include "inspect_eds.h"

#include "json.h"
#include "verb.h"

#include "5_scenarios/eds/eds.h"

#include <stdio.h>

enum { NAME_WIDTH = 40, TYPE_WIDTH = 16, ACCESS_WIDTH = 7, VALUE_WIDTH = 20 };

typedef struct {
    char text[16];
} label;

static label type_label(uint16_t type)
{
    label out = {""};
    if (sgc_eds_type_name(type))
        snprintf(out.text, sizeof out.text, "%s", sgc_eds_type_name(type));
    else if (type)
        snprintf(out.text, sizeof out.text, "%04Xh", type);
    return out;
}

static size_t count_values(const sgc_eds_info *info)
{
    size_t count = 0;
    for (size_t i = 0; i < info->entry_count; i++)
        count += *info->entries[i].value != '\0';
    return count;
}

static json_t *description_json(const sgc_eds_info *info)
{
    json_t *entries = json_array();
    for (size_t i = 0; i < info->entry_count; i++) {
        const sgc_eds_entry *entry = &info->entries[i];
        entries = json_append(
            entries, json_pack("{s:i,s:i,s:o,s:o,s:o,s:o,s:o}", "index", entry->index, "sub", entry->sub, "name",
                               json_text_if_any(entry->name), "type", json_text_if_any(type_label(entry->type).text),
                               "access", json_text_if_any(entry->access), "default", json_text_if_any(entry->initial),
                               "value", json_text_if_any(entry->value)));
    }
    return json_pack("{s:o,s:o,s:o,s:o}", "vendor", json_text_if_any(info->vendor), "product",
                     json_text_if_any(info->product), "node", info->node ? json_integer(info->node) : json_null(),
                     "objects", entries);
}

static void print_fact(const char *name, const char *text)
{
    if (!*text)
        return;
    printf("%-10s", name);
    print_padded(text, 0);
    putchar('\n');
}

static void print_description(const sgc_eds_info *info)
{
    print_fact("Vendor", info->vendor);
    print_fact("Product", info->product);
    if (info->node)
        printf("Node      %u\n", info->node);
    printf("Objects   %zu, with %zu entries\nValues    %zu\n", info->object_count, info->entry_count,
           count_values(info));
    printf("\nIndex    %-*s%-*s%-*s%-*sValue\n", NAME_WIDTH, "Name", TYPE_WIDTH, "Type", ACCESS_WIDTH, "Access",
           VALUE_WIDTH, "Default");
    for (size_t i = 0; i < info->entry_count; i++) {
        const sgc_eds_entry *entry = &info->entries[i];
        printf("%04X.%02X  ", entry->index, entry->sub);
        print_padded(entry->name, NAME_WIDTH);
        print_padded(type_label(entry->type).text, TYPE_WIDTH);
        print_padded(entry->access, ACCESS_WIDTH);
        print_padded(entry->initial, *entry->value ? VALUE_WIDTH : 0);
        print_padded(entry->value, 0);
        putchar('\n');
    }
}

bool inspect_description(const char *path, bool as_json, sgc_error *error)
{
    sgc_eds *eds = sgc_eds_read(path, error);
    bool done = eds && (!as_json || submit_json(description_json(sgc_eds_describe(eds)), error));
    if (done && !as_json)
        print_description(sgc_eds_describe(eds));
    sgc_eds_free(eds);
    return done;
}
