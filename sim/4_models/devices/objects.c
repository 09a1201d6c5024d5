/* A core's dictionary as the objects of a model. A handle is the entry's position, and then 8 bits of sub-index.
 * With COMMUNICATION added, the position is one in the profile's dictionary.
 */
#include "1_base/number.h"
#include "4_models/devices/object_text.h"
#include "4_models/devices/parts.h"
#include "4_models/devices/words.h"

#include <stdlib.h>
#include <string.h>

enum { COMMUNICATION = 1 << 24 };

static const sgc_entry *entries_of(const sgc_model *model, uint32_t handle)
{
    const sgc_shell *shell = model->descriptor->device.shell;
    return handle & COMMUNICATION ? shell->profile->communication.entries : shell->device->dictionary.entries;
}

static sgc_slot slot_of(const sgc_model *model, uint32_t handle)
{
    return (sgc_slot){entries_of(model, handle) + (handle % COMMUNICATION >> 8), (uint8_t)handle};
}

bool sgc_shell_is_object(const sgc_model *model, uint32_t handle, uint16_t index, uint8_t sub)
{
    sgc_slot slot = slot_of(model, handle);
    return !(handle & COMMUNICATION) && slot.entry->index == index && slot.sub == sub;
}

static bool takes(const sgc_model *model, const char *name, sgc_error *error)
{
    sgc_slot slot;
    return sgc_object_find(model, name, &slot, error);
}

/* `area` is 0 or COMMUNICATION. */
static bool object_at(const sgc_model *model, uint32_t area, sgc_slot slot, sgc_object *object, sgc_error *error)
{
    if (sgc_slot_type(slot) >= SGC_STRING)
        return SGC_FAIL(error, "%s is not a number, so it cannot be probed or driven", sgc_object_title(slot).text);
    uint32_t position = (uint32_t)(slot.entry - entries_of(model, area));
    *object = (sgc_object){area | position << 8 | slot.sub, sgc_object_port(slot), sgc_slot_flags(slot) & SGC_WRITE};
    return true;
}

static bool find(const sgc_model *model, const char *name, sgc_object *object, sgc_error *error)
{
    sgc_slot slot;
    return sgc_object_find(model, name, &slot, error) && object_at(model, 0, slot, object, error);
}

sgc_next sgc_shell_find_communication(const sgc_model *model, const char *name, sgc_object *object, sgc_error *error)
{
    sgc_slot slot;
    sgc_next found = sgc_object_find_communication(model, name, &slot, error);
    return found == SGC_MORE && !object_at(model, COMMUNICATION, slot, object, error) ? SGC_FAILED : found;
}

/* What an SDO would read. The settings of LSS are out of its reach, and come straight from the slave. */
static double read_communication(const sgc_slave *slave, sgc_slot slot)
{
    uint8_t bytes[SGC_MOST_BYTES], length;
    int64_t value = 0;
    if (sgc_slave_read(slave, slot.entry->index, slot.sub, bytes, &length))
        (void)sgc_slot_read(slot, slave, &value);
    else
        while (length > 0)
            value = value << 8 | bytes[--length];
    return (double)value;
}

static bool read_twin(const sgc_model *model, sgc_slot slot, double *number)
{
    const sgc_twin *twin = &model->descriptor->device.shell->twin;
    return model->variant != SGC_FIXED && twin->read && slot.sub >= slot.entry->first &&
           twin->read(model, slot.entry->index, slot.sub, number);
}

static bool has_reference(const sgc_model *twin, uint32_t handle)
{
    sgc_slot slot = slot_of(twin, handle);
    double number;
    return sgc_slot_flags(slot) & SGC_WRITE || (!(handle & COMMUNICATION) && read_twin(twin, slot, &number));
}

static double read_object(const sgc_model *model, uint32_t handle)
{
    sgc_slot slot = slot_of(model, handle);
    double number;
    if (handle & COMMUNICATION)
        return read_communication(sgc_parts_of(model)->slave, slot);
    if (read_twin(model, slot, &number))
        return number;
    /* A probe also sees what the bus may only write. */
    sgc_entry readable = *slot.entry;
    readable.flags |= SGC_READ;
    int64_t value = 0;
    (void)sgc_slot_read((sgc_slot){&readable, slot.sub}, sgc_parts_of(model)->core, &value);
    return sgc_object_number(sgc_slot_type(slot), value);
}

/* The last value on the way from the present one to `end` that the core would take, tried on a copy of it. */
static int64_t farthest_taken(const sgc_model *model, void *copy, sgc_slot slot, int64_t taken, int64_t end)
{
    const sgc_device *device = sgc_shell_device(model);
    for (int64_t refused = end + (end > taken ? 1 : -1); llabs(refused - taken) > 1;) {
        int64_t middle = taken + (refused - taken) / 2;
        memcpy(copy, sgc_shell_core(model), device->size);
        *(sgc_device_write(device, copy, slot.entry->index, slot.sub, middle, NULL) ? &refused : &taken) = middle;
    }
    return taken;
}

/* A core narrows a range by its other objects, and has no means to put numbers into its reason. */
static void append_present_range(const sgc_model *model, sgc_slot slot, sgc_error *error)
{
    sgc_port port = sgc_object_port(slot);
    void *copy = malloc(sgc_shell_device(model)->size);
    int64_t present;
    if (copy && port.integer && !sgc_slot_read(slot, sgc_shell_core(model), &present)) {
        int64_t low = farthest_taken(model, copy, slot, present, (int64_t)port.min);
        int64_t high = farthest_taken(model, copy, slot, present, (int64_t)port.max);
        sgc_error_append(error, "; it now takes %lld..%lld", (long long)low, (long long)high);
    }
    free(copy);
}

