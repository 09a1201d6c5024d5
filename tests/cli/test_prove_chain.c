#include "support/support.h"

#include <math.h>

/* y += floor((x - y)/n) errs by up to (n - 1)/n each tick, which its loop sums to n - 1. The second passes on the
 * first one's error with a gain of 1.
 */
static const char averages[] = "[model a]\ntype = moving_average\nn = 8\nrounding = floor\nx = 0\n"
                               "[model b]\ntype = moving_average\nn = 4\nrounding = floor\nx = a.y\n";

static const char loop[] = "[run]\nduration = 5s\n[model pid]\ntype = pid_standard\ntn = 300\nmin = -32768\n"
                           "w = step(0,2000,1s)\nx = p.y + sine(20,3Hz)\n"
                           "[model p]\ntype = tf\nden = 0.3 1\ndelay = 30ms\nx = pid.y\n";

static double last_cell(const char *table)
{
    return strtod(strrchr(table, ',') + 1, NULL);
}

START_TEST(two_averages_add_their_dead_bands)
{
    write_text("s.ini", averages);
    outcome run = sigchain("prove s.ini --effort 0.1 --json --witness w.csv");
    ASSERT_STATUS(run, 0);
    ASSERT_NEAR(json_at(run, "error_bound_lsb"), 10, 1e-4);
    ASSERT_NEAR(json_at(run, "roundings/0/share_lsb"), 7, 1e-4);
    ASSERT_NEAR(json_at(run, "roundings/1/share_lsb"), 3, 1e-4);
    ASSERT_NEAR(json_at(run, "dc_gain"), 1, 1e-9);
    ASSERT_NEAR(json_at(run, "peak_gain"), 1, 1e-5);
    ASSERT_NEAR(json_at(run, "error_reached_lsb"), 10, 0.01);
    outcome replayed = sigchain("run s.ini --in a.x=@w.csv#a.x --probe b.y --reference");
    ASSERT_STATUS(replayed, 0);
    ASSERT_NEAR(fabs(last_cell(replayed.out)), json_at(run, "error_reached_lsb"), 1e-6);
    ASSERT_CONTAINS(sigchain("prove s.ini --effort 0.01").out, "Of that          proven      7 from a\n");
}

START_TEST(run_gives_the_reached_error_on_a_terminal)
{
    outcome run = sigchain("prove aio22u --set filter.1=3 --effort 0.1 --json --witness w.csv");
    outcome replayed = sigchain("run aio22u --set filter.1=3 --input w.csv --probe 6401.1 --reference");
    ASSERT_STATUS(replayed, 0);
    ASSERT_NEAR(fabs(last_cell(replayed.out)), json_at(run, "error_reached_lsb"), 1e-4);
    ck_assert_double_gt(json_at(run, "error_reached_lsb"), 0.97 * json_at(run, "error_bound_lsb"));
}

START_TEST(the_bound_is_held_to_the_largest_error_allowed)
{
    ASSERT_STATUS(sigchain("prove ai08dp --max-error 0.5"), 0);
    outcome run = sigchain("prove ai08dp --max-error 0.4");
    ASSERT_STATUS(run, 1);
    ASSERT_CONTAINS(run.err, "the error bound of 0.5 LSB is past --max-error 0.4; so is the error reached");
    /* Half a step of 2.5 mV. */
    ASSERT_STATUS(sigchain("prove aio22u --from 6411.1 --to out1 --max-error 0.00125"), 0);
    ASSERT_STATUS(sigchain("prove aio22u --from 6411.1 --to out1 --max-error 0.0012499"), 1);
    write_text("s.ini", loop);
    run = sigchain("prove s.ini --set pid.max=2000 --max-error 100");
    ASSERT_STATUS(run, 1);
    ASSERT_CONTAINS(run.err, "no input is sure to keep the limits, so no bound");
}

START_TEST(a_loop_tells_what_its_bound_rests_on)
{
    write_text("s.ini", loop);
    outcome run = sigchain("prove s.ini --from pid.w --to p.y --effort 0.05");
    ASSERT_STATUS(run, 0);
    ASSERT_CONTAINS(run.out, "DC gain          proven      1\n");
    ASSERT_CONTAINS(run.out, "First limit      proven      in pid");
    ASSERT_CONTAINS(run.out, "Error reached    searched");
    ASSERT_CONTAINS(run.err, "The source of pid.x keeps moving, and was taken at its mean.");
    ASSERT_CONTAINS(run.err, "p.y is read at the scenario's rows, 100 times a second.");
    ASSERT_CONTAINS(sigchain("prove s.ini --from p.x --to p.y --effort 0.05").out, ", added to what drives it");
}

