#include "support/support.h"

#include <sigchain/simulation.h>

static sgc_scenario *scenario;
static sgc_simulation *simulation;
static const double *row;
static double t;

/* The pairs are keys and values. A key that ends in "<" is driven. */
static void add(const char *name, const char *type, const char *const *pairs)
{
    if (!scenario)
        ASSERT_OK(scenario = sgc_scenario_new("test", &error));
    ASSERT_OK(sgc_scenario_add(scenario, name, type, &error));
    for (; *pairs; pairs += 2) {
        char key[64];
        int length = snprintf(key, sizeof key, "%s.%s", name, pairs[0]);
        bool driven = key[length - 1] == '<';
        key[length - driven] = '\0';
        ASSERT_OK((driven ? sgc_scenario_drive : sgc_scenario_set)(scenario, key, pairs[1], &error));
    }
}

#define ADD(name, type, ...) add(name, type, (const char *const[]){__VA_ARGS__, NULL})

static bool start_with(const char *duration, const char *rate, const char *const *probes, size_t count, bool twin)
{
    ASSERT_OK(sgc_scenario_set_duration(scenario, duration, &error));
    ASSERT_OK(!rate || sgc_scenario_set_rate(scenario, rate, &error));
    sgc_simulation_free(simulation);
    simulation = sgc_simulation_new(
        scenario, &(sgc_simulation_options){.probes = probes, .probe_count = count, .reference = twin}, &error);
    return simulation != NULL;
}

#define START(duration, rate, ...)                                                                                     \
    start_with(duration, rate, (const char *const[]){__VA_ARGS__}, SGC_COUNT(((const char *const[]){__VA_ARGS__})),    \
               false)

static bool next_row(void)
{
    sgc_next next = sgc_simulation_next(simulation, &t, &row, &error);
    ASSERT_QUIETLY(next != SGC_FAILED, "%s", error.message);
    return next == SGC_MORE;
}

static void follows(double (*closed_form)(double), double tolerance)
{
    size_t rows = 0;
    for (; next_row(); rows++)
        ASSERT_QUIETLY(fabs(row[0] - closed_form(t)) <= tolerance, "at %g s: %.15g, not %.15g", t, row[0],
                       closed_form(t));
    ck_assert_uint_gt(rows, 20);
}

static void forget(void)
{
    sgc_simulation_free(simulation);
    sgc_scenario_free(scenario);
    simulation = NULL;
    scenario = NULL;
}

/* The step responses of 1/(s + 1) and of two such in a row. */
static double lag(double since)
{
    return since > 0 ? 1 - exp(-since) : 0;
}

static double two_lags(double since)
{
    return since > 0 ? 1 - (1 + since) * exp(-since) : 0;
}

START_TEST(a_day_holds_exactly_205_times_86400_ticks)
{
    ADD("count", "ztf", "rate", "205", "num", "1 0", "den", "1 -1", "x<", "1");
    ASSERT_OK(START("86401s", "1/86400", "count.y"));
    ck_assert(next_row() && next_row());
    ck_assert(t == 86400 && row[0] == 205 * 86400 + 1);
}

START_TEST(three_clocks_keep_their_counts_side_by_side)
{
    ADD("a", "ztf", "rate", "205", "num", "1 0", "den", "1 -1", "x<", "1");
    ADD("b", "ztf", "rate", "100", "num", "1 0", "den", "1 -1", "x<", "1");
    ADD("c", "ztf", "rate", "1000", "num", "1 0", "den", "1 -1", "x<", "1");
    ASSERT_OK(START("3s", "7", "a.y", "b.y", "c.y"));
    int k = 0;
    for (; next_row(); k++)
        ASSERT_QUIETLY((int)row[0] == k * 205 / 7 + 1 && (int)row[1] == k * 100 / 7 + 1 &&
                           (int)row[2] == k * 1000 / 7 + 1,
                       "row %d", k);
    ck_assert_int_eq(k, 21);
}

START_TEST(at_a_shared_instant_values_flow_along_the_wires)
{
    ADD("last", "ztf", "rate", "100", "x<", "2*first.y");
    ADD("first", "ztf", "rate", "205", "x<", "step(0, 1, 0.2s)");
    ASSERT_OK(START("0.21s", "100", "last.y"));
    while (next_row())
        ASSERT_QUIETLY(row[0] == (t < 0.2 ? 0 : 2), "at %g s", t);
}

static double late_step(double now)
{
    return two_lags(now - 0.123456);
}

static double ramp_response(double now)
{
    return (now - lag(now)) - (now > 0.77 ? now - 0.77 - lag(now - 0.77) : 0);
}

static double sine_response(double now)
{
    double w = 2 * M_PI * 50.3;
    return (sin(w * now) - w * cos(w * now) + w * exp(-now)) / (1 + w * w);
}

