/* A caller that sets inputs and advances time, against closed forms. */
#include "support/scenario.h"

#include "6_running/engine/simulation.h"

static sgc_simulation *run;
static const double *row;

static void start(const sgc_scenario *scenario, const char *input, const char *probe)
{
    sgc_simulation_free(run);
    const sgc_simulation_options options = {
        .probes = &probe, .probe_count = 1, .reference = true, .inputs = &input, .input_count = 1};
    ASSERT_OK(run = sgc_simulation_new(scenario, &options, &error));
}

static double at(double t)
{
    ASSERT_OK(sgc_simulation_advance(run, t, &row, &error) == SGC_MORE);
    return row[0];
}

static void set_at(double t, double value)
{
    ASSERT_OK(sgc_simulation_advance(run, t, NULL, &error) == SGC_MORE);
    ASSERT_OK(sgc_simulation_set_input(run, 0, value, &error));
}

START_TEST(a_lag_follows_each_level_after_its_dead_time)
{
    start(scenario_of("tf den=0.5~1 delay=0.25s"), "x", "y");
    ASSERT_OK(sgc_simulation_set_input(run, 0, 2, &error));
    set_at(0.1003, 3);
    set_at(0.2, -1);
    ck_assert(at(0.25) == 0);
    double expected = 2 * (1 - exp(-1.5)) + (1 - exp(-2 * 0.6497)) - 4 * (1 - exp(-1.1));
    ASSERT_NEAR(at(1), expected, 1e-12);
    ASSERT_NEAR(row[1], expected, 1e-12);
}

START_TEST(a_circuit_takes_a_level_that_is_set_after_a_row)
{
    write_text("rc.cir", "rc\nV1 in 0\nR1 in out 1k\nC1 out 0 1u\n");
    start(scenario_of("circuit file=rc.cir out=out step=1us"), "x", "y");
    double t;
    ASSERT_OK(sgc_simulation_next(run, &t, &row, &error) == SGC_MORE && sgc_simulation_set_input(run, 0, 1, &error));
    ASSERT_NEAR(at(0.001), 1 - exp(-1), 1e-5);
}

START_TEST(a_tick_sees_what_is_set_at_its_time_on_top_of_the_source)
{
    start(scenario_of("lowpass2 x<100"), "x", "y");
    set_at(7.0 / 205, 5);
    ck_assert(at(7.0 / 205) == 100);
    double t;
    ASSERT_OK(sgc_simulation_next(run, &t, &row, &error) == SGC_MORE);
    ck_assert(t == 7.0 / 205 && row[0] == 105);
}

START_TEST(an_object_moves_from_its_value_and_a_terminal_through_its_filter)
{
    start(scenario_of("aio22u 6411.1=3200 4600.1=1"), "6411.1", "6411.1");
    set_at(0.1, 800);
    ck_assert(at(0.2) == 4000);
    start(scenario_of("aio22u"), "in1", "6401.1");
    set_at(0, 5);
    ck_assert(at(0.006) < 12000 && at(1) == 16000);
}

START_TEST(a_sine_comes_through_with_the_gain_and_the_phase_of_its_plant)
{
    start(scenario_of("tf den=0.01~1 delay=30ms"), "x", "y");
    ASSERT_OK(sgc_simulation_set_tone(run, 0, (sgc_tone){2, 7, 0}, &error));
    double omega = 14 * M_PI;
    ASSERT_NEAR(at(1.01), 2 / hypot(1, 0.01 * omega) * sin(omega * 0.98 - atan(0.01 * omega)), 1e-9);
}

START_TEST(what_cannot_be_set_or_reached_is_refused)
{
    sgc_scenario *scenario = scenario_of("lowpass2");
    ASSERT_OK(sgc_scenario_set_duration(scenario, "1s", &error));
    const sgc_simulation_options output = {.inputs = (const char *[]){"y"}, .input_count = 1};
    ASSERT_REFUSED(sgc_simulation_new(scenario, &output, &error), "cannot be set");
    start(scenario, "x", "y");
    ASSERT_REFUSED(sgc_simulation_set_input(run, 1, 0, &error), "no input 1");
    ASSERT_REFUSED(sgc_simulation_set_input(run, 0, NAN, &error), "cannot be set");
    set_at(0.5, 1);
    ASSERT_REFUSED(sgc_simulation_advance(run, 0.4, NULL, &error) != SGC_FAILED, "has passed");
    ck_assert(at(1) == 1);
    ck_assert_int_eq(sgc_simulation_advance(run, 1.1, NULL, &error), SGC_END);
}

START_TEST(a_wire_may_name_a_model_that_is_added_later)
{
    sgc_scenario *scenario = sgc_scenario_new("late", &error);
    ASSERT_OK(scenario && sgc_scenario_add(scenario, "b", "lowpass2", &error) &&
              sgc_scenario_drive(scenario, "b.x", "2*a.y", &error));
    ASSERT_REFUSED(sgc_simulation_new(scenario, NULL, &error), "a.y");
    ASSERT_OK(sgc_scenario_add(scenario, "a", "lowpass2", &error));
    start(scenario, "a.x", "b.y");
    set_at(0, 21);
    ck_assert(at(0.001) == 42);
    sgc_simulation_free(run);
    sgc_scenario_free(scenario);
}

SUITE(a_lag_follows_each_level_after_its_dead_time, a_circuit_takes_a_level_that_is_set_after_a_row,
      a_tick_sees_what_is_set_at_its_time_on_top_of_the_source,
      an_object_moves_from_its_value_and_a_terminal_through_its_filter,
      a_sine_comes_through_with_the_gain_and_the_phase_of_its_plant, what_cannot_be_set_or_reached_is_refused,
      a_wire_may_name_a_model_that_is_added_later)
