/* The AX022401 from terminal to terminal. Expected values are the manual's, or closed forms. */
#include "4_models/plants/coil.h"
#include "support/trace.h"

#include <gsl/gsl_math.h>

#include <stdio.h>

/* Output 1 follows 7300h.01 one to one from 0 to 3000, at once. */
#define COMMANDED "2340.1=1 7320.1=0 7322.1=3000 7321.1=0 7323.1=3000 2330.1=0 2331.1=0"
#define FREQUENCY "6110.1=60 2101.1=0"

static double settled(sgc_scenario *scenario, const char *probe)
{
    return run(scenario, probe, "0.5s")->last;
}

/* The first row, from `start` on, that differs from the one before. */
static size_t next_change(const trace *rows, size_t start)
{
    while (start < rows->count && rows->at[start] == rows->at[start - 1])
        start++;
    return start;
}

START_TEST(a_terminal_takes_the_quantity_of_its_sensor_type)
{
    /* The tolerance is half a step of the converter, and half a count. */
    static const struct {
        const char *settings, *source;
        double value, tolerance;
    } rows[] = {{"", "2.5", 2500, 1},
                {"", "2500mV", 2500, 1},
                {"2100.1=0", "0.7V", 700, 0},
                {"2100.1=3", "9V", 9000, 1},
                {"6110.1=50", "12mA", 12000, 3},
                {"6110.1=50", "0.012A", 12000, 3},
                {"6110.1=100", "4.7kohm", 470, 0},
                {"6110.1=100", "4700Ω", 470, 0},
                {"6110.1=100", "0.2MOhm", 20000, 0},
                {FREQUENCY, "300Hz", 3000, 0},
                {FREQUENCY " 2100.1=0", "12.34", 1234, 0},
                {FREQUENCY " 2100.1=2", "7.5kHz", 7500, 0},
                {"6110.1=60 2101.1=12", "300Hz", 15000, 0},
                {"6110.1=10000", "37.5%", 375, 0},
                {"6110.1=50 6112.1=10", "24V", 1, 0},
                /* Beyond the converter's ends. */
                {"", "60", 6022, 0},
                {"", "-1", 0, 0}};
    for (size_t i = 0; i < SGC_COUNT(rows); i++)
        ASSERT_NEAR(settled(scenario_of("ax022401 %s in1<%s", rows[i].settings, rows[i].source), "7100.1"),
                    rows[i].value, rows[i].tolerance);
}
END_TEST

START_TEST(a_unit_of_another_sensor_type_is_refused)
{
    static const char *const rows[][2] = {{"--in in1=12mA", "\"mA\" cannot be converted to V"},
                                          {"--set 6110.2=50 --in in2=2V", "\"V\" cannot be converted to mA"},
                                          {"--set 6110.1=100 --in in1=50Hz", "converted to kohm"},
                                          {"--set 6110.1=50 --in in1=@a.csv", "\"mV\" cannot be converted to mA"}};
    write_text("a.csv", "Time (ms),Probe (mV)\n0,1200\n100,1200\n");
    for (size_t i = 0; i < SGC_COUNT(rows); i++) {
        outcome refused = sigchain("run ax022401 %s --duration 0.1s", rows[i][0]);
        ASSERT_STATUS(refused, 2);
        ASSERT_CONTAINS(refused.err, rows[i][1]);
    }
}
END_TEST

START_TEST(recordings_are_converted)
{
    write_text("a.csv", "Time (ms),Probe (mV),NTC (Ohm)\n0,1200,4700\n500,1200,4700\n");
    sgc_scenario *both = scenario_of("ax022401 6110.2=100 in1<@a.csv#Probe in2<@a.csv#NTC");
    ASSERT_NEAR(settled(both, "7100.1"), 1200, 0);
    ASSERT_NEAR(settled(both, "7100.2"), 470, 0);
}
END_TEST

START_TEST(the_converter_has_twelve_bits)
{
    const trace *rows = run(scenario_of("ax022401 2100.1=3 2103.1=0 in1<ramp(-1,13,8s)"), "7100.1", "8s");
    size_t levels = 1;
    for (size_t k = 1; k < rows->count; k++)
        levels += rows->at[k] != rows->at[k - 1];
    ck_assert_uint_eq(levels, 4096);
}
END_TEST

