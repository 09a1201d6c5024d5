/* The RM 200 family from terminal to object, and as a bus sees it. Expected values are the manual's, the tables of
 * NIST Monograph 175 and IEC 60751, or closed forms.
 */
#include "4_models/devices/words.h"
#include "5_scenarios/graph/scenario.h"
#include "support/trace.h"

#include <complex.h>
#include <sigchain/rm200.h>
#include <stdio.h>

/* Two of the longest cycles, and more. */
static double settled(sgc_scenario *scenario, const char *probe)
{
    return run(scenario, probe, "0.9s")->last;
}

static const char *numbered(const char *name, size_t n)
{
    static char text[32];
    snprintf(text, sizeof text, "%s%zu", name, n);
    return text;
}

static bool accepts(sgc_scenario *scenario)
{
    sgc_model *model = sgc_scenario_model(scenario, SGC_FIXED, &error);
    bool accepted = model != NULL;
    sgc_model_free(model);
    return accepted;
}

/* The rows of a trace between its last two changes. */
static size_t period_of(const trace *y)
{
    size_t last = 0, period = 0;
    for (size_t n = 1; n < y->count; n++) {
        if (y->at[n] != y->at[n - 1]) {
            period = n - last;
            last = n;
        }
    }
    return period;
}

/* Section 7.7. Each channel is I for current, U for -10..10 V, u for 0..10 V, P for Pt100 or T for thermocouple. */
static const struct {
    const char *name;
    int id;
    const char *inputs, *outputs;
    int input_bits, output_bits;
} modules[] = {
    {"none", 0x00, "", "", 0, 0},        {"rm251", 0x01, "", "", 0, 0xFF},    {"rm241", 0x02, "", "", 0x0F, 0},
    {"rm221-0", 0x04, "IIII", "", 0, 0}, {"rm221-1", 0x44, "UUUU", "", 0, 0}, {"rm221-2", 0x84, "IIUU", "", 0, 0},
    {"rm231-0", 0x05, "", "uuuu", 0, 0}, {"rm231-2", 0x45, "", "UUUU", 0, 0}, {"rm231-1", 0x85, "", "uuUU", 0, 0},
    {"rm242", 0x06, "", "", 0xFF, 0},    {"rm252", 0x07, "", "", 0, 0x0F},    {"rm224-1", 0x08, "PPPP", "", 0, 0},
    {"rm243", 0x09, "", "", 0x0F, 0},    {"rm222-0", 0x0B, "IIII", "", 0, 0}, {"rm222-1", 0x4B, "UUUU", "", 0, 0},
    {"rm222-2", 0x8B, "IIUU", "", 0, 0}, {"rm224-0", 0x0E, "TT", "", 0, 0}};

START_TEST(each_module_has_its_id_and_its_bits)
{
    for (size_t i = 0; i < SGC_COUNT(modules); i++) {
        size_t slot = i % 9 + 1;
        sgc_scenario *station = scenario_of("rm200 slot.%zu=%s di1<255%s", slot, modules[i].name,
                                            modules[i].output_bits ? " output_bits.1=255" : "");
        ASSERT_NEAR(run(station, numbered("5002.", slot), "20ms")->last, modules[i].id, 0);
        ASSERT_NEAR(run(station, "6000.1", "20ms")->last, modules[i].input_bits, 0);
        ASSERT_NEAR(run(station, "do1", "20ms")->last, modules[i].output_bits, 0);
    }
}
END_TEST

static sgc_rm200 core;
static int32_t pins[SGC_RM_INPUTS], driven[SGC_RM_OUTPUTS];

static sgc_abort try_put(const char *name, size_t sub, int64_t value)
{
    const sgc_entry *entry = sgc_rm200_device.dictionary.entries;
    while (strcmp(entry->name, name) != 0)
        entry++;
    return sgc_device_write(&sgc_rm200_device, &core, entry->index, (uint8_t)sub, value, NULL);
}

static void put(const char *name, size_t sub, int64_t value)
{
    ck_assert_uint_eq(try_put(name, sub, value), 0);
}

static void plug(const int *ids, size_t count)
{
    sgc_device_reset(&sgc_rm200_device, &core);
    for (size_t k = 0; k < count; k++)
        put("slot", k + 1, ids[k]);
    sgc_device_start(&sgc_rm200_device, &core);
}

