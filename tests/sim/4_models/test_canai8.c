/* The CAN-AI8 from its terminals. Expected values are the manual's, by section, or closed forms. */
#include "support/trace.h"

#include <gsl/gsl_math.h>

#include <stdio.h>

enum { VOLTS, BIPOLAR, MILLIAMPS, LIVE_ZERO, TEMPERATURE };
enum { CANOPEN, GENERIC };

static const double scan_s = 88e-6;

typedef struct {
    int range;
    unsigned word;
    double value;
} coding;

static void check_codings(int firmware, const coding *rows, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        size_t n = i % 8 + 1;
        char probe[16];
        snprintf(probe, sizeof probe, "6401.%zu", n);
        sgc_scenario *module =
            scenario_of("canai8 firmware=%d range.%zu=%d in%zu<%.9g", firmware, n, rows[i].range, n, rows[i].value);
        ASSERT_NEAR(run(module, probe, "1ms")->last, rows[i].word - (rows[i].word >= 0x8000 ? 65536.0 : 0), 0);
    }
}

/* 4.990 V and 9.990 V stand for the misprinted 4.902 V and 9.902 V, and FFC0h and 8000h have changed places. */
START_TEST(canopen_codes_as_in_7_2_2)
{
    static const coding rows[] = {
        {MILLIAMPS, 0, 0},      {MILLIAMPS, 0x3FE0, 9.9805},  {MILLIAMPS, 0x4000, 10}, {MILLIAMPS, 0x7FE0, 19.9805},
        {LIVE_ZERO, 0, 4},      {LIVE_ZERO, 0x3FE0, 11.9844}, {LIVE_ZERO, 0x4000, 12}, {LIVE_ZERO, 0x7FE0, 19.9844},
        {VOLTS, 0, 0},          {VOLTS, 0x3FE0, 4.990},       {VOLTS, 0x4000, 5},      {VOLTS, 0x7FE0, 9.990},
        {BIPOLAR, 0x8000, -10}, {BIPOLAR, 0xFFC0, -0.019},    {BIPOLAR, 0, 0},         {BIPOLAR, 0x7FC0, 9.980}};
    check_codings(CANOPEN, rows, SGC_COUNT(rows));
}
END_TEST

/* 5 V is 4000h, as in 7.2.2. */
START_TEST(canopen_codes_as_in_5_3_2)
{
    static const coding rows[] = {{VOLTS, 0, 0}, {VOLTS, 0x4000, 5}, {VOLTS, 0x7FE0, 10}, {VOLTS, 0x20, 0.009766}};
    check_codings(CANOPEN, rows, SGC_COUNT(rows));
}
END_TEST

/* The last of each range is its LSB above code 0. */
START_TEST(the_generic_firmware_codes_as_in_7_1_3_3)
{
    static const coding rows[] = {{MILLIAMPS, 0, 0},
                                  {MILLIAMPS, 0x1FF, 9.9805},
                                  {MILLIAMPS, 0x200, 10},
                                  {MILLIAMPS, 0x3FF, 19.9805},
                                  {MILLIAMPS, 1, 0.01953},
                                  {LIVE_ZERO, 0, 3.92125},
                                  {LIVE_ZERO, 0x1FF, 11.9695},
                                  {LIVE_ZERO, 0x200, 11.98525},
                                  {LIVE_ZERO, 0x3FF, 20.0335},
                                  {LIVE_ZERO, 1, 3.92125 + 0.01575},
                                  {VOLTS, 0, 0},
                                  {VOLTS, 0x1FF, 4.990},
                                  {VOLTS, 0x200, 5},
                                  {VOLTS, 0x3FF, 9.990},
                                  {VOLTS, 1, 0.00977},
                                  {BIPOLAR, 0, -10},
                                  {BIPOLAR, 0x1FF, -0.019},
                                  {BIPOLAR, 0x200, 0},
                                  {BIPOLAR, 0x3FF, 9.980},
                                  {BIPOLAR, 1, -10 + 0.01953}};
    check_codings(GENERIC, rows, SGC_COUNT(rows));
}
END_TEST

