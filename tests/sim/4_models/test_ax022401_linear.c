/* The AX022401's linear model against runs of its twin and of its core, and against the ranges of its manual. */
#include "3_math/network/bound.h"
#include "3_math/network/loop.h"
#include "6_running/linear/linearise.h"
#include "support/scenario.h"

#include <sigchain/simulation.h>

#include <stdio.h>

#define DECIDED(call) ASSERT_OK((call) == SGC_DECIDED)

#define NO_RAMP "ao.ramp_up.1=0 ao.ramp_down.1=0 "
#define PWM_OUT "ao.type.1=pwm " NO_RAMP
#define PER_MILLE "ao.pv_digits.1=1 ao.pv1.1=0 ao.pv2.1=1000 "
/* Input 1 through a line from (1 V, 100) to (4 V, 800), which then turns to (4.5 V, 1000). */
#define TABLE                                                                                                          \
    "table1.source=input table1.number=1 table1.response.4=0 table1.x.3=4500 table1.x.2=4000 table1.x.1=1000 "         \
    "table1.y.1=100 table1.y.2=800 table1.y.3=1000 "
#define LOGIC TABLE "logic.enable.1=1 logic1.table.1=1 logic1.table.2=2 logic1.join.1=all logic1.join.2=default "
#define BELOW_3V "logic1.a1.1=2 logic1.a1.2=1 logic1.a1.3=3 logic1.a1.4=3 logic1.a1.5=4 constant.3=3 "
#define PID                                                                                                            \
    "pid.feedback.source.1=input pid.feedback.number.1=1 pid.g.1=13 pid.ti.1=0 pid.td.1=4 pid.cycle.1=7 "              \
    "pid.tolerance.1=0 "
#define TARGET "pid.target.source.1=message pid.target.number.1=3 extra.pv.1=800 "

typedef struct {
    const char *settings, *from, *to;
    double step; /* 0 for a signal that must not move */
} path;

static const path paths[] = {
    {"ai.range.1=0", "in1", "7100.1", 0.1},
    {"ai.range.1=1 ai.mains.1=0", "in1", "7100.1", 0.1},
    {"ai.mains.2=2 gain_error.2=3 offset_error.2=0.1", "in2", "7100.2", 0.1},
    {"ai.range.1=3 ai.mains.1=3 ai.pv2.1=777", "in1", "7130.1", 0.1},
    {"ai.type.1=current ai.range.1=0", "in1", "7100.1", 1},
    {"ai.type.1=current ai.range.1=1 pole1.1=30", "in1", "7100.1", 1},
    {"ai.type.1=resistance", "in1", "7100.1", 1},
    {"automatic=0 ai.digits.1=1", "in1", "7100.1", 0.1},
    {"ai.filter.1=moving ai.filter.constant.1=13", "in1", "7100.1", 0.1},
    {"ai.filter.1=repeating ai.filter.constant.1=13", "in1", "7100.1", 0.1},
    {"ai.filter.1=third_order ai.filter.constant.1=1", "in1", "7100.1", 0.1},
    {"ai.filter.1=third_order ai.filter.constant.1=7", "in1", "7100.1", 0.1},
    {NO_RAMP, "in1", "7330.1", 0.1},
    {NO_RAMP, "in1", "out1", 0.1},
    {NO_RAMP "ao.dither.1=70 ao.dither_hz.1=150 coil_resistance.1=9 supply=27", "in1", "out1", 0.1},
    {NO_RAMP "ao.averaging.1=16", "in1", "2370.1", 0.1},
    {NO_RAMP "ao.digits.1=1 ao.fv2.1=15000 ao.fv1.1=3000 ao.averaging.1=16", "in1", "2370.1", 0.1},
    {"ao.ramp_up.1=100 ao.ramp_down.1=100", "in1", "out1", 0.1},
    {"ao.type.1=voltage " NO_RAMP, "in1", "out1", 0.1},
    {"ao.type.1=voltage supply=13.64 " NO_RAMP, "in1", "out1", 0.1},
    {PWM_OUT "out_gain_error.1=2", "in1", "out1", 0.1},
    {PWM_OUT "ao.linked.1=1", "in1", "out2", 0.1},
    {PWM_OUT "ao.linked.1=1", "in1", "7330.2", 0.1},
    {PWM_OUT "load.1=short", "in1", "out1", 0},
    {"ao.type.1=on_off", "in1", "out1", 0},
    {"ao.type.1=hotshot", "in1", "out1", 0},
    {"ao.type.1=off", "in1", "out1", 0},
    {PWM_OUT "ao.source.1=message ao.pv.1=2000", "7300.1", "out1", 100},
    {PWM_OUT "ao.source.1=constant ao.number.1=3 constant.3=2", "constant.3", "out1", 0.25},
    /* The first output reads the second's command of the cycle before. */
    {PWM_OUT "ao.source.1=command ao.number.1=2 ao.pv1.1=0 ao.ramp_up.2=0 ao.ramp_down.2=0", "in2", "out1", 0.1},
    {TABLE, "in1", "table1.pv", 0.1},
    {TABLE PWM_OUT "ao.source.1=table " PER_MILLE, "in1", "out1", 0.1},
    {LOGIC BELOW_3V, "in1", "4020.1", 0.1},
    {PID TARGET, "in1", "2460.1", 0.1},
    {PID TARGET "in1<2", "extra.pv.1", "2460.1", 20},

    {"ai.mode.1=switch", "in1", "7100.1", 0.1},
    {"in1<0.1", "in2", "7330.1", 0},
    {"ao.override.source.1=constant ao.override.number.1=2", "in1", "out1", 0},
    {"ao.enable.source.1=constant ao.enable.number.1=2", "in1", "out1", 0},
    {PID "pid.target.source.1=constant pid.target.number.1=3 constant.3=3.7004", "in1", "2460.1", 0.1},
    {PID TARGET NO_RAMP "ao.source.1=pid " PER_MILLE, "in1", "out1", 0.1},
};