static void wait_ms(int ms)
{
    for (; ms > 0; ms -= 10)
        sgc_rm200_core_step(&core, 1, pins, driven);
}

/* In the order 0..20 mA, 4..20 mA, 0..10 V, -10..10 V, Pt100, B, E, J, K. */
static void assert_ranges(const char *object, const char *channels, bool with_current)
{
    static const char *const kinds[] = {"I", "I", "Uu", "U", "P", "PT", "PT", "PT", "PT"};
    for (size_t n = 0; n < 5; n++) {
        for (size_t range = 0; range < SGC_COUNT(kinds); range++) {
            bool has = n < strlen(channels) && (strchr(kinds[range], channels[n]) || (with_current && range < 2));
            ASSERT_QUIETLY((try_put(object, n + 1, (int64_t)range) == 0) == has, "%s: %s.%zu=%zu", channels, object,
                           n + 1, range);
        }
    }
}

START_TEST(each_module_has_its_channels_and_ranges_and_no_other_id_exists)
{
    bool known[256] = {false};
    for (size_t i = 0; i < SGC_COUNT(modules); i++) {
        known[modules[i].id] = true;
        plug(&modules[i].id, 1);
        assert_ranges("range", modules[i].inputs, false);
        assert_ranges("out_range", modules[i].outputs, true);
    }
    for (size_t id = 0; id < SGC_COUNT(known); id++) {
        sgc_device_reset(&sgc_rm200_device, &core);
        ASSERT_QUIETLY((try_put("slot", 1, (int64_t)id) == 0) == known[id], "ID %zu", id);
    }
}
END_TEST

START_TEST(what_cannot_be_built_is_refused_with_its_cause)
{
    static const char *const rows[][2] = {
        {"rm200 slot.1=4 slot.2=4 slot.3=4 slot.4=4 slot.5=rm224-0", "at most 16 analog inputs"},
        {"rm200 slot.1=5 slot.2=5 slot.3=5 slot.4=5 slot.5=5", "16 analog outputs"},
        {"rm200 slot.1=3", "no module has this ID"},
        {"rm200 slot.1=rm224-0 range.3=K", "no such channel"},
        {"rm221 slot.1=rm222-0", "no such variant"},
        {"rm224-0 range.1=pt100", "no such range"},
        {"rm224-0 range.1=L", "no table for this type"}};
    for (size_t i = 0; i < SGC_COUNT(rows); i++)
        ASSERT_REFUSED(accepts(scenario_of("%s", rows[i][0])), rows[i][1]);
    plug((const int[]){0x04}, 1);
    ck_assert_uint_eq(try_put("slot", 2, 0x04), SGC_ABORT_STATE);
}
END_TEST

START_TEST(inputs_and_outputs_scale_as_the_data_sheets_say)
{
    static const struct {
        const char *range;
        double terminal, digit;
    } rows[] = {{"0-20mA", 0, 5.1},  {"0-20mA", 7.3, 5.1}, {"0-20mA", 20, 5.1}, {"4-20mA", 4, 4.1},
                {"4-20mA", 12, 4.1}, {"4-20mA", 20, 4.1},  {"0-10V", 0, 2.5},   {"0-10V", 3.333, 2.5},
                {"0-10V", 10, 2.5},  {"bipolar", -10, 5},  {"bipolar", 0, 5},   {"bipolar", 10, 5}};
    for (size_t i = 0; i < SGC_COUNT(rows); i++) {
        size_t n = i % 4 + 1;
        for (int model = 221; model <= 222; model++) {
            sgc_scenario *input = scenario_of("rm%d slot.1=rm%d-%d range.%zu=%s in%zu<%g", model, model, i >= 6, n,
                                              rows[i].range, n, rows[i].terminal);
            ASSERT_NEAR(settled(input, numbered("6401.", n)), 1000 * rows[i].terminal, rows[i].digit / 2 + 0.5);
        }
        sgc_scenario *output = scenario_of("rm231 slot.1=rm231-2 out_range.%zu=%s 6411.%zu=%.0f", n, rows[i].range, n,
                                           1000 * rows[i].terminal);
        ASSERT_NEAR(settled(output, numbered("out", n)), rows[i].terminal, i % 3 == 1 ? rows[i].digit / 2000 : 1e-9);
    }
    ASSERT_NEAR(settled(scenario_of("rm231 output.1=32767"), "out1"), 10, 1e-9);
    ASSERT_NEAR(settled(scenario_of("rm231 out_range.1=4-20mA output.1=-32768"), "out1"), 4, 1e-9);
}
END_TEST

