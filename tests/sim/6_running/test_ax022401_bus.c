/* The AX022401 on the bus, against sections 3.1 and 3.2 of its manual. */
#include "support/master.h"

/* Both inputs lie within their spans. */
#define NODE "ax022401 node=127 in1<2.5 in2<1.25 "
#define COMMANDED NODE "ao.source.1=1 ao.number.1=1 ao.ramp_up.1=0 ao.ramp_down.1=0 "

static void start(sgc_scenario *scenario)
{
    ASSERT_OK(sgc_scenario_probe(scenario, "7330.1", &error));
    ck_assert_str_eq(master_start(scenario, 127), "77F#00");
}

START_TEST(the_capture_of_a_new_bit_rate_replays)
{
    master_start(scenario_of(NODE "node=80"), 80);
    ASSERT_ANSWER("7E5#0401", 0.01, "");
    ASSERT_ANSWER("7E5#130003", 0.01, "7E4#130000");
    ASSERT_ANSWER("7E5#158813", 0.01, "");
    ASSERT_ANSWER("7E5#17", 0.01, "7E4#170000");
    ASSERT_ANSWER("7E5#0400", 0.01, "750#00");
}

START_TEST(a_new_node_number_moves_the_identifiers)
{
    start(scenario_of(NODE));
    ASSERT_ANSWER("7E5#0401 7E5#1150", 0.01, "7E4#110000");
    ASSERT_ANSWER("7E5#17", 0.01, "7E4#170000");
    ASSERT_ANSWER("7E5#0400", 0.01, "750#00");
    ASSERT_ANSWER("650#4000140100000000", 0.01, "5D0#4300140150020040");
    ASSERT_ANSWER("000#8150", 0.01, "750#00");
}

START_TEST(the_objects_have_their_defaults)
{
    static const uint32_t wanted[][3] = {
        {0x1000, 0, 0xE01F0194}, {0x1010, 0, 4},    {0x1010, 4, 1},          {0x1011, 0, 4},       {0x1016, 0, 4},
        {0x1018, 0, 4},          {0x1018, 1, 0x55}, {0x1018, 2, 0xAA022401}, {0x1018, 3, 0x30202}, {0x1020, 0, 2},
        {0x1029, 0, 5},          {0x1029, 1, 1},    {0x1029, 5, 1},          {0x1400, 0, 5},       {0x1403, 2, 255},
        {0x1800, 2, 254},        {0x1800, 5, 100},  {0x1801, 5, 0}};
    start(scenario_of(NODE));
    for (size_t i = 0; i < SGC_COUNT(wanted); i++)
        ck_assert_uint_eq(master_read(wanted[i][0], wanted[i][1]), wanted[i][2]);
    ck_assert_uint_eq(master_write(0x1800, 2, 1), 0x06010002);
    assert_pdo(0x1400, 0x4000027F, "73000110 73000210");
    assert_pdo(0x1401, 0xC000037F, "25000110 25000210");
    assert_pdo(0x1402, 0xC000047F, "25000310 25000410 25000510 25000610");
    assert_pdo(0x1403, 0xC000057F, "62200108 62200208");
    assert_pdo(0x1800, 0x400001FF, "71000110 71000210 23700110 23700210");
    assert_pdo(0x1801, 0xC00002FF, "73300110 73300210");
    assert_pdo(0x1802, 0xC00003FF, "24600110 24600210");
    assert_pdo(0x1803, 0xC00004FF, "50200020 50300020");
}

START_TEST(the_first_tpdo_comes_every_100_ms_and_can_be_remapped)
{
    start(scenario_of(NODE "ao.type.1=0 ao.type.2=0"));
    master_send("", 0.5);
    ASSERT_ANSWER("000#017F 1FF#R", 0.15, "1FF#C409E20400000000 1FF#C409E20400000000");
    static const uint32_t steps[][3] = {
        {0x1800, 1, 0xC00001FF}, {0x1A00, 0, 0}, {0x1A00, 1, 0x50200020}, {0x1A00, 0, 1}, {0x1800, 1, 0x400001FF}};
    for (size_t i = 0; i < SGC_COUNT(steps); i++)
        ck_assert_uint_eq(master_write(steps[i][0], steps[i][1], steps[i][2]), 0);
    ASSERT_ANSWER("", 0.15, "1FF#0000C041"); /* 24.0 V */
}