static double square_response(double now)
{
    double sum = 0;
    for (int edge = 0; edge < 100; edge++)
        sum += lag(now - edge / 33.0) - lag(now - (edge + 0.2) / 33.0);
    return sum;
}

START_TEST(wired_plants_are_exact_between_rows)
{
    ADD("a", "tf", "den", "1 1", "x<", "step(0, 1, 0.123456s)");
    ADD("b", "tf", "den", "1 1", "x<", "a.y");
    ASSERT_OK(START("8s", "3", "b.y"));
    follows(late_step, 1e-13);
}

START_TEST(waveforms_drive_a_plant_exactly)
{
    const struct {
        const char *source;
        double (*response)(double);
        double tolerance; /* an edge lies on the nearest nanosecond */
    } cases[] = {{"ramp(0, 0.77, 0.77s)", ramp_response, 1e-13},
                 {"sine(1, 50.3Hz)", sine_response, 1e-13},
                 {"square(0, 1, 33Hz, 20)", square_response, 1e-8},
                 {"@ramp.csv", ramp_response, 1e-13}};
    write_text("ramp.csv", "t,x\n0,0\n0.3,0.3\n0.77,0.77\n5,0.77\n");
    for (size_t i = 0; i < SGC_COUNT(cases); i++, forget()) {
        ADD("a", "tf", "den", "1 1", "x<", cases[i].source);
        ASSERT_OK(START("3s", "11", "a.y"));
        follows(cases[i].response, cases[i].tolerance);
    }
}

static double twice_delayed(double now)
{
    return two_lags(now - 0.1 - 0.0123 - 1 / 3.0) - two_lags(now - 1.5 - 0.0123 - 1 / 3.0);
}

START_TEST(dead_times_add_exactly_and_carry_a_fault_with_them)
{
    ADD("held", "ztf", "rate", "10", "x<", "step(0, 1, 0.05s)");
    ADD("a", "tf", "den", "1 1", "delay", "12.3ms", "x<", "held.y");
    ADD("b", "tf", "den", "1 1", "delay", "1/3", "x<", "a.y");
    ASSERT_OK(sgc_scenario_fault(scenario, "1.5s", "a.x", "open", &error));
    ASSERT_OK(START("4s", "205", "b.y", "a.y", "a.x"));
    follows(twice_delayed, 1e-13);
}

static double closed_loop(double now)
{
    return 0.75 * lag(4 * now);
}

START_TEST(a_continuous_loop_is_solved_as_one)
{
    ADD("gain", "tf", "num", "3", "den", "1", "x<", "1 - plant.y");
    ADD("plant", "tf", "den", "1 1", "x<", "gain.y");
    ASSERT_OK(START("3s", "10", "plant.y"));
    follows(closed_loop, 1e-13);
}

START_TEST(a_sampled_loop_follows_its_difference_equation)
{
    for (int round = 0; round < 10; round++, forget()) {
        char gain[16], delay[16];
        double k = random_between(1, 30) / 10.0, late = random_between(1, 99) / 1000.0, y = 0, before = 0;
        snprintf(gain, sizeof gain, "%g", k);
        snprintf(delay, sizeof delay, "%g", late);
        ADD("plant", "tf", "den", "1 1", "delay", delay, "x<", "control.y");
        ADD("control", "ztf", "rate", "10", "num", gain, "x<", "1 - plant.y");
        ASSERT_OK(START("5s", NULL, "plant.y"));
        while (next_row()) {
            ASSERT_QUIETLY(fabs(row[0] - y) < 1e-12, "gain %s, delay %s, at %g s", gain, delay, t);
            double u = k * (1 - y);
            y += (before - y) * lag(late);
            y += (u - y) * lag(0.1 - late);
            before = u;
        }
    }
}

START_TEST(faults_and_changes_take_effect_at_their_instant)
{
    static const char *const faults[][2] = {
        {"1", "gain(2)"}, {"2", "add(10)"}, {"3", "stuck"}, {"5", " Open"}, {"6", "none"}};
    static const double wanted[] = {0, 2, 12, 13, 13, 0, 6, -1, -5};
    ADD("a", "tf", "den", "1", "x<", "ramp(0, 10, 10s)");
    ADD("b", "ztf", "rate", "1", "x<", "ramp(0, 10, 10s)");
    for (size_t i = 0; i < 2 * SGC_COUNT(faults); i++)
        ASSERT_OK(sgc_scenario_fault(scenario, faults[i / 2][0], i % 2 ? "a.x" : "b.x", faults[i / 2][1], &error));
    for (int i = 0; i < 2; i++) {
        ASSERT_OK(sgc_scenario_change(scenario, "8s", i ? "a.num" : "b.num", "5", &error));
        ASSERT_OK(sgc_scenario_change(scenario, "7s", i ? "a.x" : "b.x", "-1", &error));
    }
    ASSERT_OK(START("9s", NULL, "a.y", "b.y"));
    for (size_t i = 0; i < SGC_COUNT(wanted); i++) {
        ck_assert(next_row());
        ASSERT_NEAR(row[0], wanted[i], 1e-12);
        ASSERT_NEAR(row[1], wanted[i], 1e-12);
    }
}

