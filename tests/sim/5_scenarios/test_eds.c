/* Reading descriptions, and applying DCFs. A result is read from a started slave. */
#include "4_models/devices/object_text.h"
#include "5_scenarios/eds/eds.h"
#include "5_scenarios/eds/specimen.h"
#include "5_scenarios/nodes/settings.h"
#include "support/support.h"

static sgc_scenario *open_model(const char *name)
{
    sgc_scenario *scenario = sgc_scenario_load(name, &error);
    ASSERT_OK(scenario);
    return scenario;
}

static bool apply(sgc_scenario *scenario, const char *text)
{
    write_text("a.dcf", text);
    return sgc_scenario_apply_dcf(scenario, NULL, "a.dcf", &error);
}

static sgc_specimen *start(const sgc_scenario *scenario, uint8_t node)
{
    sgc_specimen *specimen = sgc_specimen_new(scenario->members, node, false, &error);
    ASSERT_OK(specimen);
    return specimen;
}

/* On node 5. */
static uint32_t bits_of(const sgc_scenario *scenario, uint16_t index, uint8_t sub)
{
    sgc_specimen *specimen = start(scenario, 5);
    sgc_datum datum;
    ck_assert_uint_eq(sgc_slave_read(&specimen->station.slave, index, sub, datum.bytes, &datum.length), 0);
    sgc_specimen_free(specimen);
    return sgc_datum_bits(&datum);
}

START_TEST(numbers_and_names_take_every_spelling)
{
    sgc_scenario *io = open_model("aio22u");
    ASSERT_OK(apply(io, "[100c]\r\nparametervalue = 0144 ; octal\r\n[1017]\r\nPARAMETERVALUE=0X1f+$nodeid\r\n"
                        "[4702SUB1]\r\nParameterValue=0xFF9C\r\n[4702sub02]\r\nParameterValue=-0x10\r\n"
                        "[2420]\r\nCompactSubObj=2\r\n[2420value]\r\nNrOfEntries=1\r\n2=4\r\n"
                        "[4410sub1]\r\nParameterValue=0102 0304 00000000 00000000 000000ff\r\n\x1A"));
    ck_assert_uint_eq(bits_of(io, 0x100C, 0), 100);
    ck_assert_uint_eq(bits_of(io, 0x1017, 0), 31 + 5);
    ck_assert_uint_eq(bits_of(io, 0x4702, 1), 65536 - 100);
    ck_assert_uint_eq(bits_of(io, 0x4702, 2), 65536 - 16);
    ck_assert_uint_eq(bits_of(io, 0x2420, 1), 0);
    ck_assert_uint_eq(bits_of(io, 0x2420, 2), 4);
    ck_assert_uint_eq(bits_of(io, 0x4410, 1), 0x04030201);
    ck_assert_ptr_null(sgc_scenario_note(io, 0));
    sgc_scenario_free(io);
}

START_TEST(a_pdo_is_moved_and_mapped_anew)
{
    sgc_scenario *io = open_model("ax022401");
    ASSERT_OK(apply(io, "[DeviceComissioning]\nNodeID=9\n[1800sub1]\nParameterValue=0x40000280+$NODEID\n"
                        "[1801sub1]\nParameterValue=0x40000333\n[1A00]\nCompactSubObj=4\n[1A00Value]\n1=0x50200020\n"
                        "[1A01sub0]\nParameterValue=1\n[1A01sub1]\nParameterValue=0x71000210\n"));
    ck_assert_uint_eq(bits_of(io, 0x1800, 1), 0x40000285);
    ck_assert_uint_eq(bits_of(io, 0x1801, 1), 0x40000333);
    ck_assert_uint_eq(bits_of(io, 0x1A00, 0), 1);
    ck_assert_uint_eq(bits_of(io, 0x1A00, 1), 0x50200020);
    ck_assert_uint_eq(bits_of(io, 0x1A01, 0), 1);
    ck_assert_uint_eq(bits_of(io, 0x1A01, 1), 0x71000210);
    ck_assert_uint_eq(io->members->node, 0);
    ck_assert_uint_eq(sgc_member_usual_node(io->members), 9);
    ASSERT_REFUSED(apply(io, "[1A02sub1]\nParameterValue=0x10170010\n"), "a.dcf:2: ax022401 refuses 1A02h.01");
    ASSERT_REFUSED(apply(io, "[1A03sub3]\nParameterValue=0x71000110\n[1A03sub0]\nParameterValue=3\n"), "too long");
    sgc_scenario_free(io);
}