START_TEST(converter_errors_and_noise_reach_the_value)
{
    ASSERT_NEAR(settled(scenario_of("ax022401 gain_error.1=1 offset_error.1=0.05 in1<4"), "7100.1"), 4090, 1);
    const trace *rows = run(scenario_of("ax022401 2103.2=0 noise.2=0.02 in2<2.5"), "7100.2", "4s");
    double power = 0;
    for (size_t k = 0; k < rows->count; k++)
        power += gsl_pow_2(rows->at[k] - 2500) / (double)rows->count;
    ASSERT_NEAR(sqrt(power), 20, 1);
}
END_TEST

/* The step falls halfway through a period, which then lasts 50 ms and 25 ms. */
START_TEST(the_timer_updates_once_a_period)
{
    const trace *rows = run(scenario_of("ax022401 " FREQUENCY " 2100.1=0 in1<step(10,20,0.25s)"), "7100.1", "0.5s");
    static const struct {
        size_t ms;
        double value;
    } updates[] = {{100, 1000}, {275, 1333}, {325, 2000}};
    size_t ms = 0;
    for (size_t i = 0; i < SGC_COUNT(updates); i++) {
        ms = next_change(rows, ms + 1);
        ck_assert_uint_eq(ms, updates[i].ms);
        ASSERT_NEAR(rows->at[ms], updates[i].value, 0);
    }
    ck_assert_uint_eq(next_change(rows, ms + 1), rows->count);
}
END_TEST

START_TEST(the_timer_gives_up_as_in_appendix_a)
{
    static const struct {
        double hz, timeout_ms, too_low_hz;
    } ranges[] = {{10, 4000, 0.24}, {100, 105, 9.4}, {1000, 10, 94}};
    for (int i = 0; i < 3; i++) {
        sgc_scenario *cut = scenario_of("ax022401 " FREQUENCY " 2100.1=%d in1<%g", i, ranges[i].hz);
        const trace *rows = run(at(cut, "1s", "sensor.1", "open"), "7100.1", "5.1s");
        ASSERT_NEAR(rows->at[999], 1000, 0);
        ASSERT_NEAR((double)next_change(rows, 1000), 1000 + ranges[i].timeout_ms, 1);
        ASSERT_NEAR(rows->last, 0, 0);
        rows = run(scenario_of("ax022401 " FREQUENCY " 2100.1=%d in1<%g", i, ranges[i].too_low_hz), "7100.1", "5s");
        ck_assert_uint_eq(next_change(rows, 1), rows->count);
    }
}
END_TEST

START_TEST(a_pwm_input_waits_for_its_period_and_reads_a_steady_pin)
{
    const char *slow = "ax022401 6110.1=10000 pwm_frequency.1=20";
    const trace *rows = run(scenario_of("%s in1<step(20,60,0.1s)", slow), "7100.1", "0.2s");
    ck_assert_uint_eq(next_change(rows, 51), 150);
    ASSERT_NEAR(rows->last, 600, 0);
    ASSERT_NEAR(settled(scenario_of("%s in1<step(20,100,0.1s)", slow), "7100.1"), 1000, 0);
    ASSERT_NEAR(settled(scenario_of("%s in1<step(20,0,0.1s)", slow), "7100.1"), 0, 0);
    ASSERT_NEAR(settled(scenario_of("%s 2100.1=1 in1<20", slow), "7100.1"), 0, 0);
    ASSERT_NEAR(settled(scenario_of("%s 2020.1=1 sensor.1=open in1<20", slow), "7100.1"), 1000, 0);
}
END_TEST

START_TEST(a_digital_pin_has_hysteresis)
{
    /* 2.5 + 2.5 sin(2 pi t) passes 3 V upward and 2 V downward, each asin(0.2) after its middle. */
    const trace *rows = run(scenario_of("ax022401 6112.1=10 in1<2.5+sine(2.5,1Hz)"), "6020.1", "1s");
    double late_ms = 1000 * asin(0.2) / (2 * M_PI);
    size_t on = next_change(rows, 1);
    ASSERT_NEAR((double)on, ceil(late_ms), 0);
    ASSERT_NEAR((double)next_change(rows, on + 1), ceil(500 + late_ms), 0);
}
END_TEST

START_TEST(an_open_pin_is_off_as_in_table_3)
{
    for (int pull = 0; pull <= 2; pull++) {
        sgc_scenario *closed = scenario_of("ax022401 6112.1=10 2020.1=%d in1<%d", pull, pull == 1 ? 0 : 24);
        const trace *rows = run(at(closed, "5ms", "sensor.1", "open"), "6020.1", "10ms");
        ASSERT_NEAR(rows->at[4], 1, 0);
        ASSERT_NEAR(rows->at[5], 0, 0);
    }
    ASSERT_NEAR(settled(scenario_of("ax022401 sensor.1=open in1<3"), "7100.1"), 0, 0);
    ASSERT_NEAR(settled(scenario_of("ax022401 6110.1=100 sensor.1=open in1<3"), "7100.1"), INT16_MAX, 0);
}
END_TEST

