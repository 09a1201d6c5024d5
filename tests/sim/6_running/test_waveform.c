#include "support/support.h"

#include "6_running/sources/waveform.h"

static const sgc_port volts = {"in", "V", false, -INFINITY, INFINITY};
static const sgc_ratio rate = {100, 1};

static sgc_waveform *parse(const char *text)
{
    return sgc_waveform_parse(text, &volts, rate, &error);
}

static double value_at(const char *text, double t)
{
    sgc_waveform *waveform = parse(text);
    ASSERT_OK(waveform);
    double value = sgc_waveform_at(waveform, t);
    sgc_waveform_free(waveform);
    return value;
}

START_TEST(each_shape_has_its_closed_form)
{
    const struct {
        const char *text;
        double t, value;
    } cases[] = {{"-250mV", 9, -0.25},
                 {"step(1,5,0.1s)", 0.09, 1},
                 {"step(1, 5, 100ms)", 0.1, 5},
                 {"Step(1,5)", 0, 5},
                 {"impulse(7)", 0, 7},
                 {"impulse(7)", 0.01, 0},
                 {"impulse(7,0.07)", 0.06, 0},
                 {"impulse(7,0.07)", 0.07, 7},
                 {"impulse(7,0.07)", 0.08, 0},
                 {"ramp(2,4,1s,1s)", 0.5, 2},
                 {"ramp(2,4,1s,1s)", 1.25, 2.5},
                 {"ramp(2,4,1s,1s)", 3, 4},
                 {"sine(2,1Hz,5)", 0.25, 7},
                 {"sine(2,1Hz,0,90)", 0.5, -2},
                 {"square(1,3,10Hz)", 0.3, 3},
                 {"square(1,3,10Hz)", 0.35, 1},
                 {"square(1,3,10Hz,70%)", 0.36, 3},
                 {"chirp(1,1Hz,3Hz,1s)", 0.5, -1},
                 {"1e+0 + sine(1,1) + step(0,+2,0.25)", 0.25, 4}};
    for (size_t i = 0; i < SGC_COUNT(cases); i++)
        ck_assert_msg(fabs(value_at(cases[i].text, cases[i].t) - cases[i].value) < 1e-12, "%s at %g", cases[i].text,
                      cases[i].t);
}

START_TEST(a_prbs_has_the_balance_and_period_of_a_maximal_sequence)
{
    sgc_waveform *first = parse("prbs(0,1,10ms)"), *later = parse("prbs(0,1,10ms)");
    double ones = 0;
    for (int bit = 0; bit < 32767; bit++) {
        double value = sgc_waveform_at(first, bit / 100.0);
        ASSERT_QUIETLY(value == sgc_waveform_at(later, (bit + 32767) / 100.0), "bit %d", bit);
        ones += value;
    }
    ck_assert_double_eq(ones, 16384);
    sgc_waveform_free(first);
    sgc_waveform_free(later);
}

START_TEST(noise_has_its_rms_and_follows_its_seed)
{
    sgc_waveform *noise = parse("noise(2,7)");
    double squares = 0;
    for (int tick = 0; tick < 40000; tick++)
        squares += pow(sgc_waveform_at(noise, tick / 100.0), 2);
    sgc_waveform_free(noise);
    ASSERT_NEAR(sqrt(squares / 40000), 2, 0.03);
    ck_assert_double_eq(value_at("noise(2,7)", 1), value_at("noise(2, 7)", 1.005));
    ck_assert_double_ne(value_at("noise(2,7)", 1), value_at("noise(2,8)", 1));
}

START_TEST(a_malformed_source_says_how_to_write_it)
{
    ASSERT_REFUSED(parse("sin(1,2)"), "did you mean \"sine\"");
    ASSERT_REFUSED(parse("sine(1)"), "too few arguments; write sine(AMPLITUDE, HZ");
    ASSERT_REFUSED(parse("step(1,2,3,4)"), "too many");
    ASSERT_REFUSED(parse("step(1,2"), "no \")\"");
    ASSERT_REFUSED(parse("step("), "no \")\"");
    ASSERT_REFUSED(parse("sine(1,0)"), "above 0");
    ASSERT_REFUSED(parse("square(0,1,1,101)"), "0..100");
    ASSERT_REFUSED(parse("12mA"), "cannot be converted to V");
    ASSERT_REFUSED(parse("scope.csv"), "@scope.csv");
    ASSERT_REFUSED(parse("1+1+1+1+1+1+1+1+1"), "at most 8");
}

START_TEST(a_source_too_fast_to_follow_is_refused)
{
    ASSERT_REFUSED(parse("chirp(1, 1e14, 100, 24h)"), "1e14 is above the limit of 1 GHz");
    ASSERT_REFUSED(parse("square(0, 1, 1e300)"), "above the limit");
    ASSERT_REFUSED(parse("prbs(0, 1, 1e-320)"), "1e-320 is below the limit of 1 ns");
    ASSERT_REFUSED(parse("ramp(0, 1, 0.9ns)"), "below the limit");
    sgc_waveform *fastest = parse("square(0, 1, 1GHz) + prbs(0, 1, 1ns)");
    ASSERT_OK(fastest);
    sgc_waveform_free(fastest);
}

SUITE(a_source_too_fast_to_follow_is_refused, each_shape_has_its_closed_form,
      a_prbs_has_the_balance_and_period_of_a_maximal_sequence, noise_has_its_rms_and_follows_its_seed,
      a_malformed_source_says_how_to_write_it)
