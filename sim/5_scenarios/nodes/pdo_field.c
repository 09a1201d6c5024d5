#include "5_scenarios/nodes/pdo_field.h"

#include "1_base/names.h"
#include "1_base/number.h"
#include "4_models/devices/object_text.h"
#include "5_scenarios/nodes/station.h"

#include <stdlib.h>
#include <string.h>

static const struct {
    const char *name;
    sgc_type type;
    uint8_t size;
    bool high_first;
} types[] = {
    {"i8", SGC_I8, 1, false},    {"u8", SGC_U8, 1, false},    {"i16", SGC_I16, 2, false},  {"u16", SGC_U16, 2, false},
    {"i32", SGC_I32, 4, false},  {"u32", SGC_U32, 4, false},  {"f32", SGC_F32, 4, false},  {"i16be", SGC_I16, 2, true},
    {"u16be", SGC_U16, 2, true}, {"i32be", SGC_I32, 4, true}, {"u32be", SGC_U32, 4, true}, {"f32be", SGC_F32, 4, true},
};

static bool read_parts(char *text, sgc_pdo_field *field, sgc_error *error)
{
    char *byte = strchr(text, ':'), *type = byte ? strchr(byte + 1, ':') : NULL;
    if (!type)
        return SGC_FAIL(error, "write ID:BYTE:TYPE, as in 2B0:0:i16");
    *byte++ = *type++ = '\0';
    int64_t offset;
    if (!sgc_frame_identifier_parse(sgc_trim(text), &field->frames, error))
        return false;
    if (!sgc_parse_integer(byte, 0, 7, &offset, error))
        return SGC_FAIL_AT(error, "the byte");
    size_t index = sgc_name_index(SGC_NAMES(types, SGC_COUNT(types)), sgc_trim(type));
    if (index == SGC_COUNT(types))
        return SGC_FAIL(error,
                        "the type is i8, u8, i16, u16, i32, u32 or f32; i16be and so on have the high byte first");
    *field = (sgc_pdo_field){field->frames,     (uint8_t)offset,         types[index].size,
                             types[index].type, types[index].high_first, ""};
    return field->offset + field->size <= 8 ||
           SGC_FAIL(error, "%d bytes from byte %d on go beyond a frame's eight", field->size, field->offset);
}

bool sgc_pdo_field_parse(const char *text, sgc_pdo_field *field, sgc_error *error)
{
    char *copy = sgc_copy_text(text, error);
    bool read = copy && read_parts(copy, field, error);
    free(copy);
    return read;
}

/* Adds each object that it passes over to `others`. */
static bool find_in(const sgc_pdo *pdos, size_t count, sgc_slot slot, sgc_pdo_field *field, sgc_error *others)
{
    for (const sgc_pdo *pdo = pdos; pdo < pdos + count; pdo++) {
        unsigned offset = 0;
        for (size_t k = 0; !(pdo->id & SGC_ID_UNUSED) && k < pdo->count; k++) {
            unsigned index = pdo->map[k] >> 16, sub = pdo->map[k] >> 8 & 0xFF, size = (pdo->map[k] & 0xFF) / 8;
            if (slot.entry && index == slot.entry->index && sub == slot.sub && size <= 4 && offset + size <= 8) {
                const sgc_frame_pattern frames = {.frame.id = pdo->id & 0x7FF, .bare = true};
                *field = (sgc_pdo_field){frames, (uint8_t)offset, (uint8_t)size, sgc_slot_type(slot),
                                         false,  slot.entry->unit};
                return true;
            }
            sgc_error_append(others, "%s%04X.%X", *others->message ? ", " : "", index, sub);
            offset += size;
        }
    }
    return false;
}

static bool find_mapped(const sgc_station *station, const char *object, sgc_pdo_field *field, sgc_error *error)
{
    sgc_error others = {""};
    sgc_slot slot;
    if (!sgc_object_find(station->model, object, &slot, error))
        slot = (sgc_slot){0};
    return find_in(station->slave.tpdos, SGC_TPDOS, slot, field, &others) ||
           find_in(station->slave.rpdos, SGC_RPDOS, slot, field, &others) ||
           SGC_FAIL(error, "no PDO of %s holds \"%.100s\"; with these settings they hold %.400s. Or write ID:BYTE:TYPE",
                    station->model->descriptor->info.name, object, *others.message ? others.message : "nothing");
}

/* The slave is asked, since a profile may lay its PDOs out by the core's settings. */
bool sgc_pdo_field_mapped(const sgc_model *device, uint8_t node, const char *object, sgc_pdo_field *field,
                          sgc_error *error)
{
    const sgc_shell *shell = device ? device->descriptor->device.shell : NULL;
    if (!shell || !shell->profile)
        return SGC_FAIL(error, "the other side is no CANopen device, so write ID:BYTE:TYPE, as in 2B0:0:i16");
    const sgc_member member = {.node = node ? node : shell->profile->usual_node};
    sgc_model *twin = sgc_model_twin(device, SGC_FIXED, error);
    sgc_station *station = twin ? sgc_allocate(1, sizeof *station, error) : NULL;
    bool found = station && sgc_station_start(station, &member, twin, error) &&
                 sgc_station_run(station, 0, NULL, error) && find_mapped(station, object, field, error);
    free(station);
    sgc_model_free(twin);
    return found;
}

double sgc_pdo_field_value(const sgc_pdo_field *field, const sgc_frame *frame)
{
    int64_t value = 0, span = INT64_C(1) << 8 * field->size;
    for (int i = 0; i < field->size; i++)
        value = value << 8 | frame->data[field->offset + (field->high_first ? i : field->size - 1 - i)];
    bool has_sign = field->type == SGC_I8 || field->type == SGC_I16 || field->type == SGC_I32;
    return sgc_object_number(field->type, has_sign && value >= span / 2 ? value - span : value);
}
