/* Writing a description. Every value is read from a running slave, which may have computed it. */
#include "1_base/names.h"
#include "1_base/output.h"
#include "4_models/devices/object_text.h"
#include "5_scenarios/eds/eds.h"
#include "5_scenarios/eds/naming.h"
#include "5_scenarios/eds/values.h"
#include "5_scenarios/nodes/settings.h"

#include <string.h>
#include <time.h>

enum { DEVICE_TYPE = 0x1000, ERROR_REGISTER, DEVICE_NAME = 0x1008, IDENTITY = 0x1018, FIRST_SDO = 0x1200 };
enum { FIRST_OF_PROFILE = 0x6000 };

typedef struct {
    const char *name;
    sgc_eds_naming naming;
    bool reals_as_bits, quoted_strings;
    bool only_cia301; /* 1018h must be there, and members must be counted by an UNSIGNED8 at sub-index 0 */
} dialect_rules;

static const dialect_rules dialects[] = {[SGC_EDS_PLAIN] = {"plain", SGC_NAMES_OF_SETTINGS, false, false, false},
                                         [SGC_EDS_CANOPEN] = {"canopen", SGC_NAMES_IN_PARTS, false, false, false},
                                         [SGC_EDS_LELY] = {"lely", SGC_NAMES_OF_SETTINGS, true, true, true}};

bool sgc_eds_find_dialect(const char *name, sgc_eds_dialect *dialect, sgc_error *error)
{
    size_t index = 0;
    bool found = sgc_find_name(SGC_NAMES(dialects, SGC_COUNT(dialects)), "dialect", name, &index, error);
    *dialect = found ? (sgc_eds_dialect)index : SGC_EDS_PLAIN;
    return found;
}

typedef struct {
    const sgc_eds_request *request;
    const dialect_rules *dialect;
    FILE *out;
    sgc_specimen *present, *factory;
    sgc_specimen *neighbour; /* from the factory too, with another node number */
} eds_writer;

static const sgc_slave *slave_of(const eds_writer *w)
{
    return &w->present->station.slave;
}

static bool has(const eds_writer *w, unsigned index, unsigned sub, sgc_slot *slot)
{
    return !sgc_slave_find(slave_of(w), (uint16_t)index, (uint8_t)sub, slot);
}

static void find_object(const eds_writer *w, unsigned index, sgc_eds_object *object)
{
    object->count = 0;
    for (unsigned sub = 0; sub <= UINT8_MAX; sub++)
        object->count += has(w, index, sub, &object->at[object->count]);
}

static bool has_identity(const eds_writer *w)
{
    sgc_slot slot;
    return has(w, IDENTITY, 0, &slot);
}

static bool needs_stand_in(const eds_writer *w, unsigned index)
{
    return index == IDENTITY && w->dialect->only_cia301 && !has_identity(w);
}

static bool is_left_out(const eds_writer *w, unsigned index)
{
    sgc_slot slot;
    if (!w->dialect->only_cia301 || !has(w, index, 0, &slot) || sgc_slot_type(slot) == SGC_U8)
        return false;
    sgc_eds_object object;
    find_object(w, index, &object);
    return sgc_eds_has_members(&object);
}

static sgc_datum_text spell(const eds_writer *w, sgc_type type, const sgc_datum *datum)
{
    return sgc_format_datum(type == SGC_F32 && w->dialect->reals_as_bits ? SGC_U32 : type, datum);
}

static bool follows_node(const eds_writer *w, sgc_slot slot, const sgc_datum *datum)
{
    sgc_datum own, other;
    return (sgc_slot_flags(slot) & SGC_PLUS_NODE) && sgc_specimen_read(w->factory, slot, &own) &&
           sgc_specimen_read(w->neighbour, slot, &other) && sgc_same_datum(datum, &own) &&
           !sgc_same_datum(&own, &other);
}

