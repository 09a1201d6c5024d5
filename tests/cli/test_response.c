#include "support/support.h"

#include <complex.h>

/* The default iir3, from its manual's coefficients. */
static double complex iir3_at(double hz)
{
    double complex d = cexp(-2 * M_PI * I * hz / 100);
    return (120 + 241 * d + 120 * d * d) / (1024 - 704 * d + 164 * d * d);
}

START_TEST(bode_gives_the_frequencies_in_the_order_asked)
{
    outcome run = sigchain("bode iir3 --at '0.02kHz, 5' --json");
    ASSERT_STATUS(run, 0);
    ASSERT_NEAR(json_at(run, "dc_gain"), 481.0 / 484, 1e-4);
    ASSERT_NEAR(cabs(iir3_at(json_at(run, "cutoff_hz"))), 481.0 / 484 * M_SQRT1_2, 1e-3);
    ASSERT_NEAR(json_at(run, "points/0/hz"), 20, 1e-12);
    ASSERT_NEAR(json_at(run, "points/0/gain_db"), 20 * log10(cabs(iir3_at(20))), 0.01);
    ASSERT_NEAR(json_at(run, "points/1/phase_deg"), carg(iir3_at(5)) * 180 / M_PI, 0.05);
    ASSERT_CONTAINS(run.out, "\"gain_margins\"");
    ASSERT_CONTAINS(run.out, "\"phase_margins\"");
}
END_TEST

START_TEST(the_measurement_input_of_a_controller_inverts)
{
    outcome run = sigchain("step pid_standard --set tn=0 --set kpm=2000 --from x --to y --amplitude 100 --json");
    ASSERT_STATUS(run, 0);
    ASSERT_NEAR(json_at(run, "final"), -200, 0);
    ASSERT_NEAR(json_at(run, "overshoot_pct"), 0, 0);
}
END_TEST

START_TEST(a_figure_that_does_not_exist_is_null_or_none)
{
    ck_assert(isnan(json_at(sigchain("step pid_standard --json"), "final")));
    ASSERT_CONTAINS(sigchain("step pid_standard").out, "Final change        none\n");
}
END_TEST

START_TEST(doubtful_points_are_marked_and_said)
{
    static const char *const cases[][4] = {
        {"bode biquad --set b0=32000 --amplitude 30000 --at 5", "  saturated\n", "saturates", ">saturated<"},
        {"bode iir3 --amplitude 2 --at 5", "  at the floor\n", "quantisation floor", ">at the floor<"},
        {"bode lowpass2 --set setting=6 --at 100", "  at the floor\n", "quantisation floor", ">below the floor<"},
        {"step biquad --set b0=32000 --amplitude 30000", "32767 counts", "saturates", ">measured, saturates<"},
    };
    for (size_t i = 0; i < SGC_COUNT(cases); i++) {
        outcome run = sigchain("%s -o a.svg", cases[i][0]);
        ASSERT_STATUS(run, 0);
        ASSERT_CONTAINS(run.out, cases[i][1]);
        ASSERT_CONTAINS(run.err, cases[i][2]);
        ASSERT_CONTAINS(read_text("a.svg"), cases[i][3]);
    }
}
END_TEST

START_TEST(measured_points_are_drawn_over_both_curves)
{
    static const char *const in_order[] = {">lowpass2, setting=2<", ">ideal design<", ">analytic<", ">measured<"};
    outcome run = sigchain("bode lowpass2 --set setting=2 --at 1,10 -o a.svg");
    ASSERT_STATUS(run, 0);
    const char *svg = read_text("a.svg");
    ck_assert_ptr_null(strstr(svg, "floor"));
    for (size_t i = 0; i < SGC_COUNT(in_order); i++) {
        ASSERT_CONTAINS(svg, in_order[i]);
        svg = strstr(svg, in_order[i]);
    }
}
END_TEST

START_TEST(without_gnuplot_numbers_and_tables_still_come_out)
{
    ck_assert_int_eq(setenv("PATH", ".", 1), 0);
    outcome run = sigchain("bode iir3 --at 5 -o a.png");
    ASSERT_STATUS(run, 2);
    ck_assert_str_eq(run.out, "");
    ASSERT_CONTAINS(run.err, "apt-get install gnuplot-nox");
    ASSERT_CONTAINS(sigchain("bode iir3 --at 5").out, "Gain at DC          0.9938");
    ck_assert_uint_eq(count_files(), 0);

    run = sigchain("step moving_average --set n=2 --amplitude 64 --duration 3ms -o a.csv");
    ASSERT_STATUS(run, 0);
    ck_assert_str_eq(read_text("a.csv"), "t,measured,reference\n0,32,32\n0.001,48,48\n0.002,56,56\n");
    run = sigchain("bode biquad --set b0=0 --at 5 --amplitude 9 -o a.csv");
    ASSERT_STATUS(run, 0);
    ck_assert_str_eq(read_text("a.csv"), "hz,gain_db,phase_deg,amplitude,at_floor,saturated\n5,,,9,1,0\n");
}
END_TEST

START_TEST(bad_input_is_named_and_leaves_no_file)
{
    static const char *const cases[][2] = {
        {"bode iir3 --at 1,,2 -o a.svg", "--at"},
        {"bode iir3 --at 1,2, -o a.svg", "--at"},
        {"bode iir3 --at 51 -o a.csv", "50 Hz"},
        {"bode iir3 --from q -o a.svg", "\"q\""},
        {"step iir3 --amplitude 40000 -o a.svg", "40000"},
        {"step iir3 -o a.gif", "a.gif: the name must end in .svg, .png, .pdf or .csv"},
        {"step iir3 -o nowhere/a.csv", "nowhere/a.csv"},
    };
    for (size_t i = 0; i < SGC_COUNT(cases); i++) {
        outcome run = sigchain("%s", cases[i][0]);
        ASSERT_STATUS(run, 2);
        ASSERT_CONTAINS(run.err, cases[i][1]);
        ck_assert_uint_eq(count_files(), 0);
    }
}
END_TEST

SUITE(bode_gives_the_frequencies_in_the_order_asked, the_measurement_input_of_a_controller_inverts,
      a_figure_that_does_not_exist_is_null_or_none, doubtful_points_are_marked_and_said,
      measured_points_are_drawn_over_both_curves, without_gnuplot_numbers_and_tables_still_come_out,
      bad_input_is_named_and_leaves_no_file)
