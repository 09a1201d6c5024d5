/* The CAN-AI8 on the bus, against chapters 4, 5 and 7 of its manual. */
#include "support/master.h"

#include <stdio.h>

#define GENERIC "canai8 node=1 firmware=generic "
#define VALUES "43A#0200000000000000 43B#000000000000FFE4"

START_TEST(the_switches_give_the_identifiers)
{
    static const unsigned ranges[] = {384, 640, 896, 1152};
    for (unsigned lower = 0; lower < 16; lower++) {
        unsigned upper = 15 - lower, base = ranges[lower % 4] + 168 + 4 * upper;
        char request[16], reply[16];
        snprintf(request, sizeof request, "%03X#01", base);
        snprintf(reply, sizeof reply, "%03X#010021", base + 1);
        master_start(scenario_of(GENERIC "switches=0x%X%X", upper, lower), 1);
        ASSERT_ANSWER(request, 0.002, reply);
    }
}

static void start_generic(void)
{
    sgc_scenario *scenario = scenario_of(GENERIC "switches=0x4A in1<5 range.8=temperature in8<-2.8 1017=5");
    ASSERT_OK(sgc_scenario_probe(scenario, "average", &error));
    ck_assert_str_eq(master_start(scenario, 1), "");
}

START_TEST(the_generic_firmware_answers_a_poll_and_nothing_of_canopen)
{
    start_generic();
    ASSERT_ANSWER("438#01", 0.01, "439#010021");
    ASSERT_ANSWER("438#03", 0.01, VALUES);
    ASSERT_ANSWER("000#8100 000#0100 601#4000100000000000 701#R 438# 438#R1 438#04 439#03 438#020004380000", 0.1, "");
}

START_TEST(the_telegram_sets_the_mean_and_the_cycle)
{
    start_generic();
    ASSERT_ANSWER("438#0200043801020064", 0.099, "");
    ASSERT_NEAR(master_column(0), 258, 0);
    ASSERT_ANSWER("", 0.003, VALUES);
    ASSERT_ANSWER("", 0.1, VALUES);
    ASSERT_ANSWER("438#0200043800000000", 0.3, "");
}

static void start(const char *settings)
{
    ck_assert_str_eq(master_start(scenario_of("canai8 node=20 in1<5 %s", settings), 20), "714#00");
}

START_TEST(under_canopen_it_has_two_pdos)
{
    start("range.8=bipolar in8<-10 1802.2=2");
    assert_pdo(0x1801, 0x294, "64010110 64010210 64010310 64010410");
    assert_pdo(0x1802, 0x394, "64010510 64010610 64010710 64010810");
    ck_assert_uint_eq(master_read(0x1801, 3), 500);
    ck_assert_uint_eq(master_read(0x1801, 5), 0);
    ASSERT_ANSWER("000#0114 080#", 0.2, "294#0040000000000000");
    ASSERT_ANSWER("080#", 0.01, "394#0000000000000080");
    ASSERT_ANSWER("294#R", 0.01, "294#0040000000000000");
}

static size_t frames_in_995_ms(const char *settings)
{
    start(settings);
    return (strlen(master_send("000#0114", 0.995)) + 1) / sizeof "294#0040000000000000" - 1; /* 394h goes once */
}

START_TEST(one_inhibit_time_spaces_the_frames)
{
    ck_assert_uint_eq(frames_in_995_ms("trigger.1=all"), 20);
    ck_assert_uint_eq(frames_in_995_ms("trigger.1=all inhibit=100"), 10);
    ck_assert_uint_eq(master_read(0x1801, 3), 1000);
    ck_assert_uint_eq(frames_in_995_ms("trigger.1=all 1801.3=200"), 50);
}

START_TEST(the_end_of_guarding_raises_an_emergency)
{
    start("100C=10 100D=2");
    ASSERT_ANSWER("714#R", 0.015, "714#7F");
    ASSERT_CONTAINS(master_send("", 0.01), "094#308111");
}

SUITE(the_switches_give_the_identifiers, the_generic_firmware_answers_a_poll_and_nothing_of_canopen,
      the_telegram_sets_the_mean_and_the_cycle, under_canopen_it_has_two_pdos, one_inhibit_time_spaces_the_frames,
      the_end_of_guarding_raises_an_emergency)
