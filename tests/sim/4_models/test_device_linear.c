/* The devices' linear models, against runs of their twins and of their fixed-point code. */
#include "support/support.h"

#include "1_base/ratio.h"
#include "3_math/network/bound.h"
#include "3_math/network/loop.h"
#include "3_math/network/transfer.h"
#include "6_running/engine/simulation.h"
#include "6_running/linear/linearise.h"

#include <stdarg.h>

static char text[2000];
static sgc_scenario *scenario;
static sgc_linear_model model;
static const char *probe;

/* The device is "d", and ";" ends a line. A change at an odd time leaves each counter at a phase of its own. */
static void linearise(const char *from, const char *to, const char *format, ...) SGC_PRINTF(3, 4);

static void linearise(const char *from, const char *to, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    int length = snprintf(text, sizeof text, "[at %dms];d.seed=2;[model d];type=", (int)random_between(3000, 3500));
    vsnprintf(text + length, sizeof text - (size_t)length, format, values);
    va_end(values);
    for (char *end; (end = strchr(text, ';'));)
        *end = '\n';
    write_text("device.ini", text);
    sgc_linear_model_clear(&model);
    sgc_scenario_free(scenario);
    probe = to;
    ASSERT_OK(scenario = sgc_scenario_load("device.ini", &error));
    ASSERT_OK(sgc_linearise(&model, scenario, from, to, &error) == SGC_DECIDED);
}

static double start_s(void)
{
    return sgc_ratio_value(model.start_s);
}

static void move_input(sgc_simulation *run, double by)
{
    ASSERT_QUIETLY(sgc_simulation_set_input(run, 0, model.inputs.values[0] + by, &error), "%s", error.message);
}

/* At the network's time 0. */
static sgc_simulation *start(sgc_simulation_options options)
{
    options.probes = &probe;
    options.inputs = (const char *const *)model.inputs.names;
    options.probe_count = options.input_count = 1;
    sgc_simulation *run = sgc_simulation_new(scenario, &options, &error);
    ASSERT_OK(run);
    move_input(run, 0);
    ASSERT_OK(sgc_simulation_advance(run, start_s(), NULL, &error) == SGC_MORE);
    return run;
}

/* With the ticks of that time done. */
static const double *row_after(sgc_simulation *run, double t)
{
    const double *row;
    ASSERT_QUIETLY(sgc_simulation_advance(run, start_s() + t + 2e-9, &row, &error) == SGC_MORE, "%s", error.message);
    return row;
}

/* Two runs, of which one has the step, so that what moves by itself cancels. */
static void assert_step(double size, double tolerance)
{
    enum { RATE = 1000, ROWS = 1500 };
    static double response[ROWS];
    ASSERT_OK(sgc_network_step(model.network, model.from, model.to, (sgc_ratio){RATE, 1}, response, ROWS, &error) ==
              SGC_DECIDED);
    double peak = 0;
    for (size_t k = 0; k < ROWS; k++)
        peak = fmax(peak, fabs(size * response[k]));
    ck_assert_msg(peak > 0, "no response in\n%s", text);
    sgc_simulation *still = start((sgc_simulation_options){.variant = SGC_REFERENCE});
    sgc_simulation *moved = start((sgc_simulation_options){.variant = SGC_REFERENCE});
    move_input(moved, size);
    for (size_t k = 0; k < ROWS; k++) {
        double t = (double)k / RATE, change = row_after(moved, t)[0] - row_after(still, t)[0];
        ASSERT_QUIETLY(fabs(change - size * response[k]) <= tolerance * peak,
                       "at %g s the twin has %.9g and the model %.9g in\n%s", t, change, size * response[k], text);
    }
    sgc_simulation_free(still);
    sgc_simulation_free(moved);
}

static double resting_value(void)
{
    sgc_resting_value rest;
    ASSERT_OK(sgc_network_rest(model.network, SGC_NO_CELL, model.sampled_to, &rest, &error) == SGC_DECIDED);
    return rest.mean;
}

