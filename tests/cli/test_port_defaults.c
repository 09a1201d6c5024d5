/* Defaults that fit the ports of a user's firmware. */
#include "support/support.h"

#include "4_models/model/rest.h"
#include "7_analyses/vectors/stimulus.h"

#include <stdlib.h>

#define HEAD(ports) "#include <sigchain/dut.h>\nSGC_DUT_INPUTS(" ports ");\nstatic int32_t s, n;\n"
#define RESET "void sgc_dut_reset(void) { s = n = 0; }\n"
#define STEP(body) "void sgc_dut_step(const int32_t *in, int32_t *out) { " body " }\n"

START_TEST(a_port_rests_at_zero_or_else_in_its_middle)
{
    static const double cases[][3] = {{-32768, 32767, 0}, {-1, 1000, 0}, {0, 4095, 2048}, {4000, 20000, 12000},
                                      {-100, 0, -50},     {0, 1, 0},     {5, 5, 5},       {0, INFINITY, 0}};
    for (size_t i = 0; i < SGC_COUNT(cases); i++)
        ASSERT_NEAR(sgc_port_rest(&(sgc_port){.min = cases[i][0], .max = cases[i][1]}), cases[i][2], 0);
}

START_TEST(an_unsigned_input_is_driven_about_its_middle)
{
    /* The pole is 3/4, so the gain at the Nyquist frequency is 1/7. */
    write_text("u.c", HEAD("{\"x\", 0, 4095}") RESET STEP("s += (in[0] * 256 - s) / 4; out[0] = (s + 128) / 256;"));
    outcome bode = sigchain("bode u.c --at 102.5 --json");
    ASSERT_NEAR(json_at(bode, "points/0/gain_db"), -20 * log10(7), 0.05);
    ck_assert(json_at(bode, "points/0/amplitude") >= 500);
    ASSERT_NEAR(json_at(sigchain("step u.c --amplitude -2048 --json"), "final"), -2048, 0);
    ASSERT_CONTAINS(sigchain("bode u.c --amplitude 3000").err, "about 2048 does not fit");
}

START_TEST(a_step_too_large_for_the_middle_starts_from_the_end)
{
    write_text("u.c", HEAD("{\"x\", 0, 4095}") RESET STEP("out[0] = in[0];"));
    ASSERT_NEAR(json_at(sigchain("step u.c --amplitude 4095 --json"), "final"), 4095, 0);
    ASSERT_NEAR(json_at(sigchain("step u.c --amplitude -4095 --json"), "final"), -4095, 0);
    ASSERT_STATUS(sigchain("step u.c --amplitude 4096"), 2);
    ASSERT_STATUS(sigchain("step u.c --amplitude 4095 --in x=1"), 2);
}

START_TEST(the_other_inputs_rest_in_their_middles_and_a_flag_is_off)
{
    write_text("m.c", HEAD("{\"x\", -99, 99}, {\"gain\", 0, 10}, {\"mute\", 0, 1}")
                          RESET STEP("out[0] = in[2] ? 0 : in[0] * in[1];"));
    ASSERT_NEAR(json_at(sigchain("step m.c --amplitude 10 --json"), "final"), 50, 0);
}

START_TEST(a_wide_input_is_driven_at_its_own_scale)
{
    /* It keeps the upper 8 of 24 bits, so a 16-bit signal is lost. */
    write_text("w.c", HEAD("{\"x\", -8388608, 8388607}") RESET STEP("out[0] = in[0] / 65536;"));
    outcome step = sigchain("step w.c --json"), bode = sigchain("bode w.c --at 7 --json");
    ck_assert(json_at(step, "amplitude") > 1 << 20 && json_at(bode, "points/0/amplitude") > 1 << 20);
    ASSERT_NEAR(json_at(step, "final"), floor(json_at(step, "amplitude") / 65536), 0);
    ASSERT_NEAR(json_at(bode, "points/0/gain_db"), -20 * log10(65536), 0.3);
}

START_TEST(compare_and_bench_dwell_at_the_middle)
{
    write_text("a.c", HEAD("{\"x\", 0, 4095}") RESET STEP("out[0] = in[0];"));
    write_text("b.c",
               HEAD("{\"x\", 0, 4095}") RESET STEP("n = in[0] == 2048 + 7 ? n + 1 : 0; out[0] = in[0] + (n > 500);"));
    ASSERT_STATUS(sigchain("compare a.c b.c"), 1);
    sgc_model *model = sgc_model_new("a.c", SGC_FIXED, &error);
    ck_assert(model);
    double *stimulus = sgc_model_stimulus(model, NULL, &error);
    ck_assert(stimulus);
    for (size_t tick = 0; strncmp(sgc_stimulus_name(tick), "small", 5) == 0; tick++)
        if (fabs(stimulus[tick] - 2048) > 7)
            ck_abort_msg("tick %zu is %g", tick, stimulus[tick]);
    free(stimulus);
    sgc_model_free(model);
}

SUITE(a_port_rests_at_zero_or_else_in_its_middle, an_unsigned_input_is_driven_about_its_middle,
      a_step_too_large_for_the_middle_starts_from_the_end, the_other_inputs_rest_in_their_middles_and_a_flag_is_off,
      a_wide_input_is_driven_at_its_own_scale, compare_and_bench_dwell_at_the_middle)