/* IEC 60751, from 0 degC up. */
static double pt100_tenths(double ohms)
{
    const double a = 3.9083e-3, b = -5.775e-7;
    return 10 * (sqrt(a * a + 4 * b * (ohms / 100 - 1)) - a) / (2 * b);
}

static double sine_through(double complex gain, double hz, double t)
{
    return cimag(gain * cexp(2 * M_PI * I * hz * t));
}

START_TEST(a_standard_input_has_a_butterworth_filter_at_305_hz)
{
    static const char *const lines[] = {"rm221 slot.1=rm221-1", "rm222 slot.1=rm222-1", "rm200 slot.1=rm221-1"};
    static const double tones[] = {51, 305, 1003};
    for (size_t i = 0; i < 9; i++) {
        double hz = tones[i % 3];
        double complex s = I * hz / 305;
        const trace *y = run(scenario_of("%s in1<sine(9,%g)", lines[i / 3], hz), "input.1", "1s");
        for (size_t n = 1; n < 10; n++)
            ASSERT_NEAR(y->at[n * y->count / 10],
                        9000 * sine_through(1 / (1 + M_SQRT2 * s + s * s), hz, 0.1 * (double)n), 5);
    }
}
END_TEST

START_TEST(a_temperature_input_has_a_pole_at_10_hz)
{
    static const char *const lines[] = {"rm224-1", "rm200 slot.1=rm224-1"};
    static const double tones[] = {1, 10, 53};
    for (size_t i = 0; i < 6; i++) {
        double hz = tones[i % 3];
        const trace *y = run(scenario_of("%s in1<200+sine(80,%g)", lines[i / 3], hz), "input.1", "1s");
        for (size_t n = 2; n < 10; n++)
            ASSERT_NEAR(y->at[n * y->count / 10],
                        pt100_tenths(200 + 80 * sine_through(1 / (1 + I * hz / 10), hz, 0.1 * (double)n)), 1);
    }
    const trace *y = run(scenario_of("rm224-0 sensors=celsius in1<500+sine(100,10)"), "input.1", "0.55s");
    ASSERT_NEAR(y->last, 4500, 1);
}
END_TEST

START_TEST(the_average_is_of_first_order_and_reaches_its_input)
{
    const trace *y = run(scenario_of("rm221 slot.1=rm221-1 average.1=8 in1<step(1,9,0.25s)"), "input.1", "12s");
    for (size_t n = 2; n < y->count; n++)
        ASSERT_NEAR(y->at[n], 9000 - 8000 * pow(7 / 8.0, (double)n - 2), 1);
    ASSERT_NEAR(y->last, 9000, 0);
}
END_TEST

START_TEST(a_single_module_has_its_data_sheets_cycle)
{
    static const struct {
        const char *name, *probe;
        size_t hz;
    } rows[] = {{"rm221", "input.1", 10},
                {"rm222", "input.1", 10},
                {"rm224-0", "input.1", 20},
                {"rm224-1", "input.1", 10},
                {"rm231", "out1", 20}};
    for (size_t i = 0; i < SGC_COUNT(rows); i++)
        ck_assert_uint_eq(run(scenario_of("%s", rows[i].name), rows[i].probe, "1s")->count, rows[i].hz);
}
END_TEST

