#include "support/support.h"

#include <sigchain/simulation.h>
#include <sigchain/tuning.h>
#include <sigchain/verify.h>

static const sgc_tuning_span percent = {0, 100};

#define SETTINGS(...)                                                                                                  \
    .settings = (const sgc_tuning_setting[]){__VA_ARGS__},                                                             \
    .setting_count = sizeof((const sgc_tuning_setting[]){__VA_ARGS__}) / sizeof(sgc_tuning_setting)

static sgc_lag_plant lags(double gain, double first_s, double second_s, double dead_time_s)
{
    return (sgc_lag_plant){gain, NAN, first_s + second_s, first_s * second_s, dead_time_s};
}

static const sgc_tuning *tune(sgc_lag_plant plant, sgc_tuning_options options)
{
    options.drive = options.drive ? options.drive : &percent;
    options.sensor = options.sensor ? options.sensor : &percent;
    sgc_tuning *tuning = sgc_tuning_new(&plant, &options, &error);
    ASSERT_OK(tuning);
    return keep_until_the_end(tuning);
}

static double setting(const sgc_tuning *tuning, const char *name)
{
    const sgc_model_info *info = sgc_model_describe(tuning->pid);
    for (size_t i = 0; i < info->setting_count; i++)
        if (strcmp(info->settings[i].name, name) == 0)
            return strtod(sgc_model_setting(tuning->pid, i), NULL);
    return NAN;
}

static const char *notes_of(const sgc_tuning *tuning)
{
    static char all[8192];
    size_t length = 0;
    all[0] = 0;
    for (size_t i = 0; sgc_tuning_note(tuning, i); i++)
        length += (size_t)snprintf(all + length, sizeof all - length, "%s\n", sgc_tuning_note(tuning, i));
    return all;
}

/* With the lag cancelled and lambda equal to the dead time, the loop is e^(-s)/(2 s) in dead times. Its gain is 1 at
 * 1/2 rad and its phase -180 degrees at pi/2. The method of steps gives an overshoot of 4.05 %.
 */
START_TEST(simc_gives_its_closed_forms)
{
    const sgc_tuning *tuning = tune(lags(2, 4, 0, 0.9975), (sgc_tuning_options){SETTINGS({"ts", "5"})});
    ASSERT_NEAR(tuning->lambda_s, 1, 1e-12);
    ASSERT_NEAR(setting(tuning, "kpm"), 1000, 0);
    ASSERT_NEAR(setting(tuning, "tn"), 4000, 0);
    ASSERT_NEAR(setting(tuning, "tv"), 0, 0);
    ASSERT_NEAR(tuning->gain_margin.value, M_PI, 0.005);
    ASSERT_NEAR(tuning->gain_margin.hz, 0.25, 0.001);
    ASSERT_NEAR(tuning->phase_margin.value, 90 - 90 / M_PI, 0.05);
    ASSERT_NEAR(tuning->step.metrics.overshoot_pct, 4.05, 0.1);
    ck_assert(tuning->step.settled && !tuning->step.saturated);
    ck_assert_str_eq(notes_of(tuning), "");
}
END_TEST

/* A vanishing second lag must not matter. */
START_TEST(lambda_is_the_time_constant_of_the_closed_loop)
{
    for (int lambda_s = 1; lambda_s <= 4; lambda_s *= 2) {
        const sgc_tuning *tuning =
            tune(lags(1, 2, 1e-30, 0), (sgc_tuning_options){.lambda_s = lambda_s, SETTINGS({"ts", "5"})});
        ASSERT_NEAR(tuning->step.metrics.rise_s, log(9) * lambda_s, 0.01 * lambda_s);
        ASSERT_NEAR(tuning->step.metrics.settling_s, log(50) * lambda_s, 0.03 * lambda_s);
    }
}
END_TEST

