/* The AI-08DP at its terminals and as a bus sees it. Expected values are the manual's, or closed forms. */
#include "support/trace.h"

#include <sigchain/ai08dp.h>

static sgc_ai08dp core;

static void put(uint16_t index, uint8_t sub, int64_t value)
{
    ck_assert_uint_eq(sgc_device_write(&sgc_ai08dp_device, &core, index, sub, value, NULL), 0);
}

static int64_t get(uint16_t index, uint8_t sub)
{
    int64_t value = 0;
    ck_assert_uint_eq(sgc_device_read(&sgc_ai08dp_device, &core, index, sub, &value), 0);
    sgc_device_sent(&sgc_ai08dp_device, &core, index, sub);
    return value;
}

static void power_on(void)
{
    sgc_device_reset(&sgc_ai08dp_device, &core);
    sgc_device_start(&sgc_ai08dp_device, &core);
    sgc_device_notify(&sgc_ai08dp_device, &core, SGC_OPERATIONAL);
}

/* Whether this code at channel 3 is announced. */
static bool fires(int32_t code)
{
    int32_t in[SGC_AI08DP_INPUTS] = {0, 0, code}, out[SGC_AI08DP_CHANNELS];
    sgc_ai08dp_core_step(&core, SGC_AI08DP_CONVERSION, in, out);
    return sgc_node_take_due(&core.node, 0x6401, 3);
}

static void watch_channel_3(int select)
{
    power_on();
    for (uint8_t sub = 1; sub <= 8; sub++)
        put(0x6421, sub, sub == 3 ? select : 0);
    put(0x6424, 3, 0x03E80000);
    put(0x6425, 3, -0x03E80000);
    put(0x6426, 3, 50);
    put(0x6427, 3, 30);
    put(0x6428, 3, 70);
    put(0x6423, 0, 1);
}

static void assert_emergency(uint16_t code, uint8_t cause)
{
    sgc_emergency sent;
    const uint8_t data[5] = {0, 0, 0, 0, cause};
    ck_assert(sgc_node_take_emergency(&core.node, &sent));
    ck_assert_uint_eq(sent.code, code);
    ck_assert_uint_eq(sent.error_register, cause ? 0x21 : 0);
    ck_assert_mem_eq(sent.data, data, sizeof data);
    ck_assert_int_eq(get(0x200C, 0), cause ? 0xFF : 0);
}

START_TEST(both_ranges_span_16_bits_on_every_channel)
{
    static const struct {
        double share;
        int counts;
    } rows[] = {{-3, -32768},     {-1, -32768},     {-0.5, -16384}, {-1 / 32768.0, -1},       {0, 0},
                {0.4 / 32768, 0}, {0.6 / 32768, 1}, {0.5, 16384},   {32766 / 32768.0, 32766}, {1, 32767},
                {3, 32767}};
    for (size_t i = 0; i < 2 * SGC_COUNT(rows); i++) {
        size_t type = i / SGC_COUNT(rows), row = i % SGC_COUNT(rows), n = i % 8 + 1;
        char probe[] = {'6', '4', '0', '1', '.', (char)('0' + n), '\0'};
        sgc_scenario *module =
            scenario_of("ai08dp 2001.%zu=%zu in%zu<%.12g", n, type, n, rows[row].share * (type ? 5 : 10));
        ASSERT_NEAR(run(module, probe, "20ms")->last, rows[row].counts, 0);
    }
}
END_TEST

START_TEST(it_converts_every_5_ms_and_its_twin_does_not_round)
{
    const trace *fixed = run(scenario_of("ai08dp in1<sine(8,7)"), "6401.1", "1s");
    const trace *twin = run_as(SGC_REFERENCE, scenario_of("ai08dp in1<sine(8,7)"), "6401.1", "1s");
    ck_assert_uint_eq(fixed->count, 200);
    for (size_t n = 0; n < fixed->count; n++) {
        double counts = 3276.8 * 8 * sin(2 * M_PI * 7 * 0.005 * (double)n);
        ASSERT_NEAR(fixed->at[n], counts, 0.5);
        ASSERT_NEAR(twin->at[n], counts, 1e-6);
    }
}
END_TEST

