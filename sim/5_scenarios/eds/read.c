/* Reading a description. The lists of objects are not consulted, since files get them wrong: an object is there if it
 * has a section.
 */
#include "1_base/names.h"
#include "2_files/text/ini.h"
#include "4_models/devices/object_text.h"
#include "5_scenarios/eds/eds.h"
#include "5_scenarios/eds/values.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define HEX_DIGITS "0123456789abcdefABCDEF"

enum {
    MOST_ENTRIES = 1 << 20, /* bounds the memory that compact objects in a short file can ask for */
    MOST_COMPACT = 254,     /* sub-index 0 holds the count, and 255 is reserved */
    UNCONFIGURED = 255      /* the node-ID of a device that waits for LSS */
};

/* What a section's name makes it, after the sub-indices: [2000sub1], [2000], [2000Name], [2000Value]. */
enum { OBJECT = UINT8_MAX + 1, NAMES, VALUES, PART_COUNT };

struct sgc_eds {
    sgc_ini ini; /* owns the texts */
    sgc_eds_entry *entries;
    sgc_eds_info info;
};

typedef struct {
    unsigned index, part;
    const sgc_ini_section *section;
} heading;

/* An object's sub-objects while it is put together. One without a place is not there. */
typedef struct {
    uint16_t index;
    sgc_eds_entry at[UINT8_MAX + 1];
} object;

/* SGC_END: the section is not about an object. */
static sgc_next read_heading(const sgc_ini_section *section, heading *found, sgc_error *error)
{
    const char *name = section->kind;
    if (strspn(name, HEX_DIGITS) < 4)
        return SGC_END;
    const char *rest = name + 4;
    bool is_sub = strncasecmp(rest, "sub", 3) == 0;
    *found = (heading){(unsigned)strtoul((const char[]){name[0], name[1], name[2], name[3], '\0'}, NULL, 16),
                       !*rest                        ? OBJECT
                       : sgc_same_name(rest, "Name") ? NAMES
                                                     : VALUES,
                       section};
    if (!is_sub && found->part == VALUES && !sgc_same_name(rest, "Value"))
        return SGC_END;
    size_t digits = is_sub ? strspn(rest + 3, HEX_DIGITS) : 0;
    if (*section->argument || (is_sub && (!digits || rest[3 + digits] || strtoul(rest + 3, NULL, 16) > UINT8_MAX))) {
        sgc_error_set(error, "%s: write an object as [2000], and a sub-object as [2000sub1] to [2000subFF]",
                      section->place);
        return SGC_FAILED;
    }
    if (is_sub)
        found->part = (unsigned)strtoul(rest + 3, NULL, 16);
    return SGC_MORE;
}

static int by_index_and_part(const void *first, const void *second)
{
    const heading *a = first, *b = second;
    int difference = (int)(a->index * PART_COUNT + a->part) - (int)(b->index * PART_COUNT + b->part);
    return difference ? difference : (a->section > b->section) - (a->section < b->section);
}

/* A line that is no pair may be a mistyped value. DOS ends a file with Ctrl-Z. */
static bool has_only_pairs(const sgc_ini_section *section, sgc_error *error)
{
    for (size_t i = 0; i < section->line_count; i++)
        if (!section->lines[i].key && *section->lines[i].text != '\x1A')
            return SGC_FAIL(error, "%s: \"%.200s\": write KEY=VALUE", section->lines[i].place, section->lines[i].text);
    return true;
}

/* `found` is NULL if the key is missing or has no value. */
static bool find_line(const sgc_ini_section *section, const char *key, const sgc_ini_line **found, sgc_error *error)
{
    *found = NULL;
    for (size_t i = 0; section && i < section->line_count; i++) {
        const sgc_ini_line *line = &section->lines[i];
        if (!line->key || !*line->value || !sgc_same_name(line->key, key))
            continue;
        if (*found && strcmp((*found)->value, line->value) != 0)
            return SGC_FAIL(error, "%s: %s is given twice; the first is at %s", line->place, key, (*found)->place);
        *found = line;
    }
    return true;
}

static bool read_text(const sgc_ini_section *section, const char *key, const char **text, sgc_error *error)
{
    const sgc_ini_line *line;
    bool found = find_line(section, key, &line, error);
    *text = line ? line->value : "";
    return found;
}

