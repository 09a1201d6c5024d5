/* The block `pid` as the simulator and the analyses see it. */
#include "support/proof.h"

#include "4_models/model/settings.h"

#include <sigchain/pid32.h>

#include <stdio.h>

static const char *const modes[] = {"none", "freeze", "conditional", "clamp", "track"};

START_TEST(a_real_setting_becomes_its_fraction)
{
    static const struct {
        double value;
        sgc_ratio fraction;
    } cases[] = {
        {0, {0, 1}},
        {-2.5, {-5, 2}},
        {1e7, {10000000, 1}},
        {0.000244140625, {1, 4096}},
        {0.999999999, {999999999, 1000000000}},
        {1234567.89, {123456789, 100}},
        {1 / 48000.0, {1, 48000}},
        {3.14159265358979, {1434877259, 456735617}}, /* by Python's Fraction */
        {4e-10, {0, 1}},
        {1e-300, {0, 1}},
    };
    for (size_t i = 0; i < SGC_COUNT(cases); i++) {
        sgc_ratio have = sgc_setting_as_fraction(cases[i].value);
        ck_assert_msg(have.num == cases[i].fraction.num && have.den == cases[i].fraction.den, "%g is %ld/%ld",
                      cases[i].value, (long)have.num, (long)have.den);
    }
    sgc_model *model = model_of("pid ts=20.8333333333333us", SGC_FIXED);
    ck_assert(sgc_model_rate(model).num == 48000 && sgc_model_rate(model).den == 1);
    ASSERT_OK(sgc_model_set(model, "kp", "1e-12", &error));
    ASSERT_REFUSED(sgc_model_apply(model, &error), "kp=1e-12: it is not 0, but too small");
    sgc_model_free(model);
}

START_TEST(only_the_feed_forward_may_stay_without_a_source)
{
    ASSERT_CONTAINS(sigchain("run pid --set kp=2.5 --set ti=0 --in w=100 --in x=0 --duration 1ms").out, "0,250\n");
    ASSERT_CONTAINS(sigchain("run pid --set ti=0 --in w=100 --in x=0 --in ff=7 --duration 1ms").out, "0,107\n");
    ASSERT_CONTAINS(sigchain("run pid --in w=100 --duration 1ms").err, "input x has no source");
}

static const char *any_line(void)
{
    static char line[256];
    int32_t reach = 1 << random_between(4, 30);
    snprintf(line, sizeof line,
             "pid kp=%de%d ti=%dms td=%dms b=%de-2 c=%de-2 n=%d min=%d max=%d antiwindup=%s track_shift=%d",
             (int)random_between(-99, 99), (int)random_between(-5, 2), (int)random_hostile(0, 9999),
             (int)random_hostile(0, 99), (int)random_hostile(0, 100), (int)random_hostile(0, 100),
             (int)random_hostile(0, 20), (int)random_between(-reach, 1), (int)random_between(1, reach),
             modes[random_between(0, 4)], (int)random_hostile(0, 24));
    return line;
}

START_TEST(the_firmware_keeps_its_bound_at_random_settings)
{
    enum { TICKS = 500 };
    int checked = 0;
    for (int round = 0; round < 400; round++) {
        const char *line = any_line();
        sgc_model *fixed = model_of(line, SGC_FIXED), *twin = model_of(line, SGC_REFERENCE);
        sgc_error_bound bound = sgc_model_error_bound(fixed, TICKS);
        int32_t most = bound.missing ? 0 : (int32_t)bound.input_limit >> random_between(0, 1) * 8;
        double in[3] = {0}, have, want;
        for (int tick = 0; most > 0 && tick < TICKS; tick++) {
            in[random_between(0, 2)] = random_hostile(-most, most);
            sgc_model_step(fixed, in, &have);
            sgc_model_step(twin, in, &want);
            ASSERT_QUIETLY(fabs(have - want) <= bound.error, "%s: off by %g at %d", line, have - want, tick);
        }
        checked += most > 0;
        sgc_model_free(fixed);
        sgc_model_free(twin);
    }
    ck_assert_int_gt(checked, 250);
}

START_TEST(the_reference_follows_through_presets_retunes_and_manual_mode)
{
    static const char *const changes[][2] = {{"kp", "-0.37"}, {"mode", "manual"}, {"b", "0.25"}, {"mode", "auto"},
                                             {"kp", "12"},    {"ti", "0"},        {"td", "0"},   {"ti", "0.02"}};
    for (size_t mode = 0; mode < SGC_COUNT(modes); mode++) {
        char line[128];
        snprintf(line, sizeof line, "pid ti=0.05 td=0.01 c=0.5 min=-900 max=700 manual=800 antiwindup=%s", modes[mode]);
        sgc_model *pair[] = {model_of(line, SGC_FIXED), model_of(line, SGC_REFERENCE)};
        for (size_t tick = 0; tick < 100 * (SGC_COUNT(changes) + 1); tick++) {
            const double in[] = {random_between(-99, 299), random_between(-99, 99), random_between(-99, 99)};
            double y[2];
            for (size_t i = 0; i < 2; i++) {
                const char *const *change = tick >= 100 && tick % 100 == 0 ? changes[tick / 100 - 1] : NULL;
                if (change)
                    ASSERT_OK(sgc_model_set(pair[i], change[0], change[1], &error) && sgc_model_apply(pair[i], &error));
                if (tick == 50)
                    ASSERT_OK(sgc_model_call(pair[i], "preset", (const int32_t[]){300, 10, 20, 30}, 4, NULL, &error));
                sgc_model_step(pair[i], in, &y[i]);
            }
            ASSERT_QUIETLY(fabs(y[0] - y[1]) < 0.5001, "%s: %g and %g at %zu", line, y[0], y[1], tick);
        }
        sgc_model_free(pair[0]);
        sgc_model_free(pair[1]);
    }
}

