/* Responses of plants, devices and loops, against closed forms. */
#include "support/scenario.h"

#include <sigchain/response.h>

#include <complex.h>

static sgc_bode *bode_of(const sgc_scenario *scenario, sgc_response_options options, double hz)
{
    options.hz = &hz;
    options.hz_count = 1;
    sgc_bode *bode = sgc_bode_measure(scenario, &options, &error);
    ASSERT_OK(bode);
    return keep_until_the_end(bode);
}

static sgc_step *step_of(const sgc_scenario *scenario, sgc_response_options options)
{
    sgc_step *step = sgc_step_measure(scenario, &options, &error);
    ASSERT_OK(step);
    return keep_until_the_end(step);
}

static sgc_scenario *file_of(const char *text)
{
    write_text("a.ini", text);
    sgc_scenario *scenario = sgc_scenario_load("a.ini", &error);
    ASSERT_OK(scenario);
    return keep_until_the_end(scenario);
}

static const sgc_response_options usual;

static bool has_note(const sgc_bode *bode, const char *part)
{
    for (size_t i = 0; sgc_bode_note(bode, i); i++)
        if (strstr(sgc_bode_note(bode, i), part))
            return true;
    return false;
}

/* The mean is one boxcar of n ticks, and holding it is another. */
START_TEST(the_images_of_a_held_mean_stay_out_of_the_gain)
{
    static const struct {
        const char *device;
        double n, tick_s, counts_per_volt, hz;
    } rows[] = {{"canai8 average=227", 227, 88e-6, 3276.8, 60},
                {"ax022401 2103.1=0 61A0.1=2 61A1.1=300", 300, 1e-3, 1000, 5}};
    for (size_t i = 0; i < SGC_COUNT(rows); i++) {
        const sgc_bode_point *point = bode_of(scenario_of("%s", rows[i].device), usual, rows[i].hz)->measured.points;
        ck_assert(point->amplitude > 0);
        double half = M_PI * rows[i].hz * rows[i].tick_s;
        double complex boxcar = sin(rows[i].n * half) / sin(half) / rows[i].n * cexp(-I * (rows[i].n - 1) * half);
        ASSERT_NEAR(pow(10, point->gain_db / 20) / cabs(rows[i].counts_per_volt * boxcar * boxcar), 1, 0.01);
    }
}

START_TEST(three_equal_poles_have_a_gain_margin_of_eight)
{
    const sgc_bode *bode = bode_of(scenario_of("tf den=1~3~3~1"), usual, 1);
    ck_assert_uint_eq(bode->gain_margins.count, 1);
    ASSERT_NEAR(bode->gain_margins.each->value, 8, 1e-6);
    ASSERT_NEAR(bode->gain_margins.each->hz, sqrt(3) / (2 * M_PI), 1e-7);
    ASSERT_NEAR(bode->measured.points->phase_deg, -3 * atan(2 * M_PI) * 180 / M_PI, 1e-6);
}

START_TEST(an_integrator_with_dead_time_has_a_margin_at_each_turn)
{
    const sgc_bode *bode = bode_of(scenario_of("tf den=1~0 delay=0.5s"), usual, 1);
    ASSERT_NEAR(bode->phase_margins.each->value, 90 - 0.5 * 180 / M_PI, 1e-5);
    ck_assert_uint_ge(bode->gain_margins.count, 3);
    for (size_t turn = 0; turn < 3; turn++)
        ASSERT_NEAR(bode->gain_margins.each[turn].value, M_PI * (1 + 4 * (double)turn), 1e-5);
}

START_TEST(a_second_order_step_overshoots_by_the_formula)
{
    for (int i = 0; i < 10; i++) {
        double damping = random_between(5, 90) / 100.0;
        const sgc_step *step = step_of(scenario_of("tf den=1~%g~1", 2 * damping), usual);
        ASSERT_NEAR(step->metrics.overshoot_pct, 100 * exp(-M_PI * damping / sqrt(1 - damping * damping)), 0.01);
    }
}