static bool parse_up_to(const char *text, unsigned most, unsigned *number, sgc_error *error)
{
    sgc_formula formula;
    bool parsed =
        sgc_parse_formula(text, &formula, error) && !formula.plus_node && formula.number >= 0 && formula.number <= most;
    *number = parsed ? (unsigned)formula.number : 0;
    return parsed || SGC_FAIL(error, "\"%.200s\" is no number from 0 to %u", text, most);
}

/* 0 if it is not given. */
static bool read_number(const sgc_ini_section *section, const char *key, unsigned most, unsigned *number,
                        sgc_error *error)
{
    const sgc_ini_line *line;
    *number = 0;
    return find_line(section, key, &line, error) &&
           (!line || parse_up_to(line->value, most, number, error) || SGC_FAIL_AT(error, "%s: %s", line->place, key));
}

static bool read_variable(const sgc_ini_section *section, sgc_eds_entry *entry, sgc_error *error)
{
    const sgc_ini_line *value;
    unsigned type;
    if (!read_text(section, "ParameterName", &entry->name, error) ||
        !read_text(section, "AccessType", &entry->access, error) ||
        !read_text(section, "DefaultValue", &entry->initial, error) ||
        !read_number(section, "DataType", UINT16_MAX, &type, error) ||
        !find_line(section, "ParameterValue", &value, error))
        return false;
    entry->type = (uint16_t)type;
    entry->value = value ? value->value : "";
    entry->place = value ? value->place : section->place;
    return true;
}

static sgc_eds_entry bare_entry(const char *name, const char *place)
{
    return (sgc_eds_entry){.compact = true, .name = name, .access = "", .initial = "", .value = "", .place = place};
}

/* A variable, or the pattern of a compact array's items, or only the heading of its sub-objects. */
static bool read_main_section(const sgc_ini_section *section, bool has_subs, object *whole, sgc_error *error)
{
    sgc_eds_entry pattern = {0};
    unsigned count, kind;
    if (!read_variable(section, &pattern, error) ||
        !read_number(section, "CompactSubObj", MOST_COMPACT, &count, error) ||
        !read_number(section, "ObjectType", UINT8_MAX, &kind, error))
        return false;
    bool has_members = has_subs || kind == SGC_CODE_ARRAY || kind == SGC_CODE_RECORD;
    if (!count && has_members)
        return !*pattern.value || SGC_FAIL(error, "%s: this value needs a sub-index", pattern.place);
    if (!count) {
        whole->at[0] = pattern;
        return true;
    }
    sgc_eds_entry highest = bare_entry("Highest sub-index supported", section->place);
    highest.type = SGC_U8;
    highest.access = "ro";
    pattern.compact = true;
    for (unsigned sub = 0; sub <= count; sub++)
        if (!whole->at[sub].place)
            whole->at[sub] = sub ? pattern : highest;
    return true;
}

/* Lines of SUB=TEXT. */
static bool read_list(const heading *list, object *whole, sgc_error *error)
{
    bool seen[UINT8_MAX + 1] = {false};
    for (size_t i = 0; i < list->section->line_count; i++) {
        const sgc_ini_line *line = &list->section->lines[i];
        unsigned sub;
        if (!line->key || !*line->value || sgc_same_name(line->key, "NrOfEntries"))
            continue;
        if (!parse_up_to(line->key, UINT8_MAX, &sub, error))
            return SGC_FAIL_AT(error, "%s: sub-index", line->place);
        sgc_eds_entry *entry = &whole->at[sub];
        if (seen[sub] || (list->part == VALUES && entry->place && !entry->compact && *entry->value))
            return SGC_FAIL(error, "%s: sub-index %u is given twice", line->place, sub);
        seen[sub] = true;
        if (!entry->place)
            *entry = bare_entry("", line->place);
        if (list->part == VALUES)
            entry->place = line->place;
        *(list->part == VALUES ? &entry->value : &entry->name) = line->value;
    }
    return true;
}

static bool keep_entries(sgc_eds *eds, const object *whole, sgc_error *error)
{
    for (unsigned sub = 0; sub <= UINT8_MAX; sub++) {
        if (!whole->at[sub].place)
            continue;
        if (eds->info.entry_count == MOST_ENTRIES)
            return SGC_FAIL(error, "%s: there are over %d sub-objects", whole->at[sub].place, MOST_ENTRIES);
        if (!sgc_grow(&eds->entries, eds->info.entry_count, sizeof *eds->entries, error))
            return false;
        sgc_eds_entry *kept = &eds->entries[eds->info.entry_count++];
        *kept = whole->at[sub];
        kept->index = whole->index;
        kept->sub = (uint8_t)sub;
    }
    eds->info.entries = eds->entries;
    eds->info.object_count++;
    return true;
}

