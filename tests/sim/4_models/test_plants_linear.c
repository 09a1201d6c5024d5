#include "3_math/numerics/exponential.h"
#include "4_models/model/descriptor.h"
#include "support/scenario.h"

static double step(sgc_model *model, double x)
{
    double announced = NAN, y;
    if (model->delayed)
        model->descriptor->behaviour.announce(model, &announced);
    sgc_model_step(model, &x, &y);
    ASSERT_QUIETLY(!model->delayed || announced == y, "announced %g, and gave %g", announced, y);
    return y;
}

static double complex transfer(const sgc_model *model, double hz)
{
    double complex response;
    ASSERT_QUIETLY(model->descriptor->linear.transfer(model, hz, &response, &error), "%s", error.message);
    return response;
}

static double complex transfer_of(const char *line, double hz)
{
    sgc_model *model = model_of(line, SGC_FIXED);
    double complex response = transfer(model, hz);
    sgc_model_free(model);
    return response;
}

static bool change(sgc_model *model, const char *key, const char *value)
{
    return sgc_model_set(model, key, value, &error) && sgc_model_apply(model, &error);
}

/* `wanted` holds the poles and then the zeros, each in any order. */
static void assert_roots(const char *line, size_t pole_count, size_t zero_count, const double complex *wanted)
{
    sgc_model *model = model_of(line, SGC_FIXED);
    double complex roots[2 * SGC_MOST_ORDER + 2];
    size_t poles, zeros;
    ASSERT_OK(model->descriptor->linear.roots(model, roots, &poles, &zeros, &error));
    ck_assert_msg(poles == pole_count && zeros == zero_count, "%s: %zu poles and %zu zeros", line, poles, zeros);
    for (size_t i = 0; i < poles + zeros; i++) {
        double nearest = INFINITY;
        for (size_t j = i < poles ? 0 : poles; j < (i < poles ? poles : poles + zeros); j++)
            nearest = fmin(nearest, cabs(roots[j] - wanted[i]));
        ck_assert_msg(nearest <= 1e-9 * cabs(wanted[i]), "%s: root %zu is off by %g", line, i, nearest);
    }
    sgc_model_free(model);
}

START_TEST(a_held_plant_samples_its_step_response_at_any_dead_time)
{
    for (int delay_ms = 0; delay_ms <= 350; delay_ms += 25) {
        char line[100];
        snprintf(line, sizeof line, "tf num=1~0~3 den=1~3~2 hold=0.1 delay=%dms", delay_ms);
        sgc_model *model = model_of(line, SGC_FIXED);
        ck_assert(!model->linear && sgc_model_rate(model).num == 10 && model->delayed == (delay_ms > 0));
        for (int k = 0; k < 30; k++) {
            double t = (100 * k - delay_ms) / 1000.0;
            ASSERT_NEAR(step(model, 1), t < 0 ? 0 : 1.5 - 4 * exp(-t) + 3.5 * exp(-2 * t), 1e-13);
        }
        sgc_model_free(model);
    }
}

START_TEST(the_transfer_of_a_clocked_plant_is_the_transform_of_its_pulse_response)
{
    static const char *const lines[] = {"tf num=1~0~3 den=1~3~2 hold=0.1 delay=0.23",
                                        "ss a=0~1;-20~-3 b=0;1 c=4~1 hold=0.1 delay=0.2",
                                        "tf den=1 hold=0.1 delay=0.05", "ztf num=1~0.5 den=2~-1.2~0.7 delay_ticks=3"};
    for (size_t i = 0; i < SGC_COUNT(lines); i++) {
        for (int eighth = 0; eighth <= 8; eighth++) {
            sgc_model *model = model_of(lines[i], SGC_FIXED);
            double complex sum = 0;
            for (int k = 0; k < 400; k++)
                sum += step(model, k == 0) * cexp(-I * M_PI * k * eighth / 4);
            double complex response = transfer(model, (double)sgc_model_rate(model).num * eighth / 8);
            ASSERT_NEAR(cabs(response - sum), 0, 1e-12);
            ck_assert(eighth % 4 || cimag(response) == 0);
            sgc_model_free(model);
        }
    }
}

/* From cont2discrete and dstep of SciPy 1.10.1. */
START_TEST(clocked_plants_agree_with_scipy)
{
    const char *held = "tf num=2 den=1~3~2~0 hold=50ms";
    ASSERT_NEAR(cabs(transfer_of(held, 0.3) - (-0.1719572769867908 + 0.05606192917554938 * I)), 0, 1e-10);
    ASSERT_NEAR(creal(transfer_of(held, 10)), 1.0398457901519857e-05, 1e-14);
    assert_roots(held, 3, 2,
                 (double complex[]){0, -1, -2, 20 * clog(-3.595405336478892), 20 * clog(-0.25803605553845)});

    static const double wanted[] = {0, 0.5, 1.05, 1.205, 1.1055, 0.99155};
    sgc_model *model = model_of("ztf num=1,0.5 den=[0,~2,~-1.2,~0.7]", SGC_FIXED);
    for (size_t k = 0; k < SGC_COUNT(wanted); k++)
        ASSERT_NEAR(step(model, 1), wanted[k], 1e-14);
    sgc_model_free(model);
}