START_TEST(supply_and_temperature_are_measured)
{
    sgc_scenario *warm = scenario_of("ax022401 supply=13.8 temperature=-12.5");
    ASSERT_NEAR(settled(warm, "5020"), 13.8, 1e-6);
    ASSERT_NEAR(settled(warm, "5030"), -12.5, 1e-6);
}
END_TEST

START_TEST(an_output_gives_the_quantity_of_its_type)
{
    static const struct {
        const char *settings, *unit;
        double value, tolerance;
    } rows[] = {{"6310.1=20", "mA", 900, 1}, {"6310.1=10", "V", 6, 0.01}, {"6310.1=40", "%", 50, 0.1},
                {"6310.1=1000", "V", 24, 0}, {"6310.1=0", "mA", 0, 0},    {"6310.1=1020", "mA", 2000, 1}};
    for (size_t i = 0; i < SGC_COUNT(rows); i++) {
        sgc_scenario *half = scenario_of("ax022401 %s 2330.1=0 in1<2.5", rows[i].settings);
        ASSERT_NEAR(settled(half, "out1"), rows[i].value, rows[i].tolerance);
        char text[64];
        snprintf(text, sizeof text, "out1 > 1%s", rows[i].unit);
        ASSERT_OK(sgc_scenario_expect(half, text, &error));
        ASSERT_REFUSED(sgc_scenario_expect(half, "out1 > 1Hz", &error), rows[i].unit);
    }
}
END_TEST

START_TEST(the_loop_reaches_3_a_unless_the_supply_is_too_low)
{
    ASSERT_NEAR(settled(scenario_of("ax022401 " COMMANDED " 7300.1=3000"), "out1"), 3000, 1);
    ASSERT_NEAR(settled(scenario_of("ax022401 " COMMANDED " 7300.1=3000 supply=12"), "out1"), 2000, 1e-6);
    ASSERT_NEAR(settled(scenario_of("ax022401 " COMMANDED " 7300.1=3000 coil_resistance.1=20"), "out1"), 1200, 1e-6);
}
END_TEST

/* Against the plant's Runge-Kutta solution, through a rise, a fall and the diode's blocking. */
START_TEST(the_built_in_coil_is_the_coil_plant)
{
    sgc_scenario *plant = scenario_of("coil drive=duty resistance=6 inductance=0.06 x<step(80,0,20ms)");
    ASSERT_OK(sgc_scenario_set_rate(plant, "100kHz", &error));
    const trace *fine = run(plant, "y", "70ms");
    double amperes = 0;
    for (size_t ms = 0; ms < 69; ms++) {
        double mean = sgc_coil_hold(6, 0.06, sgc_switched_voltage(ms < 20 ? 0.8 : 0, 24, 0.7), 0.001, &amperes);
        double trapezoids = 0;
        for (size_t k = 100 * ms; k < 100 * (ms + 1); k++)
            trapezoids += (fine->at[k] + fine->at[k + 1]) / 200;
        ASSERT_NEAR(1000 * amperes, fine->at[100 * (ms + 1)], 1e-4);
        ASSERT_NEAR(1000 * mean, trapezoids, 1e-3);
    }
    ASSERT_NEAR(amperes, 0, 0);
}
END_TEST

/* Output 2 follows the feedback of output 1, and so shows its fault. */
START_TEST(an_open_load_is_flagged_and_driven_again_at_once)
{
    sgc_scenario *cut = scenario_of("ax022401 " COMMANDED " 7300.1=1000 2312.1=200 2340.2=8 2341.2=1 7341.2=77");
    at(at(cut, "1s", "load.1", "open"), "2s", "load.1", "connected");
    const trace *current = run(cut, "out1", "2.5s"), *follower = run(cut, "7330.2", "2.5s");
    ASSERT_NEAR(current->at[1000], 0, 0);
    ck_assert(current->at[2000] > 0);
    ASSERT_NEAR(current->last, 1000, 1);
    ck_assert(follower->at[1199] != 77 && follower->at[1999] == 77 && follower->last != 77);
}
END_TEST

