/* What is proven of sos, fir, cic and calibrate, against their firmware at random settings. */
#include "3_math/systems/cascade.h"
#include "7_analyses/prove/proof.h"
#include "support/proof.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>

static const char *const roundings[] = {"floor", "zero", "nearest", "carry"};
static char line[1024];

SGC_PRINTF(1, 2) static void append(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    size_t length = strlen(line);
    vsnprintf(line + length, sizeof line - length, format, values);
    va_end(values);
}

static double uniform(double low, double high)
{
    return low + (high - low) * random_between(0, 1000000) / 1e6;
}

/* Stable sections with real or complex poles, and zeros anywhere. */
static void draw_sos(double largest_radius)
{
    int shift = random_between(12, 30), width = random_between(10, 32);
    double d = ldexp(1, shift);
    snprintf(line, sizeof line, "sos shift=%d width=%d fraction=%d rounding=%s coefficients=", shift, width,
             random_between(0, 32 - width), roundings[random_between(0, 3)]);
    for (int sections = random_between(1, 4); sections > 0; sections--) {
        double p = uniform(0, largest_radius), q = uniform(-p, p), gain = uniform(0.1, 1.5) * (1 - p) * d;
        bool pair = random_between(0, 2);
        append("%.0f~%.0f~%.0f~%.0f~%.0f~", gain, gain * uniform(-1.3, 1.3), gain * uniform(-1, 1),
               d * (pair ? 2 * q : p + q), -d * p * (pair ? p : q));
    }
}

static void draw_weighted_sum(int kind)
{
    int width = random_between(4, 32), shift = random_between(0, 24);
    line[0] = 0;
    if (kind == 0) {
        append("calibrate gain=%d offset=%d", random_hostile(-(2 << shift), 2 << shift), random_between(-5, 5));
    } else if (kind == 1) {
        int order = random_between(1, 6), decimate = random_between(2, 12);
        shift = random_between(0, 24) + (int)(order * log2(decimate)) / 2;
        append("cic order=%d decimate=%d", order, decimate);
    } else {
        append("fir decimate=%d taps=", random_between(1, 5));
        for (int taps = random_between(1, 40); taps > 0; taps--)
            append("%d~", random_hostile(-(1 << shift) / 4 - 1, (1 << shift) / 4 + 1));
    }
    append(" shift=%d width=%d rounding=%s", shift, width, roundings[random_between(0, 3)]);
}

/* Noise, and then steps. */
static void assert_within(double bound, double low, double high)
{
    sgc_model *fixed = model_of(line, SGC_FIXED), *reference = model_of(line, SGC_REFERENCE);
    double x = 0, have, want;
    for (int tick = 0; tick < 2000; tick++) {
        if (tick < 1000 || random_between(0, 60) == 0)
            x = random_hostile((int32_t)low, (int32_t)high);
        sgc_model_step(fixed, &x, &have);
        sgc_model_step(reference, &x, &want);
        ASSERT_QUIETLY(fabs(have - want) <= bound, "%s: %.12g and %.12g part by over %.12g", line, have, want, bound);
    }
    sgc_model_free(fixed);
    sgc_model_free(reference);
}

static void assert_cycles_replay(const sgc_resting_proof *resting)
{
    for (const sgc_limit_cycle *cycle = resting->cycles; cycle != resting->cycles + resting->cycle_count; cycle++) {
        if (cycle->witness.ticks == 0 || cycle->witness.ticks > 20000)
            continue;
        static double y[20000];
        sgc_model *fixed = model_of(line, SGC_FIXED);
        ASSERT_OK(sgc_model_run(fixed, cycle->witness.inputs, y, cycle->witness.ticks, &error));
        double min = INFINITY, max = -INFINITY;
        for (size_t tick = cycle->onset; tick < cycle->onset + cycle->period; tick++) {
            ASSERT_QUIETLY(y[tick] == y[tick + cycle->period], "%s does not repeat", line);
            min = fmin(min, y[tick]);
            max = fmax(max, y[tick]);
        }
        ASSERT_QUIETLY(min == cycle->min && max == cycle->max && min < max, "%s: %g..%g", line, min, max);
        sgc_model_free(fixed);
    }
}