static void assert_rest(double tolerance)
{
    sgc_simulation *run = start((sgc_simulation_options){.variant = SGC_REFERENCE});
    double twin = row_after(run, 20)[0], rest = resting_value();
    ck_assert_msg(fabs(twin - rest) <= tolerance, "the twin rests at %.9g and the model at %.9g in\n%s", twin, rest,
                  text);
    sgc_simulation_free(run);
}

static double error_bound(void)
{
    sgc_signal_bound bound;
    ASSERT_OK(sgc_network_error_bound(model.network, model.from, model.sampled_to, true, &bound, &error) ==
              SGC_DECIDED);
    ck_assert_msg(bound.stable, "unstable:\n%s", text);
    free(bound.shares);
    return bound.error;
}

static sgc_safe_range safe_range(void)
{
    sgc_safe_range safe = {.down = INFINITY, .up = INFINITY};
    ASSERT_OK(sgc_network_safe_range(model.network, model.from, model.to, true, &safe, &error) == SGC_DECIDED);
    ck_assert_msg(safe.down > 0 && safe.up > 0, "no room before %s in\n%s", safe.place, text);
    return safe;
}

/* The input jumps among the ends of the safe range and the values between. The error must come to `least` of the bound,
 * or a bound of any size would pass.
 */
static void assert_bound(double least)
{
    double bound = error_bound(), worst = 0;
    sgc_safe_range safe = safe_range();
    sgc_simulation *run = start((sgc_simulation_options){.reference = true});
    for (double t = 0, until = 0; t < 20;) {
        const double *row;
        ASSERT_QUIETLY(sgc_simulation_next(run, &t, &row, &error) == SGC_MORE, "%s", error.message);
        t -= start_s();
        ASSERT_QUIETLY(fabs(row[2]) <= bound * (1 + 1e-9), "an error of %g passes %g in\n%s", row[2], bound, text);
        worst = fmax(worst, fabs(row[2]));
        if (t < until)
            continue;
        double share = fmin(fmax(random_between(-500000, 1500000) / 1e6, 0), 1);
        double by = share * (safe.down + safe.up) - safe.down;
        move_input(run, model.from_point.port.integer ? trunc(by) : by);
        until = t + random_between(1, 2) * random_between(0, 12) * random_between(0, 12) / 1000.0;
    }
    ck_assert_msg(worst >= least * bound, "an error of %g is far from %g in\n%s", worst, bound, text);
    sgc_simulation_free(run);
}

/* A straight path from an input that has room to move. */
static void assert_model(double least)
{
    double size = safe_range().up / 2;
    assert_step(model.from_point.port.integer ? floor(size) : size, 1e-4);
    assert_rest(1e-3);
    assert_bound(least);
}

static void assert_noted(const char *part)
{
    bool found = false;
    for (size_t i = 0; i < model.notes.count; i++)
        found = found || strstr(sgc_notes_at(&model.notes, i), part);
    ck_assert_msg(found, "no note has \"%s\"", part);
}

static void assert_unconnected(void)
{
    sgc_transfer transfer;
    ASSERT_OK(sgc_transfer_open(&transfer, model.network, model.from, model.to, &error) == SGC_DECIDED);
    ck_assert_msg(!transfer.connected, "a signal passes in\n%s", text);
    sgc_transfer_clear(&transfer);
}

static void assert_opaque(const char *why)
{
    sgc_transfer transfer;
    ASSERT_REFUSED(sgc_transfer_open(&transfer, model.network, model.from, model.to, &error) == SGC_DECIDED, why);
    sgc_transfer_clear(&transfer);
}

static const char *const aio22_ranges[] = {"aio22u;range.2=1", "aio22u;range.2=2", "aio22i"};

START_TEST(an_aio22_input_at_each_range_and_filter)
{
    for (size_t range = 0; range < SGC_COUNT(aio22_ranges); range++)
        for (int filter = 0; filter <= 6; filter++) {
            linearise("d.in2", "d.6401.2", "%s;filter.2=%d", aio22_ranges[range], filter);
            assert_model(filter ? 0.1 : 0.95);
        }
}