START_TEST(an_input_keeps_the_changes_that_a_calibration_captured)
{
    outcome run = sigchain("prove %s/examples/scenarios/balancing.ini --effort 0.05 --json", TEST_SOURCE_FOLDER);
    ASSERT_STATUS(run, 0);
    ck_assert(json_at(run, "input_is_added") == 1);
    ck_assert_double_gt(json_at(run, "error_reached_lsb"), json_at(run, "error_bound_lsb") / 2);
}

START_TEST(an_unstable_loop_fails_and_has_no_figures)
{
    write_text("s.ini", loop);
    outcome run = sigchain("prove s.ini --set pid.kpm=30000 --json --witness w.csv");
    ASSERT_STATUS(run, 1);
    ASSERT_CONTAINS(run.err, "it is unstable from pid.w to p.y");
    ASSERT_CONTAINS(run.err, "w.csv is not written");
    ck_assert(json_at(run, "stable") == 0 && isnan(json_at(run, "error_bound_lsb")));
}

START_TEST(a_bound_that_could_not_be_tried_says_so)
{
    write_text("s.ini", loop);
    write_text("r.csv", "t,v\n0,0\n1,0\n2,0\n3,0\n4,0\n5,0\n");
    outcome run = sigchain("prove s.ini --in 'p.x=pid.y + @r.csv#v' --effort 0.01 --json");
    ASSERT_STATUS(run, 0);
    ASSERT_CONTAINS(run.out, "\"error_reached_evidence\": \"undecided\"");
    ASSERT_CONTAINS(run.err, "not tried on the fixed-point code, since a recording drives another input");
}

START_TEST(what_cannot_be_proven_is_refused_with_the_reason)
{
    write_text("s.ini", loop);
    write_text("a.ini", averages);
    /* Guarding times out only after the end, and then the output takes its fault value of 1 V. */
    write_text("late.ini", "[run]\nduration = 1s\n[model io]\ntype = aio22u\nnode = 1\n[model p]\ntype = tf\n"
                           "den = 1 1\nx = io.out1\n[at 0.1s]\nsend = 601#234464010000800C\n"
                           "send = 601#2B0C100064000000\nsend = 601#2F0D100003000000\n[at 0.15s]\nsend = 000#0101\n"
                           "send = 701#R every 100ms until 1s\n[at 0.2s]\nio.setpoint.1 = 6400\n");
    static const char *const cases[][2] = {
        {"rm221 --set despike.1=1", "rm221: no proof from in1 to 6401.1: "},
        {"s.ini --set pid.max=1000", "it rests beyond a limit of pid"},
        {TEST_SOURCE_FOLDER "/examples/scenarios/canopen.ini", "tank.y does not follow io.in1"},
        {"late.ini --from io.setpoint.1 --to p.y --effort 0.01", "p.y comes to rest at 1, away from"},
        {"canai8 --set average=65535", "more than the effort allows"},
        {"a.ini --from b.x --to a.y", "a.y does not follow b.x"},
        {"a.ini --from a.y", "a.y cannot be driven"},
        {"ai08dp --witness w.wav", "only a .csv can hold"},
        {"a.ini --effort 1000", "outside 0..100"},
        {"a.ini --lock-up-witness w.csv", "--lock-up-witness is for a block alone"},
        {"a.ini --effort 0.01 --witness nowhere/w.csv", "nowhere/w.csv"},
    };
    for (size_t i = 0; i < SGC_COUNT(cases); i++) {
        outcome run = sigchain("prove %s", cases[i][0]);
        ASSERT_STATUS(run, 2);
        ASSERT_CONTAINS(run.err, cases[i][1]);
        ck_assert_str_eq(run.out, "");
    }
}

START_TEST(the_vector_of_a_core_has_its_device_checked)
{
    ASSERT_STATUS(sigchain("record ai08dp_core --in due=1 --in temperature=0 %s --duration 0.1s -o core.vec",
                           "--in in1=0 --in in2=0 --in in3=0 --in in4=0 --in in5=0 --in in6=0 --in in7=0 --in in8=0"),
                  0);
    outcome run = sigchain("verify core.vec --strict --json");
    ASSERT_STATUS(run, 0);
    ASSERT_CONTAINS(run.out, "\"name\": \"in1 to 6401.1, range.1=1\"");
    ASSERT_NEAR(json_at(run, "checks/1/error_bound_lsb"), 0.5, 1e-6);
    ASSERT_NEAR(json_at(run, "checks/1/error_reached_lsb"), 0.5, 0.01);
}

SUITE(two_averages_add_their_dead_bands, run_gives_the_reached_error_on_a_terminal,
      the_bound_is_held_to_the_largest_error_allowed, a_loop_tells_what_its_bound_rests_on,
      an_input_keeps_the_changes_that_a_calibration_captured, an_unstable_loop_fails_and_has_no_figures,
      a_bound_that_could_not_be_tried_says_so, what_cannot_be_proven_is_refused_with_the_reason,
      the_vector_of_a_core_has_its_device_checked)