static void write_value(const eds_writer *w, const char *key, sgc_slot slot, const sgc_datum *datum)
{
    const char *quote = sgc_slot_type(slot) == SGC_STRING && w->dialect->quoted_strings ? "\"" : "";
    if (follows_node(w, slot, datum))
        fprintf(w->out, "%s=$NODEID+0x%X\n", key, (unsigned)(sgc_datum_bits(datum) - slave_of(w)->node));
    else
        fprintf(w->out, "%s=%s%s%s\n", key, quote, spell(w, sgc_slot_type(slot), datum).text, quote);
}

static void write_values(const eds_writer *w, sgc_slot slot)
{
    sgc_datum initial, present;
    if (!sgc_specimen_read(w->present, slot, &present))
        return;
    if (!w->request->dcf || !sgc_specimen_read(w->factory, slot, &initial))
        initial = present;
    write_value(w, "DefaultValue", slot, &initial);
    if (w->request->dcf && (sgc_is_setting(slot) || !sgc_same_datum(&initial, &present)))
        write_value(w, "ParameterValue", slot, &present);
}

/* Only where they say more than the type. */
static void write_limits(const eds_writer *w, sgc_slot slot)
{
    static const uint32_t widest[][2] = {[SGC_BOOLEAN] = {0, 1},          [SGC_I8] = {0x80, INT8_MAX},
                                         [SGC_I16] = {0x8000, INT16_MAX}, [SGC_I32] = {0x80000000, INT32_MAX},
                                         [SGC_U8] = {0, UINT8_MAX},       [SGC_U16] = {0, UINT16_MAX},
                                         [SGC_U32] = {0, UINT32_MAX},     [SGC_F32] = {0xFF7FFFFF, 0x7F7FFFFF}};
    sgc_type type = sgc_slot_type(slot);
    if (type >= SGC_STRING || !(sgc_slot_flags(slot) & SGC_WRITE))
        return;
    sgc_datum low = sgc_datum_of(slot.entry->min, sgc_slot_length(slot));
    sgc_datum high = sgc_datum_of(slot.entry->max, sgc_slot_length(slot));
    if (sgc_datum_bits(&low) != widest[type][0] || sgc_datum_bits(&high) != widest[type][1])
        fprintf(w->out, "LowLimit=%s\nHighLimit=%s\n", spell(w, type, &low).text, spell(w, type, &high).text);
}

/* "rww" tells a configuration tool that the value belongs in an RPDO. */
static const char *access_of(uint8_t flags)
{
    if ((flags & (SGC_RW | SGC_PDO)) == (SGC_RW | SGC_PDO))
        return "rww";
    if (flags & SGC_WRITE)
        return flags & SGC_READ ? "rw" : "wo";
    return (flags & (SGC_CONSTANT | SGC_PLUS_NODE)) == SGC_CONSTANT ? "const" : "ro";
}

static void write_variable(const eds_writer *w, const sgc_eds_object *object, sgc_slot slot)
{
    uint8_t flags = sgc_slot_flags(slot);
    fprintf(w->out, "ParameterName=%s\n", sgc_eds_variable_name(object, slot, w->dialect->naming).text);
    fprintf(w->out, "ObjectType=0x%X\nDataType=0x%04X\nAccessType=%s\n", SGC_CODE_VAR, sgc_slot_type(slot),
            access_of(flags));
    write_limits(w, slot);
    write_values(w, slot);
    fprintf(w->out, "PDOMapping=%d\n", (flags & SGC_PDO) != 0);
}

static bool is_array(const sgc_eds_object *object)
{
    unsigned index = object->at[0].entry->index;
    if (index == IDENTITY || (index >= FIRST_SDO && index < SGC_FIRST_OF_CORE))
        return false;
    for (size_t i = 1; i < object->count; i++)
        if (object->at[i].sub != i || sgc_slot_type(object->at[i]) != sgc_slot_type(object->at[1]))
            return false;
    return sgc_slot_type(object->at[0]) == SGC_U8;
}