START_TEST(an_aio22_input_with_balancing_and_converter_errors)
{
    for (int i = 0; i < 12; i++) {
        linearise("d.in1", "d.6401.1",
                  "aio22u;range.1=%d;filter.1=%d;ref_min.1=%d;ref_max.1=%d;bipolar_ref_min.1=%d;bipolar_ref_max.1=%d;"
                  "gain_error.1=%d;offset_error.1=0.0%d",
                  1 + i % 2, (int)random_between(0, 6), (int)random_between(0, 256), (int)random_between(31488, 32512),
                  (int)random_between(-32512, -31488), (int)random_between(30976, 32767), (int)random_between(-3, 3),
                  i);
        assert_model(0.1);
    }
}

START_TEST(an_aio22_setpoint_goes_out_at_each_update)
{
    const char *const updates[] = {"", "filter.1=3", "update=1", "update=37",
                                   "release.2=1;generator.enable.2=1;generator.counts.2=0"};
    for (size_t range = 0; range < SGC_COUNT(aio22_ranges); range++)
        for (size_t i = 0; i < SGC_COUNT(updates); i++) {
            linearise("d.6411.2", "d.out2", "%s;%s;setpoint.2=16000;out_gain_error.2=2;out_offset_error.2=0.1",
                      aio22_ranges[range], updates[i]);
            assert_model(0.9);
        }
}

#define PID_LOOP "aio22u;range.1=2;pid.enable.1=1;pid.min.1=-32000;release.1=1;setpoint.1=1600;in1=p.y;"
#define LAG ";[model p];type=tf;den=0.5 1;x=d.out1"

/* Each has a short common period with the converter's, since the bound is sought at every phase of that. */
static const int cycles_ms[] = {5, 8, 10, 15, 25, 40, 50, 100};

START_TEST(an_aio22_pid_runs_on_its_own_cycle)
{
    for (size_t i = 0; i < SGC_COUNT(cycles_ms); i++) {
        linearise("d.6411.1", i % 2 ? "d.4709.1" : "d.6401.1",
                  PID_LOOP "filter.1=%d;pid.kpm.1=%d;pid.tn.1=%d;pid.tv.1=%d;pid.ts.1=%d" LAG,
                  (int)random_between(0, 3), (int)random_between(700, 1500), (int)random_between(400, 600),
                  (int)random_between(0, 20), cycles_ms[i]);
        assert_model(0.05);
    }
}

/* Its phase alone, at cycles whose bound would take long. */
START_TEST(an_aio22_pid_keeps_its_phase_at_any_cycle)
{
    for (int i = 0; i < 8; i++) {
        linearise("d.6411.1", "d.4709.1", PID_LOOP "pid.tn.1=500;pid.ts.1=%d" LAG, (int)random_between(5, 200));
        assert_step(1000, 1e-4);
    }
}

/* The values come from the spectral radius over the clocks' common period, and from the filter's impulse response. */
START_TEST(an_aio22_has_the_known_margin_and_bound)
{
    linearise("d.in1", "d.in1", PID_LOOP "pid.kpm.1=2000;pid.tn.1=500;pid.ts.1=100" LAG);
    sgc_loop loop;
    ASSERT_OK(sgc_loop_analyse(&loop, model.network, model.from, &error) == SGC_DECIDED);
    ASSERT_NEAR(loop.gain_up.value, 5.228, 0.001);
    sgc_loop_clear(&loop);
    linearise("d.in1", "d.6401.1", "aio22u;filter.1=6");
    ASSERT_NEAR(error_bound(), 4.873, 0.001);
}

/* The table's 8 V leave the input 2.2375 V, and its 1 V leaves 1 V. Both may be off by half a step of the output. */
START_TEST(an_aio22_generator_takes_room_from_what_it_drives)
{
    linearise("d.in1", "d.6401.1",
              "aio22u;pole1.1=0;pole2.1=0;release.1=1;generator.enable.1=1;generator.interval.1=20;"
              "generator.counts.1=0x0302;generator1.value.1=25600;generator1.value.2=3200;in1=d.out1");
    ASSERT_NEAR(safe_range().up, 2.2375, 0.002);
    ASSERT_NEAR(safe_range().down, 1, 0.002);
    assert_bound(0.2);
}

