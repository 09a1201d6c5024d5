#include "support/support.h"

#include <stdio.h>

#define AVERAGE "moving_average --set n=8 --set rounding=zero"
#define RIGHT "y += (in[0] - y) / 8; out[0] = y;"
#define WRAPS "y += (int16_t)(in[0] - y) / 8; out[0] = y;"

static void write_firmware(const char *path, const char *declarations, const char *step)
{
    char text[1024];
    snprintf(text, sizeof text,
             "#include <sigchain/dut.h>\nstatic int32_t y;\n%s\nvoid sgc_dut_reset(void) { y = 0; }\n"
             "void sgc_dut_step(const int32_t *in, int32_t *out) { %s }\n",
             declarations, step);
    write_text(path, text);
}

START_TEST(a_right_filter_is_equal_and_leaves_no_file)
{
    write_firmware("mine.c", "", RIGHT);
    outcome run = sigchain("compare mine.c " AVERAGE " --json --witness none.vec");
    ASSERT_STATUS(run, 0);
    ck_assert(json_at(run, "equal") == 1 && json_at(run, "max_error") == 0 && json_at(run, "samples") > 1e6);
    ck_assert(isnan(json_at(run, "first_difference")) && isnan(json_at(run, "witness")));
    ck_assert_uint_eq(count_files(), 1);
}

START_TEST(each_kind_of_fault_is_found_and_shrunk_to_its_shortest_input)
{
    static const struct {
        const char *step;
        double ticks, last_input;
    } faults[] = {
        {WRAPS, 2, -32768},
        {"y += (in[0] - y) >> 3; out[0] = y;", 1, -1},
        {RIGHT "out[0] += in[0] == 12345;", 1, 12345},
        {"y += ((in[0] > 32000 ? 32000 : in[0]) - y) / 8; out[0] = y;", 1, 32008},
        {"static int32_t n;" RIGHT "out[0] += ++n > 100000;", 100001, 0},
    };
    for (size_t i = 0; i < SGC_COUNT(faults); i++) {
        write_firmware("mine.c", "", faults[i].step);
        outcome run = sigchain("compare mine.c " AVERAGE " --json");
        ASSERT_STATUS(run, 1);
        ck_assert(json_at(run, "equal") == 0);
        ASSERT_NEAR(json_at(run, "witness/ticks"), faults[i].ticks, 0);
        ASSERT_NEAR(json_at(run, i ? "witness/runs/0/in/x" : "witness/runs/1/in/x"), faults[i].last_input, 0);
    }
}

START_TEST(the_vector_fails_until_the_fault_is_mended_whichever_side_it_is)
{
    write_firmware("mine.c", "", WRAPS);
    outcome run = sigchain("compare " AVERAGE " mine.c --witness wrap.vec");
    ASSERT_STATUS(run, 1);
    ASSERT_CONTAINS(run.out, "-32768        -4095         4096\n");
    ASSERT_CONTAINS(read_text("wrap.vec"), "columns x,y\n8,1\n-32768,-4095\nend\n");
    ASSERT_STATUS(sigchain("verify wrap.vec"), 1);
    ASSERT_STATUS(sigchain("compare mine.c " AVERAGE " --witness wrap.vec"), 2);
    ASSERT_STATUS(sigchain("compare mine.c " AVERAGE " --witness wrap.vec --force"), 1);
    write_firmware("mine.c", "", RIGHT);
    ASSERT_STATUS(sigchain("verify wrap.vec"), 0);
}

START_TEST(a_tolerance_passes_up_to_the_largest_error)
{
    /* Floor rests up to n - 1 below a constant, where carry reaches it. */
#define TWO_MODES "compare moving_average moving_average --set n=8 --set a.rounding=floor --json "
    outcome run = sigchain(TWO_MODES "--tolerance 7");
    ASSERT_STATUS(run, 0);
    ck_assert(json_at(run, "equal") == 1 && json_at(run, "max_error") == 7);
    run = sigchain(TWO_MODES "--tolerance 6 --witness w.csv");
    ASSERT_STATUS(run, 1);
    ck_assert(json_at(run, "witness/b/y") - json_at(run, "witness/a/y") == 7);
    outcome replay = sigchain(TWO_MODES "--tolerance 6 --input w.csv");
    ck_assert(json_at(replay, "first_difference") == json_at(run, "witness/ticks") - 1);
}

