/* A candump log's PDOs as a side of compare. */
#include "support/support.h"

#define SINE "--in 'in1=sine(4,2,5)' --set delta.1=0"

static void record(const char *options)
{
    write_text("start.log", "(0.1) can0 000#0100\n");
    ASSERT_STATUS(sigchain("run aio22u --duration 1s --replay start.log --log bus.log %s", options), 0);
}

START_TEST(a_device_equals_its_own_log_by_object_and_by_place)
{
    record(SINE " --set node=48");
    const char *ways[] = {"aio22u bus.log --probe 6401.1", "bus.log aio22u --probe input.1 --probe input.2",
                          "aio22u bus.log --probe 6401.1=2B0:0:i16", "bus.log aio22u --probe 0x2b0:0:U16=6401.1"};
    for (size_t i = 0; i < SGC_COUNT(ways); i++) {
        /* The frame of the start lies between two conversions. */
        outcome run = sigchain("compare %s " SINE " --skip 22 --json", ways[i]);
        ASSERT_STATUS(run, 0);
        ASSERT_NEAR(json_at(run, "samples"), 205 - 22, 1);
        ck_assert(json_at(run, "delay_ticks") == 0);
    }
    ASSERT_STATUS(sigchain("compare aio22u bus.log --probe 6401.1 --set filter.1=3 " SINE), 1);
}

START_TEST(a_log_that_stands_still_is_not_a_delayed_one)
{
    write_text("bus.log", "(0) can0 2B0#00000000\n(1) can0 730#05\n");
    outcome run = sigchain("compare aio22u bus.log --in 'in1=step(0,5,0.7s)' --probe 6401.1 --json");
    ASSERT_STATUS(run, 1);
    ck_assert(json_at(run, "delay_ticks") == 0 && json_at(run, "max_error") == 5 * 3200);
}

START_TEST(a_held_value_is_off_by_the_change_threshold_at_most)
{
    /* 1 V/s is two steps of 8 counts a conversion, or at times one. */
    record("--in 'in1=ramp(1,2,1s)' --set delta.1=20 --set node=5");
    outcome run =
        sigchain("compare aio22u bus.log --in 'in1=ramp(1,2,1s)' --set node=5 --probe 6401.1 --delay 0 --json");
    ASSERT_STATUS(run, 1);
    ASSERT_NEAR(json_at(run, "max_error"), 19.5 * 8, 4);
}

START_TEST(the_mapping_follows_the_settings)
{
    write_text("bus.log", "(0) can0 2B0#0000000011000000\n(0.1) can0 730#05\n");
    outcome run = sigchain("compare aio22u bus.log --set pid.enable.1=1 --probe 4709.1 --json");
    ck_assert(json_at(run, "mean_error") == 0x11);
    ASSERT_CONTAINS(sigchain("compare aio22u bus.log --probe 4709.1").err, "they hold 6401.1, 6401.2, 6411.1, 6411.2");
}

START_TEST(values_hold_from_the_first_of_each_to_the_last_frame)
{
    write_text("bus.log", "# a comment\n(1700000000.000) can0 701#00\n(1700000000.010) can0 181#01\n"
                          "(1700000000.020) can0 281#07\n(1700000000.030) can0 181#R1\n(1700000000.030) can0 181#\n"
                          "(1700000000.031) can0 00000181#09\n"
                          "(1700000000.038) can0 181#09\n(1700000000.041) can0 181#FE\n(1700000000.060) can0 701#05\n");
    write_text("want.csv",
               "t,p,q\n0,99,99\n0.01,99,99\n0.02,1,7\n0.03,1,7\n0.04,-2,7\n0.05,-2,7\n0.06,-2,7\n0.07,99,99\n");
    const char *probes = "--probe p=181:0:i8 --probe q=281h:0:u8 --delay 0 --json";
    outcome run = sigchain("compare want.csv bus.log --rate 100 %s", probes);
    ASSERT_STATUS(run, 0);
    ck_assert(json_at(run, "samples") == 5);
    ASSERT_CONTAINS(run.err, "too short for 181:0:i8 are passed over: 1.");
    run = sigchain("compare bus.log bus.log --probe 181:0:i8=281:0:i8 --delay 0 --json");
    ASSERT_NEAR(json_at(run, "mean_error"), (18 * 6 + 3 * -2 + 20 * 9) / 41.0, 1e-9);
}