/* Lambda and the dead time, with the hold's, add up to 0.5 s. */
START_TEST(a_second_lag_goes_to_the_derivative_or_by_halves)
{
    sgc_tuning_options options = {.lambda_s = 0.4, SETTINGS({"ts", "10"})};
    const sgc_tuning *tuning = tune(lags(2, 6, 0.5, 0.095), options);
    /* In series 6, 2 s and 0.5 s. */
    ASSERT_NEAR(setting(tuning, "kpm"), 7500, 0);
    ASSERT_NEAR(setting(tuning, "tn"), 2500, 0);
    ASSERT_NEAR(setting(tuning, "tv"), 400, 0);

    tuning = tune((sgc_lag_plant){.gain = 2, .a1 = 0.2, .a2 = 0.04, .dead_time_s = 0.095}, options);
    ASSERT_NEAR(setting(tuning, "kpm"), 200, 0);
    ASSERT_NEAR(setting(tuning, "tn"), 200, 0);
    ASSERT_NEAR(setting(tuning, "tv"), 200, 0);

    options.no_derivative = true;
    tuning = tune(lags(2, 2, 0.5, 0.095), options);
    ASSERT_NEAR(setting(tuning, "kpm"), 1000 * 2.25 / (2 * 0.75), 0);
    ASSERT_NEAR(setting(tuning, "tn"), 2250, 0);
    ASSERT_NEAR(setting(tuning, "tv"), 0, 0);
}
END_TEST

/* 10 degrees for a mA, over 16 mA and 80 degrees, is a gain of 2. */
START_TEST(the_ranges_scale_the_gain_and_place_the_step)
{
    sgc_lag_plant oven = {.gain = 10, .offset = -20, .a1 = 4, .dead_time_s = 0.9975};
    sgc_tuning_options options = {.drive = &(sgc_tuning_span){4, 20},
                                  .sensor = &(sgc_tuning_span){10, 90},
                                  .step = &(sgc_tuning_span){60, 50},
                                  SETTINGS({"ts", "5"})};
    const sgc_tuning *tuning = tune(oven, options);
    ASSERT_NEAR(setting(tuning, "kpm"), 1000, 0);
    ASSERT_NEAR(tuning->step.drive_before, 8, 0.002);
    ASSERT_NEAR(tuning->step.drive[tuning->step.count - 1], 7, 0.002);
    ASSERT_NEAR(tuning->step.metrics.final, -10, 0.01);

    options.step = &(sgc_tuning_span){15, 50};
    ASSERT_REFUSED(sgc_tuning_new(&oven, &options, &error), "between 20 and 90");
    options.step = &(sgc_tuning_span){50, 50.0001};
    ASSERT_REFUSED(sgc_tuning_new(&oven, &options, &error), "less than a count");
    oven.offset = 100;
    ASSERT_REFUSED(sgc_tuning_new(&oven, &options, &error), "goes from 140 to 300");
}
END_TEST

START_TEST(a_negative_gain_reverses_either_pid)
{
    const sgc_tuning *standard = tune(lags(-2, 0.4, 0, 0.0975), (sgc_tuning_options){SETTINGS({"ts", "5"})});
    const sgc_tuning *in_percent =
        tune(lags(2, 0.4, 0, 0.0975),
             (sgc_tuning_options){"pid_percent", &(sgc_tuning_span){100, 0}, SETTINGS({"cycle", "5"})});
    ASSERT_NEAR(setting(standard, "kpm"), -1000, 0);
    ASSERT_NEAR(setting(in_percent, "g"), 10, 0);
    ASSERT_NEAR(setting(in_percent, "response"), 1, 0);
    ck_assert(standard->step.settled && in_percent->step.settled);
    ASSERT_NEAR(in_percent->phase_margin.value, standard->phase_margin.value, 1e-3);
}
END_TEST

START_TEST(what_the_registers_cannot_do_is_noted)
{
    const sgc_tuning *tuning = tune(lags(1, 200, 0, 15), (sgc_tuning_options){0});
    ASSERT_CONTAINS(notes_of(tuning), "integral time of 200 s, and pid_standard reaches 50 s");
    ASSERT_CONTAINS(notes_of(tuning), "weaker than the rule's");
    ASSERT_NEAR(setting(tuning, "tn"), 50000, 0);
    ck_assert(tuning->phase_margin.value >= 45 && tuning->phase_margin.value < 46);

    tuning = tune(lags(0.05, 1, 0, 0), (sgc_tuning_options){.model = "pid_percent"});
    ASSERT_CONTAINS(notes_of(tuning), "pid_percent reaches 10. Lambda is");
    ASSERT_NEAR(setting(tuning, "g"), 100, 0);
    ASSERT_NEAR(tuning->lambda_s + tuning->period_s / 2, 1 / (0.05 * 10), 1e-9);

    tuning = tune(lags(1, 8, 4, 0), (sgc_tuning_options){0});
    ASSERT_CONTAINS(notes_of(tuning), "pid_standard reaches 1 s. This is a PI tuning");
    ASSERT_NEAR(setting(tuning, "tv"), 0, 0);

    /* A gain of 0.14 is rounded to 0.1, and an integral time of 0.7 s to 0.5 s with it. */
    tuning =
        tune(lags(1, 0.7, 0, 0), (sgc_tuning_options){"pid_percent", .lambda_s = 4.995, SETTINGS({"cycle", "10"})});
    ASSERT_CONTAINS(notes_of(tuning), "comes in steps of 0.1");
    ASSERT_NEAR(tuning->achieved.integral_time, 0.5, 1e-9);

    tuning = tune(lags(1, 1e-4, 0, 0.1), (sgc_tuning_options){0});
    ASSERT_CONTAINS(notes_of(tuning), "starts at 0.005 s");
    ASSERT_NEAR(tuning->achieved.gain / tuning->achieved.integral_time, 1 / 0.21, 0.1);
}
END_TEST