static sgc_scenario *device(const char *settings)
{
    return scenario_of("ax022401 %s", settings);
}

/* A run that has come to the network's time 0. */
static sgc_simulation *run_to_start(const sgc_scenario *scenario, const sgc_linear_model *model, const char *probe,
                                    sgc_variant variant)
{
    const sgc_simulation_options options = {.probes = &probe,
                                            .probe_count = 1,
                                            .variant = variant,
                                            .inputs = (const char *const *)model->inputs.names,
                                            .input_count = 1};
    sgc_simulation *run = sgc_simulation_new(scenario, &options, &error);
    ASSERT_OK(run && sgc_simulation_set_input(run, 0, model->inputs.values[0], &error));
    ASSERT_OK(sgc_simulation_advance(run, (double)model->start_s.num / (double)model->start_s.den, NULL, &error) ==
              SGC_MORE);
    return run;
}

static double next_row(sgc_simulation *run, const sgc_linear_model *model, double added)
{
    double t;
    const double *row;
    ASSERT_QUIETLY(sgc_simulation_set_input(run, 0, model->inputs.values[0] + added, &error) &&
                       sgc_simulation_next(run, &t, &row, &error) == SGC_MORE,
                   "%s", error.message);
    return *row;
}

static void assert_same_step(sgc_scenario *scenario, path each)
{
    enum { ROWS = 400 };
    double response[ROWS], largest = 0, step = each.step ? each.step : 0.1;
    sgc_linear_model model;
    DECIDED(sgc_linearise(&model, scenario, each.from, each.to, &error));
    DECIDED(sgc_network_step(model.network, model.from, model.to, model.row_rate, response, ROWS, &error));
    ASSERT_OK(sgc_scenario_set_duration(scenario, "100s", &error));
    sgc_simulation *resting = run_to_start(scenario, &model, each.to, SGC_REFERENCE);
    sgc_simulation *stepped = run_to_start(scenario, &model, each.to, SGC_REFERENCE);
    sgc_resting_value rest;
    DECIDED(sgc_network_rest(model.network, SGC_NO_CELL, model.sampled_to, &rest, &error));
    for (size_t i = 0; i < ROWS; i++) {
        double still = next_row(resting, &model, 0), moved = next_row(stepped, &model, step) - still;
        ASSERT_QUIETLY(still > rest.low - 1e-5 && still < rest.high + 1e-5, "%s: %s rests at %.9g, not %.9g",
                       each.settings, each.to, still, rest.mean);
        ASSERT_QUIETLY(fabs(moved - step * response[i]) < 1e-7, "%s: row %zu of %s moves %.9g, not %.9g", each.settings,
                       i, each.to, moved, step * response[i]);
        largest = fmax(largest, fabs(moved));
    }
    ck_assert_msg((largest > 0.01) == (each.step != 0), "%s: %s moves by %g", each.settings, each.to, largest);
    sgc_simulation_free(resting);
    sgc_simulation_free(stepped);
    sgc_linear_model_clear(&model);
}