START_TEST(temperatures_are_tenths_under_both_firmwares)
{
    static const coding rows[] = {{TEMPERATURE, 0x007B, 12.3},
                                  {TEMPERATURE, 0xFFE4, -2.8},
                                  {TEMPERATURE, 8500, 900},
                                  {TEMPERATURE, 65536 - 2000, -250}};
    check_codings(CANOPEN, rows, SGC_COUNT(rows));
    check_codings(GENERIC, rows, SGC_COUNT(rows));
}
END_TEST

START_TEST(the_converter_rounds_to_nearest_and_saturates)
{
    static const coding rows[] = {{VOLTS, 0, 0.0048},     {VOLTS, 0x20, 0.0049}, {VOLTS, 0, -3},   {VOLTS, 0x7FE0, 24},
                                  {BIPOLAR, 0x8000, -24}, {BIPOLAR, 0x7FC0, 10}, {LIVE_ZERO, 0, 0}};
    check_codings(CANOPEN, rows, SGC_COUNT(rows));
}
END_TEST

START_TEST(a_terminal_takes_the_unit_of_its_range)
{
    ASSERT_NEAR(run(scenario_of("canai8 range.3=2 in3<0.01A"), "6401.3", "1ms")->last, 0x4000, 0);
    ASSERT_NEAR(run(scenario_of("canai8 in3<5000mV"), "6401.3", "1ms")->last, 0x4000, 0);
}
END_TEST

/* Scans 0 to 9 lie before 0.85 ms, so the first mean of 40 has 30 at 5 V. */
START_TEST(a_mean_comes_with_its_last_scan)
{
    const trace *value = run(scenario_of("canai8 average=40 in1<step(0,5,0.85ms)"), "6401.1", "10ms");
    ASSERT_NEAR(value->count, ceil(0.01 / scan_s), 0);
    for (size_t k = 0; k < value->count; k++)
        ASSERT_NEAR(value->at[k], k < 39 ? 0 : k < 79 ? 0x3000 : 0x4000, 0);
}
END_TEST

START_TEST(the_longest_mean_does_not_overflow)
{
    sgc_scenario *module = scenario_of("canai8 average=65535 range.1=4 in1<850");
    ASSERT_OK(sgc_scenario_set_rate(module, "10Hz", &error));
    const trace *value = run(module, "6401.1", "5.9s");
    ASSERT_NEAR(value->at[57], 0, 0); /* 65535 scans take 5.767 s */
    ASSERT_NEAR(value->at[58], 8500, 0);
}
END_TEST

START_TEST(the_twin_averages_without_rounding)
{
    enum { N = 100 };
    const double w = 2 * M_PI * 30 * scan_s, mean_v = 8 * sin(N * w / 2) * sin((N - 1) * w / 2) / sin(w / 2) / N;
    sgc_scenario *module = scenario_of("canai8 average=%d range.2=1 in2<sine(8,30Hz)", N);
    ASSERT_NEAR(run_as(SGC_REFERENCE, module, "6401.2", "10ms")->last, 3276.8 * mean_v, 1e-6);
    /* Half a step of the converter either way, and up to one step down from the truncation. */
    ASSERT_NEAR(run(module, "6401.2", "10ms")->last, 3276.8 * mean_v - 32, 64);
}
END_TEST

START_TEST(the_twin_follows_a_new_length_of_the_mean)
{
    sgc_scenario *module = at(scenario_of("canai8 average=7 in1<sine(4,90Hz,5)"), "3ms", "average", "20");
    const trace *fixed = run(module, "6401.1", "20ms"), *twin = run_as(SGC_REFERENCE, module, "6401.1", "20ms");
    for (size_t k = 0; k < fixed->count; k++)
        ASSERT_NEAR(fixed->at[k], twin->at[k] - 16, 32);
}
END_TEST