/* Without its digital filter the AIO22 is two poles and a sampler. */
START_TEST(a_device_shows_what_aliases_through_its_poles)
{
    const double hz[] = {10, 155, 205};
    for (size_t i = 0; i < SGC_COUNT(hz); i++) {
        const sgc_bode_point *point = bode_of(scenario_of("aio22u"), usual, hz[i])->measured.points;
        double complex gain = 3200 / (1 + I * hz[i] / 30) / (1 + I * hz[i] / 650);
        ASSERT_NEAR(point->gain_db, 20 * log10(cabs(gain)), 0.03);
        ck_assert(point->aliased == (hz[i] > 102.5));
        if (point->aliased)
            ASSERT_NEAR(point->alias_hz, 205 - hz[i], 1e-9);
        else
            ASSERT_NEAR(point->phase_deg, carg(gain) * 180 / M_PI, 0.05);
    }
}

/* The held plant is (1 - p)/(z - p) with p = exp(-0.1). It is real and negative at z = -1. */
static const char sampled_loop[] = "[model c]\ntype = ztf\nnum = 3\nrate = 10\nx = 1 - p.y\n"
                                   "[model p]\ntype = tf\nden = 1 1\nx = c.y\n";

START_TEST(a_sampled_loop_has_its_margin_at_the_nyquist_frequency_wherever_it_is_broken)
{
    const char *breaks[] = {"c.x", "p.x"};
    double p = exp(-0.1);
    for (size_t i = 0; i < SGC_COUNT(breaks); i++) {
        const sgc_bode *bode = bode_of(file_of(sampled_loop), (sgc_response_options){.loop = breaks[i]}, 1);
        double complex gain = 3 * (1 - p) / (cexp(0.2 * M_PI * I) - p);
        ASSERT_NEAR(bode->measured.points->gain_db, 20 * log10(cabs(gain)), 1e-3);
        ASSERT_NEAR(bode->dc_gain, 3, 1e-3);
        ck_assert_uint_eq(bode->gain_margins.count, 1);
        ASSERT_NEAR(bode->gain_margins.each->hz, 5, 1e-9);
        ASSERT_NEAR(bode->gain_margins.each->value, (1 + p) / (3 * (1 - p)), 1e-3);
    }
}

static double complex gain_at(const sgc_bode_point *point)
{
    return pow(10, point->gain_db / 20) * cexp(I * point->phase_deg * M_PI / 180);
}

/* The device samples, and its value drives a lag of 5 ticks, so the loop is k (1 - p)/(z - p) with p = exp(-0.2). */
START_TEST(a_loop_through_a_bare_terminal_is_the_sampled_loop_wherever_it_is_broken)
{
    static const struct {
        const char *device, *value;
        double tick_s, counts_per_unit, middle;
    } rows[] = {{"ax022401\n2103.1 = 0", "7100.1", 1e-3, 1000, 2.5},
                {"ax022401\n2103.1 = 0\nai.type.1 = current", "7100.1", 1e-3, 1000, 12},
                {"aio22u\npole1.1 = 0\npole2.1 = 0", "6401.1", 1 / 205.0, 3200, 5},
                {"ai08dp", "6401.1", 5e-3, 3276.8, 2},
                {"canai8", "6401.1", 88e-6, 3276.8, 5}};
    const char *breaks[] = {"io.in1", "p.x"};
    for (size_t i = 0; i < SGC_COUNT(rows) * 2; i++) {
        char text[256];
        double tick_s = rows[i / 2].tick_s, p = exp(-0.2);
        snprintf(text, sizeof text,
                 "[run]\nduration = %g\n[model io]\ntype = %s\nin1 = 1*p.y\n[model p]\ntype = tf\nden = %.12g 1\nx = "
                 "%g - %.12g*io.%s\n",
                 round(1e5 * tick_s) / 1000, rows[i / 2].device, 5 * tick_s, 3 * rows[i / 2].middle,
                 2 / rows[i / 2].counts_per_unit, rows[i / 2].value);
        const sgc_bode *bode = bode_of(file_of(text), (sgc_response_options){.loop = breaks[i % 2]}, 0.3 / tick_s);
        ASSERT_NEAR(cabs(gain_at(bode->measured.points) * (cexp(0.6 * M_PI * I) - p) / (2 * (1 - p)) - 1), 0, 0.02);
        ck_assert_uint_eq(bode->phase_margins.count, 1);
        double cosine = (1 + p * p - 4 * (1 - p) * (1 - p)) / (2 * p);
        ASSERT_NEAR(bode->phase_margins.each->hz * tick_s, acos(cosine) / (2 * M_PI), 1e-5);
        ASSERT_NEAR(bode->gain_margins.each->value, (1 + p) / (2 * (1 - p)), 1e-3);
    }
}