START_TEST(a_short_is_tried_again_after_five_seconds)
{
    sgc_scenario *shorted = scenario_of("ax022401 " COMMANDED " 7300.1=1000 in2<2.5");
    at(at(shorted, "1s", "load.1", "short"), "2s", "load.1", "connected");
    const trace *current = run(shorted, "out1", "6.5s");
    ASSERT_NEAR(current->at[1000], 0, 0);
    ck_assert_uint_eq(next_change(current, 1001), 6000);
    ASSERT_NEAR(current->last, 1000, 1);
    ASSERT_NEAR(run(shorted, "out2", "3s")->last, 900, 1);
}
END_TEST

/* Without friction the spool stands at (50 N/A * 0.9 A - 10 N) / 20 N/mm. */
START_TEST(outputs_drive_plants)
{
    write_text("a.ini", "[model io]\ntype = ax022401\n2330.1 = 0\n6110.1 = 50\nin1 = 12mA\n6310.2 = 10\nin2 = 4.5V\n"
                        "[model valve]\ntype = spool\nfriction = 0\nstiction = 0\nx = io.out1\n"
                        "[model lag]\ntype = tf\nnum = 2\nden = 0.01 1\nx = io.out2\n");
    sgc_scenario *rig = scenario_of("a.ini");
    ASSERT_NEAR(settled(rig, "valve.y"), 1.75, 0.005);
    ASSERT_NEAR(run(rig, "lag.y", "1.5s")->last, 24, 1e-6);
    ASSERT_OK(sgc_scenario_drive(rig, "valve.x", "io.out2", &error));
    ASSERT_REFUSED(sgc_simulation_new(rig, NULL, &error), "\"V\" cannot be converted to mA");
}
END_TEST

/* The mains filter is the mean of 20 samples, which lags by 9.5 of them. */
START_TEST(bode_and_step_go_from_the_terminal_to_the_field_value)
{
    outcome bode = sigchain("bode ax022401 --set 6110.1=50 --at 25 --json");
    ASSERT_STATUS(bode, 0);
    ASSERT_NEAR(json_at(bode, "dc_gain"), 1000, 1);
    ASSERT_NEAR(json_at(bode, "points/0/gain_db"), 60 - 20 * log10(20 * sin(M_PI / 40)), 0.02);
    ASSERT_NEAR(json_at(bode, "points/0/phase_deg"), -360 * 25 * 0.0095, 0.1);
    outcome step = sigchain("step ax022401 --json");
    ASSERT_STATUS(step, 0);
    ASSERT_NEAR(json_at(step, "rise_s"), 0.016, 1e-4);
}
END_TEST

/* Under each of these the twin stays within the roundings that lie before the probe: 0.73 mV of the converter and half
 * a count of each block, times the gain that follows.
 */
START_TEST(the_twin_follows_the_core_within_its_roundings)
{
#define TABLE "3010=2 3011=1 3015.B=4500 3015.A=2500 3016.B=1000 3016.A=200"
#define FROM_PERCENT "2341.1=1 7320.1=0 7322.1=1000"
    static const struct {
        const char *settings, *probe;
        double tolerance;
    } rows[] = {{"", "7100.1", 1.8},
                {"61A0.1=1", "7100.1", 2.8},
                {"61A0.1=2", "7100.1", 2.8},
                {"61A0.1=3", "7100.1", 4},
                {"7121.1=-1000 7123.1=1000", "7130.1", 1.4},
                {"5550=0 2102.1=2", "7100.1", 0.7},
                {FREQUENCY " 2100.1=0", "7100.1", 0.5},
                {"6110.1=60 2100.1=0 2101.1=7", "7100.1", 1},
                {"6110.1=10000", "7100.1", 0.6},
                {TABLE, "3017", 1.3},
                {"3060=3 3061=2 3064.1=1 3065.2=777", "3067", 0.5},
                {TABLE " 4000.1=1", "4020.1", 1.8},
                {"2453.1=3 2454.1=3 5010.3=3 2455.1=2 2456.1=1 7452.1=0 2450.1=0", "2460.1", 0.9},
                {"", "7330.1", 2.1},
                {TABLE " 2340.1=5 " FROM_PERCENT, "7330.1", 3.1},
                {"2321.1=200", "out1", 3.5},
                {"", "2370.1", 3.1},
                {"6310.1=10", "out1", 0.16},
                {"6310.1=40 2301.1=1", "out2", 0.2}};
    for (size_t i = 0; i < SGC_COUNT(rows); i++) {
        sgc_scenario *both = scenario_of("ax022401 %s in1<sine(1.5,1.3Hz,2.7)", rows[i].settings);
        const trace *fixed = run(both, rows[i].probe, "1.5s");
        const trace *twin = run_as(SGC_REFERENCE, both, rows[i].probe, "1.5s");
        double worst = 0;
        for (size_t k = 0; k < fixed->count; k++)
            worst = fmax(worst, fabs(fixed->at[k] - twin->at[k]));
        ck_assert_msg(worst > 0 && worst <= rows[i].tolerance, "%s with %s: %g", rows[i].probe, rows[i].settings,
                      worst);
    }
}
END_TEST

