#include "support/scenario.h"

#include "7_analyses/expectations/gauge.h"

#include <sigchain/verify.h>

/* At 1000 rows a second, the input rests at 0, goes to 5 at 1 s and falls to 3 at 5 s. */
static sgc_scenario *plant(const char *den)
{
    sgc_scenario *scenario = scenario_of("tf den=%s x<0", den);
    ASSERT_OK(sgc_scenario_set_duration(scenario, "9s", &error) &&
              sgc_scenario_change(scenario, "1s", "x", "5", &error) &&
              sgc_scenario_change(scenario, "5s", "x", "3", &error));
    return scenario;
}

static sgc_verification *verify_one(const sgc_scenario *original, const char *expectation)
{
    sgc_scenario *scenario = sgc_scenario_copy(original, &error);
    ASSERT_OK(scenario);
    const sgc_verify_options options = {.scenarios = (const sgc_scenario *[]){scenario}, .scenario_count = 1};
    sgc_verification *verification =
        sgc_scenario_expect(scenario, expectation, &error) ? sgc_verify(&options, &error) : NULL;
    sgc_scenario_free(scenario);
    return verification;
}

/* Its message is left in `error`. */
static double judged(const sgc_scenario *scenario, const char *expectation, sgc_verdict verdict)
{
    sgc_verification *verification = verify_one(scenario, expectation);
    ASSERT_OK(verification);
    const sgc_check *check = sgc_verification_check(verification, 0);
    ck_assert_msg(check->verdict == verdict, "%s: measured %g", expectation, check->measured);
    ck_assert_ptr_null(sgc_verification_check(verification, 1));
    sgc_error_set(&error, "%s", check->message);
    double measured = check->measured;
    sgc_verification_free(verification);
    return measured;
}

#define MET(scenario, text) judged((scenario), (text), SGC_VERDICT_PASSED)
#define UNMET(scenario, text) judged((scenario), (text), SGC_VERDICT_FAILED)

START_TEST(a_lag_has_the_figures_of_its_closed_form)
{
    const sgc_scenario *lag = plant("0.1~1");
    ASSERT_NEAR(MET(lag, "y at 1.1s = 3.16 +- 0.1%"), 5 * (1 - exp(-1)), 1e-9);
    ASSERT_NEAR(MET(lag, "Y > 3 AT 1100.9 ms"), 5 * (1 - exp(-1)), 1e-9);
    ASSERT_NEAR(MET(lag, "y.final=3±1e-9"), 3, 1e-9);
    ASSERT_NEAR(MET(lag, "y.rise < 220ms"), 0.1 * log(9), 1e-5);
    ASSERT_NEAR(MET(lag, "y.settling <= 0.4"), ceil(100 * log(50)) / 1000, 1e-9);
    ASSERT_NEAR(MET(lag, "y.settling to 5s <= 0.4"), ceil(100 * log(50)) / 1000, 1e-9);
    ASSERT_NEAR(MET(lag, "x.mean > 0"), 32.0 / 9, 1e-9);
    ASSERT_NEAR(MET(lag, "x.swing from 1s > 0"), 2, 0);
    ASSERT_NEAR(MET(lag, "x.min from 1s > 0") * MET(lag, "x.max > 0"), 15, 0);
}
END_TEST

START_TEST(overshoot_is_that_of_the_last_step_in_either_direction)
{
    const sgc_scenario *resonant = plant("0.01~0.1~1"); /* a damping of 1/2 */
    double overshoot_pct = 100 * exp(-M_PI / sqrt(3));
    ASSERT_NEAR(UNMET(resonant, "y.overshoot < 10%"), overshoot_pct, 1e-3);
    ASSERT_CONTAINS(error.message, "expected y.overshoot < 10%; measured 16.303");
    ASSERT_CONTAINS(error.message, " % at 5.363 s");
    ASSERT_NEAR(MET(resonant, "y.overshoot to 5s = 16% +- 0.5%"), overshoot_pct, 1e-3);
}
END_TEST

START_TEST(a_window_holds_its_start_and_not_its_end)
{
    const sgc_scenario *lag = plant("0.1~1");
    MET(lag, "x from 1s to 5s = 5");
    MET(lag, "x to 9s <= 5");
    UNMET(lag, "x < 5");
    UNMET(lag, "x from 0.999s to 5s = 5");
    UNMET(lag, "x from 1s to 5.001s = 5 +- 1");
    ASSERT_CONTAINS(error.message, "measured 3 at 5 s");
}
END_TEST