/* The AX022401's PID runs every tenth tick, and the mean of its input has a zero at 100 Hz. */
START_TEST(a_valve_loop_has_the_same_margins_at_its_input_and_its_output)
{
    const sgc_scenario *loop =
        file_of("[run]\nduration = 1\n[model p]\ntype = tf\nnum = 0.05\nden = 0.1 1\nx = io.out1\n"
                "[model io]\ntype = ax022401\nin1 = 0.5 + 0.04*p.y\nextra.pv.1 = 400\n"
                "pid.target.source.1 = message\npid.target.number.1 = 3\npid.feedback.source.1 = input\n"
                "pid.feedback.number.1 = 1\npid.g.1 = 20\npid.ti.1 = 100\npid.td.1 = 0\npid.tolerance.1 = 0\n"
                "ao.source.1 = pid\nao.pv_digits.1 = 1\nao.pv1.1 = 0\nao.pv2.1 = 1000\nao.fv1.1 = 0\n"
                "ao.ramp_up.1 = 0\nao.ramp_down.1 = 0\n");
    const sgc_bode *in = bode_of(loop, (sgc_response_options){.loop = "io.in1"}, 100);
    const sgc_bode *out = bode_of(loop, (sgc_response_options){.loop = "p.x"}, 100);
    ck_assert(in->phase_margins.count == 1 && out->phase_margins.count == 1);
    ASSERT_NEAR(in->phase_margins.each->value, out->phase_margins.each->value, 0.05);
    ASSERT_NEAR(in->gain_margins.each->value / out->gain_margins.each->value, 1, 1e-3);
    ck_assert(in->exact && out->exact);
}

/* 3200 counts make a volt. */
START_TEST(a_loop_broken_at_an_object_has_its_gain_at_dc)
{
    const sgc_scenario *loop = file_of("[run]\nduration = 1\n[model io]\ntype = aio22u\nsetpoint.1 = 24000 - 6400*p.y\n"
                                       "[model p]\ntype = tf\nden = 0.05 1\nx = io.out1\n");
    const sgc_bode *bode = bode_of(loop, (sgc_response_options){.loop = "io.setpoint.1"}, 10);
    ASSERT_NEAR(bode->dc_gain, 2, 0.01);
    ASSERT_NEAR(bode->measured.points->gain_db, 20 * log10(2 / hypot(1, M_PI)), 0.05);
}

/* An integrator, a dead time of 3 ticks, and a resonance that rings for thousands of ticks. Each sine is cut short. */
static double complex ringing_loop(double hz)
{
    double complex z = cexp(2 * M_PI * I * hz / 100);
    return 0.004 / (z - 1) * 0.2 / (z * z - 1.79 * z + 0.99) / (z * z * z);
}

START_TEST(a_slow_loop_follows_its_formula_through_a_resonance)
{
    const sgc_scenario *loop = file_of("[model c]\ntype = ztf\nnum = 0.004\nden = 1 -1\nrate = 100\nx = 1 - d.y\n"
                                       "[model p]\ntype = ztf\nnum = 0.2\nden = 1 -1.79 0.99\nrate = 100\nx = c.y\n"
                                       "[model d]\ntype = tf\nden = 1\ndelay = 30ms\nx = p.y\n");
    const char *breaks[] = {"c.x", "d.x"};
    for (size_t i = 0; i < SGC_COUNT(breaks); i++) {
        const sgc_bode *bode = bode_of(loop, (sgc_response_options){.loop = breaks[i]}, 7.2);
        ck_assert_uint_gt(bode->analytic.count, 60);
        for (const sgc_bode_point *at = bode->analytic.points; at != bode->analytic.points + bode->analytic.count; at++)
            ASSERT_NEAR(cabs(gain_at(at) / ringing_loop(at->hz) - 1), 0, 2e-3);
        ASSERT_NEAR(cabs(gain_at(bode->measured.points) / ringing_loop(7.2) - 1), 0, 1e-3);
        for (size_t k = 0; k < bode->gain_margins.count; k++)
            ASSERT_NEAR(cabs(ringing_loop(bode->gain_margins.each[k].hz) * bode->gain_margins.each[k].value + 1), 0,
                        2e-3);
    }
}