/* 7452h is 1 ms to 1 s at the decimals of 6459h, so neither value can be written first. */
START_TEST(values_that_block_each_other_are_reached)
{
    sgc_scenario *io = open_model("ax022401");
    ASSERT_OK(apply(io, "[6459sub1]\nParameterValue=4\n[7452sub1]\nParameterValue=5000\n"
                        "[7454sub1]\nParameterValue=6000\n[7456sub1]\nParameterValue=7000\n"));
    ck_assert_uint_eq(bits_of(io, 0x6459, 1), 4);
    ck_assert_uint_eq(bits_of(io, 0x7452, 1), 5000);
    ck_assert_uint_eq(bits_of(io, 0x7456, 1), 7000);
    sgc_scenario_free(io);
}

START_TEST(what_a_device_lacks_or_refuses_is_named)
{
    sgc_scenario *io = open_model("aio22u");
    ASSERT_OK(apply(io, "[2001]\nParameterName=Lamp # 1\nParameterValue=1\n[1000]\nParameterValue=0x194\n"
                        "[1010sub2]\nParameterValue=1\n[6401sub1]\nParameterValue=77\n[2420sub1]\nParameterValue=2\n"));
    ASSERT_CONTAINS(sgc_scenario_note(io, 0), "a.dcf:3: aio22u has no object 2001h.00 (Lamp # 1)");
    ASSERT_CONTAINS(sgc_scenario_note(io, 1), "1000h (device_type) is read-only on aio22u, and stays 0x000C0191");
    ck_assert_ptr_null(sgc_scenario_note(io, 2));
    ASSERT_REFUSED(apply(io, "[1017]\nParameterValue=9\n[2420sub1]\nParameterValue=3\n[2420sub2]\nParameterValue=7\n"
                             "[4707sub1]\nParameterValue=-1\n"),
                   "a.dcf:6: aio22u refuses 2420h.02 (filter.2) = 7: outside the range 0..6");
    ASSERT_CONTAINS(error.message, "(pid.max.1) = -1: pid.max (4707h) would lie below pid.min");
    ck_assert_uint_eq(bits_of(io, 0x2420, 1), 2);
    ck_assert_uint_eq(bits_of(io, 0x1017, 0), 0);
    sgc_scenario_free(io);
}

START_TEST(a_faulty_file_is_refused_at_its_line)
{
    static const char *const cases[][2] = {
        {"", "no section describes an object"},
        {"1017=5\n", "a.dcf:1: the file does not start with a [section]"},
        {"[1017]\nDefaultValue=5\n", "sets nothing"},
        {"[1017]\nParameterValue 5\n", "a.dcf:2: \"ParameterValue 5\": write KEY=VALUE"},
        {"[1017]\nParameterValue=08\n", "a.dcf:2: 1017h (heartbeat_time) = 08: it is no whole number"},
        {"[1017]\nParameterValue=1 2\n", "no whole number"},
        {"[1017]\nParameterValue=65536\n", "does not fit the type UNSIGNED16"},
        {"[4702sub1]\nParameterValue=65436\n", "does not fit the type INTEGER16"},
        {"[1017]\nParameterValue=1\nParameterValue=2\n", "a.dcf:3: ParameterValue is given twice"},
        {"[100c]\n[100C]\n", "a.dcf:2: [100C] is given twice; the first is at a.dcf:1"},
        {"[2420sub100]\n", "a.dcf:1: write an object as"},
        {"[2420]\nObjectType=8\nParameterValue=1\n", "a.dcf:3: this value needs a sub-index"},
        {"[2420Value]\n1=1\n01=2\n", "a.dcf:3: sub-index 1 is given twice"},
        {"[2420]\nCompactSubObj=255\n", "a.dcf:2: CompactSubObj"},
        {"[4410sub1]\nParameterValue=0102\n", "it has 2 bytes, and the object 16"},
    };
    sgc_scenario *io = open_model("aio22u");
    for (size_t i = 0; i < SGC_COUNT(cases); i++)
        ASSERT_REFUSED(apply(io, cases[i][0]), cases[i][1]);
    sgc_scenario_free(io);
}

static uint32_t random_bits(const sgc_slave *slave, sgc_slot slot, uint32_t present)
{
    const sgc_entry *entry = slot.entry;
    if (entry->type == SGC_F32)
        return (uint32_t)sgc_object_value(SGC_F32, random_hostile(-9999, 9999) / 777.0);
    if (entry->flags & SGC_PLUS_NODE)
        return present & SGC_ID_UNUSED ? (uint32_t)random_between(0x181, 0x57F) : present | SGC_ID_UNUSED;
    if (strstr(entry->name, ".map"))
        return slave->tpdos[random_between(0, 3)].map[random_between(0, 1)];
    if (entry->type == SGC_U32 && entry->max > INT32_MAX)
        return (uint32_t)random_hostile(0, 0x7FFFFF);
    int32_t min = (int32_t)entry->min, max = (int32_t)entry->max;
    return (uint32_t)(random_between(0, 1) ? random_hostile(min, max) : (int64_t)present + random_between(-99, 99));
}