START_TEST(every_path_rests_and_answers_a_step_as_the_twin_does)
{
    for (size_t i = 0; i < SGC_COUNT(paths); i++)
        assert_same_step(device(paths[i].settings), paths[i]);
}

/* The largest error, as a share of the bound, under inputs that jump about the safe range and stay for any time. */
static double hostile_share(const sgc_scenario *scenario, path each)
{
    sgc_linear_model model;
    sgc_signal_bound bound;
    sgc_safe_range safe = {.down = 1e4, .up = 1e4};
    DECIDED(sgc_linearise(&model, scenario, each.from, each.to, &error));
    DECIDED(sgc_network_error_bound(model.network, model.from, model.sampled_to, true, &bound, &error));
    DECIDED(sgc_network_safe_range(model.network, model.from, model.to, true, &safe, &error));
    ck_assert_msg(bound.stable && safe.up + safe.down > 0, "%s: no safe range at %s", each.settings, safe.place);
    sgc_simulation *core = run_to_start(scenario, &model, each.to, SGC_FIXED);
    sgc_simulation *twin = run_to_start(scenario, &model, each.to, SGC_REFERENCE);
    double largest = 0;
    for (int rows = 0; rows < 8000;) {
        double added = (safe.up + safe.down) * random_hostile(0, 100000) / 100000 - safe.down;
        for (int left = random_between(1, 1 << random_between(0, 8)); left > 0; left--, rows++)
            largest = fmax(largest, fabs(next_row(core, &model, added) - next_row(twin, &model, added)));
    }
    ck_assert_msg(largest <= bound.error + 1e-9, "%s: %s is off by %g, beyond %g", each.settings, each.to, largest,
                  bound.error);
    sgc_simulation_free(core);
    sgc_simulation_free(twin);
    free(bound.shares);
    sgc_linear_model_clear(&model);
    return largest / bound.error;
}

START_TEST(the_core_keeps_the_bound_under_hostile_inputs_and_comes_near_it)
{
    for (size_t i = 0; i < SGC_COUNT(paths); i++) {
        double share = hostile_share(device(paths[i].settings), paths[i]);
        ck_assert_msg(paths[i].step == 0 || share > 0.1, "%s: only %g of the bound", paths[i].settings, share);
    }
}

START_TEST(the_safe_input_keeps_every_decision)
{
    /* From 2.5 V, to the converter's ends, the scaling's 0.5 and 4.5 V, the span's 0.2 and 4.8 V or a threshold, less
     * the roundings of at most 4 mV. */
    static const struct {
        const char *settings, *to;
        double down, up;
    } rows[] = {
        {"", "7100.1", 2.5, 5.0 * 4095 / 3400 - 2.5},
        {PWM_OUT "ao.fv1.1=100 ao.fv2.1=900", "out1", 2, 2},
        {PWM_OUT "ao.pv1.1=0 ao.pv2.1=5000", "out1", 2.3, 2.3},
        {"ao.enable.source.2=input ao.enable.number.2=1 in2<2 ao.type.2=pwm ao.ramp_up.2=0 ao.ramp_down.2=0", "out2",
         2.3, 2},
        {"ao.override.source.2=input ao.override.number.2=1 in2<2 ao.type.2=pwm ao.ramp_up.2=0 ao.ramp_down.2=0",
         "out2", 2.3, 2},
        {LOGIC BELOW_3V, "4010.1", 2.3, 0.5},
        {LOGIC BELOW_3V, "4020.1", 1.5, 0.5},
        {"ai.mode.1=digital pin_threshold=3", "7100.1", 1, 1},
    };
    for (size_t i = 0; i < SGC_COUNT(rows); i++) {
        sgc_linear_model model;
        sgc_safe_range safe = {.down = INFINITY, .up = INFINITY};
        DECIDED(sgc_linearise(&model, device(rows[i].settings), "in1", rows[i].to, &error));
        DECIDED(sgc_network_safe_range(model.network, model.from, model.to, true, &safe, &error));
        ck_assert_msg(fabs(safe.down + 0.002 - rows[i].down) < 0.00201 && fabs(safe.up + 0.002 - rows[i].up) < 0.00201,
                      "%s: -%g..%g at %s", rows[i].settings, safe.down, safe.up, safe.place);
        sgc_linear_model_clear(&model);
    }
}