START_TEST(a_station_has_the_cycle_of_section_12_2)
{
    const char *a = "rm200 slot.1=8 slot.2=8 slot.3=8 slot.4=8 slot.5=5 slot.6=5 slot.7=5 slot.8=5 slot.9=rm242";
    const char *b = "rm200 slot.1=6 slot.2=6 slot.3=6 slot.4=6 slot.5=6 slot.6=6 slot.7=6 slot.8=6 slot.9=6";
    ASSERT_NEAR(settled(scenario_of("%s", a), "cycle"), 400, 0);
    ck_assert_uint_eq(period_of(run(scenario_of("%s in16<200+sine(80,0.1)", a), "input.16", "2s")), 40);
    const trace *out = run(at(scenario_of("%s", a), "10ms", "output.16", "10000"), "out16", "1s");
    ck_assert(out->at[39] == 0 && out->at[40] == 10);

    ASSERT_NEAR(settled(scenario_of("%s", b), "cycle"), 10, 0);
    const trace *bits = run(scenario_of("%s di9<step(0,165,25ms)", b), "input_bits.9", "50ms");
    ck_assert(bits->at[2] == 0 && bits->at[3] == 165);

    /* 50 + 20 ms, which the RM 221's own 100 ms outlast. */
    sgc_scenario *mixed = scenario_of("rm200 slot.1=rm221-0 slot.2=rm224-0 in1<10+sine(9,0.1) in5<20+sine(9,0.1)");
    ASSERT_NEAR(settled(mixed, "cycle"), 70, 0);
    ck_assert_uint_eq(period_of(run(mixed, "input.1", "1s")), 10);
    ck_assert_uint_eq(period_of(run(mixed, "input.5", "1s")), 7);
}
END_TEST

START_TEST(channels_follow_the_slots_with_those_of_an_rm224_0_last)
{
    static const char *const orders[] = {"slot.4=rm221-0 slot.5=rm224-0", "slot.4=rm224-0 slot.5=rm221-0"};
    for (size_t i = 0; i < SGC_COUNT(orders); i++) {
        sgc_scenario *station =
            scenario_of("rm200 %s slot.9=rm224-1 cold_junction=0 in4<5.1mA in5<138.51 in10<20.644mV", orders[i]);
        ASSERT_NEAR(settled(station, "input.4"), 5100, 0);
        ASSERT_NEAR(settled(station, "input.5"), 1000, 1);
        ASSERT_NEAR(settled(station, "input.10"), 5000, 1);
    }
}
END_TEST

/* Just inside the margin channel 2 measures. Just outside it fails, upscale unless told otherwise. */
static void assert_edge(const char *line, double inside, double outside, double top, double bottom)
{
    sgc_scenario *failing = scenario_of("%s in2<%.9g", line, outside);
    ck_assert_msg(((int)settled(scenario_of("%s in2<%.9g", line, inside), "5107") & 2) == 0, "%s: %g", line, inside);
    ck_assert_msg(((int)settled(failing, "5107") & 2) == 2, "%s: %g", line, outside);
    ASSERT_NEAR(settled(failing, "input.2"), top, 0);
    ASSERT_NEAR(settled(scenario_of("%s downscale.2=1 in2<%.9g", line, outside), "input.2"), bottom, 0);
}

START_TEST(a_standard_input_fails_70_microamperes_outside_its_range)
{
    assert_edge("rm221", 20.064, 20.076, 20000, 0);
    assert_edge("rm221", -0.064, -0.076, 20000, 0);
    assert_edge("rm222 range.2=4-20mA", 20.064, 20.076, 20000, 4000);
    assert_edge("rm222 range.2=4-20mA", 3.936, 3.924, 20000, 4000);
    assert_edge("rm221 slot.1=rm221-1", 10.07, 10.075, 10000, -10000);
    assert_edge("rm221 slot.1=rm221-1", -10.07, -10.075, 10000, -10000);
    assert_edge("rm221 slot.1=rm221-1 range.2=0-10V", 10.035, 10.0375, 10000, 0);
    assert_edge("rm221 slot.1=rm221-1 range.2=0-10V", -0.035, -0.0375, 10000, 0);
    ASSERT_NEAR(settled(scenario_of("rm221 in1<20.05"), "input.1"), 20050, 3);
}
END_TEST

START_TEST(a_temperature_input_overflows_at_160_digits)
{
    const double ohms = (390.26 - 18.49) / 65023, mv = (76.357 + 9.835) / 65023;
    assert_edge("rm224-1", 390.26 + 160 * ohms, 390.26 + 161 * ohms, 8500, -2000);
    assert_edge("rm224-1", 18.49 - 160 * ohms, 18.49 - 161 * ohms, 8500, -2000);
    assert_edge("rm224-0 cold_junction=0 range.2=E", 76.357 + 160 * mv, 76.357 + 161 * mv, 10000, -2700);
    /* Type J ends before the converter does. */
    assert_edge("rm224-0 cold_junction=0 range.2=J", 69.553 + 158 * mv, 69.553 + 162 * mv, 12000, -2100);
    assert_edge("rm224-1 cold_junction=0 range.2=J", -8.095 - 158 * mv, -8.095 - 162 * mv, 12000, -2100);
}
END_TEST

