#include "support/scenario.h"

#include "7_analyses/baseline/changes.h"

/* Without the cross tools. */
static const sgc_changes *changes_of(const char *before, const char *after)
{
    ck_assert_int_eq(setenv("PATH", ".", 1), 0);
    sgc_changes *changes =
        sgc_changes_find(scenario_of("%s", before), scenario_of("%s", after), &(sgc_changes_options){0}, &error);
    ASSERT_OK(changes);
    return keep_until_the_end(changes);
}

static const sgc_figure_change *figure(const sgc_changes *changes, const char *key, sgc_trend trend)
{
    size_t i = 0;
    while (i < changes->figure_count && strcmp(changes->figures[i].key, key) != 0)
        i++;
    ck_assert_msg(i < changes->figure_count, "there is no %s", key);
    ck_assert_msg(changes->figures[i].trend == trend, "%s is %s", key, sgc_trend_name(changes->figures[i].trend));
    return &changes->figures[i];
}

static void expect(const sgc_changes *changes, const char *key, sgc_trend trend, double before, double after)
{
    const double *values = figure(changes, key, trend)->values;
    ASSERT_NEAR(values[SGC_BEFORE], before, 1e-4 * before);
    ASSERT_NEAR(values[SGC_AFTER], after, 1e-4 * after);
}

static bool tells(const sgc_changes *changes, const char *part)
{
    for (size_t i = 0; sgc_notes_at(&changes->notes, i); i++)
        if (strstr(sgc_notes_at(&changes->notes, i), part))
            return true;
    return false;
}

static double gain_of_mean(int n, double hz)
{
    return fabs(sin(M_PI * n * hz / 1000) / (n * sin(M_PI * hz / 1000)));
}

START_TEST(a_mean_of_16_against_one_of_8)
{
    const sgc_changes *changes = changes_of("boxcar n=8", "boxcar n=16");
    expect(changes, "delay_s", SGC_WORSE, 0.0035, 0.0075);
    expect(changes, "settling_s", SGC_WORSE, 0.007, 0.015);
    expect(changes, "dc_gain", SGC_UNCHANGED, 1, 1);
    expect(changes, "error_bound", SGC_UNCHANGED, 0.5, 0.5);
    const double *cutoffs = figure(changes, "cutoff_hz", SGC_CHANGED)->values;
    ASSERT_NEAR(gain_of_mean(8, cutoffs[SGC_BEFORE]), M_SQRT1_2, 1e-3);
    ASSERT_NEAR(gain_of_mean(16, cutoffs[SGC_AFTER]), M_SQRT1_2, 1e-3);
    /* Their ratio is cos(8 pi f/fs), whose zeros are the odd multiples of 62.5 Hz. */
    double hz = changes->difference.hz;
    ASSERT_NEAR(fmod(hz, 125), 62.5, 1);
    ASSERT_NEAR(changes->difference.db, 20 * log10(gain_of_mean(16, hz) / gain_of_mean(8, hz)), 0.05);
    ck_assert_int_eq(changes->bits, SGC_CHANGED);
    ASSERT_CONTAINS(changes->summary, "n went from 8 to 16: 2 figures got worse");
}

START_TEST(nothing_changes_but_a_cost_without_its_tools_is_not_compared)
{
    const sgc_changes *changes = changes_of("boxcar", "boxcar");
    figure(changes, "worst_step", SGC_NOT_COMPARED);
    ck_assert_uint_eq(changes->counts[SGC_NOT_COMPARED], 4);
    ck_assert_uint_eq(changes->counts[SGC_UNCHANGED], changes->figure_count - 4);
    ck_assert_uint_eq(changes->edit_count, 0);
    ck_assert_int_eq(changes->bits, SGC_UNCHANGED);
    ck_assert(tells(changes, "The cost on cortex-m3 could not be established"));
    ASSERT_CONTAINS(changes->summary, "4 could not be compared; a search found no input");
}

START_TEST(another_rounding_shows_in_the_bits_and_not_in_the_curve)
{
    const sgc_changes *changes = changes_of("moving_average rounding=floor", "moving_average rounding=carry");
    figure(changes, "gain_curve", SGC_UNCHANGED);
    figure(changes, "error_bound", SGC_BETTER);
    ck_assert_int_eq(changes->bits, SGC_CHANGED);
}

START_TEST(another_rate_scales_the_response_and_is_told)
{
    const sgc_changes *changes = changes_of("boxcar n=5 rate=100", "boxcar n=5 rate=500");
    expect(changes, "delay_s", SGC_BETTER, 2.0 / 100, 2.0 / 500);
    ck_assert(tells(changes, "The rate went from 100 Hz to 500 Hz"));
}

START_TEST(a_long_dead_time_and_a_negative_gain_keep_their_delay)
{
    expect(changes_of("tf num=-1 den=0.5~1", "tf den=0.5~1 delay=100s"), "delay_s", SGC_WORSE, 0.5, 100.5);
}

/* (0.1 s + 0.1)/(0.1 s + 1) is -20 dB at DC, and 0 dB long before the curve of the lag alone begins. */
START_TEST(a_difference_below_the_start_of_one_curve_is_seen)
{
    const sgc_changes *changes = changes_of("tf den=0.00001~1", "tf num=0.1~0.1 den=0.000001~0.10001~1");
    ASSERT_NEAR(changes->difference.db, -20, 0.1);
}

START_TEST(one_response_on_other_points_is_unchanged_and_a_small_gain_is_not)
{
    figure(changes_of("moving_average n=4", "ztf num=0.25~0 den=1~-0.75 rate=1000 x_unit=counts y_unit=counts"),
           "gain_curve", SGC_UNCHANGED);
    const sgc_changes *changes =
        changes_of("moving_average n=4", "ztf num=0.2505~0 den=1~-0.75 rate=1000 x_unit=counts y_unit=counts");
    figure(changes, "gain_curve", SGC_CHANGED);
    ASSERT_NEAR(changes->difference.db, 20 * log10(1.002), 0.005);
}

START_TEST(what_neither_side_has_is_not_unchanged)
{
    const sgc_changes *changes = changes_of("pid_standard", "pid_standard");
    const char *const keys[] = {"dc_gain", "cutoff_hz", "overshoot_pct", "settling_s"};
    for (size_t i = 0; i < SGC_COUNT(keys); i++)
        figure(changes, keys[i], SGC_NOT_COMPARED);
}

START_TEST(other_units_and_ports_are_not_compared)
{
    const sgc_changes *changes = changes_of("aio22u", "boxcar");
    const char *const keys[] = {"dc_gain", "peak_gain_db", "gain_curve", "error_bound", "safe_input_max"};
    for (size_t i = 0; i < SGC_COUNT(keys); i++)
        figure(changes, keys[i], SGC_NOT_COMPARED);
    figure(changes, "cutoff_hz", SGC_CHANGED);
    ck_assert(tells(changes, "other units"));
    changes = changes_of("pid_standard", "boxcar");
    ck_assert_int_eq(changes->bits, SGC_NOT_COMPARED);
    ck_assert(tells(changes, "could not be compared bit for bit"));
}

SUITE(a_mean_of_16_against_one_of_8, nothing_changes_but_a_cost_without_its_tools_is_not_compared,
      another_rounding_shows_in_the_bits_and_not_in_the_curve, another_rate_scales_the_response_and_is_told,
      a_long_dead_time_and_a_negative_gain_keep_their_delay, a_difference_below_the_start_of_one_curve_is_seen,
      one_response_on_other_points_is_unchanged_and_a_small_gain_is_not, what_neither_side_has_is_not_unchanged,
      other_units_and_ports_are_not_compared)