START_TEST(a_continuous_plant_gives_a_realisation_of_its_ratio)
{
    sgc_model *model = model_of("tf den=1e-12~1.000001e-6~1e-6 num=1e-6 delay=1/3", SGC_FIXED);
    const sgc_system *linear = model->linear;
    ck_assert(linear->states == 2 && linear->d[0] == 0 && linear->delay.den == 3 && !model->delayed);
    double grown[4], pulse = 0;
    ASSERT_OK(sgc_matrix_exponential(2, linear->a, 1, grown, &error));
    for (size_t i = 0; i < 4; i++)
        pulse += linear->c[i / 2] * grown[i] * linear->b[i % 2];
    ASSERT_NEAR(pulse, exp(-1) / (1 - 1e-6), 1e-9);
    ASSERT_NEAR(cabs(transfer(model, 2) - cexp(-4 * M_PI * I / 3) / (1 + 4 * M_PI * I) / (1 + 4e-6 * M_PI * I)), 0,
                1e-15);
    sgc_model_free(model);
}

START_TEST(a_slow_pole_survives_a_far_faster_one)
{
    for (int digits = 12; digits <= 30; digits += 3) {
        char line[100];
        snprintf(line, sizeof line, "tf den=1e-%d~1~1 hold=1", digits);
        sgc_model *model = model_of(line, SGC_FIXED);
        for (int k = 0; k < 3; k++)
            ASSERT_NEAR(step(model, 1), 1 - exp(-k), 1e-11);
        sgc_model_free(model);
    }
}

START_TEST(the_gain_at_0_hz_is_exact_or_infinite)
{
    ck_assert(transfer_of("tf num=3~0 den=1~4~0 delay=1", 0) == 0.75);
    ck_assert(transfer_of("tf num=1~0 den=1~1 hold=1ms", 0) == 0);
    ck_assert(transfer_of("tf num=0 den=1~0", 0) == 0);
    ck_assert(transfer_of("tf num=-1 den=1~1~0 hold=1ms", 0) == -INFINITY);
    ck_assert(transfer_of("ztf den=1~-1.9~0.9", 0) == INFINITY);
    ck_assert(transfer_of("ztf num=1~1 den=1~0", 500) == 0);
    ck_assert(transfer_of("ss a=0~1;0~-1 b=0~1 c=1~0", 0) == INFINITY);
    ASSERT_NEAR(creal(transfer_of("ss a=0~1;0~-2 b=0~1 c=0~1", 0)), 0.5, 1e-12);
}

START_TEST(roots_are_in_radians_a_second)
{
    assert_roots("tf num=-1~2 den=1~2~5~0", 3, 1, (double complex[]){0, -1 + 2 * I, -1 - 2 * I, 2});
    assert_roots("ztf num=1~-0.5~0 den=1~-1.9~0.9~0", 2, 1, (double complex[]){0, 1000 * log(0.9), 1000 * log(0.5)});
    assert_roots("tf den=1~2~17 hold=1 num=0", 2, 0,
                 (double complex[]){-1 + (4 - 2 * M_PI) * I, -1 - (4 - 2 * M_PI) * I});
    /* 0.1/(s + 1) + 0.2/(s + 2) - 0.3/(s + 3) has the numerator 0.4 s + 0.6. */
    assert_roots("ss a=-1~0~0;0~-2~0;0~0~-3 b=0.1;0.2;0.3 c=1~1~-1", 3, 1, (double complex[]){-1, -2, -3, -1.5});
    assert_roots("ss d=2", 1, 1, (double complex[]){-1, -1.5});
}

/* Butterworth's low pass at 1000 rad/s, whose coefficients span 3 decades for each order. */
static void set_butterworth(sgc_model *model, int order)
{
    char text[2000];
    double coefficient = 1, angle = M_PI / 2 / order;
    for (int k = 0, length = 0; k <= order; k++) {
        length += snprintf(text + length, sizeof text - (size_t)length, "%.17g ", coefficient);
        coefficient *= cos(k * angle) / sin((k + 1) * angle) * 1000;
    }
    ASSERT_OK(sgc_model_set(model, "den", text, &error));
    snprintf(text, sizeof text, "1e%d", 3 * order);
    ASSERT_OK(change(model, "num", text));
}

START_TEST(high_orders_keep_their_gain)
{
    for (int order = 2; order <= 32; order *= 2) {
        sgc_model *model = model_of("tf", SGC_FIXED);
        set_butterworth(model, order);
        ASSERT_NEAR(cabs(transfer(model, 500 / M_PI)), sqrt(0.5), 1e-8);
        ASSERT_OK(change(model, "hold", "1ms"));
        for (int k = 0; k < 1000; k++)
            step(model, 1);
        ASSERT_NEAR(step(model, 1), 1, 1e-7);
        sgc_model_free(model);
    }
}