START_TEST(only_the_worst_case_reaches_the_peak_gain)
{
    /* The taps sum to 300 in magnitude, and noise would have to hit 24 signs in a row. */
    outcome run =
        sigchain("compare ztf ztf --set a.num=0 --set 'b.num=1 -2 -3 4 5 6 -7 8 -9 -10 11 12 -13 14 15 -16 17 "
                 "-18 -19 -20 21 -22 23 24' --set 'b.den=1 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0' --json");
    ASSERT_STATUS(run, 1);
    ASSERT_NEAR(json_at(run, "max_error"), 300 * 32767.5, 300);
}

START_TEST(ports_are_matched_by_name_and_then_in_order)
{
    write_firmware(
        "a.c",
        "SGC_DUT_INPUTS({\"p\", -99, 99}, {\"q\", -99, 99}); SGC_DUT_OUTPUTS({\"d\", -999, 999}, {\"s\", -999, 999});",
        "out[0] = in[0] - in[1]; out[1] = in[0] + 2 * in[1];");
    write_firmware(
        "b.c",
        "SGC_DUT_INPUTS({\"q\", -50, 50}, {\"u\", -99, 99}); SGC_DUT_OUTPUTS({\"s\", -999, 999}, {\"e\", -999, 999});",
        "out[1] = in[1] - in[0]; out[0] = in[1] + 2 * in[0];");
    outcome run = sigchain("compare a.c b.c");
    ASSERT_STATUS(run, 0);
    ASSERT_CONTAINS(run.err, "both take -50..50");
    write_text("in.csv", "u,q\n3,4\n");
    ASSERT_STATUS(sigchain("compare a.c b.c --input in.csv"), 0);
    run = sigchain("compare a.c b.c --in u=3 --in q=4 --duration 1s --probe d=s --json");
    ck_assert(json_at(run, "max_error") == 12 && json_at(run, "samples") == 205);
    ck_assert(json_at(run, "witness/runs/0/in/p") == 0 && json_at(run, "witness/runs/0/in/q") == 1);
}

START_TEST(own_input_gives_the_first_difference_and_is_shrunk)
{
    write_firmware("mine.c", "", WRAPS);
    write_text("in.csv", "x\n5\n-900\n20000\n20000\n-32000\n0\n");
    outcome run = sigchain("compare mine.c " AVERAGE " --input in.csv --json");
    ASSERT_STATUS(run, 1);
    ck_assert(json_at(run, "samples") == 6 && json_at(run, "first_difference") == 4 &&
              json_at(run, "witness/ticks") == 2);
}

START_TEST(devices_and_continuous_plants_run_on_given_sources)
{
#define DEVICES "compare aio22u aio22u --in in1=step(0,5,0.1s) --duration 0.5s --probe 6401.1 "
    ASSERT_STATUS(sigchain(DEVICES "--set filter.1=3"), 0);
    ASSERT_STATUS(sigchain(DEVICES "--set b.filter.1=3"), 1);
    outcome run = sigchain("compare tf lowpass2 --set num=1 --set den=1 --in x=sine(1000,3Hz) --duration 1s --json "
                           "--tolerance 0.5");
    ASSERT_STATUS(run, 0);
    ck_assert(json_at(run, "samples") == 205 && json_at(run, "max_error") > 0.4);
}

START_TEST(a_side_with_scipys_feedback_signs_gets_a_note)
{
#define SIGNS "compare biquad biquad --in x=9 --duration 0.1s --set b.a2=-10508 --set b.a1="
    ck_assert_str_eq(sigchain(SIGNS "25576").err, "");
    ASSERT_CONTAINS(sigchain(SIGNS "-25576 --set b.a2=10508").err, "biquad is unstable with these settings");
}
END_TEST