START_TEST(the_reference_loses_no_error_of_one_count)
{
    sgc_model *model = model_of("pid kp=0.000244140625 ti=10h ts=25us", SGC_IDEAL);
    ASSERT_OK(sgc_model_call(model, "preset", (const int32_t[]){1 << 20, 1, 0, 0}, 4, NULL, &error));
    double y = 0;
    for (int tick = 0; tick < 100000; tick++)
        sgc_model_step(model, (const double[]){1, 0, 0}, &y);
    ASSERT_NEAR(y - 0x1p20, 2.5 / 36000 / 4096, 0x1p-31);
    sgc_model_free(model);
}

/* The textbook's, from the setpoint with its weights, or from -x with weights of 1. */
static double complex formula(double kp, double ti, double td, double b, double c, double hz)
{
    double complex s = (1 - cexp(-2 * M_PI * I * hz / 1000)) * 1000;
    return kp * (b + (ti != 0 ? 1 / (ti * s) : 0) + c * td * s / (1 + s * td / 10));
}

START_TEST(the_analytic_response_is_the_formula_even_with_an_integral_time_of_hours)
{
    static const double times[][2] = {{36000, 600}, {0.1, 0.02}, {0, 0.02}, {0.1, 0}, {0, 0}};
    for (size_t i = 0; i < SGC_COUNT(times); i++) {
        char line[128];
        snprintf(line, sizeof line, "pid kp=-0.3 ti=%g td=%g b=0.5 c=0.25", times[i][0], times[i][1]);
        sgc_model *model = model_of(line, SGC_FIXED);
        sgc_system system;
        ASSERT_OK(model->descriptor->linear.system(model, SGC_REFERENCE, &system, &error));
        for (int decade = -6; decade <= 2; decade++) {
            double hz = pow(10, decade);
            const double complex want[] = {formula(-0.3, times[i][0], times[i][1], 0.5, 0.25, hz),
                                           -formula(-0.3, times[i][0], times[i][1], 1, 1, hz), 1};
            for (size_t input = 0; input < 3; input++) {
                double complex have;
                ASSERT_OK(sgc_system_at(&system, input, 0, cexp(2 * M_PI * I * hz / 1000), &have, &error));
                ASSERT_NEAR(cabs(have / want[input] - 1), 0, 1e-5);
            }
        }
        sgc_system_clear(&system);
        sgc_model_free(model);
    }
}

START_TEST(in_manual_mode_no_input_moves_the_output)
{
    sgc_model *model = model_of("pid mode=manual td=1", SGC_FIXED);
    sgc_system system;
    ASSERT_OK(model->descriptor->linear.system(model, SGC_REFERENCE, &system, &error));
    ck_assert(system.states == 0 && system.d[0] == 0 && system.d[1] == 0 && system.d[2] == 0);
    sgc_system_clear(&system);
    sgc_model_free(model);
}

/* Around the lag 1/(0.1 s + 1) behind a hold. */
static double complex loop_at(double hz)
{
    double pole = exp(-0.01);
    return formula(4, 0.05, 0.005, 1, 1, hz) * (1 - pole) / (cexp(2 * M_PI * I * hz / 1000) - pole);
}

START_TEST(the_margins_of_a_loop_are_those_of_its_closed_form)
{
    write_text("loop.ini", "[run]\nduration = 1s\n[model pid]\ntype = pid\nkp = 4\nti = 50ms\ntd = 5ms\nb = 0.5\n"
                           "w = 100000\nx = lag.y\n[model lag]\ntype = tf\nden = 0.1 1\nx = pid.y\n");
    outcome run = sigchain("bode loop.ini --loop pid.x --at 10 --json");
    ASSERT_STATUS(run, 0);
    double low = 0.1, high = 100;
    for (int i = 0; i < 60; i++)
        *(cabs(loop_at((low + high) / 2)) > 1 ? &low : &high) = (low + high) / 2;
    ASSERT_NEAR(json_at(run, "gain_margin_up"), 1 / cabs(loop_at(500)), 1e-3);
    ASSERT_NEAR(json_at(run, "phase_margin_deg"), 180 + carg(loop_at(low)) * 180 / M_PI, 1e-3);
}