static bool read_object(sgc_eds *eds, const heading *parts, size_t count, sgc_error *error)
{
    object whole = {.index = (uint16_t)parts->index};
    bool read = true;
    for (const heading *each = parts; read && each != parts + count; each++) {
        if (each != parts && each->part == each[-1].part)
            return SGC_FAIL(error, "%s: [%.200s] is given twice; the first is at %s", each->section->place,
                            each->section->kind, each[-1].section->place);
        read = has_only_pairs(each->section, error) &&
               (each->part < OBJECT    ? read_variable(each->section, &whole.at[each->part], error)
                : each->part == OBJECT ? read_main_section(each->section, each != parts, &whole, error)
                                       : read_list(each, &whole, error));
    }
    return read && keep_entries(eds, &whole, error);
}

static bool read_objects(sgc_eds *eds, sgc_error *error)
{
    heading *headings = sgc_allocate(eds->ini.section_count, sizeof *headings, error);
    size_t count = 0;
    bool read = headings != NULL;
    for (size_t i = 0; read && i < eds->ini.section_count; i++) {
        sgc_next found = read_heading(&eds->ini.sections[i], &headings[count], error);
        count += found == SGC_MORE;
        read = found != SGC_FAILED;
    }
    if (read)
        qsort(headings, count, sizeof *headings, by_index_and_part);
    for (size_t first = 0, end = 0; read && first < count; first = end) {
        while (end < count && headings[end].index == headings[first].index)
            end++;
        read = read_object(eds, headings + first, end - first, error);
    }
    free(headings);
    return read;
}

static const sgc_ini_section *find_section(const sgc_ini *ini, const char *name)
{
    size_t index = sgc_name_index(SGC_NAMES(ini->sections, ini->section_count), name);
    return index < ini->section_count ? &ini->sections[index] : NULL;
}

static bool read_device(sgc_eds *eds, sgc_error *error)
{
    const sgc_ini_section *device = find_section(&eds->ini, "DeviceInfo");
    const sgc_ini_section *commissioning = find_section(&eds->ini, "DeviceComissioning");
    commissioning = commissioning ? commissioning : find_section(&eds->ini, "DeviceCommissioning");
    unsigned node;
    if (!read_text(device, "VendorName", &eds->info.vendor, error) ||
        !read_text(device, "ProductName", &eds->info.product, error) ||
        !read_number(commissioning, "NodeID", UNCONFIGURED, &node, error))
        return false;
    eds->info.node = (uint8_t)(node == UNCONFIGURED ? 0 : node);
    return eds->info.node <= 127 || SGC_FAIL(error, "%s: NodeID %u is above 127", commissioning->place, node);
}

sgc_eds *sgc_eds_read(const char *path, sgc_error *error)
{
    sgc_eds *eds = sgc_allocate(1, sizeof *eds, error);
    if (eds && sgc_ini_read_verbatim(path, &eds->ini, error) && read_objects(eds, error) &&
        (eds->info.object_count || SGC_FAIL(error, "%s: no section describes an object, as [1000] would", path)) &&
        read_device(eds, error))
        return eds;
    sgc_eds_free(eds);
    return NULL;
}

void sgc_eds_free(sgc_eds *eds)
{
    if (!eds)
        return;
    sgc_ini_clear(&eds->ini);
    free(eds->entries);
    free(eds);
}

const sgc_eds_info *sgc_eds_describe(const sgc_eds *eds)
{
    return &eds->info;
}

const char *sgc_eds_type_name(uint16_t type)
{
    static const char *const beyond_ours[] = {[0x0B] = "UNICODE_STRING",
                                              "TIME_OF_DAY",
                                              "TIME_DIFFERENCE",
                                              [0x0F] = "DOMAIN",
                                              "INTEGER24",
                                              "REAL64",
                                              "INTEGER40",
                                              "INTEGER48",
                                              "INTEGER56",
                                              "INTEGER64",
                                              "UNSIGNED24",
                                              [0x18] = "UNSIGNED40",
                                              "UNSIGNED48",
                                              "UNSIGNED56",
                                              "UNSIGNED64"};
    if (type >= SGC_BOOLEAN && type <= SGC_BYTES)
        return sgc_type_name((sgc_type)type);
    return type < SGC_COUNT(beyond_ours) ? beyond_ours[type] : NULL;
}
