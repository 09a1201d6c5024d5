#include "support/support.h"

#include <sigchain/pid_percent.h>
#include <sigchain/pid_standard.h>

static sgc_pid_modes any_modes(void)
{
    return (sgc_pid_modes){(sgc_antiwindup)random_between(0, 4), (sgc_derivative)random_between(0, 1),
                           (uint8_t)random_hostile(0, 15)};
}

static int16_t any_int16(void)
{
    return (int16_t)random_hostile(INT16_MIN, INT16_MAX);
}

static sgc_pid_standard_config standard(sgc_pid_standard_settings settings)
{
    sgc_pid_standard_config config;
    ck_assert_ptr_null(sgc_pid_standard_configure(&config, &settings));
    return config;
}

static sgc_pid_percent_config percent(sgc_pid_percent_settings settings)
{
    sgc_pid_percent_config config;
    ck_assert_ptr_null(sgc_pid_percent_configure(&config, &settings));
    return config;
}

START_TEST(the_output_stays_inside_its_limits_under_any_retuning)
{
    sgc_pid_state state = {0};
    for (int round = 0; round < 1000; round++) {
        int16_t min = any_int16(), max = (int16_t)random_hostile(min, INT16_MAX);
        const sgc_pid_standard_config config = standard(
            (sgc_pid_standard_settings){(int16_t)random_hostile(-30000, 30000), (uint16_t)random_hostile(5, 50000),
                                        (uint16_t)random_hostile(0, 1000), (uint16_t)random_hostile(5, 1000), min, max,
                                        any_modes(), (sgc_retune)random_between(0, 1)});
        for (int i = 0; i < 100; i++) {
            int16_t y = sgc_pid_standard_step(&config, &state, any_int16(), any_int16());
            ASSERT_QUIETLY(y >= min && y <= max, "%d is outside %d..%d", y, min, max);
        }
    }
}

START_TEST(a_push_pull_pair_is_never_on_together)
{
    int pushes = 0, pulls = 0;
    for (int round = 0; round < 300; round++) {
        sgc_pid_percent_settings settings = {
            (uint8_t)random_hostile(0, 100),   (uint8_t)random_hostile(0, 100),   (uint8_t)random_hostile(0, 100),
            (uint16_t)random_hostile(0, 1000), (uint16_t)random_hostile(0, 1000), (uint16_t)random_hostile(1, 1000),
            (uint8_t)random_hostile(0, 100),   SGC_RESPONSE_OVER_TARGET,          any_modes(),
            (sgc_retune)random_between(0, 1)};
        const sgc_pid_percent_config over = percent(settings);
        settings.response = SGC_RESPONSE_BELOW_TARGET;
        const sgc_pid_percent_config below = percent(settings);
        sgc_pid_state states[2] = {{0}};
        for (int i = 0; i < 100; i++) {
            int16_t w = any_int16(), x = any_int16();
            int push = sgc_pid_percent_step(&below, &states[0], w, x),
                pull = sgc_pid_percent_step(&over, &states[1], w, x);
            ASSERT_QUIETLY(push * pull == 0 && push + pull >= 0 && push + pull <= 1000, "%d and %d", push, pull);
            pushes += push > 0;
            pulls += pull > 0;
        }
    }
    ck_assert(pushes > 1000 && pulls > 1000);
}

START_TEST(a_manual_output_of_40_resumes_at_40)
{
    for (int round = 0; round < 50; round++) {
        sgc_pid_state state = {0};
        const sgc_pid_standard_config config =
            standard((sgc_pid_standard_settings){2500, 90, 40, 10, 0, 900, any_modes(), (sgc_retune)(round % 2)});
        (void)sgc_pid_standard_step(&config, &state, any_int16(), any_int16());
        sgc_pid_standard_preset(&config, &state, 40, 700, 700);
        ck_assert_int_eq(sgc_pid_standard_step(&config, &state, 700, 700), 40);

        const sgc_pid_percent_config other = percent((sgc_pid_percent_settings){
            5, 10, 10, 5, 1, 10, 0, (sgc_pid_response)(round % 3), any_modes(), (sgc_retune)(round % 2)});
        sgc_pid_percent_preset(&other, &state, 40, 700, 700);
        ck_assert_int_eq(sgc_pid_percent_step(&other, &state, 700, 700), 40);
    }
}