START_TEST(a_sensor_given_by_its_temperature_overflows_too)
{
    /* 160 digits are 3.7 K at the top of type J, and 16 K at the bottom of type W. */
    assert_edge("rm224-0 sensors=celsius range.2=J", 1203, 1205, 12000, -2100);
    assert_edge("rm224-0 sensors=celsius range.2=W", -14, -18, 23150, 0);
    for (int celsius = 900; celsius < 8000; celsius += 500)
        ASSERT_NEAR(settled(scenario_of("rm224-1 sensors=celsius in1<%d", celsius), "failed_inputs"), 1, 0);
}
END_TEST

START_TEST(a_spike_neither_shows_nor_fails_but_a_step_does)
{
    const char *spike = "in1<step(5.1,30,0.25s)+step(0,-24.9,0.35s)";
    ASSERT_NEAR(run(scenario_of("rm221 %s", spike), "input.1", "1s")->at[3], 20000, 0);
    ASSERT_NEAR(settled(scenario_of("rm221 %s", spike), "errors"), 4, 0);
    const trace *y = run(scenario_of("rm221 despike.1=1 %s", spike), "input.1", "1s");
    for (size_t n = 1; n < y->count; n++)
        ASSERT_NEAR(y->at[n], 5100, 0);
    ASSERT_NEAR(settled(scenario_of("rm221 despike.1=1 %s", spike), "errors"), 0, 0);
    y = run(scenario_of("rm221 despike.1=1 in1<step(5.1,30,0.25s)"), "failed_inputs", "1s");
    ck_assert(y->at[3] == 0 && y->at[4] == 1);
}
END_TEST

START_TEST(sensors_read_their_tables_with_the_cold_junction_compensated)
{
    /* The tolerance is in tenths: a digit of 1.3 uV, two table entries rounded to 1 uV, and the rounding to 0.1 K. */
    static const struct {
        char type;
        double celsius, mv, mv_at_50, tolerance;
    } rows[] = {{'B', 1000, 4.834, 0.002, 3},  {'E', 500, 37.005, 3.048, 1},  {'J', 500, 27.393, 2.585, 1},
                {'K', 1000, 41.276, 2.023, 1}, {'K', -100, -3.554, 2.023, 1}, {'N', 1000, 36.256, 1.340, 1},
                {'R', 1000, 10.506, 0.296, 2}, {'S', 1000, 9.587, 0.299, 2},  {'T', 200, 9.288, 2.036, 1},
                {'W', 1000, 18.257, 0.699, 2}};
    for (size_t i = 0; i < SGC_COUNT(rows); i++) {
        for (int warm = 0; warm < 2; warm++) {
            sgc_scenario *module = scenario_of("rm224-%d range.1=%c cold_junction=%d in1<%.3f", warm, rows[i].type,
                                               50 * warm, rows[i].mv - warm * rows[i].mv_at_50);
            ASSERT_NEAR(settled(module, "input.1"), 10 * rows[i].celsius, rows[i].tolerance);
        }
        sgc_scenario *module = scenario_of("rm224-0 range.1=%c sensors=celsius in1<%g", rows[i].type, rows[i].celsius);
        ASSERT_NEAR(settled(module, "input.1"), 10 * rows[i].celsius, rows[i].tolerance);
    }
    static const double pt100[][2] = {{-200, 18.52}, {-100, 60.26}, {0, 100}, {400, 247.09}, {850, 390.48}};
    for (size_t i = 0; i < SGC_COUNT(pt100); i++)
        ASSERT_NEAR(settled(scenario_of("rm224-1 in1<%g", pt100[i][1]), "input.1"), 10 * pt100[i][0], 0);
}
END_TEST

