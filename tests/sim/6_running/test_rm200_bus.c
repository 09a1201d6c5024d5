/* The RM 200 on the bus, against chapters 8 and 9 of its manual. */
#include "support/master.h"

#define MIXED "rm200 node=2 slot.1=rm224-0 slot.2=rm242 slot.3=rm231-0 slot.4=rm221-1 slot.5=rm251 slot.6=rm241 "

static void start(sgc_scenario *scenario)
{
    ck_assert_str_eq(master_start(scenario, 2), "702#00 082#000000");
}

START_TEST(the_mapping_follows_the_modules)
{
    start(scenario_of(MIXED));
    assert_pdo(0x1400, 0x202, "62000108");
    assert_pdo(0x1401, 0x302, "64110110 64110210 64110310 64110410");
    assert_pdo(0x1402, 0x8000022C, "");
    assert_pdo(0x1403, 0x8000032C, "");
    assert_pdo(0x1404, 0x80000256, "");
    assert_pdo(0x1800, 0x182, "60000108 60000208");
    assert_pdo(0x1801, 0x282, "64010110 64010210 64010310 64010410");
    assert_pdo(0x1802, 0x1AC, "64010510 64010610");
    assert_pdo(0x1803, 0x800002AC, "");
    assert_pdo(0x1804, 0x800001D6, "");
    assert_pdo(0x1805, 0x400002D6, "52020010 51080008 51070010 53020010");
    assert_pdo(0x1809, 0xC0000000, "");
    ck_assert_uint_eq(master_read(0x1000, 0), 0x000F0191);
}

START_TEST(a_full_station_fills_its_pdos)
{
    start(scenario_of("rm200 node=2 slot.1=1 slot.2=1 slot.3=1 slot.4=1 slot.5=1 slot.6=1 slot.7=1 slot.8=1 slot.9=1"));
    assert_pdo(0x1400, 0x202, "62000108 62000208 62000308 62000408 62000508 62000608 62000708 62000808");
    assert_pdo(0x1401, 0x302, "62000908");
    start(scenario_of("rm200 node=2 slot.1=5 slot.2=5 slot.3=5 slot.4=5 slot.5=8 slot.6=8 slot.7=8 slot.8=8"));
    assert_pdo(0x1400, 0x80000202, "");
    assert_pdo(0x1404, 0x256, "64110D10 64110E10 64110F10 64111010");
    assert_pdo(0x1804, 0x1D6, "64010D10 64010E10 64010F10 64011010");
}

START_TEST(an_array_has_the_channels_that_are_plugged_in)
{
    start(scenario_of(MIXED));
    static const uint32_t counts[][2] = {{0x6000, 2}, {0x6200, 1}, {0x6401, 6}, {0x6411, 4}};
    for (size_t i = 0; i < SGC_COUNT(counts); i++) {
        ck_assert_uint_eq(master_read(counts[i][0], 0), counts[i][1]);
        ck_assert_uint_eq(master_read(counts[i][0], counts[i][1]), 0);
        ck_assert_uint_eq(master_read(counts[i][0], counts[i][1] + 1), 0x06090011);
    }
}

START_TEST(each_single_module_is_a_station_of_one)
{
    static const char *const four[] = {"rm221", "rm222", "rm224-1"};
    for (size_t i = 0; i < SGC_COUNT(four); i++) {
        master_start(scenario_of("%s node=2", four[i]), 2);
        assert_pdo(0x1801, 0x282, "64010110 64010210 64010310 64010410");
    }
    start(scenario_of("rm224-0 node=2"));
    assert_pdo(0x1801, 0x282, "64010110 64010210");
    start(scenario_of("rm231 node=2"));
    assert_pdo(0x1401, 0x302, "64110110 64110210 64110310 64110410");
    ck_assert_uint_eq(master_read(0x1000, 0), 0x00080191);
}

START_TEST(changes_are_sent_and_only_five_pdos_answer_a_request)
{
    start(scenario_of("rm200 node=2 slot.1=rm242 di1<step(0,165,0.1s)"));
    ASSERT_ANSWER("000#0102", 0.05, "182#00 2D6#00000000000000");
    ASSERT_ANSWER("", 0.1, "182#A5");
    ck_assert_uint_eq(master_write(0x1805, 1, 0x2D6), 0);
    ASSERT_ANSWER("182#R 2D6#R", 0.01, "182#A5");
}

START_TEST(a_failed_input_has_a_short_emergency_and_shows_in_pdo6)
{
    start(scenario_of("rm221 node=2 in2<step(0,25,0.15s) 1801.2=253"));
    master_send("000#0102", 0.01);
    ASSERT_ANSWER("", 0.3, "082#1000010004 2D6#00000002000000");
    ck_assert_uint_eq(master_read(0x1003, 1), 0x00041000);
}

START_TEST(without_guarding_the_outputs_hold_or_go_to_zero)
{
    sgc_scenario *scenario = scenario_of("rm231 node=2 100C=100 100D=3 hold.2=1");
    start(scenario);
    master_send("000#0102 702#R 302#1027102700000000", 0.25);
    ASSERT_NEAR(master_column(0), 10, 1e-3);
    ASSERT_ANSWER("302#00", 0.15, "082#1000110010");
    ASSERT_NEAR(master_column(0), 0, 1e-3);
    ASSERT_NEAR(master_column(1), 10, 1e-3);
    ASSERT_ANSWER("702#R", 0.002, "702#FF");
    ASSERT_CONTAINS(master_send("602#2B005000FFFF0000", 0.002), "082#000000");
}

START_TEST(a_stored_range_works_after_a_reset)
{
    start(scenario_of("rm224-0 node=2 range.1=J sensors=celsius in1<450 eeprom=image"));
    ck_assert_uint_eq(master_write(0x1010, 1, 0x65766173), 0);
    start(scenario_of("rm224-0 node=2 sensors=celsius in1<450 eeprom=image"));
    master_send("", 0.5);
    ASSERT_NEAR(master_read(0x6401, 1), 4500, 1);
}

START_TEST(other_modules_drop_what_was_stored)
{
    start(scenario_of(MIXED "eeprom=image"));
    ck_assert(!master_write(0x1801, 2, 1) && !master_write(0x1010, 1, 0x65766173));
    start(scenario_of(MIXED "eeprom=image"));
    ck_assert_uint_eq(master_read(0x1801, 2), 1);
    ck_assert_str_eq(master_start(scenario_of(MIXED "slot.9=rm242 eeprom=image"), 2), "702#00 702#00 082#1000018000");
    ck_assert_uint_eq(master_read(0x1801, 2), 255);
    assert_pdo(0x1800, 0x182, "60000108 60000208 60000308");
    start(scenario_of(MIXED "slot.9=rm242 eeprom=image"));
}

SUITE(the_mapping_follows_the_modules, a_full_station_fills_its_pdos, an_array_has_the_channels_that_are_plugged_in,
      each_single_module_is_a_station_of_one, changes_are_sent_and_only_five_pdos_answer_a_request,
      a_failed_input_has_a_short_emergency_and_shows_in_pdo6, without_guarding_the_outputs_hold_or_go_to_zero,
      a_stored_range_works_after_a_reset, other_modules_drop_what_was_stored)
