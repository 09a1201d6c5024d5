#include "support/scenario.h"

#include "7_analyses/response/response.h"

#include <complex.h>

static sgc_bode *bode_at(const sgc_scenario *scenario, double hz, const char *amplitude)
{
    sgc_bode *bode =
        sgc_bode_measure(scenario, &(sgc_response_options){.hz = &hz, .hz_count = 1, .amplitude = amplitude}, &error);
    ASSERT_OK(bode);
    return keep_until_the_end(bode);
}

static sgc_step *step_of(const sgc_scenario *scenario, const char *amplitude)
{
    sgc_step *step = sgc_step_measure(scenario, &(sgc_response_options){.amplitude = amplitude}, &error);
    ASSERT_OK(step);
    return keep_until_the_end(step);
}

static void assert_gain(const sgc_bode *bode, double complex gain)
{
    const sgc_bode_point *point = bode->measured.points;
    ASSERT_NEAR(point->gain_db, 20 * log10(cabs(gain)), 0.005);
    ASSERT_NEAR(remainder(point->phase_deg - carg(gain) * 180 / M_PI, 360), 0, 0.05);
    ck_assert(!point->saturated && !point->at_floor);
}

START_TEST(each_lowpass_setting_is_the_butterworth_of_the_manual)
{
    const double cutoff_hz[] = {33.33, 25, 20, 14.3, 10, 5};
    for (int setting = 1; setting <= 6; setting++) {
        double wanted = cutoff_hz[setting - 1];
        const sgc_bode *bode = bode_at(scenario_of("lowpass2 setting=%d", setting), wanted, NULL);
        ASSERT_NEAR(bode->dc_gain, 1, 0);
        ASSERT_NEAR(bode->cutoff_hz, wanted, 0.005 * wanted);
        ASSERT_NEAR(bode->measured.points->phase_deg, -90, 0.2);
        for (size_t i = 0; i < bode->ideal.count; i += 50) {
            double warped = tan(M_PI * bode->ideal.points[i].hz / 205) / tan(M_PI * wanted / 205);
            ASSERT_NEAR(bode->ideal.points[i].gain_db, -10 * log10(1 + pow(warped, 4)), 1e-6);
        }
    }
}

START_TEST(an_average_is_a_single_pole_at_any_frequency)
{
    const double hz[] = {0.283296, 17.1, 333.3, 499.9, 500};
    for (size_t i = 0; i < SGC_COUNT(hz); i++)
        assert_gain(bode_at(scenario_of("moving_average n=4"), hz[i], NULL),
                    1 / (4 - 3 * cexp(-2 * M_PI * I * hz[i] / 1000)));
}

START_TEST(the_phase_of_a_delay_is_unwrapped_at_a_single_frequency)
{
    const sgc_bode *bode = bode_at(scenario_of("iir3 b0=0 b1=0 b2=0 b3=1024 a1=0 a2=0"), 45, NULL);
    ASSERT_NEAR(bode->measured.points->phase_deg, -3 * 360 * 0.45, 0.01);
    ck_assert(isnan(bode->cutoff_hz));
}

START_TEST(a_held_mean_is_two_boxcars)
{
    const sgc_bode *bode = bode_at(scenario_of("block_average n=10"), 70, NULL);
    ASSERT_NEAR(bode->measured.points->gain_db, 40 * log10(sin(0.7 * M_PI) / (10 * sin(0.07 * M_PI))), 0.005);
    ASSERT_NEAR(bode->measured.points->phase_deg, -9 * 360 * 0.07, 0.05);
}

START_TEST(a_pid_is_measured_inside_its_limits)
{
    const double hz[] = {0.05, 1, 40};
    for (size_t i = 0; i < SGC_COUNT(hz); i++) {
        double complex difference = 1 - cexp(-2 * M_PI * I * hz[i] / 100);
        const sgc_bode *bode = bode_at(scenario_of("pid_standard kpm=2000 tn=500 tv=30 min=6400"), hz[i], NULL);
        assert_gain(bode, 2 * (1 + 0.02 / difference + 3 * difference));
        ck_assert(isnan(bode->dc_gain));
    }
    assert_gain(bode_at(scenario_of("pid_percent ti=0 td=0 tolerance=0 response=1"), 3, NULL), -0.05);
}