START_TEST(a_cold_junction_outside_its_range_fails_the_thermocouples_alone)
{
    static const double rows[][2] = {{-20.1, 1}, {-20, 0}, {70, 0}, {70.1, 1}};
    for (size_t i = 0; i < SGC_COUNT(rows); i++) {
        sgc_scenario *station =
            scenario_of("rm200 slot.1=rm224-1 slot.2=rm224-0 sensors=celsius cold_junction=%g", rows[i][0]);
        ASSERT_NEAR(settled(station, "5108"), 2 * rows[i][1], 0);
        ASSERT_NEAR(settled(station, "5107"), 0x30 * rows[i][1], 0);
    }
}
END_TEST

START_TEST(breaks_and_a_pt100s_short_are_detected_but_not_its_lead)
{
    static const struct {
        const char *line;
        double failed, value;
    } rows[] = {{"rm224-1 sensor.2=open", 2, 8500},
                {"rm224-1 sensor.2=short", 2, 8500},
                {"rm224-1 sensor.2=open downscale.2=1", 2, -2000},
                {"rm224-1 range.2=J sensor.2=open", 2, 12000},
                {"rm224-0 range.2=T sensor.2=open", 2, 4000},
                {"rm224-0 sensor.2=short", 0, 250}};
    for (size_t i = 0; i < SGC_COUNT(rows); i++) {
        sgc_scenario *module = scenario_of("%s sensors=celsius in2<100", rows[i].line);
        ASSERT_NEAR(settled(module, "failed_inputs"), rows[i].failed, 0);
        ASSERT_NEAR(settled(module, "input.2"), rows[i].value, 0);
    }
    sgc_scenario *lead = scenario_of("rm224-1 sensors=celsius sensor.2=lead in2<100");
    ASSERT_NEAR(settled(lead, "errors"), 0, 0);
    ck_assert(settled(lead, "input.2") < -1500);
    ASSERT_NEAR(settled(scenario_of("rm222 range.1=4-20mA sensor.1=open in1<12"), "failed_inputs"), 1, 0);
}
END_TEST

START_TEST(a_mended_sensor_reads_at_once_and_its_error_stays_until_reset)
{
    sgc_scenario *module = scenario_of("rm224-1 sensors=celsius average.1=100 sensor.1=open in1<100");
    at(at(module, "0.25s", "sensor.1", "connected"), "0.55s", "error_reset", "4");
    ASSERT_NEAR(run(module, "input.1", "1s")->at[3], 1000, 0);
    ASSERT_NEAR(run(module, "failed_inputs", "1s")->at[3], 0, 0);
    const trace *errors = run(module, "errors", "1s");
    ck_assert(errors->at[5] == 4 && errors->at[6] == 0);
}
END_TEST

START_TEST(temperatures_come_in_three_units)
{
    static const double rows[][3] = {{-200, -328, 73.15}, {-40, -40, 233.15}, {0, 32, 273.15}, {100, 212, 373.15}};
    for (size_t i = 0; i < SGC_COUNT(rows); i++) {
        for (size_t unit = 0; unit < 3; unit++) {
            sgc_scenario *module = scenario_of("rm224-1 sensors=celsius unit.1=%c in1<%g", "CFK"[unit], rows[i][0]);
            ASSERT_NEAR(settled(module, "input.1"), 10 * rows[i][unit], 0.51);
        }
    }
    ASSERT_NEAR(settled(scenario_of("rm224-0 sensors=celsius range.1=W unit.1=F in1<2000"), "input.1"), 32767, 0);
    ASSERT_NEAR(settled(scenario_of("rm224-1 unit.1=F sensor.1=open"), "input.1"), 15620, 0);
    ASSERT_NEAR(settled(scenario_of("rm221 unit.1=F in1<5.1"), "input.1"), 5100, 0);
}
END_TEST

START_TEST(a_bus_fault_holds_an_output_or_zeroes_it)
{
    plug((const int[]){0x45, 0x01}, 2);
    put("hold", 1, 1);
    put("out_range", 3, SGC_RM_0_20_MA);
    for (size_t n = 1; n <= 3; n++)
        put("output", n, 10000);
    put("output_bits", 1, 0xA5);
    wait_ms(50);
    sgc_device_notify(&sgc_rm200_device, &core, SGC_BUS_FAULT);
    put("output", 1, -10000);
    wait_ms(50);
    ck_assert(driven[0] == 4095 && driven[2] == 0 && driven[SGC_RM_OUTPUT_BYTES] == 0);
    ASSERT_NEAR(driven[1], 4095 / 2.0, 0.5);
    sgc_device_notify(&sgc_rm200_device, &core, SGC_BUS_RESTORED);
    wait_ms(50);
    ck_assert(driven[0] == 0 && driven[1] == 4095 && driven[SGC_RM_OUTPUT_BYTES] == 0xA5);
}
END_TEST