/* Gives the share of the bound that the witness reached. */
static double check_line(void)
{
    const sgc_proof *proof = proof_of("%s", line);
    const sgc_whole_proof *whole = sgc_whole_proof_of(proof);
    ASSERT_QUIETLY(proof->filter.stable && proof->error_reached <= proof->error_bound, "%s: %.12g passes %.12g", line,
                   proof->error_reached, proof->error_bound);
    ASSERT_QUIETLY(!(proof->resting.dead_band > proof->error_bound + 1e-6), "%s", line);
    double limit = proof->for_every_input ? INFINITY : whole->sections.safe_input;
    assert_within(proof->error_bound, fmax(whole->input.min, -limit), fmin(whole->input.max, limit));
    assert_cycles_replay(&proof->resting);
    return proof->error_bound > 0 ? proof->error_reached / proof->error_bound : 1;
}

START_TEST(no_input_takes_a_cascade_past_its_bound_and_the_witness_comes_near)
{
    enum { DRAWS = 100 };
    double mean = 0;
    for (int i = 0; i < DRAWS; i++) {
        draw_sos(0.97);
        mean += check_line() / DRAWS;
    }
    ck_assert_double_gt(mean, 0.8);
}
END_TEST

START_TEST(no_input_takes_a_weighted_sum_past_its_bound_and_the_witness_comes_near)
{
    enum { DRAWS = 150 };
    double mean = 0;
    for (int i = 0; i < DRAWS; i++) {
        draw_weighted_sum(i % 3);
        mean += check_line() / DRAWS;
    }
    ck_assert_double_gt(mean, 0.9);
}
END_TEST

/* 1/(1 - p/z) sums to 1/(1 - p), its differences to 2, and two such in series to the square. */
START_TEST(the_sums_are_those_of_the_closed_form_however_near_the_pole_lies_to_one)
{
    for (int bits = 1; bits <= 30; bits += bits < 13 ? 4 : 17) {
        const int32_t one = 1 << 30, pole = one - (one >> bits),
                      coefficients[] = {one, 0, 0, pole, 0, one, 0, 0, pole, 0};
        sgc_cascade cascade = sgc_cascade_of(coefficients, 2, 30);
        sgc_cascade_sums sums = sgc_cascade_sums_of(&cascade);
        const double have[] = {sums.rounding[1][1].absolute, sums.carried[1][1].absolute, sums.input[1].absolute};
        const double want[] = {ldexp(1, bits), 2, ldexp(1, 2 * bits)};
        ck_assert(sums.stable && sums.summed == (bits < 30));
        for (size_t i = 0; i < SGC_COUNT(have); i++)
            ck_assert_msg(have[i] >= want[i] && have[i] <= want[i] * (1 + 1e-4), "2^-%d: %.12g", bits, have[i]);
    }
}
END_TEST

/* Poles at +-i r give 1, 0, -r^2, 0, r^4, ... */
START_TEST(a_resonance_too_sharp_to_be_summed_is_still_bounded)
{
    const int32_t coefficients[] = {1, 0, 0, 0, 4 - (1 << 30)};
    sgc_cascade cascade = sgc_cascade_of(coefficients, 1, 30);
    sgc_cascade_sums sums = sgc_cascade_sums_of(&cascade);
    ck_assert(sums.stable && !sums.summed);
    ck_assert_double_ge(sums.rounding[0][0].absolute, 0x1p28);
    ck_assert_double_le(sums.rounding[0][0].absolute, 2.001 * 0x1p28);
}
END_TEST

START_TEST(a_pole_on_the_circle_is_unstable_and_its_section_is_named)
{
    static const char *const feedback[] = {"4~0", "-4~0", "0~-4", "0~4", "7~-3", "-7~-3"};
    for (size_t i = 0; i < SGC_COUNT(feedback); i++) {
        const sgc_proof *proof = proof_of("sos shift=2 coefficients=1~0~0~6~-3~1~0~0~%s", feedback[i]);
        ck_assert(!proof->filter.stable && isnan(proof->error_bound) && !sgc_proof_is_within(proof, 1e30));
        ASSERT_CONTAINS(proof->advice, "Section 2 is unstable");
    }
    ASSERT_CONTAINS(proof_of("sos shift=2 coefficients=1~0~0~-6~3")->advice, "opposite sign");
    snprintf(line, sizeof line, "sos shift=0 coefficients=1~0~0~2~0");
    const sgc_proof *exact = proof_of("%s", line);
    ck_assert(!exact->filter.stable && exact->error_bound == 0);
    assert_within(0, INT32_MIN, INT32_MAX);
}
END_TEST

