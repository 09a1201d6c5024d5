#include "5_scenarios/eds/specimen.h"

#include "4_models/devices/object_text.h"
#include "4_models/model/writes.h"
#include "5_scenarios/nodes/settings.h"

#include <stdlib.h>
#include <string.h>

bool sgc_find_device(const sgc_scenario *scenario, uint8_t node, const char *advice, size_t *member, sgc_error *error)
{
    size_t count = 0;
    for (size_t i = 0; i < scenario->member_count; i++) {
        if (!sgc_member_profile(&scenario->members[i]))
            continue;
        *member = i;
        count++;
        if (node && scenario->members[i].node == node)
            return true;
    }
    if (count == 0)
        return SGC_FAIL(error, "%s %s no CANopen device", scenario->name,
                        sgc_scenario_is_lone(scenario) ? "is" : "has");
    return count == 1 || SGC_FAIL(error, "%s has %zu CANopen devices; %s", scenario->name, count, advice);
}

static bool keep_only_the_build(sgc_model *copy, const sgc_model *model, sgc_error *error)
{
    sgc_slot slot;
    sgc_writes_cut(copy, 0);
    for (size_t i = 0; i < model->write_count; i++) {
        const sgc_write *write = &model->writes[i];
        if (!sgc_object_find(model, write->key, &slot, error))
            return false;
        if ((sgc_slot_flags(slot) & SGC_FIRST) && !sgc_writes_add(copy, write->key, write->value, error))
            return false;
    }
    return true;
}

sgc_specimen *sgc_specimen_new(const sgc_member *member, uint8_t node, bool factory, sgc_error *error)
{
    sgc_specimen *specimen = sgc_allocate(1, sizeof *specimen, error);
    if (!specimen)
        return NULL;
    if (!factory)
        specimen->member = *member;
    specimen->member.node = node;
    sgc_model *model = specimen->member.model = sgc_model_as_pending(member->model, SGC_FIXED, error);
    /* The slave's first run lays out the PDOs that follow from the core. */
    if (model && (!factory || keep_only_the_build(model, member->model, error)) && sgc_model_apply(model, error) &&
        sgc_station_start(&specimen->station, &specimen->member, model, error) &&
        sgc_station_run(&specimen->station, 0, NULL, error))
        return specimen;
    sgc_specimen_free(specimen);
    return NULL;
}

void sgc_specimen_free(sgc_specimen *specimen)
{
    if (specimen)
        sgc_model_free(specimen->member.model);
    free(specimen);
}

bool sgc_specimen_read(const sgc_specimen *specimen, sgc_slot slot, sgc_datum *datum)
{
    return !sgc_slave_read(&specimen->station.slave, slot.entry->index, slot.sub, datum->bytes, &datum->length);
}

uint32_t sgc_datum_bits(const sgc_datum *datum)
{
    uint32_t bits = 0;
    for (uint8_t i = datum->length; i > 0; i--)
        bits = bits << 8 | datum->bytes[i - 1];
    return bits;
}

int64_t sgc_datum_number(sgc_type type, const sgc_datum *datum)
{
    int64_t sign = type >= SGC_I8 && type <= SGC_I32 ? (INT64_C(1) << 8 * datum->length) / 2 : 0;
    return (sgc_datum_bits(datum) ^ sign) - sign;
}

sgc_datum sgc_datum_of(uint32_t bits, uint8_t length)
{
    return (sgc_datum){{(uint8_t)bits, (uint8_t)(bits >> 8), (uint8_t)(bits >> 16), (uint8_t)(bits >> 24)}, length};
}

bool sgc_same_datum(const sgc_datum *a, const sgc_datum *b)
{
    return a->length == b->length && memcmp(a->bytes, b->bytes, a->length) == 0;
}
