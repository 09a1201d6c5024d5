/* Designs in the blocks that they are for. tests/cli/test_design.py holds their magnitudes against SciPy. */
#include "support/support.h"

#include "1_base/number.h"

#include <sigchain/design.h>
#include <sigchain/model.h>

#include <complex.h>

static sgc_design design_of(sgc_design_request request)
{
    sgc_design design;
    ASSERT_OK(sgc_design_search(&request, &design, &error));
    return design;
}

static sgc_model *block_of(const sgc_design *design)
{
    sgc_model *model = sgc_model_new(design->request.block, SGC_FIXED, &error);
    ASSERT_OK(model);
    for (size_t i = 0; i < design->set_count; i++)
        ASSERT_OK(sgc_model_set(model, design->set[i].name, SGC_NUMBER(design->set[i].value), &error));
    if (design->request.rounding)
        ASSERT_OK(sgc_model_set(model, "rounding", design->request.rounding, &error));
    ASSERT_OK(sgc_model_apply(model, &error));
    return model;
}

static double output_after(sgc_model *model, double x, int ticks)
{
    double y = NAN;
    while (ticks--)
        sgc_model_step(model, &x, &y);
    return y;
}

/* The largest constant input that leaves the output at the 0 of power-on. A sum that rounds to 0 does so for ever. */
static double largest_lost_input(sgc_model *model, double sign)
{
    for (int x = 1;; x++) {
        if (!sgc_model_reset(model, &error))
            return NAN;
        for (int tick = 0; tick < 1000; tick++)
            if (output_after(model, sign * x, 1) != 0)
                return x - 1;
    }
}

START_TEST(the_dead_band_is_the_largest_input_that_the_block_loses)
{
    static const sgc_design_request requests[] = {
        {.block = "iir3", .hz = 3},
        {.block = "iir3", .hz = 2, .rounding = "nearest"},
        {.block = "iir3", .hz = 3, .rounding = "carry"},
        {.block = "biquad", .hz = 4, .rounding = "zero"},
        {.block = "biquad", .hz = 1, .order = 1},
        {.block = "lowpass2", .hz = 1},
    };
    for (size_t i = 0; i < SGC_COUNT(requests); i++) {
        sgc_design design = design_of(requests[i]);
        sgc_model *model = block_of(&design);
        ASSERT_NEAR(design.found.dead_band_lsb, fmax(largest_lost_input(model, 1), largest_lost_input(model, -1)), 0);
        sgc_model_free(model);
    }
}
END_TEST

START_TEST(every_design_is_accepted_and_has_a_mean_output_equal_to_its_input)
{
    static const char *const blocks[] = {"lowpass2", "biquad", "iir3"};
    for (int trial = 0; trial < 30; trial++) {
        sgc_design_request request = {.block = blocks[trial % 3], .hz = random_between(10, 490), .rate_hz = 1000};
        request.rounding = trial % 3 ? "carry" : NULL;
        request.shape = trial % 3 && trial % 2 ? SGC_NOTCH : SGC_LOW_PASS;
        sgc_design design = design_of(request);
        sgc_model *model = block_of(&design);
        double x = random_between(-12000, 12000), sum = 0;
        output_after(model, x, 5000);
        for (int tick = 0; tick < 20000; tick++)
            sum += output_after(model, x, 1);
        ASSERT_NEAR(sum / 20000, x, 0.1);
        sgc_model_free(model);
    }
}
END_TEST

/* From the block's difference equation and Butterworth's formula. */
static double lowpass2_deviation(double g, double a1, double cutoff_hz)
{
    double worst = 0;
    for (int i = 0; i < 400; i++) {
        double w = 2 * M_PI * cutoff_hz / 205 * i / 100;
        double complex d = cexp(-I * w);
        double gain = cabs(g * (1 + d) * (1 + d) / (16384 - a1 * d - (16384 - 4 * g - a1) * d * d));
        worst = fmax(worst, fabs(gain - 1 / sqrt(1 + pow(tan(w / 2) / tan(M_PI * cutoff_hz / 205), 4))));
    }
    return worst;
}