START_TEST(each_error_bit_sets_the_alarm_only_through_its_bit_of_the_mask)
{
    static const struct {
        const char *fault, *object;
        int detail, bit;
    } rows[] = {{"module_faults=1", "5202", 1, 2}, {"in3<30", "5107", 4, 4}, {"output_faults=8", "5302", 8, 8}};
    const char *line = "rm200 slot.1=rm251 slot.2=rm221-0 slot.3=rm231-0";
    for (size_t i = 0; i < SGC_COUNT(rows); i++) {
        sgc_scenario *station = scenario_of("%s %s 5001=%d", line, rows[i].fault, rows[i].bit);
        ASSERT_NEAR(settled(station, rows[i].object), rows[i].detail, 0);
        ASSERT_NEAR(settled(station, "errors"), rows[i].bit, 0);
        ASSERT_NEAR(settled(at(station, "0.5s", "5000", "65535"), "alarm"), 1, 0);
        ASSERT_NEAR(settled(scenario_of("%s %s 5001=%d", line, rows[i].fault, 0xFFFF ^ rows[i].bit), "alarm"), 0, 0);
        ASSERT_NEAR(settled(scenario_of("%s %s", line, rows[i].fault), "alarm"), 0, 0);
    }
    ASSERT_NEAR(settled(scenario_of("%s 5001=65535", line), "alarm"), 0, 0);
}
END_TEST

static void assert_emergency(uint16_t code, uint8_t error_register, uint8_t module_byte)
{
    sgc_emergency sent;
    const uint8_t data[5] = {0, module_byte};
    ck_assert(sgc_node_take_emergency(&core.node, &sent));
    ck_assert_uint_eq(sent.code, code);
    ck_assert_uint_eq(sent.error_register, error_register);
    ck_assert_mem_eq(sent.data, data, sizeof data);
    ck_assert(!sgc_node_take_emergency(&core.node, &sent));
}

START_TEST(emergencies_follow_chapter_8_and_only_ffffh_clears_a_bus_error)
{
    plug((const int[]){0x01}, 1);
    assert_emergency(0, 0, 0);
    put("alarm_mask", 0, 0x20);
    pins[SGC_RM_DIGITAL_FAULTS] = 1;
    wait_ms(30);
    assert_emergency(0x1000, 0x01, 0x02);
    pins[SGC_RM_DIGITAL_FAULTS] = 0;
    sgc_device_notify(&sgc_rm200_device, &core, SGC_BUS_FAULT);
    assert_emergency(0x1000, 0x11, 0x12);
    sgc_device_notify(&sgc_rm200_device, &core, SGC_BUS_RESTORED);
    put("error_reset", 0, 0x00FF);
    wait_ms(10);
    assert_emergency(0x1000, 0x11, 0x10);
    ck_assert_int_eq(driven[SGC_RM_ALARM], 1);
    put("error_reset", 0, 0xFFFF);
    wait_ms(10);
    assert_emergency(0, 0, 0);
    ck_assert_int_eq(driven[SGC_RM_ALARM], 0);
}
END_TEST

START_TEST(the_twin_stays_within_the_cores_roundings)
{
    /* Half a digit and half a unit; the average adds 1, and degF take 1.8 times all that and round again. */
    static const struct {
        const char *line, *probe;
        double bound;
    } rows[] = {{"rm221 despike.1=1 in1<10+sine(11,0.3)", "input.1", 3.1},
                {"rm222 slot.1=rm222-1 average.1=5 in1<sine(11,0.3)", "input.1", 4},
                {"rm224-1 unit.1=K in1<200+sine(195,0.3)", "input.1", 1.3},
                {"rm224-0 sensors=celsius unit.1=F average.1=3 in1<700+sine(700,0.3)", "input.1", 3.7},
                {"rm200 slot.1=rm224-0 slot.2=rm221-0 range.6=J in6<30+sine(30,0.3)", "input.6", 0.9},
                {"rm231 output.1=1234", "out1", 5.0 / 4095}};
    for (size_t i = 0; i < SGC_COUNT(rows); i++) {
        const trace *fixed = run(scenario_of("%s", rows[i].line), rows[i].probe, "8s");
        const trace *twin = run_as(SGC_REFERENCE, scenario_of("%s", rows[i].line), rows[i].probe, "8s");
        double worst = 0;
        for (size_t n = 0; n < fixed->count; n++) {
            ASSERT_QUIETLY(isfinite(twin->at[n]), "%s: row %zu", rows[i].line, n);
            worst = fmax(worst, fabs(fixed->at[n] - twin->at[n]));
        }
        ck_assert_msg(worst > 0 && worst <= rows[i].bound, "%s: %g", rows[i].line, worst);
    }
}
END_TEST