/* Where images are faint: the input's poles, the PI, its hold of 50 ms, the output's pole and the lag. */
START_TEST(a_slow_loop_in_a_device_follows_its_formula)
{
    const sgc_scenario *loop =
        file_of("[run]\nduration = 10\n[model io]\ntype = aio22u\npid.enable.1 = 1\nrelease.1 = 1\n"
                "pid.kpm.1 = 2000\npid.tn.1 = 1000\npid.ts.1 = 50\nsetpoint.1 = 16000\nin1 = p.y\n"
                "[model p]\ntype = tf\nden = 1 1\nx = io.out1\n");
    const sgc_bode *bode = bode_of(loop, (sgc_response_options){.loop = "io.in1"}, 1);
    for (const sgc_bode_point *at = bode->analytic.points; at->hz < 0.3; at++) {
        double complex s = 2 * M_PI * I * at->hz, back = cexp(-0.05 * s);
        double complex gain = (2 + 0.1 / (1 - back)) * (1 - back) / (0.05 * s) / (1 + s) / (1 + I * at->hz / 30) /
                              (1 + I * at->hz / 650) / (1 + I * at->hz / 730);
        /* The PID takes a sample that is half a conversion old on average. */
        ASSERT_NEAR(cabs(gain_at(at) / (gain * cexp(-s / 410)) - 1), 0, 0.003 + 0.005 * at->hz);
    }
    ASSERT_NEAR(bode->nyquist_hz, 10, 1e-9);
}

/* The clocks' common period is 0.2 s, so over it 5 Hz looks like 0 Hz. The held lag is (1 - p)/(z - p). */
START_TEST(a_margin_at_half_the_rate_is_listed_beside_an_integrator)
{
    const sgc_scenario *loop = file_of("[model s]\ntype = ztf\nnum = 1\nrate = 205\nx = p.y\n"
                                       "[model c]\ntype = ztf\nnum = 2.4 -2\nden = 1 -1\nrate = 10\nx = 1 - s.y\n"
                                       "[model p]\ntype = tf\nden = 0.5 1\nx = c.y\n");
    const sgc_bode *bode = bode_of(loop, (sgc_response_options){.loop = "c.x"}, 1);
    ck_assert_uint_eq(bode->gain_margins.count, 1);
    ASSERT_NEAR(bode->gain_margins.each->hz, 5, 1e-9);
    /* Every second sample is 2.4 ms old. */
    ASSERT_NEAR(bode->gain_margins.each->value * 2.2 * tanh(0.1), 1, 0.04);
}

START_TEST(a_continuous_loop_is_measured_under_its_own_hum_and_noise)
{
    const sgc_scenario *loop = file_of("[model p]\ntype = tf\nnum = 4\nden = 1 0\nx = sine(3, 7Hz) + noise(1) - p.y\n");
    const sgc_step *step = step_of(loop, usual);
    ASSERT_NEAR(step->metrics.final, step->amplitude, 1e-3 * step->amplitude);
    ASSERT_NEAR(step->metrics.rise_s, log(9) / 4, 1e-3);
    const sgc_bode *bode = bode_of(loop, (sgc_response_options){.loop = "p.x"}, 1);
    ASSERT_NEAR(bode->phase_margins.each->value, 90, 0.05);
    ASSERT_NEAR(bode->phase_margins.each->hz, 4 / (2 * M_PI), 1e-3);
}