START_TEST(retuning_keeps_the_integral)
{
    sgc_pid_state state = {0};
    sgc_pid_standard_config config =
        standard((sgc_pid_standard_settings){1000, 10, 0, 10, 0, 9000, {0}, SGC_RETUNE_INTEGRAL});
    for (int i = 0; i < 5; i++)
        (void)sgc_pid_standard_step(&config, &state, 100, 0);
    config = standard((sgc_pid_standard_settings){7000, 4000, 0, 20, 0, 9000, {0}, SGC_RETUNE_INTEGRAL});
    ck_assert_int_eq(sgc_pid_standard_step(&config, &state, 0, 0), 500);
}

/* Each gain is a multiple of 1/8 and each error of 8, so the manual's formula gives whole numbers. */
START_TEST(the_present_gain_multiplies_the_whole_sum_of_errors)
{
    sgc_pid_state state = {0};
    int sum = 0;
    for (int i = 0; i < 2000; i++) {
        int gain = (int)random_between(-3, 3), eighths = (int)random_between(0, 4);
        int e = 8 * (int)random_between(-9, 9);
        const sgc_pid_standard_config config =
            standard((sgc_pid_standard_settings){.kpm = (int16_t)(1000 * gain),
                                                 .tn_ms = eighths ? 80 : 0,
                                                 .ts_ms = (uint16_t)(eighths ? 10 * eighths : 10),
                                                 .min = INT16_MIN,
                                                 .max = INT16_MAX,
                                                 .retune = SGC_RETUNE_SUM});
        sum += e;
        int expected = gain * (e + eighths * sum / 8);
        ck_assert_int_eq(sgc_pid_standard_step(&config, &state, (int16_t)e, 0), expected);
    }
}

START_TEST(both_ways_to_retune_agree_while_the_gain_stays)
{
    for (int round = 0; round < 300; round++) {
        sgc_pid_standard_settings settings = {.kpm = (int16_t)random_hostile(-30000, 30000),
                                              .tn_ms = (uint16_t)(round % 4 ? random_hostile(5, 50000) : 0),
                                              .tv_ms = (uint16_t)random_hostile(0, 1000),
                                              .ts_ms = 10,
                                              .max = 20000,
                                              .modes = any_modes()};
        const sgc_pid_standard_config integral = standard(settings);
        settings.retune = SGC_RETUNE_SUM;
        const sgc_pid_standard_config sum = standard(settings);
        sgc_pid_state states[2] = {{0}};
        for (int i = 0; i < 100; i++) {
            int16_t w = any_int16(), x = any_int16();
            if (i == 50) {
                sgc_pid_standard_preset(&integral, &states[0], 700, x, w);
                sgc_pid_standard_preset(&sum, &states[1], 700, x, w);
            }
            int y = sgc_pid_standard_step(&integral, &states[0], w, x);
            ASSERT_QUIETLY(sgc_pid_standard_step(&sum, &states[1], w, x) == y, "they part at tick %d", i);
        }
    }
}

/* No vector is long enough to get there. */
START_TEST(the_sum_of_errors_stops_at_its_limit)
{
    const sgc_pid_standard_config config = standard((sgc_pid_standard_settings){.ts_ms = 5, .retune = SGC_RETUNE_SUM});
    for (int sign = -1; sign <= 1; sign += 2) {
        sgc_pid_state state = {.has_sum = 1, .sum = sign * ((INT64_C(1) << 61) - 1)};
        (void)sgc_pid_standard_step(&config, &state, (int16_t)(9 * sign), 0);
        ck_assert_int_eq(state.sum, sign * (INT64_C(1) << 61));
    }
}

