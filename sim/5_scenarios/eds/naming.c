#include "5_scenarios/eds/naming.h"

#include <stdio.h>
#include <string.h>

static sgc_eds_name name_of(const char *text, size_t length)
{
    sgc_eds_name name;
    snprintf(name.text, sizeof name.text, "%.*s", (int)length, text);
    return name;
}

static sgc_eds_name without_dots(sgc_eds_name name)
{
    for (char *dot = strchr(name.text, '.'); dot; dot = strchr(dot, '.'))
        *dot = '_';
    return name;
}

/* "tpdo1" of "tpdo1.id" and "tpdo1.type". Members with nothing in common give the first one's name. */
static sgc_eds_name common_name(const sgc_eds_object *object)
{
    const char *name = object->at[object->count > 1].entry->name, *dot = strrchr(name, '.');
    size_t length = strlen(name);
    for (size_t i = 2; dot && i < object->count; i++)
        if (strcmp(object->at[i].entry->name, name) != 0)
            length = (size_t)(dot - name);
    return name_of(name, length);
}

/* CiA 301 has records whose members have nothing in common, and "vendor_id.revision" would mislead. */
static sgc_eds_name stem_of(const sgc_eds_object *object)
{
    static const struct {
        uint16_t index;
        const char *name;
    } records[] = {
        {0x1004, "pdos"}, {0x1010, "store"}, {0x1011, "restore"}, {0x1018, "identity"}, {0x1020, "configuration"}};
    for (size_t i = 0; i < SGC_COUNT(records); i++)
        if (records[i].index == object->at[0].entry->index)
            return name_of(records[i].name, strlen(records[i].name));
    return common_name(object);
}

sgc_eds_name sgc_eds_object_name(const sgc_eds_object *object, sgc_eds_naming naming)
{
    return without_dots(naming == SGC_NAMES_IN_PARTS ? stem_of(object) : common_name(object));
}

/* Several entries may share a name, as where only the first channel's value can be written. */
static bool shares_its_name(const sgc_eds_object *object, sgc_slot slot)
{
    for (size_t i = 0; i < object->count; i++) {
        sgc_slot other = object->at[i];
        if (other.sub != slot.sub && other.sub >= other.entry->first &&
            strcmp(other.entry->name, slot.entry->name) == 0)
            return true;
    }
    return false;
}

static sgc_eds_name setting_name(const sgc_eds_object *object, sgc_slot slot)
{
    sgc_eds_name name;
    snprintf(name.text, sizeof name.text, shares_its_name(object, slot) ? "%s.%u" : "%s", slot.entry->name, slot.sub);
    return name;
}

static sgc_eds_name member_name(const sgc_eds_object *object, sgc_slot slot)
{
    sgc_eds_name name = setting_name(object, slot), stem = stem_of(object);
    size_t length = strlen(stem.text);
    if (strcmp(slot.entry->name, stem.text) == 0)
        snprintf(name.text, sizeof name.text, "%u", slot.sub);
    else if (strncmp(name.text, stem.text, length) == 0 && name.text[length] == '.')
        name = name_of(name.text + length + 1, strlen(name.text + length + 1));
    return name;
}

sgc_eds_name sgc_eds_variable_name(const sgc_eds_object *object, sgc_slot slot, sgc_eds_naming naming)
{
    if (slot.sub < slot.entry->first)
        return (sgc_eds_name){"Highest sub-index supported"};
    if (naming == SGC_NAMES_OF_SETTINGS)
        return setting_name(object, slot);
    return without_dots(sgc_eds_has_members(object) ? member_name(object, slot) : setting_name(object, slot));
}