START_TEST(a_proof_has_the_gains_and_the_bound_of_the_contract)
{
    const sgc_proof *proof = proof_of("pid kp=0.1 ti=10h ts=25us td=0.01 antiwindup=none");
    ck_assert(proof->pid.gains[0].stored == floor(0.1 * 0x1p30) * 0x1p-30);
    ASSERT_NEAR(proof->pid.gains[1].stored / (0.1 * 25e-6 / 36000), 1, 3 * 0x1p-26);
    ASSERT_NEAR(proof->pid.gains[2].ideal, 0.1 * 0.01 / (25e-6 + 0.001), 1e-12);
    ASSERT_NEAR(proof->error_bound, 0.5 + 0x1p-24 * (2 + 2 * 41), 1e-12);
    ck_assert(proof->for_every_input && proof->error_reached > 0.49 && proof->error_reached <= proof->error_bound);
    ASSERT_NEAR(proof_of("pid antiwindup=track track_shift=22")->error_bound, 0.75 + 8 * 0x1p-24, 1e-12);
    ck_assert(proof_of("pid antiwindup=clamp")->error_bound == 0.5 + 5 * 0x1p-24);
    ck_assert(!proof_of("pid")->for_every_input && !proof_of("pid antiwindup=freeze")->for_every_input);
    ck_assert(proof_of("pid ti=0")->for_every_input && proof_of("pid mode=manual")->error_bound == 0);
}

START_TEST(no_input_takes_a_term_past_its_proven_bound)
{
    for (int round = 0; round < 15; round++) {
        char line[128];
        snprintf(line, sizeof line, "pid kp=0.%d ti=%dms td=5ms b=0.5 c=1 min=-9 max=99 track_shift=2 antiwindup=%s",
                 (int)random_between(1, 9), (int)random_between(1, 9), modes[round % 5]);
        const sgc_sum_bound *sums = proof_of("%s", line)->pid.sums;
        sgc_model *model = model_of(line, SGC_FIXED);
        const sgc_pid32_state *state = (const void *)((const sgc_pid32_config *)model->instance + 1);
        double in[3] = {0}, y;
        for (int tick = 0; tick < 5000; tick++) {
            in[random_between(0, 2)] = random_hostile(INT32_MIN, INT32_MAX);
            sgc_model_step(model, in, &y);
            const int64_t terms[] = {state->proportional, state->derivative, state->integral.upper};
            for (size_t i = 0; i < SGC_COUNT(terms); i++)
                ASSERT_QUIETLY(fabs(ldexp((double)terms[i], -24)) <= sums[i].bound, "%s: %s", line, sums[i].name);
        }
        ck_assert((sums[2].bound == 0x1p36) == (round % 5 == 0));
        sgc_model_free(model);
    }
}

static void assert_locks(const char *line, double error_wanted, double output)
{
    const sgc_lock_up *lock_up = &proof_of("%s", line)->pid.lock_up;
    ck_assert_msg(lock_up->possible && lock_up->error == error_wanted && lock_up->output == output, "%s", line);
    sgc_model *model = model_of(line, SGC_FIXED);
    double y = NAN;
    for (size_t tick = 0, last = lock_up->witness.ticks - 1; tick < last + 10000; tick++)
        sgc_model_step(model, lock_up->witness.inputs + 3 * (tick < last ? tick : last), &y);
    ck_assert(y == output);
    sgc_model_free(model);
}

START_TEST(freeze_locks_up_and_other_modes_do_not_while_the_integral_has_the_range)
{
    assert_locks("pid antiwindup=freeze min=100 td=0.1", 1, 100);
    assert_locks("pid antiwindup=freeze max=-100 kp=-1", 1, -100);
    assert_locks("pid antiwindup=freeze min=-100 b=0.5", 1, -100); /* by the setpoint */
    assert_locks("pid antiwindup=freeze max=100", -1, 100);        /* by the feed-forward */
    for (size_t mode = 0; mode < SGC_COUNT(modes); mode++) {
        const sgc_lock_up *lock_up = &proof_of("pid min=100 antiwindup=%s", modes[mode])->pid.lock_up;
        ck_assert(lock_up->evidence == SGC_PROVEN && lock_up->possible == (mode == 1));
    }
    ck_assert(proof_of("pid antiwindup=freeze")->pid.lock_up.evidence == SGC_UNDECIDED);
    ck_assert(proof_of("pid kp=1000 b=0")->pid.lock_up.evidence == SGC_UNDECIDED);
}

SUITE(in_manual_mode_no_input_moves_the_output, a_real_setting_becomes_its_fraction,
      only_the_feed_forward_may_stay_without_a_source, the_firmware_keeps_its_bound_at_random_settings,
      the_reference_follows_through_presets_retunes_and_manual_mode, the_reference_loses_no_error_of_one_count,
      the_analytic_response_is_the_formula_even_with_an_integral_time_of_hours,
      the_margins_of_a_loop_are_those_of_its_closed_form, a_proof_has_the_gains_and_the_bound_of_the_contract,
      no_input_takes_a_term_past_its_proven_bound,
      freeze_locks_up_and_other_modes_do_not_while_the_integral_has_the_range)