static int16_t after_a_small_error(sgc_antiwindup mode)
{
    const sgc_pid_standard_config config =
        standard((sgc_pid_standard_settings){1000, 32, 0, 10, 6400, 32000, {.antiwindup = mode}, SGC_RETUNE_INTEGRAL});
    sgc_pid_state state = {0};
    for (int i = 0; i < 1000; i++)
        (void)sgc_pid_standard_step(&config, &state, 600, 0);
    return sgc_pid_standard_step(&config, &state, 600, 0);
}

START_TEST(freeze_locks_up_below_a_live_zero_and_conditional_does_not)
{
    ck_assert_int_eq(after_a_small_error(SGC_ANTIWINDUP_FREEZE), 6400);
    ck_assert_int_eq(after_a_small_error(SGC_ANTIWINDUP_CONDITIONAL), 32000);
}

START_TEST(a_refusal_names_its_field)
{
    static const struct {
        const char *field;
        sgc_pid_standard_settings settings;
    } of_standard[] = {
        {"kpm", {.kpm = 30001, .ts_ms = 5}},
        {"kpm", {.kpm = -30001, .ts_ms = 5}},
        {"tn", {.tn_ms = 4, .ts_ms = 5}},
        {"tn", {.tn_ms = 50001, .ts_ms = 5}},
        {"tv", {.tv_ms = 1001, .ts_ms = 5}},
        {"ts", {.ts_ms = 4}},
        {"ts", {.ts_ms = 1001}},
        {"min > max", {.ts_ms = 5, .min = 1}},
        {"antiwindup", {.ts_ms = 5, .modes.antiwindup = (sgc_antiwindup)5}},
        {"derivative", {.ts_ms = 5, .modes.derivative = (sgc_derivative)2}},
        {"retune", {.ts_ms = 5, .retune = (sgc_retune)2}},
        {"track_shift", {.ts_ms = 5, .modes.track_shift = 16}},
    };
    static const struct {
        const char *field;
        sgc_pid_percent_settings settings;
    } of_percent[] = {
        {"g", {.g = 101, .cycle_ms = 1}},
        {"ki", {.ki = 101, .cycle_ms = 1}},
        {"kd", {.kd = 101, .cycle_ms = 1}},
        {"ti", {.ti_ms = 1001, .cycle_ms = 1}},
        {"td", {.td_ms = 1001, .cycle_ms = 1}},
        {"cycle", {.cycle_ms = 0}},
        {"cycle", {.cycle_ms = 1001}},
        {"tolerance", {.cycle_ms = 1, .tolerance = 101}},
        {"response", {.cycle_ms = 1, .response = (sgc_pid_response)3}},
        {"track_shift", {.cycle_ms = 1, .modes.track_shift = 16}},
    };
    sgc_pid_percent_config config;
    for (size_t i = 0; i < SGC_COUNT(of_standard); i++)
        ASSERT_CONTAINS(sgc_pid_standard_configure(&config.pid, &of_standard[i].settings), of_standard[i].field);
    for (size_t i = 0; i < SGC_COUNT(of_percent); i++)
        ASSERT_CONTAINS(sgc_pid_percent_configure(&config, &of_percent[i].settings), of_percent[i].field);
}

SUITE(the_output_stays_inside_its_limits_under_any_retuning, a_push_pull_pair_is_never_on_together,
      a_manual_output_of_40_resumes_at_40, retuning_keeps_the_integral,
      the_present_gain_multiplies_the_whole_sum_of_errors, both_ways_to_retune_agree_while_the_gain_stays,
      the_sum_of_errors_stops_at_its_limit, freeze_locks_up_below_a_live_zero_and_conditional_does_not,
      a_refusal_names_its_field)