START_TEST(the_twin_starts_anew_with_a_new_range)
{
    sgc_scenario *module = scenario_of("rm224-1 average.1=50 despike.1=1 cold_junction=0 in1<27.393");
    ASSERT_NEAR(run_as(SGC_REFERENCE, at(module, "0.45s", "range.1", "J"), "input.1", "1s")->at[5], 5000, 0.2);
}
END_TEST

START_TEST(a_word_is_matched_whole_and_in_any_case)
{
    const char *words = "off=0 0-10V=2 low=-3 lower=40";
    static const char *const strangers[] = {"", "lo", "lowest", "0", "off=0", "0 0-10V"};
    int64_t value;
    ck_assert(sgc_word_value(words, "OFF", &value) && value == 0);
    ck_assert(sgc_word_value(words, "0-10v", &value) && value == 2);
    ck_assert(sgc_word_value(words, "low", &value) && value == -3);
    ck_assert(sgc_word_value(words, "lower", &value) && value == 40);
    for (size_t i = 0; i < SGC_COUNT(strangers); i++)
        ck_assert(!sgc_word_value(words, strangers[i], &value));
    ck_assert(!sgc_word_value(NULL, "off", &value));
}
END_TEST

START_TEST(an_unknown_word_is_answered_with_the_objects_own)
{
    ASSERT_REFUSED(accepts(scenario_of("rm224-1 unit.1=R")), "its words are C=0 F=1 K=2");
    ASSERT_REFUSED(accepts(scenario_of("rm224-1 range.1=pt1000")), "pt100=4");
    ASSERT_REFUSED(accepts(scenario_of("rm231 out_range.1=5V")), "bipolar=3");
    ck_assert_ptr_null(strstr(error.message, "pt100"));
    ASSERT_REFUSED(accepts(scenario_of("rm221 average.1=K")), "not a number");
    ck_assert_ptr_null(strstr(error.message, "words"));
}
END_TEST

SUITE(each_module_has_its_id_and_its_bits, each_module_has_its_channels_and_ranges_and_no_other_id_exists,
      what_cannot_be_built_is_refused_with_its_cause, inputs_and_outputs_scale_as_the_data_sheets_say,
      a_standard_input_has_a_butterworth_filter_at_305_hz, a_temperature_input_has_a_pole_at_10_hz,
      the_average_is_of_first_order_and_reaches_its_input, a_single_module_has_its_data_sheets_cycle,
      a_station_has_the_cycle_of_section_12_2, channels_follow_the_slots_with_those_of_an_rm224_0_last,
      a_standard_input_fails_70_microamperes_outside_its_range, a_temperature_input_overflows_at_160_digits,
      a_sensor_given_by_its_temperature_overflows_too, a_spike_neither_shows_nor_fails_but_a_step_does,
      sensors_read_their_tables_with_the_cold_junction_compensated,
      a_cold_junction_outside_its_range_fails_the_thermocouples_alone,
      breaks_and_a_pt100s_short_are_detected_but_not_its_lead,
      a_mended_sensor_reads_at_once_and_its_error_stays_until_reset, temperatures_come_in_three_units,
      a_bus_fault_holds_an_output_or_zeroes_it, each_error_bit_sets_the_alarm_only_through_its_bit_of_the_mask,
      emergencies_follow_chapter_8_and_only_ffffh_clears_a_bus_error, the_twin_stays_within_the_cores_roundings,
      the_twin_starts_anew_with_a_new_range, a_word_is_matched_whole_and_in_any_case,
      an_unknown_word_is_answered_with_the_objects_own)