/* A gain of 4 and then one of 1/4: the output has room for all, and the first section for a quarter. */
START_TEST(a_section_that_saturates_is_found_although_the_output_has_room)
{
    const char *gains = "shift=2 coefficients=16~0~0~0~0~1~0~0~0~0";
    const sgc_proof *proof = proof_of("sos %s", gains);
    sgc_section_proof sections = sgc_whole_proof_of(proof)->sections;
    ck_assert(sections.possible && sections.first == 1 && !proof->for_every_input);
    ASSERT_NEAR(sections.safe_input, (1 << 29) - 1, 0);
    ASSERT_NEAR(proof->filter.safe_input_max, (1 << 29) - 1, 0);
    proof = proof_of("sos width=30 %s", gains);
    sections = sgc_whole_proof_of(proof)->sections;
    ck_assert(!sections.possible && sections.evidence == SGC_PROVEN && proof->for_every_input);
}
END_TEST

START_TEST(a_weighted_sum_has_the_safe_input_and_dead_band_of_its_taps)
{
    /* 3/4 and -3/4 take an alternating input of 84 to 126, and one of 85 to 127.5. */
    const sgc_proof *proof = proof_of("fir taps=3~-3 shift=2 width=8");
    ck_assert(proof->filter.safe_input_max == 84 && proof->filter.peak_gain == 1.5 && proof->filter.dc_gain == 0);
    ck_assert(proof->resting.dead_band == 0 && proof->resting.dead_band_evidence == SGC_PROVEN);
    proof = proof_of("calibrate gain=5 shift=3 rounding=floor");
    ck_assert(proof->resting.dead_band == 0.875 && proof->resting.dead_band_evidence == SGC_PROVEN);
    ck_assert(proof->resting.cycle_count == 0 && proof->resting.cycle_evidence == SGC_PROVEN);
    /* No input of 8 bits has a quotient of a half. */
    ck_assert(proof_of("calibrate gain=1 width=8")->resting.dead_band_evidence == SGC_SEARCHED);
    ck_assert(isnan(proof_of("calibrate offset=128 width=8")->filter.safe_input_max));
    /* 128^6 * 2^20 takes all of 63 bits with its sign. */
    ck_assert_int_ge(proof_of("cic order=6 decimate=128 width=21 shift=42")->filter.accumulator_bits, 63);
}
END_TEST

START_TEST(the_ports_follow_the_width)
{
    sgc_model *model = model_of("cic width=24", SGC_FIXED);
    const sgc_model_info *info = sgc_model_describe(model);
    double y = 0;
    ck_assert(info->inputs->min == -8388608 && info->inputs->max == 8388607 && info->outputs->max == INT32_MAX);
    ASSERT_REFUSED(sgc_model_run(model, &(double){8388608}, &y, 1, &error), "does not fit");
    ASSERT_OK(sgc_model_set(model, "width", "32", &error) && sgc_model_set(model, "decimate", "4096", &error));
    ASSERT_REFUSED(sgc_model_apply(model, &error), "64 bits");
    ck_assert(sgc_model_describe(model)->inputs->max == 8388607);
    sgc_model_free(model);
}
END_TEST

SUITE(no_input_takes_a_cascade_past_its_bound_and_the_witness_comes_near,
      no_input_takes_a_weighted_sum_past_its_bound_and_the_witness_comes_near,
      the_sums_are_those_of_the_closed_form_however_near_the_pole_lies_to_one,
      a_resonance_too_sharp_to_be_summed_is_still_bounded, a_pole_on_the_circle_is_unstable_and_its_section_is_named,
      a_section_that_saturates_is_found_although_the_output_has_room,
      a_weighted_sum_has_the_safe_input_and_dead_band_of_its_taps, the_ports_follow_the_width)
