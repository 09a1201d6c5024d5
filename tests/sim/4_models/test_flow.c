#include "support/support.h"

#include "4_models/programs/flow_run.h"

#define HEAD "flow 1\nplace my filter.c:7\nphase\none\ninput\n"

static bool parses(const char *text)
{
    sgc_flow flow;
    bool parsed = sgc_flow_parse(text, &flow, &error);
    sgc_flow_clear(&flow);
    return parsed;
}

START_TEST(every_item_is_read)
{
    sgc_flow flow;
    ASSERT_OK(
        sgc_flow_parse("flow 1\nplace a b.c:1\nplace c.c:2\nvariable 16 unsigned s.past\nstartup 3 1\n"
                       "horizon 4294967296 0\nuncancelled\nphase\none\ninput\nround -0.5 0.25 nearest 1 1 0x1p-2 1 0\n"
                       "float 24 0 0\nclamp -inf 9 1 1 2 4 3\nlimit 2 -1 inf wraps 1\noutput 4\nholds 0 3\nend\n",
                       &flow, &error));
    const sgc_flow_phase *phase = flow.phases;
    ck_assert(flow.period == 1 && flow.input_count == 1 && flow.output_count == 1 && flow.uncancelled);
    ck_assert_str_eq(flow.places.items[0], "a b.c:1");
    ck_assert(flow.variables->bits == 16 && flow.variables->type == SGC_FLOW_UNSIGNED);
    ck_assert(flow.startup.ticks == 3 && flow.startup.place == 1 && flow.horizon.ticks == UINT64_C(1) << 32);
    ck_assert(phase->nodes[2].mode == SGC_FLOW_NEAREST && phase->nodes[2].terms->weight == 0.25);
    ck_assert(phase->nodes[3].digits == 24 && phase->nodes[4].low == -INFINITY && phase->nodes[4].terms->delay == 3);
    ck_assert(phase->limits->beyond == SGC_FLOW_WRAPS && phase->holdings->node == 3);
    sgc_flow_clear(&flow);
}

START_TEST(a_refusal_is_the_error)
{
    ck_assert(!parses("flow 1\nnonlinear f.c:8: it compares two signals\n"));
    ck_assert_str_eq(error.message, "f.c:8: it compares two signals");
}

START_TEST(a_broken_answer_is_refused)
{
    ASSERT_OK(parses(HEAD "output 1\nend\n"));
    ASSERT_REFUSED(parses("flow 2\n"), "another version");
    ASSERT_REFUSED(parses(HEAD "output 1\n"), "incomplete");
    ASSERT_REFUSED(parses(HEAD "output 2\nend\n"), "lacks a node");
    ASSERT_REFUSED(parses(HEAD "sum 1 1 2 0\noutput 2\nend\n"), "lacks a node");
    ASSERT_REFUSED(parses(HEAD "sum 1 1 2 1\noutput 2\nphase\none\ninput\noutput 1\nend\n"), "lacks a node");
    ASSERT_REFUSED(parses(HEAD "output 1\nphase\none\noutput 0\nend\n"), "or a port");
    static const char *const lines[] = {"sum 2 1 1 0", "sum 1 nan 1 0",   "sum 1 1 1 0 0", "sum 99999999999",
                                        "one",         "clamp 1 0 0 0",   "float 24 1 0",  "round 0 1 up 0 0",
                                        "holds 0 0",   "limit 1 0 1 x 0", "product 1 1",   "output -1"};
    for (size_t i = 0; i < SGC_COUNT(lines); i++)
        ASSERT_REFUSED(parses(keep_until_the_end(sgc_format_text(&error, HEAD "%s\nend\n", lines[i]))), "line 6");
}

/* y = min(y1 + x4, 25) + 100 at the first tick only. */
START_TEST(the_past_is_0_before_power_on_and_clamps_act)
{
    sgc_flow flow;
    sgc_flow_run run;
    ASSERT_OK(sgc_flow_parse(HEAD "clamp -inf 25 0 2 1 2 1 1 1 4\nsum 3 1 2 0 100 0 0 -100 0 1\noutput 3\nend\n", &flow,
                             &error));
    ASSERT_OK(sgc_flow_run_start(&run, &flow, &error));
    static const double wanted[] = {100, 0, 0, 0, 1, 3, 6, 10, 15, 21, 25, 25};
    for (size_t tick = 0; tick < SGC_COUNT(wanted); tick++) {
        double x = (double)tick + 1, y = -1;
        sgc_flow_run_step(&run, &x, &y);
        ck_assert_double_eq(y, wanted[tick]);
    }
    sgc_flow_run_clear(&run);
    sgc_flow_clear(&flow);
}

SUITE(every_item_is_read, a_refusal_is_the_error, a_broken_answer_is_refused,
      the_past_is_0_before_power_on_and_clamps_act)
