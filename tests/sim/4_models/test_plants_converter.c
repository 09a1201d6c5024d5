#include "4_models/plants/converter.h"
#include "support/scenario.h"

static double step(sgc_model *model, double x)
{
    double y;
    sgc_model_step(model, &x, &y);
    return y;
}

static double convert(const char *line, sgc_variant variant, double x)
{
    sgc_model *model = model_of(line, variant);
    double y = step(model, x);
    sgc_model_free(model);
    return y;
}

START_TEST(an_adc_rounds_to_nearest_and_saturates)
{
    static const double cases[][2] = {{-1, 0}, {0.49, 0}, {0.5, 1}, {6.49, 6}, {7.5, 7}, {INFINITY, 7}, {NAN, 0}};
    for (size_t i = 0; i < SGC_COUNT(cases); i++)
        ck_assert(convert("adc bits=3 high=8", SGC_FIXED, cases[i][0]) == cases[i][1]);
    ck_assert(convert("adc bits=16 low=-10 coding=signed", SGC_FIXED, -5) == -16384);
    ck_assert(convert("adc bits=16 low=-10 coding=signed", SGC_FIXED, 10) == 32767);
}

START_TEST(a_reference_saturates_but_does_not_round)
{
    ck_assert(convert("adc bits=3 high=8", SGC_REFERENCE, 2.25) == 2.25);
    ck_assert(convert("adc bits=3 high=8", SGC_REFERENCE, 9) == 7);
    ck_assert(convert("dac bits=3 high=16", SGC_REFERENCE, 2.25) == 4.5);
}

START_TEST(errors_lie_on_the_analog_side)
{
    ck_assert(convert("adc high=4.096 gain_error=1% offset_error=5mV", SGC_FIXED, 2) == 2025);
    ASSERT_NEAR(convert("dac high=4.096 gain_error=1% offset_error=5mV", SGC_FIXED, 2000), 2.025, 1e-14);
    ASSERT_NEAR(convert("dac high=4.096", SGC_FIXED, 5000), 4.095, 1e-14);
    ck_assert(convert("dac low=-10 coding=signed", SGC_FIXED, -1024) == -5);
}

START_TEST(noise_has_its_rms_and_follows_its_seed)
{
    enum { COUNT = 40000 };
    sgc_model *fixed = model_of("adc high=4096 noise=3", SGC_FIXED);
    sgc_model *twin = model_of("adc high=4096 noise=3", SGC_REFERENCE);
    sgc_model *other = model_of("adc high=4096 noise=3 seed=2", SGC_REFERENCE);
    double power = 0, shared = 0;
    for (int i = 0; i < COUNT; i++) {
        double exact = step(twin, 2000);
        ASSERT_QUIETLY(step(fixed, 2000) == round(exact), "the twin has other noise at sample %d", i);
        power += (exact - 2000) * (exact - 2000) / COUNT;
        shared += (exact - 2000) * (step(other, 2000) - 2000) / COUNT;
    }
    ASSERT_NEAR(power, 9, 4 * 9 * sqrt(2.0 / COUNT));
    ASSERT_NEAR(shared, 0, 4 * 9 * sqrt(1.0 / COUNT));
    sgc_model_free(fixed);
    sgc_model_free(twin);
    sgc_model_free(other);
}

START_TEST(an_empty_range_or_no_bits_is_refused)
{
    sgc_converter converter = {0};
    ASSERT_REFUSED(sgc_converter_configure(&converter, &(sgc_converter_config){.bits = 8, .low = 5, .high = 5}, &error),
                   "high=5 must lie above low=5");
    ASSERT_REFUSED(sgc_converter_configure(&converter, &(sgc_converter_config){.high = 5}, &error), "bits=0");
}

SUITE(an_adc_rounds_to_nearest_and_saturates, a_reference_saturates_but_does_not_round, errors_lie_on_the_analog_side,
      noise_has_its_rms_and_follows_its_seed, an_empty_range_or_no_bits_is_refused)
