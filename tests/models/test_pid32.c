#include "support/support.h"

#include <sigchain/pid32.h>

static const sgc_pid32_settings usual = {.kp = {1, 1},
                                         .ti = {1, 1},
                                         .td = {0, 1},
                                         .ts = {1, 1000},
                                         .b = {1, 1},
                                         .c = {0, 1},
                                         .n = 10,
                                         .min = INT32_MIN,
                                         .max = INT32_MAX};

static sgc_pid32_config config_of(const sgc_pid32_settings *settings)
{
    sgc_pid32_config config;
    memset(&config, 0x5A, sizeof config);
    sgc_refusal refusal = sgc_pid_configure(&config, settings);
    ASSERT_QUIETLY(!refusal, "refused: %s", refusal);
    return config;
}

static void assert_refused(const sgc_pid32_settings *settings, const char *text)
{
    sgc_pid32_config config, before;
    memset(&config, 0x5A, sizeof config);
    memset(&before, 0x5A, sizeof before);
    ck_assert_pstr_eq(sgc_pid_configure(&config, settings), text);
    ck_assert_mem_eq(&config, &before, sizeof config);
}

/* The usual settings, with assignments to those of `s`. */
#define ACCEPTS(...)                                                                                                   \
    do {                                                                                                               \
        sgc_pid32_settings s = usual;                                                                                  \
        __VA_ARGS__;                                                                                                   \
        (void)config_of(&s);                                                                                           \
    } while (0)
#define REFUSES(text, ...)                                                                                             \
    do {                                                                                                               \
        sgc_pid32_settings s = usual;                                                                                  \
        __VA_ARGS__;                                                                                                   \
        assert_refused(&s, text);                                                                                      \
    } while (0)

static sgc_fraction over(int32_t num, int32_t den)
{
    return (sgc_fraction){num, den};
}

START_TEST(each_fraction_has_its_range)
{
    static const struct {
        const char *name;
        size_t offset;
        sgc_fraction least, most, outside[2];
    } fields[] = {
        {"kp", offsetof(sgc_pid32_settings, kp), {-30000000, 3}, {30000000, 3}, {{-30000001, 3}, {30000001, 3}}},
        {"ti", offsetof(sgc_pid32_settings, ti), {0, 3}, {30000000, 3}, {{-1, 3}, {30000001, 3}}},
        {"td", offsetof(sgc_pid32_settings, td), {0, 3}, {3000000, 3}, {{-1, 3}, {3000001, 3}}},
        {"ts", offsetof(sgc_pid32_settings, ts), {3, 3000000}, {10800, 3}, {{3, 3000001}, {10801, 3}}},
        {"b", offsetof(sgc_pid32_settings, b), {0, 3}, {3, 3}, {{-1, 3}, {4, 3}}},
        {"c", offsetof(sgc_pid32_settings, c), {0, 3}, {3, 3}, {{-1, 3}, {4, 3}}},
    };
    for (size_t i = 0; i < SGC_COUNT(fields); i++) {
        sgc_pid32_settings settings = usual;
        settings.ts = over(1, 1);
        const sgc_fraction tried[] = {fields[i].least,      fields[i].most, fields[i].outside[0],
                                      fields[i].outside[1], {0, 0},         {-1, -1}};
        for (size_t k = 0; k < SGC_COUNT(tried); k++) {
            memcpy((char *)&settings + fields[i].offset, &tried[k], sizeof *tried);
            if (k < 2)
                (void)config_of(&settings);
            else
                assert_refused(&settings, fields[i].name);
        }
    }
    REFUSES("ts", s.ts = over(0, 1));
}

START_TEST(each_whole_setting_has_its_range)
{
    ACCEPTS(s.n = 1000, s.min = s.max = 7, s.track_shift = 24);
    ACCEPTS(s.antiwindup = SGC_ANTIWINDUP_TRACK, s.mode = SGC_PID_MANUAL);
    REFUSES("n", s.n = 1001);
    REFUSES("min > max", s.min = 8, s.max = 7);
    REFUSES("antiwindup", s.antiwindup = (sgc_antiwindup)5);
    REFUSES("track_shift", s.track_shift = 25);
    REFUSES("mode", s.mode = (sgc_pid_mode)2);
}

