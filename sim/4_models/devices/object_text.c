#include "4_models/devices/object_text.h"

#include "1_base/names.h"
#include "1_base/number.h"
#include "1_base/texts.h"
#include "1_base/units.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define HEX_DIGITS "0123456789abcdefABCDEF"

static bool is_hex(const char *text)
{
    return text[0] == '0' && (text[1] == 'x' || text[1] == 'X');
}

/* Returns what follows `fewest` to 4 digits, or NULL. */
static const char *scan_hex(const char *text, size_t fewest, unsigned long *value)
{
    text += is_hex(text) ? 2 : 0;
    size_t digits = strspn(text, HEX_DIGITS);
    if (digits < fewest || digits > 4 || is_hex(text))
        return NULL;
    *value = strtoul(text, NULL, 16);
    return text + digits + (text[digits] == 'h' || text[digits] == 'H');
}

/* The entries of one name or, without a name, of one index. */
typedef struct {
    const char *name;
    unsigned long index;
} family;

static bool belongs(const sgc_entry *entry, family wanted)
{
    return wanted.name ? sgc_same_name(entry->name, wanted.name)
                       : entry->index == wanted.index && !(entry->flags & SGC_OFF_BUS);
}

/* Counts a family's values, and finds the first and the last. */
static size_t survey(const sgc_dictionary *dictionary, family wanted, sgc_slot *first, sgc_slot *last)
{
    size_t count = 0;
    for (const sgc_entry *entry = dictionary->entries; entry < dictionary->entries + dictionary->count; entry++) {
        if (!belongs(entry, wanted))
            continue;
        if (!count)
            *first = (sgc_slot){entry, entry->first};
        *last = (sgc_slot){entry, (uint8_t)(entry->first + entry->count - 1)};
        count += entry->count;
    }
    return count;
}

/* `sub` is NULL if none was given. SGC_END: the dictionary has no such family. */
static sgc_next find_in(const sgc_dictionary *dictionary, family wanted, const unsigned long *sub, const char *typed,
                        sgc_slot *slot, sgc_error *error)
{
    sgc_slot first, last;
    size_t count = survey(dictionary, wanted, &first, &last);
    if (!count)
        return SGC_END;
    *slot = first;
    if (!sub && count == 1)
        return SGC_MORE;
    if (sub && *sub <= UINT8_MAX && !sgc_dictionary_find(dictionary, first.entry->index, (uint8_t)*sub, slot) &&
        belongs(slot->entry, wanted))
        return SGC_MORE;
    sgc_error_set(error, "\"%.200s\" %s; there is %s", typed, sub ? "has no such sub-index" : "needs a sub-index",
                  sgc_object_title(first).text);
    if (count > 1)
        sgc_error_append(error, " to %s", sgc_object_title(last).text);
    if (sub)
        sgc_error_append(error, " (abort code %08Xh)", (unsigned)SGC_ABORT_NO_SUB_INDEX);
    return SGC_FAILED;
}

static sgc_next find_by_name(const sgc_dictionary *dictionary, const char *name, sgc_slot *slot, sgc_error *error)
{
    sgc_next found = find_in(dictionary, (family){name, 0}, NULL, name, slot, error);
    const char *dot = strrchr(name, '.');
    if (found != SGC_END || !dot || !dot[1] || dot[1 + strspn(dot + 1, "0123456789")])
        return found;
    sgc_object_text stem;
    snprintf(stem.text, sizeof stem.text, "%.*s", (int)(dot - name), name);
    unsigned long sub = strtoul(dot + 1, NULL, 10);
    return find_in(dictionary, (family){stem.text, 0}, &sub, name, slot, error);
}

static sgc_next find_by_index(const sgc_dictionary *dictionary, const char *name, sgc_slot *slot, sgc_error *error)
{
    unsigned long index = 0, sub = 0;
    const char *rest = scan_hex(name, 4, &index);
    bool has_sub = rest && *rest == '.';
    rest = has_sub ? scan_hex(rest + 1, 1, &sub) : rest;
    if (!rest || *rest)
        return SGC_END;
    sgc_next found = find_in(dictionary, (family){NULL, index}, has_sub ? &sub : NULL, name, slot, error);
    if (found == SGC_END)
        sgc_error_set(error, "\"%s\": there is no object %04lXh (abort code %08Xh)", name, index,
                      (unsigned)SGC_ABORT_NO_OBJECT);
    return found == SGC_END ? SGC_FAILED : found;
}

static void suggest(const sgc_model *model, const char *name, sgc_error *error)
{
    const sgc_model_info *info = &model->descriptor->info;
    const sgc_dictionary *dictionary = &sgc_shell_device(model)->dictionary;
    sgc_texts known = {0};
    for (const sgc_entry *entry = dictionary->entries; entry < dictionary->entries + dictionary->count; entry++)
        for (int sub = entry->first; sub < entry->first + entry->count; sub++)
            sgc_texts_add(&known, sub ? "%s.%d" : "%s", entry->name, sub);
    for (size_t i = 0; i < info->setting_count; i++)
        sgc_texts_add(&known, "%s", info->settings[i].name);
    for (size_t i = 0; i < info->input_count + info->output_count; i++)
        sgc_texts_add(&known, "%s",
                      (i < info->input_count ? info->inputs[i] : info->outputs[i - info->input_count]).name);
    size_t index;
    if (sgc_texts_check(&known, error) &&
        sgc_find_name(SGC_NAMES(known.items, known.count), "setting, object or port", name, &index, error))
        sgc_error_set(error, "\"%s\" is a %s, not an object", name,
                      index + info->input_count + info->output_count < known.count ? "setting" : "port");
    sgc_texts_clear(&known);
}

