/* The AIO22 from terminal to terminal. Expected values are the manual's, by section, or closed forms. */
#include "support/trace.h"

#include <complex.h>
#include <stdio.h>

static double settled(sgc_scenario *scenario, const char *probe)
{
    return run(scenario, probe, "0.5s")->last;
}

/* A row for each millisecond. */
static sgc_scenario *fine(sgc_scenario *scenario)
{
    ASSERT_OK(sgc_scenario_set_rate(scenario, "1kHz", &error));
    return scenario;
}

static const char *const ranges[] = {"aio22u", "aio22i", "aio22u range.1=2 range.2=2"};
enum { VOLTS, MILLIAMPS, BIPOLAR };

typedef struct {
    int range, counts;
    double value;
} coding;

/* The ends follow from 3200 counts a volt, where the manual prints 10.238 V for all three. */
START_TEST(inputs_are_coded_as_in_6_7_2)
{
    static const coding rows[] = {{VOLTS, 0, 0},
                                  {VOLTS, 8, 0.0025},
                                  {VOLTS, 31992, 9.9975},
                                  {VOLTS, 32000, 10},
                                  {VOLTS, 32760, 10.238},
                                  {MILLIAMPS, 0, 0},
                                  {MILLIAMPS, 8, 0.005},
                                  {MILLIAMPS, 31992, 19.995},
                                  {MILLIAMPS, 32000, 20},
                                  {MILLIAMPS, 32760, 20.475},
                                  {BIPOLAR, -32768, -10.238},
                                  {BIPOLAR, -32000, -10},
                                  {BIPOLAR, -16, -0.005},
                                  {BIPOLAR, 0, 0},
                                  {BIPOLAR, 31984, 9.995},
                                  {BIPOLAR, 32000, 10},
                                  {BIPOLAR, 32752, 10.238},
                                  /* Between the steps, and beyond the ends. */
                                  {VOLTS, 0, 0.0012},
                                  {VOLTS, 8, 0.0013},
                                  {VOLTS, 0, -1},
                                  {VOLTS, 32760, 32},
                                  {BIPOLAR, -32768, -32}};
    for (const coding *row = rows; row < rows + SGC_COUNT(rows); row++) {
        sgc_scenario *module = scenario_of("%s in1<%g in2<%g", ranges[row->range], row->value, row->value);
        ASSERT_NEAR(settled(module, "6401.1"), row->counts, 0);
        ASSERT_NEAR(settled(module, "6401.2"), row->counts, 0);
    }
}
END_TEST

START_TEST(outputs_and_fault_values_are_coded_as_in_6_7_3_and_6_4_2)
{
    static const coding rows[] = {{VOLTS, 0, 0},
                                  {VOLTS, 8, 0.0025},
                                  {VOLTS, 32000, 10},
                                  {VOLTS, 32760, 10.2375},
                                  {MILLIAMPS, 0, 0},
                                  {MILLIAMPS, 8, 0.005},
                                  {MILLIAMPS, 32000, 20},
                                  {MILLIAMPS, 32760, 20.475},
                                  {BIPOLAR, -32768, -10.24},
                                  {BIPOLAR, -32000, -10},
                                  {BIPOLAR, -16, -0.005},
                                  {BIPOLAR, 0, 0},
                                  {BIPOLAR, 16, 0.005},
                                  {BIPOLAR, 32000, 10},
                                  {BIPOLAR, 32752, 10.235},
                                  /* Beyond the ends. */
                                  {VOLTS, -8000, 0},
                                  {VOLTS, 32767, 10.2375},
                                  {BIPOLAR, 32767, 10.235}};
    for (const coding *row = rows; row < rows + SGC_COUNT(rows); row++) {
        const char *module = ranges[row->range];
        ASSERT_NEAR(settled(scenario_of("%s 6411.1=%d", module, row->counts), "out1"), row->value, 1e-9);
        ASSERT_NEAR(settled(scenario_of("%s 6411.2=800 6444.2=%d supply=0", module, row->counts * 65536), "out2"),
                    row->value, 1e-9);
    }
}
END_TEST

START_TEST(a_change_must_exceed_the_amounts_of_6_4_1)
{
    static const struct {
        int delta;
        double amount[3];
    } rows[] = {{2, {0.005, 0.010, 0.010}}, {4, {0.010, 0.020, 0.020}}, {10, {0.025, 0.050, 0.050}}};
    static const double lsb[] = {0.0025, 0.005, 0.005}, counts[] = {3200, 1600, 3200};
    for (size_t i = 0; i < SGC_COUNT(rows); i++) {
        for (size_t r = 0; r < SGC_COUNT(ranges); r++) {
            double amount = rows[i].amount[r], more = amount + lsb[r];
            ASSERT_NEAR(settled(scenario_of("%s 6426.1=%d in1<%g", ranges[r], rows[i].delta, amount), "sent.1"), 0, 0);
            ASSERT_NEAR(settled(scenario_of("%s 6426.1=%d in1<%g", ranges[r], rows[i].delta, more), "sent.1"),
                        more * counts[r], 1e-9);
        }
    }
    ASSERT_NEAR(settled(scenario_of("aio22u 6423=0 in1<5"), "sent.1"), 0, 0);
}
END_TEST

