#include "support/scenario.h"

#include <sigchain/tuning.h>

static double step(sgc_model *model, double x)
{
    double y;
    sgc_model_step(model, &x, &y);
    return y;
}

START_TEST(a_refused_change_leaves_the_model_as_it_was)
{
    sgc_model *model = model_of("balance set_max=16000", SGC_FIXED);
    ASSERT_OK(sgc_model_set(model, "set_max", "8000", &error) && sgc_model_set(model, "REF_MIN", "0x7D00", &error));
    ASSERT_REFUSED(sgc_model_apply(model, &error), "REF_MIN=0x7D00, ref_max=32000 (the default)");
    ASSERT_OK(sgc_model_apply(model, &error));
    ck_assert_double_eq(step(model, 1000), 500);
    ck_assert_str_eq(sgc_model_setting(model, 3), "16000");
    sgc_model_free(model);
}

START_TEST(a_setting_takes_a_unit_and_refuses_a_fraction)
{
    sgc_model *model = model_of("pid_standard ts=0.07s", SGC_FIXED);
    sgc_ratio rate = sgc_model_rate(model);
    ck_assert(rate.num == 100 && rate.den == 7);
    ASSERT_REFUSED(sgc_model_set(model, "kpm", "1.5", &error), "kpm=1.5: not a whole number");
    ASSERT_REFUSED(sgc_model_set(model, "ts", "4", &error), "5..1000");
    ASSERT_REFUSED(sgc_model_set(model, "antiwindup", "freez", &error), "did you mean \"freeze\"");
    ASSERT_REFUSED(sgc_model_set_rate(model, rate, &error), "runs every ts");
    sgc_model_free(model);
}

START_TEST(a_reset_model_repeats_itself)
{
    for (sgc_variant variant = SGC_FIXED; variant <= SGC_IDEAL; variant++) {
        sgc_model *model = model_of("lowpass2 setting=1", variant);
        double first = step(model, 10000);
        ck_assert_double_gt(step(model, 10000), first);
        ASSERT_OK(sgc_model_reset(model, &error));
        ck_assert_double_eq(step(model, 10000), first);
        sgc_model_free(model);
    }
}

START_TEST(a_call_is_checked_before_it_runs)
{
    sgc_model *model = model_of("pid_standard", SGC_FIXED);
    int32_t result;
    ASSERT_REFUSED(sgc_model_call(model, "presett", NULL, 0, &result, &error), "preset");
    ASSERT_REFUSED(sgc_model_call(model, "preset", (int32_t[]){1}, 1, &result, &error), "3 arguments");
    ASSERT_REFUSED(sgc_model_call(model, "preset", (int32_t[]){40000, 0, 0}, 3, &result, &error), "40000");
    sgc_model_free(model);
}

START_TEST(the_pid_forms_follow_the_manual)
{
    sgc_pid_form standard, series;
    ASSERT_OK(sgc_pid_standard_of_series((sgc_pid_form){2, 400, 100}, &standard, &error));
    ck_assert(standard.gain == 2.5 && standard.integral_time == 500 && standard.derivative_time == 80);
    ASSERT_OK(sgc_pid_standard_of_series((sgc_pid_form){2, 0, 100}, &standard, &error));
    ck_assert(standard.gain == 2 && standard.integral_time == 0 && standard.derivative_time == 100);
    ASSERT_OK(sgc_pid_series_of_standard(standard, &series, &error));
    ck_assert(series.gain == 2 && series.integral_time == 0 && series.derivative_time == 100);
    ASSERT_REFUSED(sgc_pid_series_of_standard((sgc_pid_form){1, 399, 100}, &series, &error), "no real");
    ASSERT_REFUSED(sgc_pid_standard_of_series((sgc_pid_form){1, -1, 0}, &series, &error), "negative");
}

START_TEST(the_pid_forms_convert_there_and_back)
{
    for (int trial = 0; trial < 1000; trial++) {
        int32_t tn = random_hostile(1, 50000);
        sgc_pid_form series = {random_between(-30000, 30000) / 1000.0, tn / 7.0, random_hostile(0, tn) / 7.0};
        sgc_pid_form standard, back;
        ASSERT_OK(sgc_pid_standard_of_series(series, &standard, &error) &&
                  sgc_pid_series_of_standard(standard, &back, &error));
        ASSERT_NEAR(back.gain, series.gain, 1e-5);
        ASSERT_NEAR(back.integral_time, series.integral_time, 1e-7 * tn);
        ASSERT_NEAR(back.derivative_time, series.derivative_time, 1e-7 * tn);
    }
}

static bool run_of(const char *line, double x)
{
    static double in[2000], out[SGC_COUNT(in)];
    for (size_t i = 0; i < SGC_COUNT(in); i++)
        in[i] = x;
    sgc_model *model = model_of(line, SGC_FIXED);
    bool ran = sgc_model_run(model, in, out, SGC_COUNT(in) / sgc_model_describe(model)->input_count, &error);
    sgc_model_free(model);
    return ran;
}

START_TEST(a_run_gives_numbers_or_tells_why_not)
{
    ASSERT_OK(run_of("lowpass2", 5));
    ASSERT_REFUSED(run_of("tf", 1), "run it in a simulation");
    ASSERT_REFUSED(run_of("aio22u", 1), "run it in a simulation");
    ASSERT_REFUSED(run_of("ztf den=1~-2", 1), "grown past all bounds");
    ASSERT_REFUSED(run_of("ztf", NAN), "does not fit");
    ASSERT_REFUSED(run_of("lowpass2", 40000), "does not fit");
}
END_TEST

SUITE(a_run_gives_numbers_or_tells_why_not, a_refused_change_leaves_the_model_as_it_was,
      a_setting_takes_a_unit_and_refuses_a_fraction, a_reset_model_repeats_itself, a_call_is_checked_before_it_runs,
      the_pid_forms_follow_the_manual, the_pid_forms_convert_there_and_back)
