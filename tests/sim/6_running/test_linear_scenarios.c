/* Scenarios whose operating point, wiring or ports decide their linear model. The gains follow from their settings. */
#include "support/scenario.h"

#include "3_math/network/bound.h"
#include "3_math/network/transfer.h"
#include "6_running/linear/linearise.h"

#define DECIDED(call) ASSERT_OK((call) == SGC_DECIDED)

/* Its slope is 1 up to an input of 10, and 4 from there to 20. */
#define TABLE "[model t]\ntype = lookup\ny3 = 50\ny4 = 55\n"
#define AVERAGE "[model a]\ntype = moving_average\nn = 1\n"

static sgc_linear_model model;

static void linearise(const char *text, const char *from, const char *to)
{
    write_text("case.ini", text);
    sgc_scenario *scenario = sgc_scenario_load("case.ini", &error);
    ASSERT_OK(scenario);
    sgc_linear_model_clear(&model);
    DECIDED(sgc_linearise(&model, scenario, from, to, &error));
    sgc_scenario_free(scenario);
}

static double gain_of(const char *text, const char *from, const char *to)
{
    sgc_resting_value rest;
    linearise(text, from, to);
    DECIDED(sgc_network_rest(model.network, model.from, model.to, &rest, &error));
    return rest.mean;
}

START_TEST(a_curve_is_taken_where_its_input_comes_to_rest)
{
    ASSERT_NEAR(gain_of(TABLE "x = 5\n", "t.x", "t.y"), 1, 1e-9);
    ASSERT_NEAR(gain_of(TABLE "x = 15\n", "t.x", "t.y"), 4, 1e-9);
    ASSERT_NEAR(gain_of(TABLE "x = p.y\n[model p]\ntype = tf\nden = 1000 1\nx = 15\n", "p.x", "t.y"), 4, 1e-6);
}

static double error_bound(void)
{
    sgc_signal_bound bound;
    DECIDED(sgc_network_error_bound(model.network, model.from, model.sampled_to, true, &bound, &error));
    double shares = 0;
    for (size_t i = 0; i < bound.share_count; i++)
        shares += bound.shares[i].share;
    ASSERT_NEAR(shares, bound.error, 1e-9);
    ASSERT_NEAR(bound.up + bound.down, 2 * bound.error, 1e-9);
    free(bound.shares);
    return bound.error;
}

/* Kp is 1 and Kd is 5, so an error of the measurement counts 11 times, and 5 more for the first tick. */
#define PD(name, derivative, x)                                                                                        \
    "[model " name "]\ntype = pid_standard\ntn = 0\ntv = 50\nmin = -9000\nw = 0\nderivative = " derivative "\nx = " x  \
    "\n"
#define SENSOR "[model p]\ntype = tf\nden = 1 1\nx = 0\n"

START_TEST(a_first_tick_without_a_derivative_counts_in_the_bound)
{
    linearise(SENSOR PD("c", "error", "p.y"), "p.x", "c.y");
    ASSERT_NEAR(error_bound(), 0.5 + 11 * 0.5, 1e-5);
    linearise(SENSOR PD("c", "measurement", "p.y"), "p.x", "c.y");
    ASSERT_NEAR(error_bound(), 0.5 + 16 * 0.5, 1e-5);
    ck_assert_uint_eq(model.network->omission_count, 0);

    /* Through both, a rounding has the taps 36, -60, 25, and the first one's kick of 2.5 at most 6 times its size. */
    linearise(SENSOR PD("c", "measurement", "p.y") PD("d", "measurement", "c.y"), "p.x", "d.y");
    ASSERT_NEAR(error_bound(), 0.5 + 11 * 0.5 + 121 * 0.5 + 6 * 2.5 + 5 * 8.5, 1e-4);
}

/* The lag cancels the controller's zero, and with it every past rounding but that of the first tick. */
START_TEST(the_code_passes_the_steady_bound_in_its_second_tick_and_keeps_the_whole_one)
{
    linearise(SENSOR "[model c]\ntype = pid_standard\nkpm = 10000\ntn = 0\ntv = 30\nmin = -9000\nw = 0\n"
                     "derivative = measurement\nx = p.y\n"
                     "[model lag]\ntype = ztf\nnum = 1 0\nden = 1 -0.75\nrate = 100\nx = c.y\n",
              "p.x", "lag.y");
    sgc_signal_bound steady;
    DECIDED(sgc_network_steady_bound(model.network, model.from, model.sampled_to, true, &steady, &error));
    free(steady.shares);

    static const char line[] = "pid_standard kpm=10000 tn=0 tv=30 min=-9000 derivative=measurement";
    sgc_model *fixed = model_of(line, SGC_FIXED), *twin = model_of(line, SGC_REFERENCE);
    double have[2], want[2];
    ASSERT_OK(sgc_model_run(fixed, (const double[]){0, 0, 0, 0}, have, 2, &error));
    ASSERT_OK(sgc_model_run(twin, (const double[]){0, 0.49, 0, -0.49}, want, 2, &error));
    double distance = fabs(have[1] - want[1] + 0.75 * (have[0] - want[0]));
    ck_assert(distance > 1.3 * steady.error && distance < error_bound());
    sgc_model_free(fixed);
    sgc_model_free(twin);
}