START_TEST(the_input_has_two_poles_that_can_be_set)
{
    static const double poles[][2] = {{30, 650}, {3, 50}};
    for (size_t i = 0; i < SGC_COUNT(poles); i++) {
        double a = 2 * M_PI * poles[i][0], b = 2 * M_PI * poles[i][1];
        const trace *y = run(scenario_of("aio22u %s in1<10", i ? "pole1.1=3 pole2.1=50" : ""), "6401.1", "0.1s");
        for (size_t n = 0; n < y->count; n++) {
            double t = (double)n / 205;
            ASSERT_NEAR(y->at[n], 32000 * (1 - (b * exp(-a * t) - a * exp(-b * t)) / (b - a)), 4);
        }
    }
}
END_TEST

START_TEST(each_filter_setting_is_3_db_down_at_its_frequency_of_6_4_4)
{
    static const double hz[] = {33.33, 25, 20, 14.3, 10, 5};
    for (size_t i = 0; i < SGC_COUNT(hz); i++) {
        const trace *y =
            run(scenario_of("%s filter.1=%zu in1<sine(5,%g)", ranges[BIPOLAR], i + 1, hz[i]), "6401.1", "11s");
        double energy = 0, analog = 1 / cabs((1 + I * hz[i] / 30) * (1 + I * hz[i] / 650));
        for (size_t n = 205; n < y->count; n++)
            energy += y->at[n] * y->at[n];
        ASSERT_NEAR(sqrt(2 * energy / 2050) / 16000 / analog, M_SQRT1_2, 0.005);
    }
}
END_TEST

START_TEST(outputs_update_at_their_rate_through_their_pole)
{
    const trace *y = run(fine(at(scenario_of("aio22u"), "1ms", "6411.1", "32000")), "out1", "20ms");
    ASSERT_NEAR(y->at[5], 0, 0);
    ASSERT_NEAR(y->at[6], 10 * (1 - exp(-2 * M_PI * 0.730)), 1e-9);
    y = run(fine(at(scenario_of("aio22i filter.2=1"), "1ms", "6411.1", "32000")), "out1", "20ms");
    ASSERT_NEAR(y->at[10], 0, 0);
    ASSERT_NEAR(y->at[11], 20 * (1 - exp(-2 * M_PI * 0.800)), 1e-9);
}
END_TEST

/* It reads 1 % high, and 25 mV more: 80 at 0 V and 32400 at 10 V. */
START_TEST(the_procedure_of_6_5_mends_an_input)
{
    sgc_scenario *module = scenario_of("aio22u gain_error.1=1 offset_error.1=0.025 filter.1=6 in1<5");
    at(at(module, "1s", "in1", "0"), "1.2s", "2442.1", "12345");
    at(at(module, "2s", "in1", "10"), "2.2s", "2443.1", "0");
    at(module, "3s", "in1", "5");
    const trace *y = run(module, "6401.1", "4s");
    ASSERT_NEAR(y->at[200], 16240, 0);
    ASSERT_NEAR(y->last, 16000, 1);
    ASSERT_NEAR(run(module, "2442.1", "4s")->last, 80, 0);
    ASSERT_NEAR(run(module, "2443.1", "4s")->last, 32400, 0);
    ASSERT_NEAR(run(module, "2440.1", "4s")->last, 65536.0 * 32000 / 32320, 0.5);
    ASSERT_NEAR(run(module, "2441.1", "4s")->last, -80.0 * 32000 / 32320, 0.5);
    ASSERT_NEAR(run_as(SGC_IDEAL, module, "6401.1", "4s")->last, 16000, 1e-3);
}
END_TEST

