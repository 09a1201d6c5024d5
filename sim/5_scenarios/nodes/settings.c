#include "5_scenarios/nodes/settings.h"

#include "1_base/names.h"
#include "1_base/number.h"
#include "1_base/paths.h"
#include "1_base/units.h"
#include "4_models/devices/object_text.h"

#include <sigchain/bus.h>

#include <stdlib.h>

bool sgc_scenario_set_bit_rate(sgc_scenario *scenario, const char *rate, sgc_error *error)
{
    double bits;
    const char *rest = sgc_scan_number(rate, &bits);
    if (rest && *rest)
        bits *= sgc_prefix_size(rest);
    if (!rest || !(bits >= 1e4 && bits <= 1e6))
        return SGC_FAIL(error, "\"%.200s\": a bit rate lies from 10k to 1M", rate);
    scenario->bit_rate = bits;
    return true;
}

const sgc_profile *sgc_member_profile(const sgc_member *member)
{
    const sgc_shell *shell = member->model->descriptor->device.shell;
    return shell ? shell->profile : NULL;
}

uint8_t sgc_member_usual_node(const sgc_member *member)
{
    return member->commissioned_node ? member->commissioned_node : sgc_member_profile(member)->usual_node;
}

bool sgc_member_needs_node(const sgc_member *member)
{
    for (size_t i = 0; i < member->bus_write_count; i++)
        if (!member->bus_writes[i].optional)
            return true;
    return member->eeprom != NULL;
}

static bool set_node(sgc_member *member, const char *value, sgc_error *error)
{
    int64_t node;
    if (!sgc_parse_integer(value, 1, 127, &node, error))
        return SGC_FAIL_AT(error, "node");
    member->node = (uint8_t)node;
    return true;
}

static bool set_object(sgc_member *member, sgc_slot slot, const char *value, sgc_error *error)
{
    int64_t number;
    if (!(sgc_slot_flags(slot) & SGC_STORED) || (sgc_slot_flags(slot) & SGC_OFF_BUS))
        return SGC_FAIL(error, "%s is no setting", sgc_object_title(slot).text);
    if (!sgc_object_parse(slot, value, &number, error))
        return SGC_FAIL_AT(error, "%s", sgc_object_title(slot).text);
    if (number < 0 || number > slot.entry->max)
        return SGC_FAIL(error, "%s: %.200s is outside 0..%lu", sgc_object_title(slot).text, value,
                        (unsigned long)slot.entry->max);
    return sgc_member_add_bus_write(
        member, (sgc_bus_write){.index = slot.entry->index, .sub = slot.sub, .value = (uint32_t)number}, error);
}

sgc_next sgc_member_set_for_bus(const sgc_scenario *scenario, sgc_member *member, const char *key, const char *value,
                                sgc_error *error)
{
    const sgc_shell *shell = member->model->descriptor->device.shell;
    sgc_slot slot;
    if (!shell || !shell->profile)
        return SGC_END;
    if (sgc_same_name(key, "node"))
        return set_node(member, value, error) ? SGC_MORE : SGC_FAILED;
    if (sgc_same_name(key, "eeprom")) {
        free(member->eeprom);
        member->eeprom = sgc_path_beside(scenario->folder ? scenario->folder : "", value, error);
        return member->eeprom ? SGC_MORE : SGC_FAILED;
    }
    if (!sgc_object_is_in(&shell->profile->communication, key, &slot))
        return SGC_END;
    return set_object(member, slot, value, error) ? SGC_MORE : SGC_FAILED;
}