/* A master checks only those parts of the identity that are not 0, so it never asks the device for this one. */
static void write_identity_stand_in(const eds_writer *w)
{
    static const char member[] = "\n[1018sub%d]\nParameterName=%s\nObjectType=0x7\nDataType=0x%04X\nAccessType=const\n"
                                 "DefaultValue=%d\nPDOMapping=0\n";
    fputs("ParameterName=identity\nObjectType=0x9\nSubNumber=2\n", w->out);
    fprintf(w->out, member, 0, "Highest sub-index supported", SGC_U8, 1);
    fprintf(w->out, member, 1, "vendor_id", SGC_U32, 0);
}

static void write_object(const eds_writer *w, unsigned index)
{
    fprintf(w->out, "\n[%04X]\n", index);
    if (needs_stand_in(w, index)) {
        write_identity_stand_in(w);
        return;
    }
    sgc_eds_object object;
    find_object(w, index, &object);
    if (!sgc_eds_has_members(&object)) {
        write_variable(w, &object, object.at[0]);
        return;
    }
    fprintf(w->out, "ParameterName=%s\n", sgc_eds_object_name(&object, w->dialect->naming).text);
    fprintf(w->out, "ObjectType=0x%X\nSubNumber=%zu\n", is_array(&object) ? SGC_CODE_ARRAY : SGC_CODE_RECORD,
            object.count);
    for (size_t i = 0; i < object.count; i++) {
        fprintf(w->out, "\n[%04Xsub%X]\n", index, object.at[i].sub);
        write_variable(w, &object, object.at[i]);
    }
}

typedef enum { MANDATORY, OPTIONAL, MANUFACTURER, NO_LIST } list;

static list list_of(const eds_writer *w, unsigned index)
{
    sgc_slot slot;
    if (needs_stand_in(w, index))
        return MANDATORY;
    if (!has(w, index, 0, &slot) || is_left_out(w, index))
        return NO_LIST;
    if (index == DEVICE_TYPE || index == ERROR_REGISTER || index == IDENTITY)
        return MANDATORY;
    return index >= SGC_FIRST_OF_CORE && index < FIRST_OF_PROFILE ? MANUFACTURER : OPTIONAL;
}

static void write_list(const eds_writer *w, list which, const char *name)
{
    unsigned count = 0, number = 0;
    for (unsigned index = DEVICE_TYPE; index <= UINT16_MAX; index++)
        count += list_of(w, index) == which;
    fprintf(w->out, "\n[%sObjects]\nSupportedObjects=%u\n", name, count);
    for (unsigned index = DEVICE_TYPE; index <= UINT16_MAX; index++)
        if (list_of(w, index) == which)
            fprintf(w->out, "%u=0x%04X\n", ++number, index);
    for (unsigned index = DEVICE_TYPE; index <= UINT16_MAX; index++)
        if (list_of(w, index) == which)
            write_object(w, index);
}

/* The format has only ASCII, and no means to quote. */
static void write_text(const eds_writer *w, const char *key, const char *text)
{
    fprintf(w->out, "%s=", key);
    for (; *text; text++)
        fputc(*text < ' ' || *text > '~' || *text == ';' ? '?' : *text, w->out);
    fputc('\n', w->out);
}

static void write_file_info(const eds_writer *w, const sgc_model_info *info)
{
    const char *path = w->request->path, *slash = path ? strrchr(path, '/') : NULL;
    time_t now = time(NULL);
    struct tm utc = {0};
    (void)gmtime_r(&now, &utc);
    fputs("[FileInfo]\n", w->out);
    if (path && strcmp(path, "-") != 0)
        write_text(w, "FileName", slash ? slash + 1 : path);
    else
        fprintf(w->out, "FileName=%s.%s\n", info->name, w->request->dcf ? "dcf" : "eds");
    fprintf(w->out, "FileVersion=1\nFileRevision=0\nEDSVersion=4.0\nDescription=The simulated %s\n", info->name);
    fprintf(w->out, "CreationTime=%02d:%02d%s\nCreationDate=%02d-%02d-%04d\nCreatedBy=sigchain %s\n",
            (utc.tm_hour + 11) % 12 + 1, utc.tm_min, utc.tm_hour < 12 ? "AM" : "PM", utc.tm_mon + 1, utc.tm_mday,
            utc.tm_year + 1900, sgc_version());
}