START_TEST(the_last_change_within_the_run_counts)
{
    const char *text = "[run]\nduration = 20s\n" TABLE "x = 5\n[at 1s]\nt.x = 15\n[at 9s]\nt.y3 = 30\n";
    ASSERT_NEAR(gain_of(text, "t.x", "t.y"), 2, 1e-9);
    text = "[run]\nduration = 5s\n" TABLE "x = 5\n[at 1s]\nt.x = 15\n[at 9s]\nt.y3 = 30\n";
    ASSERT_NEAR(gain_of(text, "t.x", "t.y"), 4, 1e-9);
}

START_TEST(the_network_starts_at_a_tick_of_the_slowest_model)
{
    linearise("[run]\nduration = 5s\n[model b]\ntype = moving_average\nrate = 1000\nx = a.y\n" AVERAGE
              "rate = 4\n[at 1.1s]\na.x = 5\n[at 6s]\na.x = 7\n",
              "a.x", "b.y");
    ck_assert(model.start_s.num == 5 && model.start_s.den == 4);
    linearise("[run]\nduration = 5s\nrate = 4\n[model p]\ntype = tf\nden = 1 1\n[at 1.1s]\np.x = 5\n", "p.x", "p.y");
    ck_assert(model.start_s.num * 10 >= model.start_s.den * 11 && model.start_s.num * 4 <= model.start_s.den * 5);
}

/* The run has to get there: a stuck wire keeps what it has at the time. */
START_TEST(a_wire_that_sticks_late_keeps_its_value_of_then)
{
    sgc_resting_value rest;
    linearise("[run]\nduration = 12s\n[model p]\ntype = tf\nden = 10 1\nx = 1\n"
              "[model q]\ntype = tf\nden = 1 1\nx = p.y\n[at 10s]\nfault q.x = stuck\n",
              "p.x", "q.y");
    DECIDED(sgc_network_rest(model.network, SGC_NO_CELL, model.to, &rest, &error));
    ASSERT_NEAR(rest.mean, 1 - exp(-1), 1e-9);
}

START_TEST(a_terminal_without_a_source_rests_in_the_middle_of_its_range)
{
    linearise("[model io]\ntype = aio22u\n", "io.in1", "io.input.1");
    ASSERT_NEAR(model.inputs.values[0], 5, 1e-9);
}

START_TEST(a_setting_that_a_signal_drives_is_not_linear)
{
    sgc_transfer transfer;
    linearise("[run]\nduration = 1s\n" AVERAGE "x = 2\n[model io]\ntype = aio22u\nin1 = 5\nfilter.1 = a.y\n", "a.x",
              "io.input.1");
    ck_assert(sgc_transfer_open(&transfer, model.network, model.from, model.to, &error) == SGC_NOT_DECIDED);
    ASSERT_CONTAINS(error.message, "driven by a signal");
    sgc_transfer_clear(&transfer);
}

static sgc_signal_bound bound_of(const char *sum)
{
    char text[256];
    snprintf(text, sizeof text, "[model b]\ntype = moving_average\nn = 1\n" AVERAGE "x = %s\n", sum);
    linearise(text, "b.x", "a.y");
    sgc_signal_bound bound;
    DECIDED(sgc_network_error_bound(model.network, model.from, model.sampled_to, true, &bound, &error));
    keep_until_the_end(bound.shares);
    return bound;
}

START_TEST(a_whole_port_rounds_only_what_may_have_a_fraction)
{
    ASSERT_NEAR(bound_of("2*b.y + 3").error, 0, 1e-6);
    ASSERT_NEAR(bound_of("b.y + 0.25").error, 0.5, 1e-6);
    ASSERT_NEAR(bound_of("b.y + sine(3, 1Hz)").error, 0.5, 1e-6);
    sgc_signal_bound bound = bound_of("0.5*b.y");
    ASSERT_NEAR(bound.error, 0.5, 1e-6);
    ck_assert_str_eq(bound.shares[0].place, "a.x");
}

START_TEST(a_filter_keeps_its_past_inputs_and_outputs)
{
    sgc_transfer transfer;
    linearise("[model f]\ntype = biquad\nrate = 1000\nb0 = 100\nb1 = 200\nb2 = 300\na1 = 0\na2 = 0\n", "f.x", "f.y");
    DECIDED(sgc_transfer_open(&transfer, model.network, model.from, model.to, &error));
    ASSERT_NEAR(cabs(sgc_transfer_at(&transfer, 250) / transfer.dc_gain - (100 - 200 * I - 300) / 600.0), 0, 1e-9);
    sgc_transfer_clear(&transfer);
}