/* Why there is no bound, or "". */
static const char *obstacle(const sgc_scenario *scenario, const char *from, const char *to)
{
    sgc_linear_model model;
    sgc_signal_bound bound = {0};
    const char *beyond = NULL;
    DECIDED(sgc_linearise(&model, scenario, from, to, &error));
    sgc_outcome found = sgc_network_error_bound(model.network, model.from, model.sampled_to, false, &bound, &error);
    ASSERT_OK(found != SGC_BROKEN);
    if (found == SGC_DECIDED) {
        DECIDED(sgc_network_limit_at_rest(model.network, model.to, &beyond, &error));
        sgc_error_set(&error, "%s%s", beyond ? "rests beyond " : "", beyond ? beyond : "");
    }
    free(bound.shares);
    sgc_linear_model_clear(&model);
    return error.message;
}

START_TEST(what_is_not_linear_says_why)
{
    static const struct {
        const char *settings, *to, *why;
    } rows[] = {
        {"ai.type.1=frequency ai.pulses.1=0", "7100.1", "input 1 is measured by a timer"},
        {"ai.type.1=pwm", "out1", "input 1 is measured by a timer"},
        {"ao.type.1=on_off do.polarity.1=blink", "out1", "output 1 blinks"},
        {"ao.fault_mode.1=0 in1<0.1", "out1", "output 1 holds the command"},
        {PID TARGET "in1<0.1", "2460.1", "PID 1 stands still"},
        {PID TARGET "pid.response.1=1", "2460.1", "PID 1 acts on one side"},
        {"ai.delay.1=60000 in1<0.1", "out1", "input 1 has left its span"},
        {"load.1=open ao.source.2=feedback ao.number.2=1", "out2", "output 1 sees an open or a short circuit"},
        {"table1.source=constant table1.number=2 table1.response.1=1 table1.x.2=60000", "table1.pv",
         "table 1 is running through its profile"},
        {"in1<4.6", "out1", "rests beyond ax022401.ao.scaling.1"},
        {"coil_resistance.1=100", "out1", "rests beyond ax022401.loop.1"},
    };
    for (size_t i = 0; i < SGC_COUNT(rows); i++)
        ASSERT_CONTAINS(obstacle(device(rows[i].settings), "in1", rows[i].to), rows[i].why);
    ck_assert_str_eq(obstacle(device("ai.type.2=pwm"), "in1", "out1"), "");
}

/* The plant gives 2.5 V, the target, at 750 mA. From 20 s on the loop has `factor` times its gain, and is nudged. */
static sgc_scenario *pressure_loop(const char *more, double gain, double factor)
{
    char text[1024];
    int length = snprintf(
        text, sizeof text,
        "[model p]\ntype = tf\nnum = 0.1\nden = 6 30\ndelay = 12ms\nx = io.out1\n"
        "[model io]\ntype = ax022401\nin1 = p.y\npid.target.source.1 = 1\npid.target.number.1 = 3\nextra.pv.1 = 500\n"
        "pid.feedback.source.1 = 2\npid.feedback.number.1 = 1\npid.g.1 = %g\npid.ti.1 = 300\npid.td.1 = 5\n"
        "pid.cycle.1 = 15\npid.tolerance.1 = 0\nao.source.1 = 4\nao.pv_digits.1 = 1\nao.pv1.1 = 0\nao.pv2.1 = 1000\n"
        "ao.fv1.1 = 0\nao.ramp_up.1 = 0\nao.ramp_down.1 = 0\n%s",
        gain, more);
    if (factor != 1)
        snprintf(text + length, sizeof text - (size_t)length, "[at 20s]\nio.in1 = %.12g*p.y - %.12g\n", factor,
                 (factor - 1) * 2.5 + 1e-5);
    write_text("loop.ini", text);
    sgc_scenario *scenario = sgc_scenario_load("loop.ini", &error);
    ASSERT_OK(scenario);
    return keep_until_the_end(scenario);
}

/* Of the twin's swing, from 25 s to 45 s. Both are read at the same phase of any dither. */
static double growth(const sgc_scenario *scenario)
{
    const sgc_simulation_options options = {
        .probes = (const char *[]){"p.y"}, .probe_count = 1, .variant = SGC_REFERENCE};
    sgc_simulation *run = sgc_simulation_new(scenario, &options, &error);
    ASSERT_OK(run);
    double swings[2];
    for (int k = 0; k < 2; k++) {
        double low = INFINITY, high = -INFINITY;
        for (int i = 0; i < 300; i++) {
            const double *row;
            ASSERT_QUIETLY(sgc_simulation_advance(run, 25 + 20 * k + 0.01 * i, &row, &error) == SGC_MORE, "it ended");
            low = fmin(low, *row);
            high = fmax(high, *row);
        }
        swings[k] = high - low;
    }
    sgc_simulation_free(run);
    return swings[1] / swings[0];
}