START_TEST(an_event_timer_of_0_silences_a_tpdo)
{
    ck_assert_str_eq(master_start(scenario_of(NODE "5555=1 1800.5=0"), 127), "77F#00");
    start(scenario_of(NODE "ao.type.1=0 ao.type.2=0 1800.5=0 1801.5=100"));
    ASSERT_ANSWER("000#017F", 0.3, "");
    ck_assert_uint_eq(master_write(0x1801, 5, 0), 0);
    ASSERT_ANSWER("67F#23011801FF020000", 0.3, "5FF#6001180100000000"); /* in use, and open to requests */
    ASSERT_ANSWER("2FF#R", 0.3, "2FF#00000000");
    ck_assert_uint_eq(master_write(0x1801, 5, 200), 0);
    ASSERT_ANSWER("", 0.3, "2FF#00000000");
}

START_TEST(a_setting_goes_over_the_stored_routes_and_not_the_factorys)
{
    start(scenario_of(COMMANDED "eeprom=image"));
    ck_assert_uint_eq(master_write(0x1010, 1, 0x65766173), 0);
    start(scenario_of("ax022401 node=127 eeprom=image 6110.1=50"));
    ck_assert_uint_eq(master_read(0x7122, 1), 20000);
    ck_assert_uint_eq(master_read(0x7322, 1), 4500); /* the input no longer controls output 1 */
}

START_TEST(with_5555h_it_needs_no_master)
{
    ASSERT_CONTAINS(master_start(scenario_of(NODE "5555=1"), 127), "77F#00 1FF#");
    master_send("", 1.5);
    ck_assert_uint_gt(master_read(0x7330, 1), 0);
    ASSERT_ANSWER("77F#R", 0.002, "77F#05");
}

START_TEST(a_missing_rpdo_brings_the_fault_value)
{
    start(scenario_of(COMMANDED "1400.5=50 1800.5=0"));
    master_send("000#017F 27F#FF7F0000", 0.04);
    double commanded = master_column(0);
    ck_assert(commanded > 500);
    ASSERT_ANSWER("", 0.02, "0FF#0081010000000000");
    ASSERT_NEAR(master_column(0), 500, 0);
    ck_assert_uint_eq(master_read(0x1003, 1), 0x00008100);
    ASSERT_ANSWER("27F#FF7F0000", 0.01, "0FF#0000000000000000");
    ASSERT_NEAR(master_column(0), commanded, 0);
    ck_assert_uint_eq(master_read(0x1003, 0), 0);
}

START_TEST(a_missing_heartbeat_names_its_node)
{
    start(scenario_of(NODE "1016.2=0x00090064 1029.1=0 1800.5=0"));
    master_send("000#017F 709#05", 0.09);
    ASSERT_ANSWER("", 0.02, "0FF#3081010980000000");
    ck_assert_uint_eq(master_read(0x1003, 1), 0x80098130);
    ASSERT_ANSWER("77F#R", 0.002, "77F#7F");
}

static void assert_reaction(const char *fault, const char *emergency, unsigned sub)
{
    static const char *const states[] = {"77F#7F", "77F#05", "77F#04"};
    for (unsigned behaviour = 0; behaviour < 3; behaviour++) {
        start(scenario_of(NODE "1800.5=0 %s 1029.%u=%u", fault, sub, behaviour));
        ASSERT_CONTAINS(master_send("000#017F", 3), emergency);
        ASSERT_ANSWER("77F#R", 0.002, states[behaviour]);
    }
}

START_TEST(each_fault_follows_its_own_sub_index_of_1029h)
{
    assert_reaction("ai.pv2.1=2000 ai.fv2.1=2000 ai.span_end.1=2000", "0FF#01F0010120000000", 3);
    assert_reaction("load.1=open", "0FF#02F0010110000000", 5);
    assert_reaction("load.1=short", "0FF#1023010100000000", 5);
}

SUITE(the_capture_of_a_new_bit_rate_replays, a_new_node_number_moves_the_identifiers, the_objects_have_their_defaults,
      the_first_tpdo_comes_every_100_ms_and_can_be_remapped, an_event_timer_of_0_silences_a_tpdo,
      a_setting_goes_over_the_stored_routes_and_not_the_factorys, with_5555h_it_needs_no_master,
      a_missing_rpdo_brings_the_fault_value, a_missing_heartbeat_names_its_node,
      each_fault_follows_its_own_sub_index_of_1029h)
