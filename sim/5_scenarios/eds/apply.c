/* A DCF becomes settings of power-on: the core's first, since a device's PDOs may follow from them. Then a fresh device
 * is started with them and held against the file.
 */
#include "1_base/names.h"
#include "1_base/paths.h"
#include "4_models/devices/object_text.h"
#include "4_models/model/writes.h"
#include "5_scenarios/eds/order.h"
#include "5_scenarios/eds/values.h"
#include "5_scenarios/nodes/settings.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_NAMED_REFUSALS = 4 };

typedef struct {
    sgc_member *member;
    const char *model;
    const sgc_eds_info *file;
    uint8_t node;
    sgc_specimen *specimen;
    sgc_wishes core, communication, fixed, writes;
    sgc_notes notes;
} job;

static bool restart(job *j, sgc_error *error)
{
    sgc_specimen_free(j->specimen);
    j->specimen = sgc_specimen_new(j->member, j->node, false, error);
    j->writes.count = 0;
    return j->specimen != NULL;
}

/* A file's control characters are kept from the terminal. */
static sgc_object_text shown(const char *text)
{
    sgc_object_text out;
    snprintf(out.text, sizeof out.text, "%s", text);
    for (char *at = out.text; *at; at++)
        *at = (char)((unsigned char)*at < ' ' ? ' ' : *at);
    return out;
}

static void tell_of_lack(job *j, const sgc_eds_entry *entry)
{
    sgc_note(&j->notes, "%s: %s has no object %04Xh.%02X%s%s%s, so its value is left out.", entry->place, j->model,
             entry->index, entry->sub, *entry->name ? " (" : "", shown(entry->name).text, *entry->name ? ")" : "");
}

static bool take_entry(job *j, const sgc_eds_entry *entry, sgc_error *error)
{
    sgc_wish wish = {.from = entry};
    if (sgc_slave_find(&j->specimen->station.slave, entry->index, entry->sub, &wish.slot)) {
        tell_of_lack(j, entry);
        return true;
    }
    uint8_t flags = sgc_slot_flags(wish.slot);
    bool is_setting = sgc_is_setting(wish.slot) && (flags & SGC_READ);
    /* Commands and measurements are in a file that was read from a device, and are no part of its settings. */
    if (!is_setting && ((flags & (SGC_WRITE | SGC_PDO)) || sgc_slot_type(wish.slot) == SGC_STRING))
        return true;
    if (!sgc_parse_datum(wish.slot, entry->value, j->node, &wish.datum, &wish.plus_node, error))
        return SGC_FAIL_AT(error, "%s: %s = %s", entry->place, sgc_object_title(wish.slot).text,
                           shown(entry->value).text);
    return sgc_wishes_add(!is_setting                        ? &j->fixed
                          : entry->index < SGC_FIRST_OF_CORE ? &j->communication
                                                             : &j->core,
                          wish, error);
}

static bool take_entries(job *j, const char *path, sgc_error *error)
{
    size_t values = 0;
    for (size_t i = 0; i < j->file->entry_count; i++) {
        if (!*j->file->entries[i].value)
            continue;
        values++;
        if (!take_entry(j, &j->file->entries[i], error))
            return false;
    }
    return values || SGC_FAIL(error, "%s sets nothing: it has no ParameterValue", path);
}

static bool add_core_write(sgc_model *model, const sgc_wish *write, sgc_error *error)
{
    char key[16], value[4 * SGC_MOST_BYTES + 1] = "";
    sgc_type type = sgc_slot_type(write->slot);
    snprintf(key, sizeof key, "%04X.%X", write->slot.entry->index, write->slot.sub);
    for (size_t i = 0; type == SGC_BYTES && i < write->datum.length; i++)
        snprintf(value + strlen(value), sizeof value - strlen(value), i ? " %u" : "%u", write->datum.bytes[i]);
    if (type == SGC_STRING)
        memcpy(value, write->datum.bytes, write->datum.length);
    else if (type == SGC_F32)
        snprintf(value, sizeof value, "0x%08X", (unsigned)sgc_datum_bits(&write->datum));
    else if (type != SGC_BYTES)
        snprintf(value, sizeof value, "%s", sgc_format_datum(type, &write->datum).text);
    return sgc_model_set(model, key, value, error);
}

static bool set_core(job *j, sgc_error *error)
{
    bool set = sgc_order_core(j->specimen, &j->core, &j->writes, error);
    for (size_t i = 0; set && i < j->writes.count; i++)
        set = add_core_write(j->member->model, &j->writes.at[i], error);
    return set && restart(j, error);
}

static bool set_communication(job *j, sgc_error *error)
{
    bool set = sgc_order_communication(j->specimen, &j->communication, &j->writes, error);
    for (size_t i = 0; set && i < j->writes.count; i++) {
        const sgc_wish *write = &j->writes.at[i];
        uint32_t value = sgc_datum_bits(&write->datum) - (write->plus_node ? j->node : 0U);
        set = sgc_member_add_bus_write(
            j->member, (sgc_bus_write){write->slot.entry->index, write->slot.sub, value, write->plus_node, true},
            error);
    }
    return set && restart(j, error);
}