START_TEST(a_gain_that_the_step_cannot_hold_is_refused)
{
    static const char ki[] = "kp*ts/ti is outside 2^-60..2^24", kd[] = "kp*td/(ts + td/n) is outside 2^-60..2^24";
    const int32_t two_to_23 = 1 << 23, two_to_30 = 1 << 30;
    ACCEPTS(s.kp = over(two_to_23 - 1, 1), s.ts = over(2, 1));
    REFUSES(ki, s.kp = over(two_to_23, 1), s.ts = over(2, 1));
    ACCEPTS(s.kp = over(1, two_to_30), s.ts = over(1, 128), s.ti = over(two_to_23, 1));
    REFUSES(ki, s.kp = over(1, two_to_30), s.ts = over(1, 129), s.ti = over(two_to_23, 1));
    ACCEPTS(s.kp = over(two_to_23 - 1, 1), s.td = over(2, 1000), s.n = 0);
    REFUSES(kd, s.kp = over(two_to_23, 1), s.td = over(2, 1000), s.n = 0);
    ACCEPTS(s.kp = over(1, two_to_30), s.ts = over(1, 1), s.td = over(1, two_to_30));
    REFUSES(kd, s.kp = over(1, two_to_30), s.ts = over(1, 1), s.td = over(1, two_to_30 + 1));
    ACCEPTS(s.td = over(2 * two_to_23 - 1, 1000));
    REFUSES("td/ts is 2^24 or more", s.td = over(2 * two_to_23, 1000));
}

/* Ki is 2^-12 * 25 us / 10 h, about 2^-42.4. Each tick adds all of it, although the integral is 2^72 times that. */
START_TEST(an_error_of_one_count_adds_up_over_an_integral_time_of_hours)
{
    sgc_pid32_settings settings = usual;
    settings.kp = over(1, 4096);
    settings.ti = over(36000, 1);
    settings.ts = over(1, 40000);
    const sgc_pid32_config config = config_of(&settings);
    sgc_pid32_state state = {0};
    sgc_pid_preset(&config, &state, 1 << 30, 0, 0, 0);
    for (int tick = 0; tick < 1000; tick++)
        (void)sgc_pid_step(&config, &state, 1, 0, 0);
    ck_assert(state.integral.upper == INT64_C(1) << 54);
    ASSERT_NEAR(ldexp((double)state.integral.lower, -88) / (1000 / (4096.0 * 36000 * 40000)), 1, 0x1p-25);
}

/* Gains that are powers of two, or nearly: the contract's values follow by hand. One count is 2^24. */
static const int64_t count = INT64_C(1) << 24, most = INT64_C(1) << 60;

START_TEST(fractions_keep_all_their_bits)
{
    sgc_pid32_settings settings = usual;
    settings.ts = settings.ti = over(1 << 30, 1 << 29);
    settings.b = over(1 << 29, 1 << 30);
    const sgc_pid32_config config = config_of(&settings);
    ck_assert_int_eq(sgc_pid_step(&config, &(sgc_pid32_state){0}, 1000, 0, 0), 500 + 1000);
}

START_TEST(each_term_saturates_at_two_to_the_36_counts)
{
    sgc_pid32_settings settings = usual;
    settings.kp = over(1024, 1);
    settings.ti = settings.ts;
    settings.td = over(1, 100);
    settings.c = over(1, 1);
    const sgc_pid32_config config = config_of(&settings);
    for (int32_t sign = -1; sign <= 1; sign += 2) {
        sgc_pid32_state state = {0};
        for (int32_t w = 1; w <= 2; w++) {
            (void)sgc_pid_step(&config, &state, sign * w * 1000000000, 0, 0);
            ck_assert(state.proportional == sign * most && state.derivative == sign * most);
            ck_assert(state.integral.upper == sign * most && state.integral.lower == 0);
        }
        sgc_pid_preset(&config, &state, sign * 5, -sign * 1000000000, 0, 0);
        ck_assert(state.integral.upper == sign * most && state.integral.lower == 0 && state.derivative == 0);
    }
}

/* Ki is 2 + 2^-25, whose last bit is the first of the lower word, and then twice that. */
START_TEST(the_integral_keeps_its_last_bit_unless_it_is_clamped)
{
    sgc_pid32_settings settings = usual;
    settings.kp = over((1 << 26) + 1, 1 << 25);
    settings.ti = settings.ts;
    sgc_pid32_config config = config_of(&settings);
    sgc_pid32_state state = {0};
    (void)sgc_pid_step(&config, &state, 1, 0, 0);
    ck_assert(state.integral.upper == 2 * count && state.integral.lower == UINT64_C(1) << 63);
    sgc_pid_preset(&config, &state, 0, 0, 0, 0);
    ck_assert(state.integral.upper == 0 && state.integral.lower == 0);

    settings.antiwindup = SGC_ANTIWINDUP_CLAMP;
    settings.max = 2;
    config = config_of(&settings);
    (void)sgc_pid_step(&config, &state, 1, 0, 0);
    ck_assert(state.integral.upper == 2 * count && state.integral.lower == 0);

    settings.kp = over((1 << 26) + 1, 1 << 24);
    settings.max = 100;
    config = config_of(&settings);
    (void)sgc_pid_step(&config, &state, 1, 0, 0);
    ck_assert(state.integral.upper == 6 * count + 1 && state.integral.lower == 0);
}