/* A proportional gain of 4 around the held plant (1 - p)/(z - p), with the output resting at 240 above its limit. */
START_TEST(a_margin_near_a_limit_is_that_of_the_linear_loop)
{
    const sgc_scenario *loop = file_of("[model c]\ntype = pid_standard\nkpm = 4000\ntn = 0\nts = 10\nw = 300\nx = p.y\n"
                                       "[model p]\ntype = tf\nden = 0.1 1\nx = c.y\n");
    double p = exp(-0.1);
    ASSERT_NEAR(bode_of(loop, (sgc_response_options){.loop = "c.x"}, 1)->gain_margins.each->value,
                (1 + p) / (4 * (1 - p)), 0.01);
}

START_TEST(limits_are_avoided_or_reported)
{
    const sgc_scenario *device = scenario_of("aio22u");
    ck_assert(!step_of(device, usual)->saturated);
    ck_assert(step_of(device, (sgc_response_options){.amplitude = "8V"})->saturated);
    ck_assert(bode_of(device, (sgc_response_options){.amplitude = "8V"}, 5)->measured.points->saturated);
    const sgc_bode *bode = bode_of(device, (sgc_response_options){.from = "setpoint.1", .to = "out1"}, 10);
    ck_assert(has_note(bode, "cuts off half"));
}

START_TEST(what_cannot_be_measured_is_refused)
{
    const sgc_scenario *device = scenario_of("aio22u");
    ASSERT_REFUSED(sgc_step_measure(device, &(sgc_response_options){.to = "out2"}, &error), "does not move");
    ASSERT_REFUSED(sgc_step_measure(device, &(sgc_response_options){.from = "out1"}, &error), "cannot be driven");
    ASSERT_REFUSED(sgc_bode_measure(device, &(sgc_response_options){.loop = "in1"}, &error), "in no loop");
    ASSERT_REFUSED(sgc_step_measure(scenario_of("aio22u in2<@a.csv"), NULL, &error), "recording");
}

START_TEST(an_unstable_loop_is_a_result_with_its_exact_gain)
{
    sgc_scenario *loop = file_of(sampled_loop);
    ASSERT_OK(sgc_scenario_set(loop, "c.num", "21", &error));
    const sgc_bode *bode = bode_of(loop, (sgc_response_options){.loop = "c.x"}, 5);
    ck_assert(bode->exact && bode->loop_decided && !bode->closed_loop_stable);
    ck_assert(isnan(bode->gain_margin_up) && isnan(bode->phase_margin_deg) && bode->measured.points->amplitude == 0);
    ASSERT_NEAR(bode->measured.points->gain_db, 20 * log10(21 * tanh(0.05)), 1e-6);
}

START_TEST(a_loop_without_a_clock_has_its_margins)
{
    const sgc_scenario *loop = file_of("[model p]\ntype = tf\nnum = 4\nden = 1 3 3 1\nx = -1*p.y\n");
    const sgc_bode *bode = bode_of(loop, (sgc_response_options){.loop = "p.x"}, 0.1);
    double omega = sqrt(cbrt(16) - 1), margin = M_PI - 3 * atan(omega);
    ck_assert(bode->exact && bode->closed_loop_stable && bode->gain_margin_down == 0);
    ASSERT_NEAR(bode->gain_margin_up, 2, 1e-6);
    ASSERT_NEAR(bode->phase_margin_deg, margin * 180 / M_PI, 1e-5);
    ASSERT_NEAR(bode->delay_margin_s, margin / omega, 1e-6);
    ck_assert(bode->measured.points->amplitude > 0);
    ASSERT_NEAR(cabs(gain_at(bode->measured.points) * cpow(1 + 0.2 * M_PI * I, 3) / 4 - 1), 0, 1e-3);
}

/* A step at the plant's input gives t exp(-t), which is back at 2 % of its peak at t = 6.8339. */
START_TEST(a_disturbance_has_a_peak_and_a_recovery_time)
{
    const sgc_step *steps[] = {
        step_of(
            file_of(
                "[model c]\ntype = tf\nnum = 2 1\nden = 1 0\nx = -1*p.y\n[model p]\ntype = tf\nden = 1 0\nx = c.y\n"),
            (sgc_response_options){.from = "p.x", .to = "p.y"}),
        step_of(scenario_of("tf num=1~0 den=1~2~1"), usual)};
    for (size_t i = 0; i < SGC_COUNT(steps); i++) {
        ck_assert(steps[i]->exact && steps[i]->metrics.final == 0 && isnan(steps[i]->metrics.overshoot_pct));
        ASSERT_NEAR(steps[i]->peak / steps[i]->amplitude, exp(-1), 1e-5);
        ASSERT_NEAR(steps[i]->peak_time_s, 1, 0.005);
        ASSERT_NEAR(steps[i]->recovery_s, 6.8339, 0.001);
    }
}