/* The converter's 41 samples in 0.2 s fall unevenly on a table of 8 ms, so their mean tells the table's phase. */
START_TEST(an_aio22_generator_keeps_its_phase)
{
    for (int i = 0; i < 4; i++) {
        linearise("d.in1", "d.6401.1",
                  "aio22u;pole1.1=0;pole2.1=0;generator.enable.1=1;generator.interval.1=2;generator.counts.1=0x0103;"
                  "generator1.value.1=25600;generator1.value.2=800;generator1.value.3=9600;in1=d.out1;[at "
                  "%dms];d.release.1=1",
                  1000 + i);
        sgc_simulation *run = start((sgc_simulation_options){.variant = SGC_REFERENCE});
        double sum = 0;
        for (int k = 0; k < 41; k++)
            sum += row_after(run, k / 205.0)[0];
        ASSERT_NEAR(resting_value(), sum / 41, 1e-3);
        sgc_simulation_free(run);
    }
}

START_TEST(an_aio22_that_is_faulty_passes_no_setpoint)
{
    const char *const faults[] = {"supply=10", "node=48", "node=48;[at 1s];send=000#0130;[at 2s];send=000#0230"};
    for (size_t i = 0; i < SGC_COUNT(faults); i++) {
        linearise("d.6411.1", "d.out1", "aio22u;fault.value.1=0x19000000;%s", faults[i]);
        assert_unconnected();
        ASSERT_NEAR(resting_value(), 2, 1e-9);
    }
    linearise("d.6411.1", "d.out1", "aio22u;fault.mode.1=0;setpoint.1=9600;[at 1s];d.supply=10");
    assert_unconnected();
    ASSERT_NEAR(resting_value(), 3, 1e-9);
    assert_noted("d.out1 holds its last value");
    linearise("d.6411.1", "d.out1", "aio22u;setpoint.1=9600;node=48;[at 1s];send=000#0130");
    assert_step(100, 1e-4);
}

START_TEST(what_is_left_out_is_named)
{
    linearise("d.in1", "d.6401.1", "aio22u;noise.1=0.01");
    assert_noted("d.in1: the noise of its converter is left out");
    linearise("d.in1", "d.6401.1", "aio22u;noise.2=0.01");
    ck_assert_uint_eq(model.notes.count, 0);
    linearise("d.in1", "d.out1", "aio22u;node=48;[at 1s];send=000#0130");
    assert_noted("d.6411.1 is taken as constant");
    linearise("d.pid.kpm.1", "d.out1", PID_LOOP "pid.tn.1=500" LAG);
    assert_opaque("one of its settings is driven");
}

START_TEST(an_ai08dp_converts_while_it_runs)
{
    for (int range = 0; range <= 1; range++) {
        linearise("d.in8", "d.6401.8", "ai08dp;range.8=%d;pole1.8=%d;offset_error.8=0.3", range, 40 * range);
        assert_model(0.95);
    }
    linearise("d.in1", "d.6401.1", "ai08dp;in1=5;[at 1s];d.mode=0");
    assert_unconnected();
    ASSERT_NEAR(resting_value(), 16384, 1e-9);
}

START_TEST(a_canai8_at_each_range_and_firmware)
{
    for (int i = 0; i < 10; i++) {
        linearise("d.in3", "d.6401.3", "canai8;firmware=%d;range.3=%d;average=%d;pole1.3=50", i / 5, i % 5,
                  i % 3 ? (int)random_between(2, 300) : 0);
        assert_model(0.5);
    }
}

START_TEST(an_rm200_input_at_each_standard_range)
{
    const char *const inputs[] = {"rm221;range.2=0-20mA", "rm222;range.2=4-20mA", "rm221;slot.1=rm221-1;range.2=0-10V",
                                  "rm222;slot.1=rm222-1;range.2=bipolar",
                                  "rm200;slot.1=rm221-0;slot.2=rm224-0;slot.3=rm231-0;slot.4=rm242"};
    for (size_t i = 0; i < 2 * SGC_COUNT(inputs); i++) {
        linearise("d.in2", "d.6401.2", "%s;average.2=%d", inputs[i / 2], i % 2 ? (int)random_between(2, 10) : 1);
        assert_model(0.2);
    }
}

