/* Circuits against closed forms, in frequency and in time. */
#include "support/circuit.h"

#define RC "V1 in 0 0\nR1 in out 1k\nC1 out 0 1u\n"
#define RLC "V1 in 0 0\nR1 in a 20\nL1 a out 10m\nC1 out 0 1u\n"
#define HIGH_PASS "V1 in 0 0\nC1 in out 1u\nR1 out 0 1k\n"

static double ramp(double from, double to, double dt)
{
    double y;
    ASSERT_QUIETLY(circuit->descriptor->behaviour.advance(circuit, &from, &to, dt, &y, &error), "%s", error.message);
    return y;
}

static double hold(double x, double dt)
{
    return ramp(x, x, dt);
}

START_TEST(each_element_has_its_transfer)
{
    const double complex s = 2 * M_PI * 300 * I;
    const struct {
        const char *text;
        double complex response;
        double dc;
    } cases[] = {
        {RC, 1 / (1 + 1e-3 * s), 1},
        {HIGH_PASS, 1e-3 * s / (1 + 1e-3 * s), 0},
        {RLC, 1 / (1 + 20e-6 * s + 1e-8 * s * s), 1},
        {"I1 0 out 0\nR1 out 0 250\nC1 out 0 1u\n", 250 / (1 + 250e-6 * s), 250},
        {"V1 in 0 0\nR1 in n 1k\nR2 n out 9k\nE1 out 0 0 n 90\n", -8.1, -8.1},
        {"V1 in 0 0\nG1 out 0 in 0 2m\nR1 out 0 3k\n", -6, -6},
        {"V1 in 0 0\nC1 in out 1n\nC2 out 0 3n\n", 0.25, 0.25},
        {"V1 in 0 0\nL1 in out 3m\nL2 out 0 1m\n", 0.25, 0.25},
        {"V1 in 0 0\nR1 in a 0\nL1 a out 0\nR2 out 0 1k\n", 1, 1},
        {"V1 in 0 0\nL1 in out 1 Rser=100 Cpar=1n\nR1 out 0 200 m=2\n", 100 / (100 + 1 / (1 / (100 + s) + 1e-9 * s)),
         0.5},
        {"V1 in 0 0 Rser=50\nR1 in out 0\nC1 out 0 1u Rser=2 Lser=1m\n", 1 - 50 / (52 + 1e-3 * s + 1e6 / s), 1},
    };
    for (size_t i = 0; i < SGC_COUNT(cases); i++) {
        ASSERT_OK(load(cases[i].text));
        ck_assert_msg(cabs(response_at(300) / cases[i].response - 1) < 1e-12, "%s", cases[i].text);
        ASSERT_NEAR(creal(response_at(0)), cases[i].dc, 1e-12);
    }
}

START_TEST(an_integrator_has_no_dc_gain_and_makes_a_ramp)
{
    ASSERT_OK(load("I1 0 out 0\nC1 out 0 1u\n"));
    ck_assert(creal(response_at(0)) == INFINITY);
    ASSERT_NEAR(hold(1e-3, 0.01), 10, 1e-9);
}

START_TEST(any_source_can_be_the_input_and_any_voltage_the_output)
{
    ASSERT_OK(load("V1 a 0 5\nV2 b 0 0\nR1 a out 1k\nR2 b out 3k\n"));
    ASSERT_NEAR(creal(response_at(1)), 0.75, 1e-12);
    ASSERT_OK(change("in", "v2"));
    ASSERT_OK(change("out", "V(b, OUT)"));
    ASSERT_NEAR(creal(response_at(1)), 0.75, 1e-12);
    ASSERT_NEAR(hold(1, 0), -3, 1e-12);
}

START_TEST(a_low_pass_follows_a_step_and_a_ramp)
{
    ASSERT_OK(load(RC));
    ASSERT_NEAR(hold(1, 0), 0, 1e-10);
    for (int k = 1; k < 20; k++)
        ASSERT_NEAR(hold(1, 1 / 3075.0), 1 - exp(-k / 3.075), 2e-6);
    ASSERT_OK(sgc_model_reset(circuit, &error));
    ASSERT_NEAR(ramp(0, 2, 2e-3), 1 + exp(-2), 2e-6);
}

START_TEST(a_jump_passes_a_capacitor_at_once)
{
    ASSERT_OK(load(HIGH_PASS));
    ASSERT_NEAR(hold(1, 0), 1, 1e-9);
    ASSERT_NEAR(hold(1, 1e-3), exp(-1), 2e-6);
    ASSERT_NEAR(hold(0, 0), exp(-1) - 1, 2e-6);
}

static double ringing_error(const char *step)
{
    ASSERT_OK(load(RLC) && change("step", step));
    double decay = 1000, turning = sqrt(1e8 - decay * decay), worst = 0;
    for (int k = 1; k < 50; k++) {
        double t = k * 1e-4, ringing = cos(turning * t) + decay / turning * sin(turning * t);
        worst = fmax(worst, fabs(hold(1, 1e-4) - 1 + exp(-decay * t) * ringing));
    }
    return worst;
}

START_TEST(half_the_step_leaves_a_quarter_of_the_error)
{
    ASSERT_NEAR(ringing_error("1us"), 0, 2e-5);
    ASSERT_NEAR(ringing_error("2us") / ringing_error("1us"), 4, 0.05);
}

START_TEST(a_pole_far_faster_than_the_step_does_not_ring)
{
    ASSERT_OK(load("V1 in 0 0\nR1 in out 1\nC1 out 0 1p\n"));
    for (int k = 0; k < 5; k++)
        ASSERT_NEAR(hold(1, 1e-5), 1, 1e-6);
}

