#include "support/support.h"

#include "4_models/programs/flow_range.h"

#include <math.h>

#define HEAD "flow 1\nplace f.c:1\nphase\none\ninput\n"

/* Of the output, which is the last node, for an input in low..high. */
static sgc_flow_range range_of(const char *text, double low, double high)
{
    sgc_flow flow;
    sgc_flow_ranges ranges;
    ASSERT_OK(sgc_flow_parse(text, &flow, &error));
    ASSERT_OK(sgc_flow_ranges_open(&ranges, &flow, &error));
    ASSERT_OK(sgc_flow_ranges_find(&ranges, &(sgc_flow_interval){low, high}, SGC_CLAMPS_ACT, &error));
    sgc_flow_range range = *sgc_flow_range_at(&ranges, 0, flow.phases[0].outputs[0]);
    sgc_flow_ranges_clear(&ranges);
    sgc_flow_clear(&flow);
    return range;
}

static void expect(sgc_flow_interval found, double low, double high)
{
    ck_assert_double_le(found.low, low);
    ck_assert_double_ge(found.high, high);
    ASSERT_NEAR(found.low, low, 1e-4);
    ASSERT_NEAR(found.high, high, 1e-4);
}

/* y += (x - y) >> 3 stops 7 short of a rising input, and reaches a falling one. The sums alone give -1007..1000. */
START_TEST(a_shifted_average_stays_between_its_inputs)
{
    const char *flow = HEAD "round -0.875 0 floor 0 2 0.125 1 0 -0.125 3 1\nsum 2 1 3 1 1 2 0\noutput 3\nend\n";
    expect(range_of(flow, -1000, 1000).value, -1000, 993);
}

/* x - x1 is 110 at the first tick, and within 10 of 0 ever after. */
START_TEST(an_input_that_is_never_0_still_starts_from_0)
{
    expect(range_of(HEAD "sum 2 1 1 0 -1 1 1\noutput 2\nend\n", 100, 110).value, -10, 110);
}

/* y = 100 - y1/2 goes 100, 50, 75, and so on. */
START_TEST(a_constant_overshoots_on_its_way_to_rest)
{
    expect(range_of(HEAD "sum 2 100 0 0 -0.5 2 1\noutput 2\nend\n", 0, 0).value, 50, 100);
}

START_TEST(a_clamp_bounds_an_integrator_and_what_follows)
{
    const char *flow = HEAD "clamp -500 800 0 2 1 2 1 1 1 0\nsum 2 1 2 0 0.5 3 1\noutput 3\nend\n";
    expect(range_of(flow, -10, 10).value, -1000, 1600);
    expect(range_of(HEAD "clamp -500 800 0 2 1 2 1 1 1 0\noutput 2\nend\n", -10, 10).operand, -510, 810);
}

START_TEST(an_integrator_leaves_unbounded_only_what_it_reaches)
{
    ck_assert(isinf(range_of(HEAD "sum 2 1 2 1 1 1 0\nsum 1 2 2 0\noutput 3\nend\n", -1, 1).value.high));
    expect(range_of(HEAD "sum 2 1 2 1 1 1 0\nsum 1 2 1 0\noutput 3\nend\n", -1, 1).value, -2, 2);
}

/* y = y1/2 + x comes to 2046 or to 2048 and its errors, between which a float's last place doubles. */
START_TEST(a_float_errs_by_half_the_last_place_of_its_range)
{
    const char *flow = HEAD "float 24 0 2 0.5 2 1 1 1 0\noutput 2\nend\n";
    ck_assert_double_eq(range_of(flow, 0, 1023).error.high, 0x1p-14);
    ck_assert_double_eq(range_of(flow, 0, 1024).error.high, 0x1p-13);
    ck_assert_double_eq(range_of(HEAD "float 24 0 1 1 1 0\noutput 2\nend\n", 0, 1 << 24).error.high, 0);
    ck_assert_double_eq(range_of(HEAD "float 24 0 1 1 1 0\noutput 2\nend\n", 0, (1 << 24) + 1).error.high, 1);
}

/* The first phase scales the past and adds x, and the second triples that. */
START_TEST(a_loop_is_judged_over_its_whole_period)
{
    const char *stable = HEAD "sum 2 0.25 2 1 1 1 0\noutput 2\nphase\none\ninput\nsum 1 3 2 1\noutput 2\nend\n";
    const char *unstable = HEAD "sum 2 0.5 2 1 1 1 0\noutput 2\nphase\none\ninput\nsum 1 3 2 1\noutput 2\nend\n";
    expect(range_of(stable, -1, 1).value, -4, 4);
    ck_assert(isinf(range_of(unstable, -1, 1).value.high));
}

SUITE(a_shifted_average_stays_between_its_inputs, an_input_that_is_never_0_still_starts_from_0,
      a_constant_overshoots_on_its_way_to_rest, a_clamp_bounds_an_integrator_and_what_follows,
      an_integrator_leaves_unbounded_only_what_it_reaches, a_float_errs_by_half_the_last_place_of_its_range,
      a_loop_is_judged_over_its_whole_period)