static void explain(const sgc_model *model, sgc_slot slot, sgc_abort refused, sgc_refusal reason, sgc_error *error)
{
    sgc_port port = sgc_object_port(slot);
    int digits = port.integer ? 10 : 7;
    if (reason)
        sgc_error_set(error, "%s", reason);
    else if (refused == SGC_ABORT_TOO_HIGH || refused == SGC_ABORT_TOO_LOW)
        sgc_error_set(error, "outside the range %s..%s%s%s", sgc_format_number(port.min, digits).text,
                      sgc_format_number(port.max, digits).text, *port.unit ? " in " : "", port.unit);
    else if (refused == SGC_ABORT_TOO_LONG || refused == SGC_ABORT_TOO_SHORT)
        sgc_error_set(error, "it takes %s%u bytes", sgc_slot_type(slot) == SGC_STRING ? "up to " : "",
                      sgc_slot_length(slot));
    else
        sgc_error_set(error, refused == SGC_ABORT_READ_ONLY ? "it is read-only" : "the value is not accepted");
    if (reason && (refused == SGC_ABORT_TOO_HIGH || refused == SGC_ABORT_TOO_LOW || refused == SGC_ABORT_CONFLICT))
        append_present_range(model, slot, error);
    sgc_error_append(error, " (abort code %08Xh)", (unsigned)refused);
}

static bool write_number(sgc_model *model, sgc_slot slot, int64_t value, sgc_error *error)
{
    sgc_refusal reason;
    sgc_abort refused =
        sgc_device_write(sgc_shell_device(model), sgc_shell_core(model), slot.entry->index, slot.sub, value, &reason);
    if (refused)
        explain(model, slot, refused, reason, error);
    return !refused;
}

static bool parse_number(const sgc_model *model, sgc_slot slot, const char *text, int64_t *value, sgc_error *error)
{
    const char *words = sgc_words_of(model, slot.entry);
    if (sgc_word_value(words, text, value) || sgc_object_parse(slot, text, value, error))
        return true;
    if (words)
        sgc_error_append(error, "; its words are %s", words);
    return false;
}

static bool write_text(sgc_model *model, sgc_slot slot, const char *text, sgc_error *error)
{
    sgc_type type = sgc_slot_type(slot);
    int64_t value;
    if (type < SGC_STRING)
        return parse_number(model, slot, text, &value, error) && write_number(model, slot, value, error);
    uint8_t bytes[SGC_MOST_BYTES];
    size_t length = strlen(text);
    if (type == SGC_BYTES && !sgc_object_parse_bytes(text, bytes, &length, error))
        return false;
    sgc_refusal reason;
    sgc_abort refused =
        sgc_device_write_bytes(sgc_shell_device(model), sgc_shell_core(model), slot.entry->index, slot.sub,
                               type == SGC_BYTES ? bytes : (const uint8_t *)text, length, &reason);
    if (refused)
        explain(model, slot, refused, reason, error);
    return !refused;
}

static bool write_object(sgc_model *model, uint32_t handle, double number, sgc_error *error)
{
    sgc_slot slot = slot_of(model, handle);
    if (!write_number(model, slot, sgc_object_value(sgc_slot_type(slot), number), error))
        return SGC_FAIL_AT(error, "%s refuses %s: %s", model->descriptor->info.name, SGC_NUMBER(number),
                           sgc_object_title(slot).text);
    return sgc_shell_written(model, slot.entry->index, slot.sub, error);
}

static bool write_typed(sgc_model *model, sgc_slot slot, const sgc_write *write, sgc_error *error)
{
    return write_text(model, slot, write->value, error) ||
           SGC_FAIL_AT(error, "%s refuses %s=%.200s: %s", model->descriptor->info.name, write->key, write->value,
                       sgc_object_title(slot).text);
}

bool sgc_shell_store(sgc_model *model, const sgc_write *writes, size_t count, bool first, sgc_error *error)
{
    sgc_slot slot;
    for (size_t i = 0; i < count; i++)
        if (!sgc_object_find(model, writes[i].key, &slot, error) ||
            (((sgc_slot_flags(slot) & SGC_FIRST) != 0) == first && !write_typed(model, slot, &writes[i], error)))
            return false;
    return true;
}

static bool power_on(sgc_model *model, const sgc_write *writes, size_t count, sgc_error *error)
{
    sgc_shell_power_off(model);
    if (!sgc_shell_store(model, writes, count, true, error) || !sgc_shell_store(model, writes, count, false, error))
        return false;
    sgc_device_start(sgc_shell_device(model), sgc_shell_core(model));
    sgc_device_notify(sgc_shell_device(model), sgc_shell_core(model), SGC_OPERATIONAL);
    return sgc_shell_written(model, 0, 0, error);
}

static bool change(sgc_model *model, const sgc_write *write, sgc_error *error)
{
    sgc_slot slot;
    return sgc_object_find(model, write->key, &slot, error) && write_typed(model, slot, write, error) &&
           sgc_shell_written(model, slot.entry->index, slot.sub, error);
}

const sgc_objects sgc_shell_objects = {.takes = takes,
                                       .find = find,
                                       .read = read_object,
                                       .has_reference = has_reference,
                                       .write = write_object,
                                       .power_on = power_on,
                                       .change = change};