static unsigned identity(const eds_writer *w, unsigned sub)
{
    sgc_slot slot;
    sgc_datum datum;
    return has(w, IDENTITY, sub, &slot) && sgc_specimen_read(w->present, slot, &datum) ? sgc_datum_bits(&datum) : 0;
}

/* Of the objects from `first` to before `end`, those whose sub-index 1 has these flags. */
static unsigned count_with(const eds_writer *w, unsigned first, unsigned end, uint8_t flags)
{
    unsigned count = 0;
    sgc_slot slot;
    for (unsigned index = first; index < end; index++)
        count += has(w, index, 1, &slot) && (sgc_slot_flags(slot) & flags) == flags;
    return count;
}

static void write_device_info(const eds_writer *w, const char *model)
{
    static const int rates[] = {10, 20, 50, 125, 250, 500, 800, 1000};
    sgc_slot slot;
    sgc_datum name;
    bool named = has(w, DEVICE_NAME, 0, &slot) && sgc_specimen_read(w->present, slot, &name);
    bool remaps = count_with(w, SGC_FIRST_RPDO_MAP, SGC_FIRST_TPDO, SGC_WRITE) ||
                  count_with(w, SGC_FIRST_TPDO_MAP, SGC_FIRST_OF_CORE, SGC_WRITE);
    fprintf(w->out, "\n[DeviceInfo]\nVendorName=sigchain\nVendorNumber=0x%08X\nProductName=%s\n", identity(w, 1),
            named ? sgc_format_datum(SGC_STRING, &name).text : model);
    fprintf(w->out, "ProductNumber=0x%08X\nRevisionNumber=0x%08X\nOrderCode=%s\n", identity(w, 2), identity(w, 3),
            model);
    for (size_t i = 0; i < SGC_COUNT(rates); i++)
        fprintf(w->out, "BaudRate_%d=1\n", rates[i]);
    fprintf(w->out, "SimpleBootUpMaster=0\nSimpleBootUpSlave=1\nGranularity=%d\n", remaps ? 8 : 0);
    fprintf(w->out, "DynamicChannelsSupported=0\nGroupMessaging=0\nNrOfRXPDO=%u\nNrOfTXPDO=%u\nLSS_Supported=%d\n",
            count_with(w, SGC_FIRST_RPDO, SGC_FIRST_RPDO_MAP, 0), count_with(w, SGC_FIRST_TPDO, SGC_FIRST_TPDO_MAP, 0),
            (slave_of(w)->profile->traits & SGC_HAS_LSS) != 0);
}

/* The standard spells the section so. Lely's library refuses a serial number that has no place in 1018h. */
static void write_commissioning(const eds_writer *w, const char *model, double bit_rate)
{
    const char *name = w->present->member.name;
    fprintf(w->out,
            "\n[DeviceComissioning]\nNodeID=%u\nNodeName=%s\nBaudrate=%u\nNetNumber=1\nNetworkName=sigchain\n"
            "CANopenManager=0\n",
            slave_of(w)->node, *name ? name : model, bit_rate > 0 ? (unsigned)(bit_rate / 1000) : 1000);
    if (has_identity(w))
        fprintf(w->out, "LSS_SerialNumber=%u\n", identity(w, 4));
}

/* Where the file differs from the device, for the sake of its dialect. */
static bool describe_difference(const eds_writer *w, unsigned index, sgc_error *sentence)
{
    if (needs_stand_in(w, index))
        sgc_error_set(sentence,
                      "The device has no 1018h, which the dialect %s needs. The file gives vendor-ID 0, "
                      "which a master does not check.",
                      w->dialect->name);
    else if (is_left_out(w, index))
        sgc_error_set(sentence,
                      "The device's %04Xh is left out, since the dialect %s needs an UNSIGNED8 at "
                      "sub-index 0.",
                      index, w->dialect->name);
    else
        return false;
    return true;
}