START_TEST(no_pair_around_the_modules_own_is_better_than_the_one_found)
{
    static const struct {
        double hz;
        int g, a1;
    } built_in[] = {{5, 87, 29229}, {20, 1060, 19052}};
    for (size_t i = 0; i < SGC_COUNT(built_in); i++) {
        sgc_design design = design_of((sgc_design_request){.block = "lowpass2", .hz = built_in[i].hz});
        double least = INFINITY;
        for (int g = built_in[i].g - 5; g <= built_in[i].g + 5; g++)
            for (int a1 = built_in[i].a1 - 100; a1 <= built_in[i].a1 + 100; a1++)
                least = fmin(least, lowpass2_deviation(g, a1, built_in[i].hz));
        ASSERT_NEAR(lowpass2_deviation(design.set[0].value, design.set[1].value, built_in[i].hz), least, 1e-12);
    }
}
END_TEST

START_TEST(a_request_far_beyond_the_registers_gets_a_filter_and_a_note)
{
    static const sgc_design_request requests[] = {
        {.block = "iir3", .hz = 1e-6},
        {.block = "lowpass2", .hz = 102.4999},
        {.block = "biquad", .shape = SGC_NOTCH, .hz = 40, .q = 1e6},
    };
    for (size_t i = 0; i < SGC_COUNT(requests); i++) {
        sgc_design design = design_of(requests[i]);
        ck_assert(!design.met && design.found.stable && design.found.dc_gain == 1);
        ASSERT_CONTAINS(design.notes[0], "too coarse");
        sgc_model_free(block_of(&design));
    }
}
END_TEST

START_TEST(impossible_requests_are_refused)
{
    static const struct {
        sgc_design_request request;
        const char *cause;
    } cases[] = {
        {{.hz = 3}, "names its block"},
        {{.block = "iir", .hz = 3}, "did you mean \"iir3\""},
        {{.block = "iir3", .hz = 50}, "half the rate, 50 Hz"},
        {{.block = "iir3", .hz = NAN}, "must lie between"},
        {{.block = "iir3", .hz = 1e-200}, "too near to 0"},
        {{.block = "iir3", .hz = 3, .rate_hz = INFINITY}, "the rate"},
        {{.block = "iir3", .hz = 3, .q = 1}, "only a notch"},
        {{.block = "iir3", .hz = 3, .rounding = "cary"}, "did you mean \"carry\""},
        {{.block = "iir3", .shape = SGC_NOTCH, .hz = 3, .order = 3}, "order 2, not 3"},
        {{.block = "biquad", .hz = 3, .order = 3}, "1 to 2, not 3"},
        {{.block = "biquad", .shape = SGC_NOTCH, .hz = 60, .q = 0.5}, "width"},
        {{.block = "lowpass2", .hz = 3, .order = 1}, "order 2 only"},
        {{.block = "lowpass2", .hz = 3, .rounding = "floor"}, "no choice of rounding"},
        {{.block = "lowpass2", .shape = SGC_NOTCH, .hz = 3}, "biquad can be a notch"},
    };
    sgc_design design;
    for (size_t i = 0; i < SGC_COUNT(cases); i++)
        ASSERT_REFUSED(sgc_design_search(&cases[i].request, &design, &error), cases[i].cause);
    ASSERT_REFUSED(sgc_design_search(NULL, &design, &error), "needs a request");
    ASSERT_REFUSED(sgc_design_search(&(sgc_design_request){.block = "iir3", .hz = 3}, NULL, &error), "to fill in");
}
END_TEST

SUITE(the_dead_band_is_the_largest_input_that_the_block_loses,
      every_design_is_accepted_and_has_a_mean_output_equal_to_its_input,
      no_pair_around_the_modules_own_is_better_than_the_one_found,
      a_request_far_beyond_the_registers_gets_a_filter_and_a_note, impossible_requests_are_refused)