static sgc_next look_up(const sgc_dictionary *dictionary, const char *name, sgc_slot *slot, sgc_error *error)
{
    sgc_next found = find_by_name(dictionary, name, slot, error);
    return found == SGC_END ? find_by_index(dictionary, name, slot, error) : found;
}

bool sgc_object_is_in(const sgc_dictionary *dictionary, const char *name, sgc_slot *slot)
{
    sgc_error unused;
    return look_up(dictionary, name, slot, &unused) == SGC_MORE;
}

sgc_next sgc_object_find_communication(const sgc_model *model, const char *name, sgc_slot *slot, sgc_error *error)
{
    const sgc_shell *shell = model->descriptor->device.shell;
    unsigned long index;
    if (!shell || !shell->profile || (scan_hex(name, 4, &index) && index >> 12 != 1))
        return SGC_END;
    return look_up(&shell->profile->communication, name, slot, error);
}

bool sgc_object_find(const sgc_model *model, const char *name, sgc_slot *slot, sgc_error *error)
{
    sgc_next found = look_up(&sgc_shell_device(model)->dictionary, name, slot, error);
    if (found == SGC_MORE)
        return true;
    sgc_next of_bus = sgc_object_find_communication(model, name, slot, error);
    if (of_bus == SGC_MORE)
        sgc_error_set(error,
                      "%s is a communication object, which can only be probed, set at power-on or reached by SDO",
                      sgc_object_title(*slot).text);
    else if (found == SGC_END && of_bus == SGC_END)
        suggest(model, name, error);
    return false;
}

sgc_object_text sgc_object_title(sgc_slot slot)
{
    const sgc_entry *entry = slot.entry;
    char number[8] = "", sub[8] = "";
    if (entry->first) {
        snprintf(number, sizeof number, ".%u", slot.sub);
        snprintf(sub, sizeof sub, ".%02X", slot.sub);
    }
    sgc_object_text title;
    if (entry->flags & SGC_OFF_BUS)
        snprintf(title.text, sizeof title.text, "%s%s", entry->name, number);
    else
        snprintf(title.text, sizeof title.text, "%04Xh%s (%s%s)", entry->index, sub, entry->name, number);
    return title;
}

const char *sgc_type_name(sgc_type type)
{
    static const char *const names[] = {"BOOLEAN",    "INTEGER8",   "INTEGER16", "INTEGER32",      "UNSIGNED8",
                                        "UNSIGNED16", "UNSIGNED32", "REAL32",    "VISIBLE_STRING", "OCTET_STRING"};
    return names[type - SGC_BOOLEAN];
}

typedef union {
    float real;
    uint32_t bits;
} real32;

double sgc_object_number(sgc_type type, int64_t value)
{
    real32 pun = {.bits = (uint32_t)value};
    return type == SGC_F32 ? (double)pun.real : (double)value;
}

int64_t sgc_object_value(sgc_type type, double number)
{
    /* What is too large to convert stays too large for any object. */
    real32 pun = {.real = (float)(fabs(number) > FLT_MAX ? copysign(INFINITY, number) : number)};
    return type == SGC_F32 ? pun.bits : (int64_t)floor(fmax(-0x1p40, fmin(number, 0x1p40)) + 0.5);
}

sgc_port sgc_object_port(sgc_slot slot)
{
    const sgc_entry *entry = slot.entry;
    sgc_type type = sgc_slot_type(slot);
    if (slot.sub < entry->first)
        return (sgc_port){entry->name, "", true, 0, UINT8_MAX};
    return (sgc_port){entry->name, entry->unit, type != SGC_F32,
                      sgc_object_number(type, sgc_type_value(type, entry->min)),
                      sgc_object_number(type, sgc_type_value(type, entry->max))};
}

bool sgc_object_parse(sgc_slot slot, const char *text, int64_t *value, sgc_error *error)
{
    sgc_type type = sgc_slot_type(slot);
    if (is_hex(text + strspn(text, " \t"))) {
        if (!sgc_parse_integer(text, 0, UINT32_MAX, value, error))
            return false;
        int64_t span = INT64_C(1) << (8 * sgc_slot_length(slot));
        if (type >= SGC_I8 && type <= SGC_I32 && *value >= span / 2 && *value < span)
            *value -= span;
        return true;
    }
    double number;
    if (!sgc_parse_quantity(text, slot.entry->unit, &number, error))
        return false;
    *value = sgc_object_value(type, number);
    /* A converted unit may leave a last bit over. */
    return type == SGC_F32 || fabs(number - round(number)) <= 1e-15 * fabs(number) ||
           SGC_FAIL(error, "not a whole number%s%s", *slot.entry->unit ? " of " : "", slot.entry->unit);
}

bool sgc_object_parse_bytes(const char *text, uint8_t *bytes, size_t *length, sgc_error *error)
{
    static const char separators[] = " \t\r\n,";
    char *copy = sgc_copy_text(text, error), *rest = NULL;
    bool parsed = copy != NULL;
    *length = 0;
    for (char *word = copy ? strtok_r(copy, separators, &rest) : NULL; parsed && word;
         word = strtok_r(NULL, separators, &rest), ++*length) {
        int64_t byte = 0;
        parsed = sgc_parse_integer(word, 0, UINT8_MAX, &byte, error) || SGC_FAIL_AT(error, "byte %zu", *length + 1);
        if (*length < SGC_MOST_BYTES)
            bytes[*length] = (uint8_t)byte;
    }
    free(copy);
    return parsed;
}
