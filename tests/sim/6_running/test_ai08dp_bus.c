/* The AI-08DP on the bus, against its manual. */
#include "support/master.h"

static void start(const char *settings)
{
    ck_assert_str_eq(master_start(scenario_of("ai08dp node=5 in1<5 in8<-2.5 %s", settings), 5), "705#00");
    master_send("", 0.01);
}

START_TEST(from_the_factory_it_answers_each_sync)
{
    start("switch.bit_rate=8");
    assert_pdo(0x1801, 0x285, "64010110 64010210 64010310 64010410");
    assert_pdo(0x1802, 0x385, "64010510 64010610 64010710 64010810");
    ck_assert_uint_eq(master_read(0x3000, 0), 5);
    ck_assert_uint_eq(master_read(0x3001, 0), 8);
    ck_assert_uint_eq(master_read(0x5F03, 0), 0x06020000);
    ASSERT_ANSWER("000#0105", 0.1, "");
    ASSERT_ANSWER("080#", 0.1, "285#0040000000000000 385#00000000000000E0");
}

START_TEST(the_printed_frames_store_and_restore)
{
    start("");
    ck_assert(!master_write(0x2001, 8, 1) && !master_write(0x200C, 0, 1));
    ASSERT_ANSWER("605#2210100173617665", 0.01, "585#6010100100000000");
    ASSERT_ANSWER("000#8105", 0.01, "705#00");
    ASSERT_ANSWER("000#0105 080#", 0.01, "285#0040000000000000 385#00000000000000C0");
    ASSERT_ANSWER("605#221110016C6F6164", 0.01, "585#6011100100000000");
    ck_assert_uint_eq(master_read(0x1801, 2), 1);
    ASSERT_ANSWER("000#8105", 0.01, "705#00");
    ck_assert_uint_eq(master_read(0x2001, 8), 0);
    ck_assert_uint_eq(master_read(0x1801, 2), 0xFF);
    ck_assert_uint_eq(master_read(0x1802, 2), 0xFF);
}

START_TEST(a_stored_trigger_sends_its_channels_pdo)
{
    start("in2<step(0,1,0.2s) in6<step(0,0.1,0.2s) 1801.2=255 1802.2=255");
    for (unsigned sub = 1; sub <= 8; sub++)
        ck_assert(!master_write(0x6421, sub, 4) && !master_write(0x6426, sub, 1000));
    ck_assert(!master_write(0x6423, 0, 1) && !master_write(0x1010, 1, 0x65766173));
    master_send("000#8105", 0.02);
    master_send("000#0105", 0.02);
    ASSERT_ANSWER("", 0.3, "285#0040CD0C00000000");
}

START_TEST(a_bad_command_raises_its_emergency)
{
    start("");
    ASSERT_ANSWER("605#220C200009000000", 0.01, "585#600C200000000000 085#00FF210000000006");
    ck_assert_uint_eq(master_read(0x1001, 0), 0x21);
    ASSERT_ANSWER("605#2201200301000000", 0.01, "585#6001200300000000 085#03FF210000000008");
    ASSERT_ANSWER("605#220C200000000000", 0.01, "585#600C200000000000 085#0000000000000000");
}

START_TEST(it_leaves_operational_when_guarding_ends)
{
    start("100C=10 100D=3");
    ASSERT_ANSWER("000#0105 705#R", 0.025, "705#05");
    ASSERT_CONTAINS(master_send("", 0.01), "085#308111");
    ASSERT_CONTAINS(master_send("705#R", 0.002), "705#FF");
}

SUITE(from_the_factory_it_answers_each_sync, the_printed_frames_store_and_restore,
      a_stored_trigger_sends_its_channels_pdo, a_bad_command_raises_its_emergency,
      it_leaves_operational_when_guarding_ends)