START_TEST(the_floor_and_saturation_are_reported)
{
    const sgc_bode *faint = bode_at(scenario_of("lowpass2 setting=6"), 80, "100");
    ck_assert(faint->measured.points->at_floor);
    ASSERT_CONTAINS(faint->path.notes[0], "quantisation floor");
    const sgc_bode *loud = bode_at(scenario_of("biquad b0=32000"), 1, "30000");
    ck_assert(loud->measured.points->saturated);
    ASSERT_CONTAINS(loud->path.notes[0], "saturates");
}

START_TEST(no_note_is_dropped)
{
    sgc_step *step = step_of(scenario_of("tf num=3 den=1~1"), NULL);
    for (int i = 0; i < 9; i++)
        sgc_path_note(&step->path, "Note %d.", i);
    ck_assert_str_eq(sgc_step_note(step, 8), "Note 8.");
    ck_assert_ptr_null(sgc_step_note(step, 9));
    ck_assert(!step->oscillates && isnan(step->oscillation_low));
    const sgc_bode *loud = bode_at(scenario_of("biquad b0=32000"), 1, "30000");
    ck_assert_str_eq(sgc_bode_note(loud, 0), loud->path.notes[0]);
    ck_assert_ptr_null(sgc_bode_note(loud, loud->path.note_count));
}

START_TEST(the_default_third_order_filter_loses_three_parts_in_484)
{
    ASSERT_NEAR(bode_at(scenario_of("iir3"), 1, NULL)->dc_gain, 481.0 / 484, 1e-4);
}

START_TEST(a_step_through_an_average_has_the_times_of_an_exponential)
{
    double tau = -0.001 / log(0.99);
    sgc_step_metrics metrics = step_of(scenario_of("moving_average n=100"), "-20000")->metrics;
    ASSERT_NEAR(metrics.final, -20000, 0);
    ASSERT_NEAR(metrics.rise_s, tau * log(9), 1e-4);
    ASSERT_NEAR(metrics.settling_s, tau * log(50), 1e-3);
    ck_assert(metrics.overshoot_pct == 0 && metrics.undershoot_pct == 0);
}

START_TEST(overshoot_and_undershoot_are_relative_to_the_final_value)
{
    /* -1/4, then 3/2, then 1. */
    sgc_step_metrics metrics = step_of(scenario_of("biquad b0=-4096 b1=28672 b2=-8192"), NULL)->metrics;
    ASSERT_NEAR(metrics.overshoot_pct, 50, 1e-9);
    ASSERT_NEAR(metrics.undershoot_pct, 25, 1e-9);
    ASSERT_NEAR(metrics.settling_s, 2 / 205.0, 1e-12);
}

START_TEST(what_never_settles_has_no_figures)
{
    const sgc_step *ramp = step_of(scenario_of("pid_standard"), NULL);
    ck_assert(isnan(ramp->metrics.final) && !ramp->saturated);
    ASSERT_NEAR(ramp->measured[3], ramp->amplitude * (1 + 4 * 10 / 32.0), 0.5);
    ASSERT_CONTAINS(step_of(scenario_of("biquad a1=20000"), NULL)->path.notes[0], "unstable");
}

START_TEST(impossible_requests_are_refused)
{
    sgc_scenario *filter = scenario_of("lowpass2");
    ASSERT_REFUSED(sgc_bode_measure(filter, &(sgc_response_options){.hz = (double[]){103}, .hz_count = 1}, &error),
                   "102.5");
    ASSERT_REFUSED(sgc_bode_measure(filter, &(sgc_response_options){.amplitude = "40000"}, &error), "does not fit");
    ASSERT_REFUSED(sgc_step_measure(filter, &(sgc_response_options){.amplitude = "0"}, &error), "other than 0");
    ASSERT_REFUSED(sgc_step_measure(filter, &(sgc_response_options){.from = "q"}, &error), "\"q\"");
}

SUITE(each_lowpass_setting_is_the_butterworth_of_the_manual, an_average_is_a_single_pole_at_any_frequency,
      the_phase_of_a_delay_is_unwrapped_at_a_single_frequency, a_held_mean_is_two_boxcars,
      a_pid_is_measured_inside_its_limits, the_floor_and_saturation_are_reported, no_note_is_dropped,
      the_default_third_order_filter_loses_three_parts_in_484,
      a_step_through_an_average_has_the_times_of_an_exponential,
      overshoot_and_undershoot_are_relative_to_the_final_value, what_never_settles_has_no_figures,
      impossible_requests_are_refused)