START_TEST(each_type_is_read_as_cia_301_encodes_it)
{
    const struct {
        const char *field;
        double value;
    } cases[] = {{"1:i8", -2},       {"1:u8", 254},           {"0:i16", -0x1FF},       {"0:u16", 0xFE01},
                 {"0:i16be", 0x1FE}, {"1:u16be", 0xFE02},     {"0:i32", -0x7FFD01FF},  {"0:u32", 0x8002FE01},
                 {"4:f32", 6.25},    {"1:i32be", -0x1FD8000}, {"0:u32be", 0x01FE0280}, {"3:f32be", -0x1.9p-142}};
    write_text("bus.log", " (000.000000)  can0  181   [8]  01 FE 02 80 00 00 C8 40\n");
    write_text("zero.csv", "t,y\n0,0\n1,0\n");
    for (size_t i = 0; i < SGC_COUNT(cases); i++)
        ASSERT_NEAR(json_at(sigchain("compare zero.csv bus.log --probe y=181:%s --json", cases[i].field), "mean_error"),
                    cases[i].value, 1e-10 * fabs(cases[i].value));
}

START_TEST(bad_choices_are_explained)
{
    write_text("bus.log", "(0) can0 705#00\n(0.1) can0 285#0000C07F\n");
    write_text("untimed.log", "  can0  2B0   [2]  01 30\n");
    write_text("fd.log", "(0) can0 2B0##10000\n");
    write_text("cut.log", "(0) can0 2B0#0000\n(1) can0 2B0#000");
    const char *cases[][2] = {
        {"aio22u bus.log", "say what to compare"},
        {"aio22u bus.log --probe 6401.1", "no frame 2B0 brings 6401.1; the log has 285, 705. --set node=N"},
        {"aio22u bus.log --probe out1", "no PDO of aio22u holds \"out1\""},
        {"iir3 bus.log --probe y", "no CANopen device"},
        {"bus.log bus.log --probe 6401.1", "no CANopen device"},
        {"aio22u bus.log --probe 6401.1 --set node=128", "node"},
        {"aio22u bus.log --probe 6401.1 --set b.n=1", "only setting is node"},
        {"aio22u bus.log --probe 6401.1=285:0", "write ID:BYTE:TYPE"},
        {"aio22u bus.log --probe 6401.1=985:0:i16", "ends at 7FF"},
        {"aio22u bus.log --probe 6401.1=285:8:i8", "the byte"},
        {"aio22u bus.log --probe 6401.1=285:7:i16", "beyond a frame's eight"},
        {"aio22u bus.log --probe 6401.1=285:0:word", "the type is i8"},
        {"aio22u bus.log --probe 6401.1=285:4:i16", "no frame 285 has the 6 bytes"},
        {"aio22u bus.log --probe 6401.1=285:0:f32", "at 0.1 s, 285:0:f32 is no finite number"},
        {"aio22u untimed.log --probe 6401.1", "have no times"},
        {"aio22u fd.log --probe 6401.1", "CAN FD"},
        {"aio22u cut.log --probe 6401.1", "cut.log:2"},
    };
    for (size_t i = 0; i < SGC_COUNT(cases); i++) {
        outcome run = sigchain("compare %s", cases[i][0]);
        ASSERT_CONTAINS(run.err, cases[i][1]);
        ASSERT_STATUS(run, 2);
    }
}

SUITE(a_device_equals_its_own_log_by_object_and_by_place, a_held_value_is_off_by_the_change_threshold_at_most,
      a_log_that_stands_still_is_not_a_delayed_one, the_mapping_follows_the_settings,
      values_hold_from_the_first_of_each_to_the_last_frame, each_type_is_read_as_cia_301_encodes_it,
      bad_choices_are_explained)