START_TEST(the_error_is_the_distance_from_the_twin)
{
    /* A quarter of -3 is rounded down to -1, and a quarter of 4 is exact. */
    sgc_scenario *quarter = scenario_of("biquad b0=4096 x<step(-3,4,1s)");
    ASSERT_OK(sgc_scenario_set_duration(quarter, "4s", &error));
    ASSERT_NEAR(MET(quarter, "y.max_error < 1 LSB"), 0.25, 1e-12);
    ASSERT_NEAR(UNMET(quarter, "y.rms_error < 0.1"), 0.125, 1e-12);
}
END_TEST

START_TEST(a_figure_that_does_not_exist_never_passes)
{
    ck_assert(isnan(UNMET(plant("0.1~1"), "y.overshoot to 1s < 10")));
    ASSERT_CONTAINS(error.message, "no step");
    UNMET(plant("1~0"), "y.overshoot < 10");
    ASSERT_CONTAINS(error.message, "has not settled");
    UNMET(plant("0.01~0~1"), "y.settling < 100s");
    for (sgc_measure measure = 0; measure <= SGC_MEASURE_EVERY_ROW; measure++) {
        sgc_gauge gauge = {.expectation = {.measure = measure, .low = -INFINITY, .high = INFINITY}, .end = 3};
        for (uint64_t row = 0; row < 3; row++)
            sgc_summary_add(&gauge.window, (sgc_sample){row == 1 ? NAN : (double)row, (double)row});
        sgc_reading reading = sgc_gauge_read(&gauge);
        ck_assert(!reading.met);
        ck_assert_str_eq(reading.text, "no finite number at 1 s");
    }
}
END_TEST

START_TEST(what_cannot_be_judged_is_an_error)
{
    static const char *const cases[][2] = {
        {"y at 9s > 0", "outside the run"},
        {"y from 10s > 0", "outside the run"},
        {"y to 9.001s > -1", "outside the run"},
        {"y from 2s to 1s > 0", "holds no row"},
        {"y from 1.0001s to 1.0009s > 0", "holds no row"},
        {"y", "one of <"},
        {"y > 1 < 2", "one of <"},
        {"y < 1 +- 1", "goes with"},
        {"y = 1 +- -1", "negative"},
        {"y.max at 1s > 0", "plain value"},
        {"y.rise < 1V", "cannot be converted"},
        {"y < nan", "not a number"},
        {"z.max < 1", "unknown port \"z\""},
    };
    const sgc_scenario *lag = plant("0.1~1");
    for (size_t i = 0; i < SGC_COUNT(cases); i++)
        ASSERT_REFUSED(verify_one(lag, cases[i][0]), cases[i][1]);
    ASSERT_REFUSED(verify_one(scenario_of("tf x<1"), "y < 2"), "give it a duration");
}
END_TEST

START_TEST(verify_reports_each_expectation_of_each_file)
{
#define PASS_THROUGH "[run]\nduration = 1\n[model a]\ntype = biquad\nx = 7\n"
    write_text("a.ini", PASS_THROUGH "[expect]\na.y = 7\na.y at 0.2s < 5 ; too low\n");
    write_text("b.INI", PASS_THROUGH);
    outcome run = sigchain("verify . --junit r.xml");
    ASSERT_STATUS(run, 1);
    ASSERT_CONTAINS(run.out, "a.ini:8: expected a.y at 0.2s < 5; measured 7 counts at 0.2 s\n");
    ASSERT_CONTAINS(run.out, "it states no expectation\n\n1 passed, 1 failed, 1 skipped\n");
    ASSERT_CONTAINS(read_text("r.xml"), "name=\"a.y at 0.2s &lt; 5\">\n      <failure");
    ASSERT_NEAR(json_at(sigchain("verify a.ini --json"), "checks/0/measured"), 7, 0);
    ASSERT_STATUS(sigchain("verify a.ini --junit b.INI"), 2);
}
END_TEST

START_TEST(the_examples_meet_their_expectations)
{
    outcome run = sigchain("verify '%s/examples/scenarios' --json", TEST_SOURCE_FOLDER);
    ck_assert_msg(run.status == 0 && !*run.err, "%s", run.err);
    ck_assert(json_at(run, "passed") > 0 && json_at(run, "skipped") == 0);
}
END_TEST

SUITE(a_lag_has_the_figures_of_its_closed_form, overshoot_is_that_of_the_last_step_in_either_direction,
      a_window_holds_its_start_and_not_its_end, the_error_is_the_distance_from_the_twin,
      a_figure_that_does_not_exist_never_passes, what_cannot_be_judged_is_an_error,
      verify_reports_each_expectation_of_each_file, the_examples_meet_their_expectations)
