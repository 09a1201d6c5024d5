#include "support/scenario.h"

#include "7_analyses/prove/chain.h"
#include "7_analyses/verify/checks.h"
#include "7_analyses/verify/twin.h"

#include <math.h>

/* y = (x - 2 x1 + x2)/4: an input of alternating sign reaches the sum of the weights. */
START_TEST(following_the_signs_gives_the_input_that_reaches_the_peak_gain)
{
    sgc_chain chain;
    sgc_witness_request request;
    sgc_input_sequence sequence;
    ASSERT_OK(sgc_chain_open(&chain, scenario_of("biquad b0=4096 b1=-8192 b2=4096 a1=0 a2=0"), "x", "y", 1, &error) ==
              SGC_DECIDED);
    ASSERT_OK(sgc_chain_request(&chain, 1, &request, &error) == SGC_DECIDED);
    request.input.low = -10;
    request.input.high = 20;
    for (request.sign = -1; request.sign <= 1; request.sign += 2) {
        ASSERT_OK(sgc_network_follow_signs(&request, &sequence, &error) == SGC_DECIDED);
        ck_assert_uint_eq(sequence.count, 3);
        for (size_t i = 0; i < 3; i++)
            ck_assert_double_eq(sequence.values[i], (i == 1) == (request.sign < 0) ? 20 : -10);
        free(sequence.values);
    }
    sgc_chain_clear(&chain);
}

/* The output's 4096 steps of 8 counts start at 0, where the object rests. */
START_TEST(an_input_that_rests_on_a_limit_is_safe_on_the_other_side)
{
    sgc_chain chain;
    ASSERT_OK(sgc_chain_open(&chain, scenario_of("aio22u"), "6411.1", "out1", 1, &error) == SGC_DECIDED);
    ck_assert_double_eq(chain.safe.down, 0);
    ck_assert_double_eq(chain.safe.up, 4095 * 8);
    sgc_chain_clear(&chain);
}

static sgc_check judge(const char *device, const char *nominal, const char *part)
{
    sgc_check check = sgc_new_check(SGC_CHECK_REFERENCE, "", "");
    sgc_draft draft;
    ASSERT_OK(sgc_draft_open(&draft, &error) && sgc_judge_twin(scenario_of("%s", device), scenario_of("%s", nominal),
                                                               "in1", "6401.1", &check, draft.stream, &error));
    ASSERT_CONTAINS(keep_until_the_end(sgc_draft_finish(&draft, &error)), part);
    return check;
}

/* The converter's step is 8 counts in the unipolar range, and 16 in the bipolar one. */
START_TEST(a_device_that_rounds_worse_than_its_model_fails)
{
    sgc_check check = judge("aio22u range.1=1", "aio22u range.1=1", "");
    ck_assert_int_eq(check.verdict, SGC_VERDICT_PASSED);
    ASSERT_NEAR(check.bound, 4, 1e-6);
    ASSERT_NEAR(check.error, 4, 0.02);
    check = judge("aio22u range.1=2", "aio22u range.1=1", "exceeds the bound of 4");
    ck_assert_int_eq(check.verdict, SGC_VERDICT_FAILED);
    ASSERT_NEAR(check.error, 8, 0.1);
}

START_TEST(a_path_that_is_not_linear_is_skipped_with_the_reason)
{
    ck_assert_int_eq(judge("rm221 despike.1=1", "rm221 despike.1=1", "not linear").verdict, SGC_VERDICT_SKIPPED);
}

SUITE(following_the_signs_gives_the_input_that_reaches_the_peak_gain,
      an_input_that_rests_on_a_limit_is_safe_on_the_other_side, a_device_that_rounds_worse_than_its_model_fails,
      a_path_that_is_not_linear_is_skipped_with_the_reason)