START_TEST(a_new_period_counts_from_the_last_tick)
{
    ADD("pid", "pid_standard", "kpm", "1000", "tn", "0", "w<", "ramp(0, 1000, 1s)", "x<", "0");
    ASSERT_OK(sgc_scenario_change(scenario, "25ms", "pid.ts", "30", &error));
    ASSERT_OK(START("0.1s", "1000", "pid.y"));
    for (int ms = 0; next_row(); ms++)
        ASSERT_QUIETLY((int)row[0] == (ms < 20 ? ms / 10 * 10 : 20 + (ms - 20) / 30 * 30), "at %d ms: %g", ms, row[0]);
}

START_TEST(the_twin_runs_its_own_loop_unrounded)
{
    ADD("pid", "pid_standard", "tn", "0", "w<", "1", "x<", "plant.y");
    ADD("plant", "tf", "num", "0.25", "den", "0.01 1", "x<", "pid.y");
    ASSERT_OK(start_with("2s", NULL, (const char *const[]){"plant.y"}, 1, true));
    while (next_row())
        continue;
    ASSERT_NEAR(row[0], 0.25, 1e-9); /* 0.25 is read as 0 */
    ASSERT_NEAR(row[1], 0.2, 1e-9);
    ASSERT_NEAR(row[2], 0.05, 1e-9);
}

START_TEST(a_wire_past_an_integer_port_saturates_with_a_warning)
{
    ADD("big", "tf", "den", "1", "x<", "40000");
    ADD("filter", "lowpass2", "x<", "big.y");
    ASSERT_OK(START("1s", NULL, "filter.y"));
    ck_assert(next_row() && row[0] == 32767);
    ASSERT_CONTAINS(sgc_simulation_note(simulation, 0), "filter.x was driven past");
}

START_TEST(what_cannot_run_is_refused_by_name)
{
    ADD("a", "lowpass2", "x<", "c.y");
    ADD("b", "tf", "den", "1", "x<", "a.y");
    ADD("c", "tf", "den", "1");
    ASSERT_REFUSED(START("1s", NULL, "a.y"), "input c.x is not wired");
    const char *const wires[][2] = {{"b.y", "algebraic loop: a -> b -> c -> a"},
                                    {"bb.y", "unknown model \"bb\""},
                                    {"b.x", "is an input"},
                                    {"y", "write MODEL.NAME"},
                                    {"1 +", "x=1 +"}};
    for (size_t i = 0; i < SGC_COUNT(wires); i++) {
        ASSERT_OK(sgc_scenario_drive(scenario, "c.x", wires[i][0], &error));
        ASSERT_REFUSED(START("1s", NULL, "a.y"), wires[i][1]);
    }
    ASSERT_REFUSED(sgc_scenario_drive(scenario, "c.y", "1", &error), "is an output");
    ASSERT_REFUSED(sgc_scenario_change(scenario, "1s", "c.delay", "1", &error), "cannot change while running");
    forget();
    ADD("plant", "tf", "den", "1 1", "delay", "1", "x<", "1 - plant.y");
    ASSERT_REFUSED(START("1s", NULL, "plant.y"), "give one model of the loop a hold");
    ASSERT_OK(sgc_scenario_set(scenario, "plant.hold", "10ms", &error));
    ASSERT_OK(START("1s", NULL, "plant.y"));
    ASSERT_REFUSED(START("1e12s", NULL, "plant.y"), "exact time ends");
}

START_TEST(an_unstable_plant_ends_the_run_with_an_error)
{
    ADD("plant", "tf", "den", "1 -100", "x<", "1");
    ASSERT_OK(START("60s", "10", "plant.y"));
    while (sgc_simulation_next(simulation, &t, &row, &error) == SGC_MORE)
        continue;
    ASSERT_CONTAINS(error.message, "plant.y has grown past all bounds");
}

SUITE(a_day_holds_exactly_205_times_86400_ticks, three_clocks_keep_their_counts_side_by_side,
      at_a_shared_instant_values_flow_along_the_wires, wired_plants_are_exact_between_rows,
      waveforms_drive_a_plant_exactly, dead_times_add_exactly_and_carry_a_fault_with_them,
      a_continuous_loop_is_solved_as_one, a_sampled_loop_follows_its_difference_equation,
      faults_and_changes_take_effect_at_their_instant, a_new_period_counts_from_the_last_tick,
      the_twin_runs_its_own_loop_unrounded, a_wire_past_an_integer_port_saturates_with_a_warning,
      what_cannot_run_is_refused_by_name, an_unstable_plant_ends_the_run_with_an_error)