static size_t failures_of_saved(const sgc_tuning *tuning)
{
    ASSERT_OK(sgc_tuning_save_scenario(tuning, "loop.ini", &error));
    sgc_verification *checks =
        sgc_verify(&(sgc_verify_options){(const char *[]){"loop.ini"}, 1, .no_reference = true}, &error);
    ASSERT_OK(checks);
    size_t failed = sgc_verification_count(checks, SGC_VERDICT_FAILED);
    ck_assert_uint_eq(failed + sgc_verification_count(checks, SGC_VERDICT_PASSED), tuning->step.settled ? 4 : 3);
    sgc_verification_free(checks);
    return failed;
}

START_TEST(a_loop_that_does_not_settle_is_a_result_with_its_cause)
{
    const sgc_tuning *tuning = tune(lags(5, 90, 0, 75), (sgc_tuning_options){.model = "pid_percent"});
    ck_assert(!tuning->step.settled && isnan(tuning->step.metrics.overshoot_pct));
    ASSERT_CONTAINS(notes_of(tuning), "it is unstable");
    ck_assert_uint_gt(failures_of_saved(tuning), 0);

    ASSERT_CONTAINS(notes_of(tune(lags(1e6, 1, 0, 1), (sgc_tuning_options){0})), "it is unstable");

    /* A gain of 1/4 cannot lift the output above a quarter of its range. */
    tuning = tune(lags(1, 1, 0, 0), (sgc_tuning_options){.lambda_s = 4, SETTINGS({"min", "8000"})});
    ck_assert(!tuning->step.settled);
    ASSERT_CONTAINS(notes_of(tuning), "freeze can lock up");
    tuning = tune(lags(1, 1, 0, 0),
                  (sgc_tuning_options){.lambda_s = 4, SETTINGS({"min", "8000"}, {"antiwindup", "conditional"})});
    ck_assert(tuning->step.settled);
}
END_TEST

static sgc_scenario *reopened(const sgc_tuning *tuning)
{
    ASSERT_OK(sgc_tuning_save_scenario(tuning, "loop.ini", &error));
    sgc_scenario *loop = sgc_scenario_load("loop.ini", &error);
    ASSERT_OK(loop);
    return keep_until_the_end(loop);
}

static double final_swing(const sgc_tuning *tuning, double factor)
{
    sgc_scenario *loop = reopened(tuning);
    char gain[32];
    snprintf(gain, sizeof gain, "%.9g", factor * tuning->plant.gain);
    ASSERT_OK(sgc_scenario_set(loop, "change.num", gain, &error) && sgc_scenario_set_duration(loop, "60s", &error));
    sgc_simulation *run = sgc_simulation_new(loop, NULL, &error);
    ASSERT_OK(run);
    double t, low = INFINITY, high = -INFINITY;
    for (const double *row; sgc_simulation_next(run, &t, &row, &error) == SGC_MORE;) {
        low = t < 55 ? low : fmin(low, row[1]);
        high = t < 55 ? high : fmax(high, row[1]);
    }
    sgc_simulation_free(run);
    return high - low;
}

START_TEST(the_margins_hold_in_the_bit_exact_loop)
{
    const sgc_tuning *tuning = tune(lags(1.5, 0.5, 0.2, 0.083), (sgc_tuning_options){0});
    ck_assert_double_lt(final_swing(tuning, 0.97 * tuning->gain_margin.value), 0.5);
    ck_assert_double_gt(final_swing(tuning, 1.03 * tuning->gain_margin.value), 3);

    sgc_response_options at_crossover = {.loop = "pid.x", .hz = &tuning->phase_margin.hz, .hz_count = 1};
    sgc_bode *bode = sgc_bode_measure(reopened(tuning), &at_crossover, &error);
    ASSERT_OK(bode);
    ASSERT_NEAR(bode->measured.points->gain_db, 0, 0.02);
    ASSERT_NEAR(180 + bode->measured.points->phase_deg, tuning->phase_margin.value, 0.1);
    sgc_bode_free(bode);
}
END_TEST

