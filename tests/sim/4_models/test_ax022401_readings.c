/* The AX022401 at the ends of its ranges, between its blocks, and under changes. Expected values are the manual's. */
#include "support/trace.h"

#define HERTZ "6110.1=60 2101.1=0"
/* Output 2 shows a fault of output 1 as 77. */
#define WATCHED "2340.2=8 2341.2=1 7341.2=77 2330.2=0"

static double settled(sgc_scenario *scenario, const char *probe)
{
    return run(scenario, probe, "0.5s")->last;
}

static size_t first_at(const trace *rows, double value)
{
    size_t k = 0;
    while (k < rows->count && rows->at[k] != value)
        k++;
    return k;
}

START_TEST(each_range_reads_its_ends_and_its_limits_as_they_are)
{
    static const struct {
        const char *settings;
        double counts_per_unit, values[6];
    } rows[] = {{"2100.1=0", 1000, {0, 1, 0.05, 0.1, 1.05}},    {"2100.1=1", 1000, {0, 2.5, 0.1, 0.25, 2.6}},
                {"2100.1=2", 1000, {0, 5, 0.2, 0.5, 4.5, 4.8}}, {"2100.1=3", 1000, {0, 10, 0.2, 0.5, 9.5, 9.8}},
                {"6110.1=50 2100.1=0", 1000, {0, 20}},          {"6110.1=50 2100.1=1", 1000, {4, 20, 1, 21}},
                {"6110.1=100", 100, {0.02, 250, 0.1, 200}},     {HERTZ " 2100.1=0", 100, {0.5, 50, 1, 55}},
                {HERTZ " 2100.1=1", 10, {10, 1000, 1100}},      {HERTZ " 2100.1=2", 1, {100, 10000, 10500}},
                {"6110.1=60 5550=0 2102.1=0", 60, {10, 100}},   {"6110.1=10000", 10, {0, 100, 1, 99}}};
    for (size_t i = 0; i < SGC_COUNT(rows); i++) {
        for (size_t k = 0; k < SGC_COUNT(rows[i].values) && (k == 0 || rows[i].values[k] > 0); k++) {
            sgc_scenario *steady = scenario_of("ax022401 %s in1<%g", rows[i].settings, rows[i].values[k]);
            const char *duration = rows[i].counts_per_unit == 100 ? "2.1s" : "0.2s";
            double wanted = rows[i].values[k] * rows[i].counts_per_unit;
            ASSERT_NEAR(run(steady, "7100.1", duration)->last, wanted, 1e-6);
            ASSERT_NEAR(run_as(SGC_REFERENCE, steady, "7100.1", duration)->last, wanted, 1e-6);
        }
    }
}

START_TEST(the_ends_of_a_span_are_no_faults_and_the_next_codes_are)
{
    static const struct {
        const char *settings;
        double command;
    } rows[] = {{"6110.1=50 2100.1=0 in1<20", 1500},
                {"6110.1=50 2100.1=0 in1<20.006", 500},
                {"6110.1=50 in1<1", 300},
                {"6110.1=50 in1<0.994", 500},
                {"in1<0.2", 300},
                {"2103.1=3 in1<0.2", 300},
                {"in1<0.1985", 500},
                {"in1<4.8", 1500},
                {"in1<4.8015", 500}};
    for (size_t i = 0; i < SGC_COUNT(rows); i++)
        ASSERT_NEAR(run(scenario_of("ax022401 %s", rows[i].settings), "7330.1", "2s")->last, rows[i].command, 0);
}