START_TEST(a_point_outside_its_window_of_6_5_is_an_error_and_is_not_used)
{
    static const struct {
        int range;
        const char *object;
        double inside, outside;
    } edges[] = {{VOLTS, "2442.1", 0.08, 0.0825},      {VOLTS, "2443.1", 9.84, 9.8375},
                 {VOLTS, "2443.1", 10.16, 10.1625},    {MILLIAMPS, "2442.1", 0.16, 0.165},
                 {MILLIAMPS, "2443.1", 19.68, 19.675}, {MILLIAMPS, "2443.1", 20.32, 20.325},
                 {BIPOLAR, "2444.1", -10.16, -10.165}, {BIPOLAR, "2444.1", -9.84, -9.835},
                 {BIPOLAR, "2445.1", 9.68, 9.675},     {BIPOLAR, "2445.1", 10.32, 0}};
    for (size_t i = 0; i < 2 * SGC_COUNT(edges); i++) {
        bool outside = i % 2;
        double applied = outside ? edges[i / 2].outside : edges[i / 2].inside;
        sgc_scenario *module = scenario_of("%s in1<%g", ranges[edges[i / 2].range], applied);
        at(module, "0.2s", edges[i / 2].object, "1");
        ASSERT_NEAR(settled(module, "errors"), outside ? 2 : 0, 0);
        ck_assert((settled(module, "2440.1") == 65536) == outside);
    }
}
END_TEST

START_TEST(thresholds_set_their_bits_once_enabled)
{
    const char *table = "4410.2=0x80~0x0C~0~0x19~0x80~0x25~0~0x32~0x80~0x3E~0~0x4B~0x80~0x57~0~0x64"; /* 1 V to 8 V */
    for (int volts = 1; volts <= 8; volts++) {
        ASSERT_NEAR(settled(scenario_of("aio22u %s 4401.2=1 in2<%d", table, volts), "4400.2"), (1 << (volts - 1)) - 1,
                    0);
        ASSERT_NEAR(settled(scenario_of("aio22u %s 4401.2=1 in2<%d.0025", table, volts), "4400.2"), (1 << volts) - 1,
                    0);
    }
    ASSERT_NEAR(settled(scenario_of("aio22u %s in2<9", table), "4400.2"), 0, 0);
}
END_TEST

START_TEST(the_generator_plays_from_its_release)
{
    sgc_scenario *module = scenario_of("aio22u out_pole.1=0 6411.1=800 4602.1=2 4603.1=0x0103 generator1.value.1=3200 "
                                       "generator1.value.2=6400 generator1.value.3=9600 4601.1=1");
    at(at(module, "13ms", "4600.1", "1"), "50ms", "4600.1", "0");
    const trace *y = run(fine(module), "out1", "60ms");
    static const double period[] = {1, 1, 2, 2, 3, 3, 3, 3};
    for (size_t ms = 0; ms < y->count; ms++)
        ASSERT_NEAR(y->at[ms], ms < 13 || ms >= 50 ? 0.25 : period[(ms - 13) % 8], 1e-12);
}
END_TEST

START_TEST(the_controller_follows_the_formula_of_6_4_8_to_its_limit)
{
    const char *pid = "aio22u 4702.2=500 4703.2=70 4704.2=14 4705.2=7 4707.2=3000 6411.2=1000";
    const trace *y = run(fine(scenario_of("%s 4701.2=1 4600.2=1", pid)), "4709.2", "0.5s");
    for (size_t ms = 0; ms < y->count; ms++) {
        size_t steps = ms / 7 + 1;
        ASSERT_NEAR(y->at[ms], fmin(0.5 * (1000 + 0.1 * 1000 * (double)steps + (steps == 1 ? 2 * 1000 : 0)), 3000), 0);
    }
    ASSERT_NEAR(settled(scenario_of("%s 4701.2=1", pid), "out2"), 1000 / 3200.0, 1e-9);
    ASSERT_NEAR(settled(scenario_of("%s 4600.2=1", pid), "out2"), 1000 / 3200.0, 1e-9);
    ASSERT_NEAR(settled(at(scenario_of("%s", pid), "0.1s", "4701.2", "1"), "4702.2"), 1000, 0);
}
END_TEST

/* At the defaults, an error of 1 mA gives 1 + 10 n / 32 mA in step n. */
START_TEST(the_controller_rests_without_its_release_as_in_note_3_of_6_4_8)
{
    sgc_scenario *module = scenario_of("aio22i out_pole.2=0 6411.2=1600 4701.2=1 4600.2=1");
    at(at(module, "15ms", "4600.2", "0"), "100ms", "4600.2", "1");
    const trace *y = run(fine(module), "out2", "120ms");
    ASSERT_NEAR(y->at[14], 1.625, 1e-12);
    ASSERT_NEAR(y->at[99], 1, 1e-12);
    ASSERT_NEAR(y->at[100], 1.625, 1e-12);
    ASSERT_NEAR(y->at[119], 2.25, 1e-12);
}
END_TEST