START_TEST(a_crash_is_told_with_its_input)
{
    write_firmware("mine.c", "#include <stdlib.h>", "if (in[0] == -7) abort();" RIGHT);
    outcome run = sigchain("compare mine.c " AVERAGE);
    ASSERT_STATUS(run, 2);
    ASSERT_CONTAINS(run.err, "mine.c: in sgc_dut_step at tick 0");
    ASSERT_CONTAINS(run.err, "x=-7");
}

START_TEST(a_capture_is_reported_for_people_and_for_programs)
{
    /* y += floor((x - y)/2), a tick late */
    write_text("log.csv", "x,y\n9,0\n9,4\n-6,6\n-6,0\n-6,-3\n0,-5\n0,-3\n7,-2\n7,2\n");
    outcome run = sigchain("compare log.csv moving_average --set n=2");
    ASSERT_STATUS(run, 1);
    ASSERT_CONTAINS(run.out, "Delay     1 tick (0.001 s)\nRounding  floor matches exactly\n");
    run = sigchain("compare log.csv moving_average --set n=2 --set rounding=floor --json");
    ASSERT_STATUS(run, 0);
    ck_assert(json_at(run, "samples") == 8 && json_at(run, "delay_ticks") == 1);
    ASSERT_CONTAINS(run.out, "\"rounding\": \"floor\"");
    write_text("flat.csv", "x,y\n8,4\n8,6\n8,7\n");
    ASSERT_CONTAINS(sigchain("compare flat.csv moving_average --set n=2").out, "does not tell them apart");
}

START_TEST(mistakes_are_named)
{
    write_text("log.csv", "p,q,r\n1,2,3\n");
    static const char *const cases[][2] = {
        {"lowpass2 biquad --set shfit=3", "did you mean \"shift\""},
        {"lowpass2 biquad --set a.shift=3", "lowpass2: unknown setting"},
        {"lowpass2 biquad --set shift=99", "shift=99"},
        {"lowpass2 biquad --set shift", "KEY=VALUE"},
        {"lowpass2 pid_standard", "same number of inputs"},
        {"pid_standard pid_standard --rate 50", "--rate"},
        {"lowpass2 biquad --in x=5", "--duration"},
        {"lowpass2 biquad --in z=5", "unknown port"},
        {"lowpass2 biquad --probe x", "is an input"},
        {"lowpass2 biquad --tolerance -1", "below 0"},
        {"lowpass2 biquad --tolerance 1 --witness w.vec", "no tolerance"},
        {"lowpass2 biquad --witness w.txt", ".vec or .csv"},
        {"lowpass2 biquad --delay 1", "for a capture"},
        {"aio22u aio22u", "give --in"},
        {"lowpass2 loop.ini", "loop.ini: cannot read"},
        {"lowpass2 missing.csv", "missing.csv"},
        {"lowpass2 log.csv", "--probe"},
        {"lowpass2 log.csv --probe y=q --in x=1 --skip 5", "no tick in common"},
        {"lowpass2 log.csv --witness w.vec", "only two models"},
    };
    for (size_t i = 0; i < SGC_COUNT(cases); i++) {
        outcome run = sigchain("compare %s", cases[i][0]);
        ck_assert_msg(run.status == 2, "%s: exit %d", cases[i][0], run.status);
        ASSERT_CONTAINS(run.err, cases[i][1]);
    }
    ck_assert_uint_eq(count_files(), 1);
}

SUITE(a_right_filter_is_equal_and_leaves_no_file, each_kind_of_fault_is_found_and_shrunk_to_its_shortest_input,
      the_vector_fails_until_the_fault_is_mended_whichever_side_it_is, a_tolerance_passes_up_to_the_largest_error,
      only_the_worst_case_reaches_the_peak_gain, ports_are_matched_by_name_and_then_in_order,
      own_input_gives_the_first_difference_and_is_shrunk, devices_and_continuous_plants_run_on_given_sources,
      a_side_with_scipys_feedback_signs_gets_a_note, a_crash_is_told_with_its_input,
      a_capture_is_reported_for_people_and_for_programs, mistakes_are_named)