START_TEST(it_starts_at_the_operating_point_or_as_ic_says)
{
    ASSERT_OK(load(RC "V2 b 0 DC 4\nR2 b out 1k\n"));
    ASSERT_NEAR(hold(0, 0), 2, 1e-12);
    ASSERT_NEAR(hold(0, 1e-3), 2, 1e-12);
    ASSERT_OK(load("V1 in 0 0\nR1 in out 1k\nC1 out 0 1u IC=3\n"));
    ASSERT_NEAR(hold(0, 1e-3), 3 * exp(-1), 1e-5);
    ASSERT_OK(load("V1 in 0 0\nR1 in out 1k\nL1 0 out 1 IC=2m\n"));
    ASSERT_NEAR(hold(0, 1e-3), 2 * exp(-1), 1e-5);
}

START_TEST(param_sets_parameters_and_parts_by_their_full_names)
{
    ASSERT_OK(
        load(".param top=1k\n.subckt leg a r=1k\nR1 a 0 {r}\n.ends\nV1 in 0 0\nR1 in out {top}\nX1 out leg r=3k\n"));
    static const struct {
        const char *text;
        double gain;
    } cases[] = {{"top=9k", 0.25},       {"r1=3k", 0.5}, {"X1.r=4k", 0.8}, {"x1.R1 = 1k, TOP=4k", 0.2},
                 {"top=9k top=3k", 0.5}, {"", 0.75}};
    for (size_t i = 0; i < SGC_COUNT(cases); i++) {
        ASSERT_OK(change("param", cases[i].text));
        ASSERT_NEAR(creal(response_at(0)), cases[i].gain, 1e-12);
    }
    ASSERT_REFUSED(change("param", "R9=1k"), "no parameter or value \"R9\"");
    ASSERT_REFUSED(change("param", "R1=big"), "\"big\" is not a number");
    ASSERT_REFUSED(change("param", "R1"), "expected NAME=VALUE");
    ASSERT_NEAR(creal(response_at(0)), 0.75, 1e-12);
}

static void assert_verified(const char *scenario)
{
    write_text("loop.ini", scenario);
    outcome run = sigchain("verify loop.ini --json");
    ck_assert_msg(run.status == 0 && json_at(run, "passed") > 0, "%s%s", run.out, run.err);
}

START_TEST(a_part_changes_while_running_and_the_voltages_stay)
{
    write_text("rc.cir", "RC\n" RC);
    assert_verified("[run]\nduration = 5ms\n[model rc]\ntype = circuit\nfile = rc.cir\nout = out\nx = 1\n"
                    "[at 1ms]\nrc.param = C1=2u\n[expect]\n"
                    "rc.y at 1ms = 0.632121 +- 1e-5\nrc.y at 3ms = 0.864665 +- 1e-5\n");
}

/* The loop of 3 (1 - y) around 1/(1 + 0.1 s), sampled at 10 ms: y[k] = 0.75 (1 - (4 exp(-0.1) - 3)^k). */
START_TEST(it_is_the_plant_of_a_loop)
{
    write_text("rc.cir", "RC\nV1 in 0 0\nR1 in out 100k\nC1 out 0 1u\n");
    assert_verified("[run]\nduration = 1s\n[model p]\ntype = ztf\nrate = 100\nnum = 3\nden = 1\nx = 1 - rc.y\n"
                    "[model rc]\ntype = circuit\nfile = rc.cir\nout = out\nx = p.y\n[expect]\n"
                    "rc.y at 10ms = 0.285488 +- 2e-6\nrc.y at 20ms = 0.462304 +- 2e-6\nrc.y.final = 0.75 +- 1e-6\n");
}

/* 3200 counts to the volt in steps of 8, behind a divider of a half with a time constant of 0.1 s. */
START_TEST(it_is_the_input_filter_of_a_device)
{
    write_text("half.cir", "half\nV1 in 0 0\nR1 in adc 200k\nR2 adc 0 200k\nC1 adc 0 1u\n");
    assert_verified("[run]\nduration = 2s\n[model io]\ntype = aio22u\ncircuit.1 = half.cir\ncircuit_out.1 = adc\n"
                    "in1 = 8\nin2 = 8\n[expect]\nio.input.1 at 200ms = 11068 +- 8\n"
                    "io.input.1.final = 12800 +- 8\nio.input.2.final = 25600 +- 8\n");
}

START_TEST(a_response_that_overflows_is_an_error)
{
    double complex response;
    ASSERT_OK(load("V1 in 0\nE1 a 0 in 0 1e200\nE2 out 0 a 0 1e200\n"));
    ASSERT_REFUSED(circuit->descriptor->linear.transfer(circuit, 1000, &response, &error), "at 1000 Hz");
    ASSERT_OK(load("V1 in 0\nV2 vcc 0 5\nE1 out 0 in 0 1k\nR1 out vcc 1e-308\n"));
    ASSERT_REFUSED(circuit->descriptor->linear.transfer(circuit, 1000, &response, &error),
                   "a.cir: at 1000 Hz the equations overflow");
}

SUITE(a_response_that_overflows_is_an_error, each_element_has_its_transfer,
      an_integrator_has_no_dc_gain_and_makes_a_ramp, any_source_can_be_the_input_and_any_voltage_the_output,
      a_low_pass_follows_a_step_and_a_ramp, a_jump_passes_a_capacitor_at_once,
      half_the_step_leaves_a_quarter_of_the_error, a_pole_far_faster_than_the_step_does_not_ring,
      it_starts_at_the_operating_point_or_as_ic_says, param_sets_parameters_and_parts_by_their_full_names,
      a_part_changes_while_running_and_the_voltages_stay, it_is_the_plant_of_a_loop, it_is_the_input_filter_of_a_device)