static sgc_datum_text present_text(const job *j, sgc_slot slot)
{
    sgc_datum present;
    return sgc_specimen_read(j->specimen, slot, &present) ? sgc_format_datum(sgc_slot_type(slot), &present)
                                                          : (sgc_datum_text){"nothing"};
}

static void explain(const job *j, const sgc_wish *wish, sgc_error *error)
{
    sgc_type type = sgc_slot_type(wish->slot);
    sgc_error_append(error, "%s: %s refuses %s = %s", wish->from->place, j->model, sgc_object_title(wish->slot).text,
                     shown(wish->from->value).text);
    if (wish->reason) {
        sgc_error_append(error, ": %s", wish->reason);
    } else if (wish->refused == SGC_ABORT_TOO_HIGH || wish->refused == SGC_ABORT_TOO_LOW) {
        sgc_datum low = sgc_datum_of(wish->slot.entry->min, wish->datum.length);
        sgc_datum high = sgc_datum_of(wish->slot.entry->max, wish->datum.length);
        sgc_error_append(error, ": outside the range %s..%s", sgc_format_datum(type, &low).text,
                         sgc_format_datum(type, &high).text);
    } else if (wish->refused == SGC_ABORT_NOT_MAPPABLE || wish->refused == SGC_ABORT_NO_OBJECT) {
        sgc_error_append(error, ": it maps what this PDO cannot carry");
    } else if (wish->refused == SGC_ABORT_PDO_TOO_LONG) {
        sgc_error_append(error, ": the PDO would be too long");
    }
    if (wish->refused)
        sgc_error_append(error, " (abort code %08Xh)", (unsigned)wish->refused);
    else
        sgc_error_append(error, ": it becomes %s", present_text(j, wish->slot).text);
}

static void name_refusals(const job *j, const sgc_wishes *wishes, size_t *count, sgc_error *error)
{
    for (size_t i = 0; i < wishes->count; i++) {
        const sgc_wish *wish = &wishes->at[i];
        bool lacks_count = wishes == &j->communication && wish->refused;
        if ((sgc_wish_is_met(j->specimen, wish) && !lacks_count) || ++*count > MOST_NAMED_REFUSALS)
            continue;
        sgc_error_append(error, "%s", *count > 1 ? "\n  " : "");
        explain(j, wish, error);
    }
}

static bool equals_the_file(job *j, sgc_error *error)
{
    size_t count = 0;
    sgc_error_set(error, "%s", "");
    name_refusals(j, &j->core, &count, error);
    name_refusals(j, &j->communication, &count, error);
    if (count > MOST_NAMED_REFUSALS)
        sgc_error_append(error, "\n  and %zu more", count - MOST_NAMED_REFUSALS);
    for (size_t i = 0; i < j->fixed.count; i++) {
        const sgc_wish *wish = &j->fixed.at[i];
        if (!sgc_wish_is_met(j->specimen, wish))
            sgc_note(&j->notes, "%s: %s is read-only on %s, and stays %s.", wish->from->place,
                     sgc_object_title(wish->slot).text, j->model, present_text(j, wish->slot).text);
    }
    return count == 0;
}

static bool apply(sgc_scenario *scenario, sgc_member *member, const sgc_eds_info *file, const char *path,
                  sgc_error *error)
{
    size_t write_count = member->model->write_count, bus_write_count = member->bus_write_count;
    uint8_t node = member->node ? member->node : file->node;
    if (!node)
        node = sgc_member_usual_node(member);
    job j = {.member = member, .model = sgc_model_describe(member->model)->name, .file = file, .node = node};
    bool applied = restart(&j, error);
    /* LSS may have stored another. */
    j.node = applied ? j.specimen->station.slave.node : node;
    applied = applied && take_entries(&j, path, error) && set_core(&j, error) && set_communication(&j, error) &&
              equals_the_file(&j, error);
    if (applied)
        sgc_note_all(&scenario->notes, &j.notes);
    if (!applied) {
        sgc_writes_cut(member->model, write_count);
        member->bus_write_count = bus_write_count;
    } else if (file->node) {
        member->commissioned_node = file->node;
    }
    sgc_specimen_free(j.specimen);
    free(j.core.at);
    free(j.communication.at);
    free(j.fixed.at);
    free(j.writes.at);
    sgc_notes_clear(&j.notes);
    return applied;
}

static bool find_member(const sgc_scenario *scenario, const char *model, size_t *index, sgc_error *error)
{
    if (model)
        return sgc_find_name(SGC_NAMES(scenario->members, scenario->member_count), "model", model, index, error) &&
               (sgc_member_profile(&scenario->members[*index]) ||
                SGC_FAIL(error, "%s is no CANopen device", sgc_model_describe(scenario->members[*index].model)->name));
    return sgc_find_device(scenario, 0, "set NAME.dcf for one of them", index, error);
}

bool sgc_scenario_apply_dcf(sgc_scenario *scenario, const char *model, const char *path, sgc_error *error)
{
    size_t index = 0;
    if (!find_member(scenario, model, &index, error))
        return false;
    char *located = sgc_path_beside(scenario->folder ? scenario->folder : "", path, error);
    sgc_eds *eds = located ? sgc_eds_read(located, error) : NULL;
    bool applied = eds && apply(scenario, &scenario->members[index], sgc_eds_describe(eds), located, error);
    sgc_eds_free(eds);
    free(located);
    return applied;
}