/* NAN if it is unstable. */
static double gain_margin(const sgc_scenario *scenario, const char *cut)
{
    sgc_linear_model model;
    sgc_loop loop;
    DECIDED(sgc_linearise(&model, scenario, cut, cut, &error));
    DECIDED(sgc_loop_analyse(&loop, model.network, model.from, &error));
    double margin = loop.gain_up.value;
    sgc_loop_clear(&loop);
    sgc_linear_model_clear(&model);
    return margin;
}

START_TEST(a_loop_decays_just_below_its_gain_margin_and_grows_just_above)
{
    static const char *const variants[] = {"", "ai.filter.1 = repeating\nai.filter.constant.1 = 10\n",
                                           "ai.filter.1 = moving\nai.filter.constant.1 = 8\nao.dither.1 = 50\n"};
    for (size_t i = 0; i < SGC_COUNT(variants); i++) {
        double margin = gain_margin(pressure_loop(variants[i], 10, 1), "io.in1");
        ck_assert_double_lt(growth(pressure_loop(variants[i], 10, 0.98 * margin)), 0.9);
        ck_assert_double_gt(growth(pressure_loop(variants[i], 10, 1.02 * margin)), 1.1);
    }
}

START_TEST(a_loop_that_swings_between_its_limits_is_unstable_wherever_its_run_ends)
{
    for (int i = 0; i < 8; i++) {
        char end[96];
        snprintf(end, sizeof end, "gain_error.1 = 50\nai.detect.1 = 0\n[run]\nduration = %dms\n", 5000 + 60 * i);
        ck_assert_double_nan(gain_margin(pressure_loop(end, 100, 1), "io.in1"));
    }
}

START_TEST(a_closed_loop_steps_as_the_twin_does_and_keeps_its_bound)
{
    const path closed = {"a loop", "io.extra.pv.1", "p.y", 20};
    assert_same_step(pressure_loop("", 10, 1), closed);
    ck_assert_double_gt(hostile_share(pressure_loop("", 10, 1), closed), 0.1);
}

static sgc_scenario *example(const char *name)
{
    char file[4096];
    snprintf(file, sizeof file, "%s/examples/scenarios/valve_%s.ini", TEST_SOURCE_FOLDER, name);
    sgc_scenario *scenario = sgc_scenario_load(file, &error);
    ASSERT_OK(scenario);
    return keep_until_the_end(scenario);
}

START_TEST(each_example_is_linear_or_says_why_not)
{
    static const struct {
        const char *name, *from, *to, *why;
    } rows[] = {{"clutch", "io.in1", "io.out1", ""},
                {"dither", "io.in1", "io.out2", ""},
                {"dither", "io.in1", "dithered.y", "no bound is known for what dithered's friction adds"},
                {"joystick", "io.in1", "io.out1", ""},
                {"ntc", "io.in1", "io.out1", "rests beyond io.span.1"},
                {"push_pull", "io.extra.pv.1", "io.2460.2",
                 "io is not linear: PID 2 acts on one side of its target only, and is now cut off at 0"},
                {"response_times", "pwm.in1", "pwm.out1", "rests beyond pwm.ao.scaling.1"},
                {"windup", "io.extra.pv.1", "figure16.y", ""}};
    for (size_t i = 0; i < SGC_COUNT(rows); i++)
        ck_assert_str_eq(obstacle(example(rows[i].name), rows[i].from, rows[i].to), rows[i].why);
}

START_TEST(the_examples_with_a_loop_step_as_the_twin_does)
{
    static const path loops[] = {{"windup", "io.extra.pv.1", "conditional.y", 5},
                                 {"push_pull", "io.extra.pv.1", "bar.y", 5}};
    for (size_t i = 0; i < SGC_COUNT(loops); i++) {
        sgc_scenario *scenario = example(loops[i].settings);
        ASSERT_OK(sgc_scenario_set_duration(scenario, "20s", &error));
        assert_same_step(scenario, loops[i]);
    }
}

SUITE(every_path_rests_and_answers_a_step_as_the_twin_does,
      the_core_keeps_the_bound_under_hostile_inputs_and_comes_near_it, the_safe_input_keeps_every_decision,
      what_is_not_linear_says_why, a_loop_decays_just_below_its_gain_margin_and_grows_just_above,
      a_loop_that_swings_between_its_limits_is_unstable_wherever_its_run_ends,
      a_closed_loop_steps_as_the_twin_does_and_keeps_its_bound, each_example_is_linear_or_says_why_not,
      the_examples_with_a_loop_step_as_the_twin_does)