static void write_comments(const eds_writer *w)
{
    sgc_error sentence;
    unsigned count = 0, number = 0;
    for (unsigned index = DEVICE_TYPE; index <= UINT16_MAX; index++)
        count += describe_difference(w, index, &sentence);
    if (count)
        fprintf(w->out, "\n[Comments]\nLines=%u\n", count);
    for (unsigned index = DEVICE_TYPE; number < count && index <= UINT16_MAX; index++)
        if (describe_difference(w, index, &sentence))
            fprintf(w->out, "Line%u=%s\n", ++number, sentence.message);
}

static void tell_of_differences(const eds_writer *w)
{
    sgc_error sentence;
    for (unsigned index = DEVICE_TYPE; index <= UINT16_MAX; index++)
        if (describe_difference(w, index, &sentence))
            w->request->warn(sentence.message);
}

static void write_description(const eds_writer *w, double bit_rate)
{
    const sgc_model_info *info = sgc_model_describe(w->present->member.model);
    write_file_info(w, info);
    write_device_info(w, info->name);
    if (w->request->dcf)
        write_commissioning(w, info->name, bit_rate);
    write_comments(w);
    fputs("\n[DummyUsage]\n", w->out);
    for (int type = SGC_BOOLEAN; type <= SGC_U32; type++)
        fprintf(w->out, "Dummy%04d=0\n", type);
    write_list(w, MANDATORY, "Mandatory");
    write_list(w, OPTIONAL, "Optional");
    write_list(w, MANUFACTURER, "Manufacturer");
}

static void tell_of_what_is_left_out(const eds_writer *w)
{
    const sgc_model *model = w->present->member.model;
    const sgc_model_info *info = sgc_model_describe(model);
    sgc_error names = {""}, sentence;
    sgc_slot slot;
    for (size_t i = 0; i < model->write_count; i++)
        if (sgc_object_find(model, model->writes[i].key, &slot, &sentence) && (sgc_slot_flags(slot) & SGC_OFF_BUS))
            sgc_error_append(&names, ", %s", model->writes[i].key);
    for (size_t i = 0; i < info->setting_count; i++)
        if (strcmp(sgc_model_setting(model, i), info->settings[i].initial) != 0)
            sgc_error_append(&names, ", %s", info->settings[i].name);
    if (!*names.message)
        return;
    sgc_error_set(&sentence, "These settings are no objects on the bus, so the file does not name them: %s.",
                  names.message + 2);
    w->request->warn(sentence.message);
}

static bool start_specimens(eds_writer *w, const sgc_member *member, sgc_error *error)
{
    uint8_t node = w->request->node ? w->request->node : member->node;
    w->present = sgc_specimen_new(member, node ? node : sgc_member_usual_node(member), false, error);
    return w->present && (w->factory = sgc_specimen_new(member, slave_of(w)->node, true, error)) &&
           (w->neighbour = sgc_specimen_new(member, slave_of(w)->node == 1 ? 2 : 1, true, error));
}

bool sgc_eds_export(const sgc_scenario *scenario, const sgc_eds_request *request, sgc_error *error)
{
    size_t member = 0;
    if (request->node > 127)
        return SGC_FAIL(error, "a node's number is 1 to 127");
    if (!sgc_find_device(scenario, request->node, "choose one by its node number", &member, error))
        return false;
    eds_writer w = {.request = request, .dialect = &dialects[request->dialect]};
    sgc_output *output =
        start_specimens(&w, &scenario->members[member], error) ? sgc_output_open(request->path, error) : NULL;
    if (output) {
        w.out = sgc_output_stream(output);
        write_description(&w, scenario->bit_rate);
    }
    bool written = output && sgc_output_commit(output, error);
    if (written && request->warn)
        tell_of_differences(&w);
    if (written && request->dcf && request->warn)
        tell_of_what_is_left_out(&w);
    sgc_output_close(output);
    sgc_specimen_free(w.present);
    sgc_specimen_free(w.factory);
    sgc_specimen_free(w.neighbour);
    return written;
}