/* Logic block 1 selects table 1 if its condition holds, and otherwise table 2. */
START_TEST(a_condition_meets_each_source_in_its_physical_unit)
{
#define TABLE "3010=9 3011=1 3013=1 "
    static const struct {
        const char *settings;
        int source, number;
        double value;
    } rows[] = {{"7300.1=1234", 1, 1, 1.234},
                {"2500.1=1234", 1, 3, 123.4},
                {"", 2, 1, 2.5},
                {"6110.1=50", 2, 1, 2.5},
                {"6110.1=100", 2, 1, 2.5},
                {"6110.1=10000", 2, 1, 2.5},
                {"2453.1=9 2455.1=3 2456.1=1 7452.1=0 supply=35", 4, 1, 25},
                {TABLE, 5, 1, 2.4},
                {TABLE "4000.3=1", 6, 3, 24},
                {"", 7, 1, 900},
                {"", 8, 1, 900},
                {"6332.1=1 7321.1=3000 7323.1=15000", 8, 1, 900},
                {"6310.1=10", 7, 1, 6},
                {"6310.1=40", 8, 1, 50},
                {"6310.1=1020", 8, 1, 1},
                {"", 9, 1, 24},
                {"", 10, 1, 40},
                {"4000.2=1", 11, 2, 4}};
    for (size_t i = 0; i < SGC_COUNT(rows); i++) {
        double slack = rows[i].source == 8 && rows[i].value == 900; /* the loop holds a current within 1 mA */
        for (int off = 0; off < 2; off++) {
            double constant = off ? rows[i].value + 1 + slack : rows[i].value - slack;
            sgc_scenario *at_least = scenario_of(
                "ax022401 %s 2330.1=0 4000.1=1 4102.2=0 4111.1=%d 4111.2=%d 4111.3=3 4111.4=3 4111.5=3 5010.3=%g "
                "in1<2.5",
                rows[i].settings, rows[i].source, rows[i].number, constant);
            double selected = settled(at_least, "4010.1");
            ck_assert_msg(selected == 1 + off, "row %zu, %d off: table %g", i, off, selected);
        }
    }
}

/* The twin's stored gains are within 2^-31 of their settings. */
static void assert_both_settle_at(sgc_scenario *scenario, const char *probe, double value)
{
    ASSERT_NEAR(settled(scenario, probe), value, 0);
    ASSERT_NEAR(run_as(SGC_REFERENCE, scenario, probe, "0.5s")->last, value, 1e-5);
}

/* With a gain of 1 and no integral, a PID gives the difference of its inputs in 0.1 %. */
START_TEST(pids_and_tables_take_each_physical_value_whole)
{
#define PID "ax022401 7450.1=10 7452.1=0 2330.1=0 2456.1=1 "
    assert_both_settle_at(scenario_of(PID "2453.1=9 2455.1=2 supply=56 in1<2.5"), "2460.1", 800 - 500);
    assert_both_settle_at(scenario_of(PID "2453.1=10 2455.1=2 temperature=90 in1<2.5"), "2460.1", 700 - 500);
    assert_both_settle_at(scenario_of(PID "2453.1=3 2454.1=3 5010.3=1300 2455.1=7 in1<2.5"), "2460.1", 200 - 100);
    assert_both_settle_at(scenario_of("ax022401 3010=9 3012=3 3015.B=70000 3015.A=40000 3016.B=390 supply=48"), "3017",
                          90 + 80);
}

START_TEST(a_tables_points_stay_when_its_source_changes)
{
    sgc_scenario *moved = scenario_of("ax022401 3015.B=100000");
    at(at(at(moved, "1ms", "3010", "2"), "2ms", "3011", "1"), "3ms", "3012", "3");
    ASSERT_NEAR(settled(moved, "3015.B"), 100000, 0);
    ASSERT_NEAR(settled(moved, "3015.2"), 10, 0);
}

START_TEST(a_sound_coil_is_no_open_circuit_on_any_ramp)
{
    static const char *const rows[] = {"7323.1=1800",
                                       "7323.1=3000",
                                       "7323.1=3000 2330.1=2000 2331.1=2000",
                                       "7323.1=3000 2381.1=1000",
                                       "7323.1=3000 2381.1=20",
                                       "7323.1=3000 2330.1=0 2381.1=1000"};
    for (size_t i = 0; i < SGC_COUNT(rows); i++) {
        const trace *watcher =
            run(scenario_of("ax022401 " WATCHED " %s in1<step(4.5,0.5,3s)", rows[i]), "7330.2", "6s");
        size_t fault = first_at(watcher, 77);
        ck_assert_msg(fault == watcher->count, "%s: a fault at %zu ms", rows[i], fault);
    }
}