START_TEST(an_enable_puts_back_the_presets_of_its_own_channel)
{
    static const struct {
        const char *enable, *object;
        int written, preset;
    } rows[] = {{"4601.2", "4602", 7, 0},     {"4601.2", "4603", 7, 0x20}, {"4701.2", "4702", 7, 1000},
                {"4701.2", "4703", 7, 32},    {"4701.2", "4704", 7, 0},    {"4701.2", "4705", 7, 10},
                {"4701.2", "4707", 7, 32767}, {"4701.2", "4708", -7, 0}};
    for (size_t i = 0; i < SGC_COUNT(rows); i++) {
        const char *object = rows[i].object;
        sgc_scenario *module = scenario_of("aio22u %s.1=%d %s.2=%d", object, rows[i].written, object, rows[i].written);
        at(module, "0.1s", rows[i].enable, "1");
        for (int sub = 1; sub <= 2; sub++) {
            char probe[32];
            ck_assert_int_gt(snprintf(probe, sizeof probe, "%s.%d", object, sub), 0);
            ASSERT_NEAR(settled(module, probe), sub == 2 ? rows[i].preset : rows[i].written, 0);
        }
    }
}
END_TEST

START_TEST(the_supply_is_good_from_18_to_32_volts)
{
    static const char *const volts[] = {"18", "17.9", "32", "32.1"};
    for (size_t i = 0; i < SGC_COUNT(volts); i++) {
        sgc_scenario *module = scenario_of("aio22u 6411.1=16000 6444.1=0x0C800000 6411.2=16000 6443.2=0");
        at(at(module, "0.1s", "supply", volts[i]), "0.2s", "6411.2", "3200");
        ASSERT_NEAR(settled(module, "errors"), (double)(i % 2), 0);
        ASSERT_NEAR(settled(module, "out1"), i % 2 ? 1 : 5, 1e-9);
        ASSERT_NEAR(settled(module, "out2"), i % 2 ? 5 : 1, 1e-9);
    }
}
END_TEST

START_TEST(the_twin_does_not_round)
{
    sgc_scenario *module =
        scenario_of("aio22u filter.1=3 in1<1.0001 4701.1=1 4600.1=1 4703.1=0 4702.1=333 6411.1=4000");
    ASSERT_NEAR(run_as(SGC_REFERENCE, module, "6401.1", "1s")->last, 3200.32, 1e-6);
    ASSERT_NEAR(run_as(SGC_REFERENCE, module, "out1", "1s")->last, 0.333 * (4000 - 3200.32) / 3200, 1e-8);
    ASSERT_NEAR(settled(module, "out1"), 264 / 3200.0, 1e-9);
    at(module, "1s", "4701.1", "1");
    const trace *fixed = run(module, "4709.1", "1.2s"), *twin = run_as(SGC_REFERENCE, module, "4709.1", "1.2s");
    ASSERT_NEAR(fixed->last, 800 * (1 + 20 * 10 / 32.0), 0.5);
    ASSERT_NEAR(twin->last, 799.68 * (1 + 20 * 10 / 32.0), 1e-3);
}
END_TEST

START_TEST(a_refused_setting_is_named_with_its_cause)
{
    static const char *const refusals[][3] = {{"aio22u --set 2442.1=264", "2442.1", "0 to 256"},
                                              {"aio22u --set 2430.1=32", "2430.1", "2"},
                                              {"aio22i --set 2430.1=1", "2430.1", "32"},
                                              {"aio22u --set 4703.1=4", "4703.1", "5 to 50000"},
                                              {"aio22u --set 4602.1=0", "4602.1", "1 to 100"},
                                              {"aio22u --set 4603.1=33", "4603.1", "0 to 32"},
                                              {"aio22u --set 4707.1=100 --set 4708.1=200", "4708.1", "4707"}};
    for (size_t i = 0; i < SGC_COUNT(refusals); i++) {
        outcome refused = sigchain("run %s --duration 1s", refusals[i][0]);
        ASSERT_STATUS(refused, 2);
        ASSERT_CONTAINS(refused.err, refusals[i][1]);
        ASSERT_CONTAINS(refused.err, refusals[i][2]);
    }
}
END_TEST

SUITE(inputs_are_coded_as_in_6_7_2, outputs_and_fault_values_are_coded_as_in_6_7_3_and_6_4_2,
      a_change_must_exceed_the_amounts_of_6_4_1, the_input_has_two_poles_that_can_be_set,
      each_filter_setting_is_3_db_down_at_its_frequency_of_6_4_4, outputs_update_at_their_rate_through_their_pole,
      the_procedure_of_6_5_mends_an_input, a_point_outside_its_window_of_6_5_is_an_error_and_is_not_used,
      thresholds_set_their_bits_once_enabled, the_generator_plays_from_its_release,
      the_controller_follows_the_formula_of_6_4_8_to_its_limit,
      the_controller_rests_without_its_release_as_in_note_3_of_6_4_8,
      an_enable_puts_back_the_presets_of_its_own_channel, the_supply_is_good_from_18_to_32_volts,
      the_twin_does_not_round, a_refused_setting_is_named_with_its_cause)