START_TEST(the_twin_does_not_round)
{
    sgc_scenario *steady = scenario_of("ax022401 61A0.1=3 2330.1=0 in1<2.3456");
    double mv = 2345.6 * 481 / 484, ma = 300 + (mv - 500) * 0.3;
    ASSERT_NEAR(run_as(SGC_REFERENCE, steady, "7100.1", "2s")->last, mv, 1e-9);
    ASSERT_NEAR(run_as(SGC_REFERENCE, steady, "7330.1", "2s")->last, ma, 1e-9);
    ASSERT_NEAR(run_as(SGC_REFERENCE, steady, "out1", "2s")->last, ma, 1e-6);
}
END_TEST

/* Figure 16 with an error of 1.234 %: 0.5 (e + 10 ms/1 s * sum(e)), after 100 steps and in 0.1 %. */
START_TEST(the_twin_has_its_own_pid)
{
    sgc_scenario *open_loop = scenario_of("ax022401 2103.1=0 2453.2=3 2454.2=3 5010.3=3 2455.2=2 2456.2=1 7452.2=1000 "
                                          "in1<2.95064");
    ASSERT_NEAR(run_as(SGC_IDEAL, open_loop, "2460.2", "1s")->last, 12.34, 1e-9);
}
END_TEST

/* Each change would show as a jump of hundreds of counts if only one of the two took it. */
START_TEST(the_twin_takes_changes_and_faults_with_the_core)
{
    static const char *const changes[][3] = {
        {"0.3s", "61A0.1", "3"},      {"0.5s", "61A0.1", "2"},        {"0.6s", "61A0.1", "1"},
        {"0.7s", "sensor.1", "open"}, {"1s", "6340.1", "0"},          {"1.1s", "sensor.1", "connected"},
        {"1.5s", "6310.1", "1020"},   {"1.7s", "2222.1", "100"},      {"2s", "6310.1", "20"},
        {"2.3s", "load.1", "short"},  {"2.4s", "load.1", "connected"}};
    sgc_scenario *eventful = scenario_of("ax022401 2112.1=50 in1<sine(1,2Hz,3)");
    for (size_t i = 0; i < SGC_COUNT(changes); i++)
        at(eventful, changes[i][0], changes[i][1], changes[i][2]);
    static const char *const probes[] = {"7100.1", "7330.1", "2370.1", "out1"};
    for (size_t i = 0; i < SGC_COUNT(probes); i++) {
        const trace *fixed = run(eventful, probes[i], "7.6s"), *twin = run_as(SGC_IDEAL, eventful, probes[i], "7.6s");
        for (size_t k = 0; k < fixed->count; k++)
            ASSERT_QUIETLY(fabs(fixed->at[k] - twin->at[k]) < 5, "%s at %zu ms: %g and %g", probes[i], k, fixed->at[k],
                           twin->at[k]);
    }
}
END_TEST

SUITE(a_terminal_takes_the_quantity_of_its_sensor_type, a_unit_of_another_sensor_type_is_refused,
      recordings_are_converted, the_converter_has_twelve_bits, converter_errors_and_noise_reach_the_value,
      the_timer_updates_once_a_period, the_timer_gives_up_as_in_appendix_a,
      a_pwm_input_waits_for_its_period_and_reads_a_steady_pin, a_digital_pin_has_hysteresis,
      an_open_pin_is_off_as_in_table_3, supply_and_temperature_are_measured, an_output_gives_the_quantity_of_its_type,
      the_loop_reaches_3_a_unless_the_supply_is_too_low, the_built_in_coil_is_the_coil_plant,
      an_open_load_is_flagged_and_driven_again_at_once, a_short_is_tried_again_after_five_seconds, outputs_drive_plants,
      bode_and_step_go_from_the_terminal_to_the_field_value, the_twin_follows_the_core_within_its_roundings,
      the_twin_does_not_round, the_twin_has_its_own_pid, the_twin_takes_changes_and_faults_with_the_core)