START_TEST(a_derivative_decays_by_its_filter_when_the_gain_is_taken_away)
{
    sgc_pid32_settings settings = usual;
    settings.kp = over(0, 1);
    settings.td = over(10, 1000);
    const sgc_pid32_config config = config_of(&settings);
    ck_assert_int_eq(sgc_pid_step(&config, &(sgc_pid32_state){.derivative = 800 * count}, 0, 0, 0), 400);
}

START_TEST(conditional_lets_the_integral_fall_while_the_sum_is_above_limits_below_zero)
{
    sgc_pid32_settings settings = usual;
    settings.ti = settings.ts;
    settings.antiwindup = SGC_ANTIWINDUP_CONDITIONAL;
    settings.max = -100;
    const sgc_pid32_config config = config_of(&settings);
    sgc_pid32_state state = {0};
    ck_assert_int_eq(sgc_pid_step(&config, &state, -3, 0, 0), -100);
    ck_assert(state.integral.upper == -3 * count);
}

START_TEST(two_retunes_between_steps_take_up_the_jump_once)
{
    sgc_pid32_settings settings = usual;
    settings.ti = over(0, 1);
    sgc_pid32_config config = config_of(&settings);
    sgc_pid32_state state = {0};
    ck_assert_int_eq(sgc_pid_step(&config, &state, 100, 0, 0), 100);
    for (int32_t kp = 2; kp <= 3; kp++) {
        settings.kp = over(kp, 1);
        config = config_of(&settings);
        sgc_pid_retune(&config, &state);
    }
    ck_assert_int_eq(sgc_pid_step(&config, &state, 101, 0, 0), 103);
}

static sgc_pid32_settings any_settings(void)
{
    sgc_pid32_settings settings = usual;
    settings.kp = over(random_hostile(-4000, 4000), random_hostile(1, 100000));
    settings.ti = over(random_hostile(0, 100000), 1000);
    settings.td = over(random_hostile(0, 1000), 1000);
    settings.b = over(random_hostile(0, 100), 100);
    settings.c = over(random_hostile(0, 100), 100);
    settings.n = (uint16_t)random_hostile(0, 1000);
    settings.antiwindup = (sgc_antiwindup)random_between(0, 4);
    settings.track_shift = (uint8_t)random_hostile(0, 24);
    return settings;
}

START_TEST(neither_a_preset_nor_a_retune_moves_an_output_at_rest)
{
    for (int round = 0; round < 300; round++) {
        int32_t output = random_hostile(INT32_MIN, INT32_MAX), w = random_hostile(-(1 << 23), 1 << 23);
        int32_t ff = random_hostile(INT32_MIN, INT32_MAX);
        sgc_pid32_state state = {0};
        for (int change = 0; change < 4; change++) {
            const sgc_pid32_settings settings = any_settings();
            const sgc_pid32_config config = config_of(&settings);
            if (change == 0)
                sgc_pid_preset(&config, &state, output, w, w, ff);
            else
                sgc_pid_retune(&config, &state);
            int32_t y = sgc_pid_step(&config, &state, w, w, ff);
            ASSERT_QUIETLY(y == output, "%d became %d at change %d", (int)output, (int)y, change);
        }
    }
}

START_TEST(the_output_stays_inside_its_limits_under_any_retuning)
{
    sgc_pid32_state state = {0};
    for (int round = 0; round < 300; round++) {
        sgc_pid32_settings settings = any_settings();
        settings.min = random_hostile(INT32_MIN, INT32_MAX);
        settings.max = random_hostile(settings.min, INT32_MAX);
        const sgc_pid32_config config = config_of(&settings);
        sgc_pid_retune(&config, &state);
        for (int i = 0; i < 20; i++) {
            int32_t w = random_hostile(INT32_MIN, INT32_MAX), x = random_hostile(INT32_MIN, INT32_MAX);
            int32_t y = sgc_pid_step(&config, &state, w, x, random_hostile(INT32_MIN, INT32_MAX));
            ASSERT_QUIETLY(y >= settings.min && y <= settings.max, "%d is outside its limits", (int)y);
        }
    }
}

SUITE(fractions_keep_all_their_bits, each_term_saturates_at_two_to_the_36_counts,
      the_integral_keeps_its_last_bit_unless_it_is_clamped,
      a_derivative_decays_by_its_filter_when_the_gain_is_taken_away,
      conditional_lets_the_integral_fall_while_the_sum_is_above_limits_below_zero,
      two_retunes_between_steps_take_up_the_jump_once, each_fraction_has_its_range, each_whole_setting_has_its_range,
      a_gain_that_the_step_cannot_hold_is_refused, an_error_of_one_count_adds_up_over_an_integral_time_of_hours,
      neither_a_preset_nor_a_retune_moves_an_output_at_rest, the_output_stays_inside_its_limits_under_any_retuning)
