#include "support/support.h"

#include "7_analyses/vectors/stimulus.h"
#include "7_analyses/verify/checks.h"
#include "7_analyses/verify/reference.h"

static sgc_model *model_with(const char *name, const char *key, const char *value)
{
    sgc_model *model = sgc_model_new(name, SGC_FIXED, &error);
    ASSERT_OK(model && sgc_model_set(model, key, value, &error) && sgc_model_apply(model, &error));
    return model;
}

/* Holds a model with one value of a setting to the reference and the bound of another. */
static sgc_check judge(const char *name, const char *key, const char *value, const char *nominal_value,
                       const char *part)
{
    sgc_model *model = model_with(name, key, value), *nominal = model_with(name, key, nominal_value);
    sgc_check check = {0};
    sgc_draft draft;
    ASSERT_OK(sgc_draft_open(&draft, &error) && sgc_judge_reference(model, nominal, &check, draft.stream, &error));
    char *message = sgc_draft_finish(&draft, &error);
    ASSERT_CONTAINS(message, part);
    free(message);
    sgc_model_free(model);
    sgc_model_free(nominal);
    return check;
}

START_TEST(lowpass2_stays_within_about_half_a_count)
{
    for (char setting[] = "1"; setting[0] <= '6'; setting[0]++) {
        sgc_check check = judge("lowpass2", "setting", setting, setting, "");
        ck_assert_int_eq(check.verdict, SGC_VERDICT_PASSED);
        ASSERT_NEAR(check.error, 0.5, 0.01);
    }
}

START_TEST(a_recursive_filter_is_taken_to_the_edge_of_its_bound)
{
    sgc_check check = judge("iir3", "a3", "1", "1", "");
    ck_assert_int_eq(check.verdict, SGC_VERDICT_PASSED);
    ck_assert_double_gt(check.error, 0.999 * check.bound);
}

START_TEST(a_model_that_rounds_worse_than_it_claims_fails)
{
    ck_assert_int_eq(judge("moving_average", "rounding", "floor", "carry", "exceeds the bound").verdict,
                     SGC_VERDICT_FAILED);
    ck_assert_int_eq(judge("block_average", "rounding", "zero", "nearest", "y is").verdict, SGC_VERDICT_FAILED);
}

START_TEST(a_coefficient_that_is_off_by_one_fails)
{
    ck_assert_int_eq(judge("biquad", "b0", "8001", "8000", ", at x=").verdict, SGC_VERDICT_FAILED);
    ck_assert_int_eq(judge("balance", "set_max", "31001", "31000", ", at x=").verdict, SGC_VERDICT_FAILED);
}

START_TEST(a_filter_without_a_bound_is_skipped_with_the_reason)
{
    ck_assert_int_eq(judge("biquad", "a1", "20000", "20000", "stable").verdict, SGC_VERDICT_SKIPPED);
}

START_TEST(the_stimulus_fills_the_ports_and_the_limit_and_keeps_within_both)
{
    const sgc_port inputs[] = {{"a", "", true, -32768, 32767}, {"b", "", true, 0, 100}};
    const double least[] = {-1000, 0}, most[] = {1000, 100};
    double *values = sgc_stimulus(&(sgc_model_info){.inputs = inputs, .input_count = 2}, 1000.7, &error);
    ASSERT_OK(values);
    for (size_t input = 0; input < 2; input++) {
        double min = INFINITY, max = -INFINITY, largest_step = 0;
        for (size_t i = input; i < 2 * (size_t)SGC_STIMULUS_TICKS; i += 2) {
            ASSERT_QUIETLY(values[i] == floor(values[i]), "%g is not whole", values[i]);
            min = fmin(min, values[i]);
            max = fmax(max, values[i]);
            largest_step = i < 2 ? 0 : fmax(largest_step, fabs(values[i] - values[i - 2]));
        }
        ck_assert(min == least[input] && max == most[input] && largest_step == max - min);
    }
    free(values);
}

SUITE(lowpass2_stays_within_about_half_a_count, a_recursive_filter_is_taken_to_the_edge_of_its_bound,
      a_model_that_rounds_worse_than_it_claims_fails, a_coefficient_that_is_off_by_one_fails,
      a_filter_without_a_bound_is_skipped_with_the_reason,
      the_stimulus_fills_the_ports_and_the_limit_and_keeps_within_both)