static double decades(int low, int high)
{
    return pow(10, random_between(100 * low, 100 * high) / 100.0);
}

/* By the formulas of docs/arithmetic.md. */
static sgc_pid_form form_in_registers(const sgc_tuning *tuning, bool standard)
{
    if (standard)
        return (sgc_pid_form){fabs(setting(tuning, "kpm")) / 1000, setting(tuning, "tn") / 1000,
                              setting(tuning, "tv") / 1000};
    return (sgc_pid_form){setting(tuning, "g") / 10, setting(tuning, "ti") / setting(tuning, "ki") / 100,
                          setting(tuning, "td") * setting(tuning, "kd") / 10000};
}

START_TEST(random_plants_get_robust_loops_that_verify)
{
    for (int i = 0; i < 36; i++) {
        bool standard = i % 2;
        double t = decades(-2, 1), gain = decades(-1, standard) * (i % 4 < 2 ? 1 : -1);
        sgc_lag_plant plant = lags(gain, t, i % 3 ? t * decades(-1, 0) : 0, t * decades(-2, 0));
        plant.a1 *= i % 3 == 2 ? 0.3 : 1;
        const sgc_tuning *tuning = tune(plant, (sgc_tuning_options){.model = standard ? NULL : "pid_percent"});
        sgc_pid_form form = form_in_registers(tuning, standard);
        ASSERT_NEAR(tuning->achieved.gain, form.gain, 1e-9);
        ASSERT_NEAR(tuning->achieved.integral_time, form.integral_time, 1e-9);
        ASSERT_NEAR(tuning->achieved.derivative_time, form.derivative_time, 1e-9);
        ck_assert_msg(tuning->step.settled && tuning->gain_margin.value >= 2 && tuning->phase_margin.value >= 45,
                      "plant %d: %s", i, notes_of(tuning));
        ck_assert_uint_eq(failures_of_saved(tuning), 0);
    }
}
END_TEST

static void assert_refused(sgc_lag_plant plant, sgc_tuning_options options, const char *why)
{
    ASSERT_REFUSED(sgc_tuning_new(&plant, &options, &error), why);
}

START_TEST(bad_figures_and_settings_are_refused)
{
    const sgc_lag_plant plain = lags(1, 1, 0, 0);
    assert_refused(lags(0, 1, 0, 0), (sgc_tuning_options){0}, "gain not 0");
    assert_refused(lags(1, NAN, 0, 0), (sgc_tuning_options){0}, "lags must");
    assert_refused(lags(1, 1, 0, -1), (sgc_tuning_options){0}, "dead time must");
    assert_refused(lags(1e9, 1, 0, 0), (sgc_tuning_options){0}, "check their units");
    assert_refused(lags(1, 1e4, 0, 0), (sgc_tuning_options){SETTINGS({"ts", "5"})}, "too slow for a period of 0.005 s");
    assert_refused(plain, (sgc_tuning_options){.lambda_s = -1}, "lambda");
    assert_refused(plain, (sgc_tuning_options){.model = "biquad"}, "pid_percent");
    assert_refused(plain, (sgc_tuning_options){.drive = &percent}, "give both");
    assert_refused(plain, (sgc_tuning_options){.drive = &percent, .sensor = &(sgc_tuning_span){1, 1}},
                   "two different ends");
    assert_refused(plain, (sgc_tuning_options){SETTINGS({"KPM", "5"})}, "KPM follows from the plant");
    assert_refused(plain, (sgc_tuning_options){SETTINGS({"ts", "4"})}, "ts");
}
END_TEST

SUITE(simc_gives_its_closed_forms, lambda_is_the_time_constant_of_the_closed_loop,
      a_second_lag_goes_to_the_derivative_or_by_halves, the_ranges_scale_the_gain_and_place_the_step,
      a_negative_gain_reverses_either_pid, what_the_registers_cannot_do_is_noted,
      a_loop_that_does_not_settle_is_a_result_with_its_cause, the_margins_hold_in_the_bit_exact_loop,
      random_plants_get_robust_loops_that_verify, bad_figures_and_settings_are_refused)