/* The manual's input fails 70 uA outside its range, which is 17 steps of 4.1 uA below and 3919 above its start.
 * The converter's rounding takes half a step of each.
 */
START_TEST(an_rm200_input_is_safe_up_to_its_range_check)
{
    linearise("d.in1", "d.6401.1", "rm221;range.1=4-20mA;corner.1=0;in1=5");
    sgc_safe_range safe = safe_range();
    ASSERT_NEAR(5 - safe.down, 4 - 16.5 * 0.0041, 1e-6);
    linearise("d.in1", "d.6401.1", "rm221;range.1=4-20mA;corner.1=0;in1=19");
    safe = safe_range();
    ASSERT_NEAR(19 + safe.up, 4 + 3918.5 * 0.0041, 1e-6);
    ck_assert_str_eq(safe.place, "d.range.1");
}

/* A curve leaves its tangent by up to 0.01 K, which is a tenth of a count. */
START_TEST(an_rm200_temperature_follows_its_tangent)
{
    const char *const sensors[] = {"pt100", "B", "E", "J", "K", "N", "R", "S", "T", "W"};
    for (size_t i = 0; i < 2 * SGC_COUNT(sensors); i++) {
        linearise("d.in1", "d.6401.1", "rm224-1;range.1=%s;sensors=%s;unit.1=%zu;average.1=%d;cold_junction=21.%d",
                  sensors[i / 2], i % 2 ? "celsius" : "electrical", i % 3, (int)random_between(1, 5),
                  (int)random_between(10, 99));
        assert_step(safe_range().up / 10, 2e-3);
        assert_rest(0.02);
        assert_bound(0.2);
    }
}

START_TEST(an_rm200_output_at_each_range)
{
    const char *const models[] = {"rm231;slot.1=rm231-2", "rm200;slot.1=rm231-2;slot.2=rm224-0;slot.3=rm251"};
    for (int i = 0; i < 8; i++) {
        linearise("d.6411.4", "d.out4", "%s;out_range.4=%d;output.4=7000;out_gain_error.4=1", models[i / 4], i % 4);
        assert_model(0.9);
    }
}

START_TEST(an_rm200_says_what_is_not_linear)
{
    linearise("d.in1", "d.6401.1", "rm221;despike.1=1");
    assert_opaque("d is not linear: input 1 removes spikes");
    linearise("d.in1", "d.6401.1", "rm224-1;sensor.1=lead");
    assert_opaque("broken sensor");
    linearise("d.in1", "d.6401.1", "rm224-0;cold_junction=80");
    assert_opaque("cold junction");
    linearise("d.6200.1", "d.do1", "rm200;slot.1=rm251");
    assert_opaque("do1 is a set of bits");
    linearise(
        "d.in2", "d.6401.2",
        "rm200;slot.1=rm221-0;slot.2=rm251;despike.1=1;output_bits.1=g.y;[model g];type=tf;den=1 1;x=0.001*d.6401.2");
    assert_step(1, 1e-4);
}

SUITE(an_aio22_input_at_each_range_and_filter, an_aio22_input_with_balancing_and_converter_errors,
      an_aio22_setpoint_goes_out_at_each_update, an_aio22_pid_runs_on_its_own_cycle,
      an_aio22_pid_keeps_its_phase_at_any_cycle, an_aio22_has_the_known_margin_and_bound,
      an_aio22_generator_takes_room_from_what_it_drives, an_aio22_generator_keeps_its_phase,
      an_aio22_that_is_faulty_passes_no_setpoint, what_is_left_out_is_named, an_ai08dp_converts_while_it_runs,
      a_canai8_at_each_range_and_firmware, an_rm200_input_at_each_standard_range,
      an_rm200_input_is_safe_up_to_its_range_check, an_rm200_temperature_follows_its_tangent,
      an_rm200_output_at_each_range, an_rm200_says_what_is_not_linear)