/* The mean of 100 ms shows the loss, and 2312h then waits a second. */
START_TEST(an_open_or_a_starved_coil_is_still_a_fault)
{
#define AT_ONCE "ax022401 " WATCHED " 7323.1=3000 in1<4.5"
    ASSERT_NEAR((double)first_at(run(at(scenario_of(AT_ONCE), "2s", "load.1", "open"), "7330.2", "4s"), 77), 3100, 1);
    ASSERT_NEAR((double)first_at(run(scenario_of(AT_ONCE " load.1=open"), "7330.2", "4s"), 77), 1200, 1);
    ASSERT_NEAR(run(scenario_of(AT_ONCE " supply=17"), "7330.2", "4s")->last, 77, 0);
}

/* Figure 16 with an error of 10 %, T = 10 ms and Ti = 1 s: G * (10 % + 0.1 % for each step so far). */
START_TEST(the_present_gain_multiplies_the_whole_sum_of_errors)
{
    sgc_scenario *retuned =
        scenario_of("ax022401 2453.1=1 2454.1=3 2455.1=1 2456.1=4 2500.1=600 2500.2=500 7452.1=1000");
    at(at(at(retuned, "1s", "7450.1", "0"), "2s", "7450.1", "10"), "3s", "2451.1", "0");
    static const sgc_variant variants[] = {SGC_FIXED, SGC_REFERENCE, SGC_IDEAL};
    for (size_t i = 0; i < SGC_COUNT(variants); i++) {
        const trace *rows = run_as(variants[i], retuned, "2460.1", "3.1s");
        ASSERT_NEAR(rows->at[999], 0.5 * (100 + 100), 0.01);
        ASSERT_NEAR(rows->at[1000], 0, 0);
        ASSERT_NEAR(rows->at[2000], 100 + 201, 0.01);
        ASSERT_NEAR(rows->last, 100, 0.01);
    }
}

START_TEST(a_filter_carries_no_value_into_another_unit)
{
    sgc_scenario *switched = scenario_of("ax022401 " HERTZ " 61A0.1=1 61A1.1=100 in1<500");
    at(switched, "2s", "2100.1", "2");
    for (int twin = 0; twin < 2; twin++) {
        const trace *rows = run_as(twin ? SGC_REFERENCE : SGC_FIXED, switched, "7100.1", "3s");
        ASSERT_NEAR(rows->at[1999], 5000, 1);
        ASSERT_NEAR(rows->at[2000], 500 / 100.0, 1e-6);
        ASSERT_NEAR(rows->last, 500, 1);
    }
}

START_TEST(after_a_link_the_ramp_goes_on_from_the_mirrored_duty)
{
    sgc_scenario *parted = scenario_of("ax022401 6310.1=40 2301.1=1 2330.1=0 in1<1.5 in2<0.5");
    at(parted, "0.2s", "2301.1", "0");
    assert_both_settle_at(parted, "7330.2", 750 - 300);
}

SUITE(each_range_reads_its_ends_and_its_limits_as_they_are, the_ends_of_a_span_are_no_faults_and_the_next_codes_are,
      a_condition_meets_each_source_in_its_physical_unit, pids_and_tables_take_each_physical_value_whole,
      a_tables_points_stay_when_its_source_changes, a_sound_coil_is_no_open_circuit_on_any_ramp,
      an_open_or_a_starved_coil_is_still_a_fault, the_present_gain_multiplies_the_whole_sum_of_errors,
      a_filter_carries_no_value_into_another_unit, after_a_link_the_ramp_goes_on_from_the_mirrored_duty)