START_TEST(a_plant_without_feedthrough_closes_a_loop_a_tick_later)
{
    ASSERT_NEAR(gain_of("[model p]\ntype = ztf\nnum = 0 1\nden = 1 -0.5\nx = -0.25*p.y\n", "p.x", "p.y"), 2 / 1.5,
                1e-9);
}

START_TEST(a_device_runs_a_little_past_its_last_change)
{
    linearise("[run]\nduration = 5s\n[model io]\ntype = aio22u\n[at 1s]\nio.filter.1 = 2\n", "io.in1", "io.input.1");
    ASSERT_NEAR((double)model.start_s.num / (double)model.start_s.den, 1.105, 0.005);
}

static double resting_value(void)
{
    sgc_resting_value rest;
    DECIDED(sgc_network_rest(model.network, SGC_NO_CELL, model.to, &rest, &error));
    return rest.mean;
}

/* 3200 counts are 1 V. */
#define HELD_OUTPUT "[run]\nduration = 1s\n[model io]\ntype = aio22u\n[model p]\ntype = tf\nden = 1 1\nx = io.out1\n"

START_TEST(a_device_takes_up_a_change_just_before_the_end_and_none_after_it)
{
    linearise(HELD_OUTPUT "[at 0.999s]\nio.setpoint.1 = 3200\n[at 1s]\nio.setpoint.1 = 6400\n", "p.x", "p.y");
    ASSERT_NEAR(resting_value(), 1, 1e-3);
}

/* The life time is three guard times of 100 ms, and the fault value 3200 counts. */
START_TEST(a_device_on_a_bus_rests_where_its_time_outs_leave_it)
{
    static const struct {
        const char *guarding;
        double volts;
    } cases[] = {{"", 1}, {" every 100ms until 2s", 1}, {" every 100ms until 2.7s", 1}, {" every 100ms", 2}};
    for (size_t i = 0; i < SGC_COUNT(cases); i++) {
        char text[512];
        snprintf(text, sizeof text,
                 "[run]\nduration = 3s\n[model io]\ntype = aio22u\nnode = 1\n[model p]\ntype = tf\nden = 1 1\n"
                 "x = io.out1\n[at 0.1s]\nsend = 601#234464010000800C\nsend = 601#2B0C100064000000\n"
                 "send = 601#2F0D100003000000\n[at 0.15s]\nsend = 000#0101\nsend = 701#R%s\n"
                 "[at 0.2s]\nio.setpoint.1 = 6400\n",
                 cases[i].guarding);
        linearise(text, "p.x", "p.y");
        ASSERT_NEAR(resting_value(), cases[i].volts, 1e-3);
    }
}

START_TEST(a_line_passes_through_its_points)
{
    sgc_resting_value rest;
    linearise("[model s]\ntype = scale\nx1 = 10\ny1 = 100\nx2 = 20\ny2 = 130\nx = 14\n", "s.x", "s.y");
    DECIDED(sgc_network_rest(model.network, SGC_NO_CELL, model.to, &rest, &error));
    ASSERT_NEAR(rest.mean, 112, 1e-9);
}

/* Half an LSB of the output, and under a hundredth for the state's own rounding. */
START_TEST(the_fraction_of_a_state_adds_little_to_the_bound)
{
    sgc_signal_bound bound;
    linearise("[model f]\ntype = lowpass2\nsetting = 3\n", "f.x", "f.y");
    DECIDED(sgc_network_error_bound(model.network, model.from, model.sampled_to, true, &bound, &error));
    free(bound.shares);
    ck_assert(bound.error > 0.5 && bound.error < 0.51);
}

SUITE(the_code_passes_the_steady_bound_in_its_second_tick_and_keeps_the_whole_one,
      a_curve_is_taken_where_its_input_comes_to_rest, a_first_tick_without_a_derivative_counts_in_the_bound,
      the_last_change_within_the_run_counts, the_network_starts_at_a_tick_of_the_slowest_model,
      a_wire_that_sticks_late_keeps_its_value_of_then, a_terminal_without_a_source_rests_in_the_middle_of_its_range,
      a_setting_that_a_signal_drives_is_not_linear, a_whole_port_rounds_only_what_may_have_a_fraction,
      a_filter_keeps_its_past_inputs_and_outputs, a_plant_without_feedthrough_closes_a_loop_a_tick_later,
      a_device_runs_a_little_past_its_last_change, a_device_takes_up_a_change_just_before_the_end_and_none_after_it,
      a_device_on_a_bus_rests_where_its_time_outs_leave_it, a_line_passes_through_its_points,
      the_fraction_of_a_state_adds_little_to_the_bound)