/* 5 V, 5.5 V, 8 V, 8.1 V and 1 V, with limits at 2.5 V and 7.5 V and a delta of 0.3 V. */
START_TEST(each_selection_of_5_3_2_sends_its_own_events)
{
    static const struct {
        int selection, frames;
    } rows[] = {{0, 0}, {1, 3}, {2, 4}, {3, 4}, {255, 10}};
    for (size_t i = 0; i < SGC_COUNT(rows); i++) {
        sgc_scenario *module =
            scenario_of("canai8 6421.6=%d 6424.1=0x6000 6425.1=0x2000 6426.1=983 in6<5", rows[i].selection);
        at(at(at(at(module, "0.1s", "in6", "5.5"), "0.2s", "in6", "8"), "0.3s", "in6", "8.1"), "0.4s", "in6", "1");
        ASSERT_NEAR(run(module, "frames.2", "0.5s")->last, rows[i].frames, 0);
        ASSERT_NEAR(run(module, "frames.1", "0.5s")->last, 0, 0);
    }
}
END_TEST

START_TEST(an_event_waits_out_the_inhibit_time_and_sends_the_newest_value)
{
    sgc_scenario *module = at(at(scenario_of("canai8 6421.1=2 in1<2.5"), "10ms", "in1", "5"), "20ms", "in1", "7.5");
    const trace *frames = run(module, "frames.1", "0.2s"), *sent = run(module, "sent.1", "0.2s");
    size_t free_again = (size_t)ceil(0.05 / scan_s);
    for (size_t k = 0; k < frames->count; k++) {
        ASSERT_NEAR(frames->at[k], k < free_again ? 1 : 2, 0);
        ASSERT_NEAR(sent->at[k], k < free_again ? 0x2000 : 0x6000, 0);
    }
}
END_TEST

START_TEST(the_cycle_keeps_to_its_grid_of_20_ms_without_drift)
{
    static const struct {
        int cycle_ms, grid_ms;
    } rows[] = {{1, 20}, {20, 20}, {21, 40}, {100, 100}};
    for (size_t i = 0; i < SGC_COUNT(rows); i++) {
        const trace *frames = run(scenario_of("canai8 firmware=1 cycle=%d", rows[i].cycle_ms), "frames.2", "0.7s");
        for (size_t k = 0; k < frames->count; k++)
            ck_assert_uint_eq((size_t)frames->at[k], (k + 1) * 88 / (1000 * (size_t)rows[i].grid_ms));
    }
}
END_TEST

START_TEST(a_sparse_run_has_a_row_each_millisecond_of_all_eight_values)
{
    sgc_simulation *simulation =
        sgc_simulation_new(scenario_of("canai8"), &(sgc_simulation_options){.sparse = true}, &error);
    ASSERT_OK(simulation);
    const sgc_simulation_info *info = sgc_simulation_describe(simulation);
    ck_assert_int_eq(info->rate.num, 1000 * info->rate.den);
    ck_assert_uint_eq(info->column_count, 8);
    ck_assert_str_eq(info->columns[7].name, "6401.8");
    sgc_simulation_free(simulation);
}
END_TEST

SUITE(canopen_codes_as_in_7_2_2, canopen_codes_as_in_5_3_2, the_generic_firmware_codes_as_in_7_1_3_3,
      temperatures_are_tenths_under_both_firmwares, the_converter_rounds_to_nearest_and_saturates,
      a_terminal_takes_the_unit_of_its_range, a_mean_comes_with_its_last_scan, the_longest_mean_does_not_overflow,
      the_twin_averages_without_rounding, the_twin_follows_a_new_length_of_the_mean,
      each_selection_of_5_3_2_sends_its_own_events, an_event_waits_out_the_inhibit_time_and_sends_the_newest_value,
      the_cycle_keeps_to_its_grid_of_20_ms_without_drift, a_sparse_run_has_a_row_each_millisecond_of_all_eight_values)