/* Gives the scenario each random write that a device takes before its start. */
static void set_at_random(sgc_scenario *scenario, bool of_core, int tries)
{
    sgc_specimen *specimen = start(scenario, 5);
    sgc_slave *slave = &specimen->station.slave;
    const sgc_dictionary *table = of_core ? &slave->profile->device->dictionary : &slave->profile->communication;
    if (of_core)
        slave->board->prepare_core(slave->board->context, slave);
    while (tries-- > 0) {
        const sgc_entry *entry = &table->entries[random_between(0, (int32_t)table->count - 1)];
        sgc_slot slot = {entry, (uint8_t)(entry->first + random_between(0, entry->count - 1))};
        sgc_datum datum;
        char key[16], value[16];
        if (!sgc_is_setting(slot) || entry->type >= SGC_STRING || !sgc_specimen_read(specimen, slot, &datum))
            continue;
        datum = sgc_datum_of(random_bits(slave, slot, sgc_datum_bits(&datum)), datum.length);
        snprintf(key, sizeof key, "%04X.%X", entry->index, slot.sub);
        snprintf(value, sizeof value, "0x%X", (unsigned)sgc_datum_bits(&datum));
        if (!sgc_slave_write(slave, entry->index, slot.sub, datum.bytes, datum.length))
            ASSERT_QUIETLY(sgc_scenario_set(scenario, key, value, &error), "%s", error.message);
    }
    sgc_specimen_free(specimen);
}

static size_t count_differences(const sgc_scenario *a, const sgc_scenario *b)
{
    sgc_specimen *first = start(a, 5), *second = start(b, 5);
    const sgc_profile *profile = sgc_member_profile(a->members);
    const sgc_dictionary *tables[] = {&profile->communication, &profile->device->dictionary};
    size_t count = 0;
    for (size_t t = 0; t < SGC_COUNT(tables); t++) {
        for (const sgc_entry *entry = tables[t]->entries; entry != tables[t]->entries + tables[t]->count; entry++) {
            for (int k = 0; k < entry->count; k++) {
                sgc_slot slot = {entry, (uint8_t)(entry->first + k)};
                sgc_datum x, y;
                count += sgc_specimen_read(first, slot, &x) &&
                         !(sgc_specimen_read(second, slot, &y) && sgc_same_datum(&x, &y));
            }
        }
    }
    sgc_specimen_free(first);
    sgc_specimen_free(second);
    return count;
}

static sgc_scenario *open_built(const char *name)
{
    sgc_scenario *scenario = open_model(name);
    if (strcmp(name, "rm200") == 0)
        ASSERT_OK(sgc_scenario_set(scenario, "slot.1", "0x04", &error) &&
                  sgc_scenario_set(scenario, "slot.2", "0x45", &error) &&
                  sgc_scenario_set(scenario, "slot.3", "0x01", &error));
    return scenario;
}

enum { DIALECTS = SGC_EDS_LELY + 1 };

static void make_round_trip(const char *name, int tries, sgc_eds_dialect dialect)
{
    sgc_scenario *set = open_built(name), *loaded = open_built(name);
    set_at_random(set, true, tries);
    set_at_random(set, false, tries);
    ck_assert_msg(count_differences(set, loaded) > 0, "%s is as it was", name);
    ASSERT_OK(
        sgc_eds_export(set, &(sgc_eds_request){.path = "a.dcf", .dcf = true, .node = 5, .dialect = dialect}, &error));
    ASSERT_OK(sgc_scenario_apply_dcf(loaded, NULL, "a.dcf", &error));
    ck_assert_msg(!sgc_scenario_note(loaded, 0), "%s", sgc_scenario_note(loaded, 0));
    ck_assert_msg(count_differences(set, loaded) == 0, "%s differs", name);
    sgc_scenario_free(set);
    sgc_scenario_free(loaded);
}

START_TEST(every_device_comes_back_from_its_dcf)
{
    static const char *const names[] = {"aio22u", "aio22i", "ai08dp",  "canai8",  "rm200",
                                        "rm221",  "rm222",  "rm224-0", "rm224-1", "rm231"};
    for (size_t i = 0; i < DIALECTS * SGC_COUNT(names); i++)
        make_round_trip(names[i / DIALECTS], i % 2 ? 100 : 1000, (sgc_eds_dialect)(i % DIALECTS));
}

START_TEST(so_does_one_whose_settings_depend_on_each_other)
{
    for (int i = 0; i < 12; i++)
        make_round_trip("ax022401", 100 << i % 6, (sgc_eds_dialect)(i / 4));
}

SUITE(values_that_block_each_other_are_reached, numbers_and_names_take_every_spelling, a_pdo_is_moved_and_mapped_anew,
      what_a_device_lacks_or_refuses_is_named, a_faulty_file_is_refused_at_its_line,
      every_device_comes_back_from_its_dcf, so_does_one_whose_settings_depend_on_each_other)