START_TEST(a_new_range_holds_the_inputs_until_the_command_to_run)
{
    static const sgc_variant variants[] = {SGC_FIXED, SGC_REFERENCE};
    for (size_t i = 0; i < SGC_COUNT(variants); i++) {
        sgc_scenario *module = at(at(scenario_of("ai08dp in1<2.5"), "50ms", "range.1", "1"), "100ms", "mode", "1");
        const trace *y = run_as(variants[i], module, "6401.1", "150ms");
        ASSERT_NEAR(y->at[19], 8192, 0);
        ASSERT_NEAR(y->at[20], 16384, 0);
    }
    ASSERT_NEAR(run(scenario_of("ai08dp mode=0 in1<2.5"), "6401.1", "20ms")->last, 0, 0);
    ASSERT_NEAR(run(scenario_of("ai08dp cold_junction=-7.3"), "2000", "20ms")->last, -73, 0);
}
END_TEST

START_TEST(each_bit_of_6421h_fires_at_its_edge)
{
    static const struct {
        int select, quiet, firing;
    } rows[] = {{1, 999, 1000}, {2, -1000, -1001}, {4, 50, 51},  {4, -50, -51},
                {8, -30, -31},  {8, 500, -31},     {16, 70, 71}, {16, -500, 71}};
    for (size_t i = 0; i < SGC_COUNT(rows); i++) {
        watch_channel_3(rows[i].select);
        ck_assert(!fires(rows[i].quiet) && get(0x6422, 1) == 0);
        ck_assert(fires(rows[i].firing) && get(0x6422, 1) == 4);
    }
    power_on();
    ck_assert(!fires(1000) && get(0x6422, 1) == 0);
}
END_TEST

START_TEST(beyond_a_limit_each_change_fires_unless_a_delta_is_selected)
{
    watch_channel_3(1);
    ck_assert(fires(1000) && !fires(1000) && fires(1001));
    watch_channel_3(5);
    ck_assert(fires(1000) && !fires(1001) && fires(1051));
}
END_TEST

START_TEST(a_read_moves_the_delta_and_clears_the_source)
{
    watch_channel_3(4);
    ck_assert(!fires(40) && get(0x6401, 3) == 40 && !fires(90) && fires(91) && !fires(91));
    ck_assert_int_eq(get(0x6422, 0), 1);
    ck_assert_int_eq(get(0x6422, 1), 4);
    ck_assert_int_eq(get(0x6422, 1), 0);
}
END_TEST

START_TEST(each_error_of_the_manual_has_its_emergency)
{
    power_on();
    put(0x200C, 0, 2);
    assert_emergency(0xFF00, 6);
    put(0x200C, 0, 1);
    assert_emergency(0xFF00, 7);
    put(0x2001, 4, 1);
    assert_emergency(0xFF04, 8);
    ck_assert_int_eq(get(0x2001, 4), 0);
    put(0x200C, 0, 0);
    assert_emergency(0, 0);

    put(0x5F00, 2, 0);
    put(0x2001, 8, 2);
    put(0x200C, 0, 1);
    assert_emergency(0xFF02, 1);
    assert_emergency(0xFF08, 2);
    ck_assert_uint_eq(core.node.emergency_count, 0);
}
END_TEST

START_TEST(a_power_on_setting_must_be_valid)
{
    outcome range = sigchain("run ai08dp --set range.1=2 --duration 1s"),
            mode = sigchain("run ai08dp --set 200C=255 --duration 1s");
    ASSERT_STATUS(range, 2);
    ASSERT_CONTAINS(range.err, "1 for -5..5 V");
    ASSERT_STATUS(mode, 2);
    ASSERT_CONTAINS(mode.err, "0 for ready");
}
END_TEST

SUITE(both_ranges_span_16_bits_on_every_channel, it_converts_every_5_ms_and_its_twin_does_not_round,
      a_new_range_holds_the_inputs_until_the_command_to_run, each_bit_of_6421h_fires_at_its_edge,
      beyond_a_limit_each_change_fires_unless_a_delta_is_selected, a_read_moves_the_delta_and_clears_the_source,
      each_error_of_the_manual_has_its_emergency, a_power_on_setting_must_be_valid)