START_TEST(a_change_while_running_keeps_the_output)
{
    sgc_model *model = model_of("tf hold=1", SGC_FIXED);
    model->running = true;
    step(model, 1);
    ASSERT_OK(change(model, "num", "3000"));
    ASSERT_REFUSED(change(model, "den", "1 1 1"), "the order cannot change from 1 to 2");
    ASSERT_REFUSED(change(model, "num", "1 1"), "feedthrough");
    ASSERT_REFUSED(change(model, "delay", "1"), "cannot change while running");
    ASSERT_NEAR(step(model, 1), 1 - exp(-1), 1e-14);
    ASSERT_NEAR(step(model, 1), (1 - exp(-1)) * (exp(-1) + 3000), 1e-10);
    sgc_model_free(model);
}

START_TEST(a_delay_in_z_follows_the_rate)
{
    sgc_model *model = model_of("ztf delay=20ms", SGC_FIXED);
    ASSERT_OK(sgc_model_set_rate(model, (sgc_ratio){205, 1}, &error));
    ASSERT_REFUSED(sgc_model_apply(model, &error), "not a whole number of ticks at 205 Hz");
    ASSERT_OK(sgc_model_set_rate(model, (sgc_ratio){100, 1}, &error) && sgc_model_apply(model, &error));
    for (int k = 0; k < 6; k++)
        ck_assert(step(model, k + 1) == (k < 2 ? 0 : k - 1));
    sgc_model_free(model);
}

START_TEST(bad_settings_are_refused_by_name)
{
    static const char *const cases[][4] = {
        {"tf", "num", "1 2 3", "num=1 2 3: improper"},
        {"tf", "den", "0 0", "den=0 0: the denominator is zero"},
        {"tf", "den", "1 2s", "den=1 2s: \"2s\" is not a number"},
        {"tf", "den", "1 nan", "\"nan\" is not a number"},
        {"tf", "den", "1,,2", "a number is missing"},
        {"tf", "den", " ", "no numbers"},
        {"tf", "den", "[1 2", "brackets"},
        {"tf", "den", "1; 2", "one row"},
        {"tf", "den", "1e-300 1e300", "too far apart"},
        {"tf hold=1", "den", "1 -1000", "grows beyond"},
        {"tf hold=1us", "delay", "1h", "more than 10000000 ticks"},
        {"ztf delay=1", "delay_ticks", "1", "not both"},
        {"ss", "a", "1 2; 3", "rows 1 and 2 differ"},
        {"ss", "a", "1 2", "must be square"},
        {"ss", "a", "1 2; 3 4", "b=1 (the default): it is 1 by 1"},
        {"ss", "d", "1 2", "d=1 2: it is 1 by 2"},
    };
    for (size_t i = 0; i < SGC_COUNT(cases); i++) {
        sgc_model *model = model_of(cases[i][0], SGC_FIXED);
        ASSERT_REFUSED(change(model, cases[i][1], cases[i][2]), cases[i][3]);
        sgc_model_free(model);
    }
}

static const char *ones(size_t count)
{
    char *text = keep_until_the_end(calloc(count + 1, 2));
    for (size_t i = 0; i < 2 * count; i++)
        text[i] = i % 2 ? ' ' : '1';
    return text;
}

START_TEST(the_order_goes_up_to_64)
{
    sgc_model *model = model_of("tf hold=1ms", SGC_FIXED);
    ASSERT_OK(change(model, "den", ones(65)));
    ASSERT_REFUSED(change(model, "den", ones(66)), "the order is 65, and the limit is 64");
    ASSERT_REFUSED(change(model, "den", ones(5000)), "too many numbers");
    sgc_model_free(model);
}

/* Five poles at 255/256, whose coefficients are exact in binary, and a gain of 1. */
START_TEST(a_narrow_filter_of_high_order_reaches_its_final_value)
{
    char line[300];
    const double p = 255.0 / 256;
    snprintf(line, sizeof line, "ztf num=%.17g den=1~%.17g~%.17g~%.17g~%.17g~%.17g", 0x1p-40, -5 * p, 10 * p * p,
             -10 * p * p * p, 5 * p * p * p * p, -p * p * p * p * p);
    sgc_model *model = model_of(line, SGC_FIXED);
    for (int k = 0; k < 20000; k++) {
        double y = step(model, 1);
        ASSERT_QUIETLY(k < 10000 || fabs(y - 1) < 1e-6, "%.9g at tick %d", y, k);
    }
    sgc_model_free(model);
}

SUITE(a_narrow_filter_of_high_order_reaches_its_final_value, a_slow_pole_survives_a_far_faster_one,
      a_held_plant_samples_its_step_response_at_any_dead_time,
      the_transfer_of_a_clocked_plant_is_the_transform_of_its_pulse_response, clocked_plants_agree_with_scipy,
      a_continuous_plant_gives_a_realisation_of_its_ratio, the_gain_at_0_hz_is_exact_or_infinite,
      roots_are_in_radians_a_second, high_orders_keep_their_gain, a_change_while_running_keeps_the_output,
      a_delay_in_z_follows_the_rate, bad_settings_are_refused_by_name, the_order_goes_up_to_64)