/* The gain of 8 leaves an input 1/8 of the output's range. */
START_TEST(the_usual_amplitude_is_a_safe_input)
{
    const sgc_scenario *chain =
        file_of("[model a]\ntype = moving_average\nn = 4\nx = 0\n[model b]\ntype = moving_average\nn = 4\nx = 8*a.y\n");
    const sgc_bode_point *point = bode_of(chain, usual, 10)->measured.points;
    const sgc_step *step = step_of(chain, usual);
    ck_assert(point->amplitude > 3000 && point->amplitude < 4096 && !point->saturated);
    ck_assert(step->amplitude > 3000 && step->amplitude < 4096 && step->exact && !step->saturated);
}

START_TEST(a_frequency_that_would_take_too_long_gets_its_exact_value)
{
    const sgc_scenario *chain =
        file_of("[model a]\ntype = ztf\nnum = 1\nrate = 1000\nx = 0\n[model p]\ntype = tf\nden = 1e6 1\nx = a.y\n");
    const sgc_bode *bode = bode_of(chain, usual, 1e-6 / (2 * M_PI));
    ck_assert(bode->measured.points->amplitude == 0 && has_note(bode, "would take too long"));
    ASSERT_NEAR(bode->measured.points->gain_db, -10 * log10(2), 1e-4);
}

START_TEST(an_operating_point_beyond_a_limit_is_noted)
{
    const sgc_scenario *loop = file_of("[model c]\ntype = pid_standard\ntn = 100\nts = 10\nw = 30000\nx = p.y\n[model "
                                       "p]\ntype = tf\nnum = 0.5\nden = 0.1 1\nx = c.y\n");
    ck_assert(has_note(bode_of(loop, (sgc_response_options){.loop = "c.x"}, 1), "beyond a limit of c"));
}

START_TEST(every_model_has_a_step_response_or_a_reason)
{
    for (size_t i = 0; sgc_catalogue_name(i); i++) {
        error.message[0] = '\0';
        sgc_step *step = sgc_step_measure(scenario_of("%s", sgc_catalogue_name(i)), NULL, &error);
        ck_assert_msg(step ? step->count > 0 : error.message[0] != '\0', "%s", sgc_catalogue_name(i));
        sgc_step_free(step);
    }
}

SUITE(a_margin_at_half_the_rate_is_listed_beside_an_integrator, the_images_of_a_held_mean_stay_out_of_the_gain,
      three_equal_poles_have_a_gain_margin_of_eight, an_integrator_with_dead_time_has_a_margin_at_each_turn,
      a_second_order_step_overshoots_by_the_formula, a_device_shows_what_aliases_through_its_poles,
      a_sampled_loop_has_its_margin_at_the_nyquist_frequency_wherever_it_is_broken,
      a_loop_through_a_bare_terminal_is_the_sampled_loop_wherever_it_is_broken,
      a_valve_loop_has_the_same_margins_at_its_input_and_its_output, a_loop_broken_at_an_object_has_its_gain_at_dc,
      a_slow_loop_follows_its_formula_through_a_resonance, a_slow_loop_in_a_device_follows_its_formula,
      a_continuous_loop_is_measured_under_its_own_hum_and_noise, a_margin_near_a_limit_is_that_of_the_linear_loop,
      limits_are_avoided_or_reported, what_cannot_be_measured_is_refused,
      an_unstable_loop_is_a_result_with_its_exact_gain, a_loop_without_a_clock_has_its_margins,
      a_disturbance_has_a_peak_and_a_recovery_time, the_usual_amplitude_is_a_safe_input,
      a_frequency_that_would_take_too_long_gets_its_exact_value, an_operating_point_beyond_a_limit_is_noted,
      every_model_has_a_step_response_or_a_reason)
