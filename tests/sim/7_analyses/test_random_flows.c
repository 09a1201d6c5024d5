/* No run of a seeded random flow leaves the ranges that were found for it. */
#include "support/support.h"

#include "4_models/programs/flow_range.h"
#include "7_analyses/source/prediction.h"
#include "7_analyses/source/stimuli.h"

enum { FLOWS = 200, NODES = 6, TICKS = 1500 };

static void write_node(FILE *text, int node)
{
    int kind = random_between(0, 5), low = random_between(-300, 100), terms = random_between(1, 3);
    if (kind <= 1)
        fputs("round -0.99999999 0 floor 0", text);
    else if (kind == 2)
        fprintf(text, "clamp %d %d 0", low, low + random_between(0, 400));
    else
        fputs(kind == 3 ? "float 8 0" : "sum", text);
    fprintf(text, " %d", terms);
    for (int i = 0; i < terms; i++) {
        int from = random_between(0, NODES - 1), delay = random_between(from < node ? 0 : 1, 2);
        fprintf(text, " %g %d %d", random_between(-8, 8) / (from == 0 ? 0.25 : 8), from, delay);
    }
    fputc('\n', text);
}

static void make_flow(sgc_flow *flow)
{
    char *text = NULL;
    size_t size;
    FILE *stream = open_memstream(&text, &size);
    ck_assert_ptr_nonnull(stream);
    fputs("flow 1\nplace f.c:1\n", stream);
    for (int phases = random_between(1, 3); phases > 0; phases--) {
        fputs("phase\none\ninput\n", stream);
        for (int node = 2; node < NODES; node++)
            write_node(stream, node);
        fputs("output 2\n", stream);
    }
    fputs("end\n", stream);
    ck_assert_int_eq(fclose(stream), 0);
    ASSERT_OK(sgc_flow_parse(text, flow, &error));
    free(text);
}

/* Returns how many values lay within a tenth of their range's width of its end. */
static size_t run_within(const sgc_flow *flow, const sgc_flow_ranges *ranges, sgc_flow_interval inputs)
{
    sgc_witness input;
    sgc_flow_run run;
    size_t near = 0;
    ASSERT_OK(sgc_hostile_input(&input, &inputs, 1, TICKS, &error) && sgc_flow_run_start(&run, flow, &error));
    /* Once a node has grown large, the run's own arithmetic no longer cancels it. */
    for (double largest = 0; run.ticks < TICKS && largest < 1e8; run.ticks++) {
        (void)sgc_predict_tick(&run, &input.inputs[run.ticks], NULL);
        for (size_t node = 2; node < NODES; node++) {
            double value = sgc_row_before(&run, 0)[node];
            sgc_flow_interval range = sgc_flow_range_at(ranges, run.ticks % flow->period, node)->value;
            ASSERT_QUIETLY(!(value < range.low - 1e-5 || value > range.high + 1e-5),
                           "node %zu at tick %d: %g is outside %g..%g", node, (int)run.ticks, value, range.low,
                           range.high);
            largest = fmax(largest, fabs(value));
            near += fmin(value - range.low, range.high - value) < (range.high - range.low) / 10 &&
                    isfinite(range.high - range.low);
        }
    }
    sgc_flow_run_clear(&run);
    free(input.inputs);
    return near;
}

START_TEST(runs_stay_within_their_ranges_and_come_near_their_ends)
{
    size_t tight = 0;
    for (int i = 0; i < FLOWS; i++) {
        sgc_flow flow;
        sgc_flow_ranges ranges;
        double low = random_between(-200, 100);
        sgc_flow_interval inputs = {low, low + random_between(0, 300)};
        make_flow(&flow);
        ASSERT_OK(sgc_flow_ranges_open(&ranges, &flow, &error) &&
                  sgc_flow_ranges_find(&ranges, &inputs, SGC_CLAMPS_ACT, &error));
        tight += run_within(&flow, &ranges, inputs) > 0;
        sgc_flow_ranges_clear(&ranges);
        sgc_flow_clear(&flow);
    }
    ck_assert_uint_gt(tight, FLOWS * 3 / 4);
}

SUITE(runs_stay_within_their_ranges_and_come_near_their_ends)
