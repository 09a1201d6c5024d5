#include "support/proof.h"

#include "4_models/model/descriptor.h"
#include "7_analyses/prove/witness.h"

#include <stdio.h>
#include <stdlib.h>

static const char *const roundings[] = {"floor", "zero", "nearest", "carry"};

START_TEST(gains_and_bounds_agree_with_scipy)
{
    /* From scipy.signal.lfilter's impulse responses, summed over 200,000 terms. */
    static const struct {
        const char *line;
        double peak_gain, bounds[4];
    } cases[] = {
        {"iir3", 1.00188577, {2.12467137, 2.13570637, 1.06888624, 1.00371088}},
        {"biquad b0=16 b1=31 b2=16 a1=31708 a2=-15387", 1.39319297, {311.223489, 362.399358, 181.207615, 10.7294867}},
        {"biquad b0=1001 b2=-1001 a1=-9000 a2=-14001", 1.0728861, {4.75628102, 9.09659149, 4.54830844, 7.30411754}},
    };
    for (size_t i = 0; i < SGC_COUNT(cases); i++) {
        for (size_t mode = 0; mode < 4; mode++) {
            const sgc_proof *proof = proof_of("%s rounding=%s", cases[i].line, roundings[mode]);
            ASSERT_NEAR(proof->filter.peak_gain, cases[i].peak_gain, 1e-7);
            ASSERT_NEAR(proof->error_bound, cases[i].bounds[mode], 1e-6 * cases[i].bounds[mode]);
            ASSERT_NEAR(proof->error_reached / proof->error_bound, 0.99, 0.01);
        }
    }
}

START_TEST(a_response_too_long_to_sum_is_bounded_in_closed_form)
{
    /* Its poles lie 1.5e-6 inside the circle. SciPy's sum of 2e7 terms is 52.3854, and the closed form is to lie above
     * that by the ratio of a cosine's root mean square to its mean magnitude.
     */
    const sgc_proof *proof = proof_of("iir3 b0=1 b1=0 b2=0 a1=3393 a2=-8527 a3=2062 shift=13");
    ASSERT_NEAR(proof->filter.peak_gain / 52.3854, M_PI / sqrt(8), 1e-4);
    /* These lie 7e-9 inside, and pass Jury's test by 1 in 2^26. */
    proof = proof_of("iir3 a1=3282 a2=-8500 a3=2053 shift=13");
    ck_assert(proof->filter.stable && isfinite(proof->error_bound) && proof->filter.safe_input_max == 0);
}

START_TEST(a_pole_on_the_circle_is_unstable)
{
    static const char *const lines[] = {"biquad a1=16384", "biquad a1=-16384", "biquad a1=100 a2=-16384",
                                        "biquad b0=0 a1=16384", "iir3 a1=512 a2=-1024 a3=512"};
    for (size_t i = 0; i < SGC_COUNT(lines); i++) {
        const sgc_proof *proof = proof_of("%s", lines[i]);
        ck_assert(!proof->filter.stable && isnan(proof->filter.peak_gain) && isnan(proof->error_bound));
        ck_assert(!sgc_proof_is_within(proof, 1e9) && proof->error_witness.ticks == 0);
    }
    ck_assert(proof_of("biquad a1=100 a2=-16383")->filter.stable);
}

START_TEST(a_swapped_feedback_sign_is_pointed_out)
{
    ASSERT_CONTAINS(proof_of("biquad b0=329 b1=658 b2=329 a1=-25576 a2=10508")->advice, "a1=25576 a2=-10508");
    /* Stable either way, with a gain of 1/3 in place of 1. */
    ASSERT_CONTAINS(proof_of("biquad b0=8192 a1=-8192")->advice, "a1=8192,");
    ck_assert_str_eq(proof_of("biquad b0=8192 a1=8192")->advice, "");
    ck_assert_str_eq(proof_of("biquad a1=20000")->advice, "");
}

START_TEST(what_passes_its_input_or_nothing_has_no_error_and_never_saturates)
{
    static const char *const lines[] = {"lowpass2",          "biquad",     "balance", "moving_average n=1",
                                        "block_average n=1", "biquad b0=0"};
    for (size_t i = 0; i < SGC_COUNT(lines); i++) {
        const sgc_proof *proof = proof_of("%s", lines[i]);
        ck_assert(proof->error_bound == 0 && proof->error_reached == 0 && proof->for_every_input);
        ck_assert(proof->filter.safe_input_min == INT16_MIN && proof->filter.safe_input_max == INT16_MAX);
        ck_assert(proof->filter.peak_gain == (i + 1 < SGC_COUNT(lines)) && !*proof->advice);
    }
    ck_assert(proof_of("biquad b0=-16384")->filter.safe_input_min == -32767);
}

START_TEST(the_averages_reach_their_closed_forms)
{
    static const double moving[] = {6, 6, 3, 6.0 / 7}, block[] = {65534, 65534, 32767, 65534};
    for (size_t mode = 0; mode < 4; mode++) {
        const sgc_proof *proof = proof_of("moving_average n=7 rounding=%s", roundings[mode]);
        ck_assert(sgc_proof_is_within(proof, moving[mode]) && !sgc_proof_is_within(proof, moving[mode] - 1e-5));
        ASSERT_NEAR(proof->error_reached, moving[mode], 1e-4);
        proof = proof_of("block_average n=65535 rounding=%s", roundings[mode]);
        ASSERT_NEAR(proof->error_bound, block[mode] / 65535, 1e-9);
        ASSERT_NEAR(proof->error_reached, block[mode] / 65535, 1e-9);
    }
}

START_TEST(the_search_sees_through_the_output_rounding_of_lowpass2)
{
    const sgc_proof *proof = proof_of("lowpass2 g=1 a1=32400");
    ck_assert(proof->error_reached > 0.7 && proof->error_reached <= proof->error_bound);
}

START_TEST(the_accumulators_are_as_wide_as_the_largest_sums)
{
    /* 5 * 2^30; 7 * 10000 * 2^15; 65535 * -2^15; 65535 + 9; 2^15 * 65535 * 2^16 */
    ck_assert_int_eq(proof_of("biquad b0=-32768 b1=-32768 b2=-32768 a1=-32768 a2=-32768")->filter.accumulator_bits, 34);
    ck_assert_int_eq(
        proof_of("iir3 b0=10000 b1=10000 b2=10000 b3=10000 a1=10000 a2=10000 a3=10000")->filter.accumulator_bits, 33);
    ck_assert_int_eq(proof_of("block_average n=65535")->filter.accumulator_bits, 32);
    ck_assert_int_eq(proof_of("moving_average")->filter.accumulator_bits, 18);
    ck_assert_int_eq(proof_of("balance ref_max=1 set_min=-32768 set_max=32767")->filter.accumulator_bits, 48);
}

START_TEST(the_safe_inputs_of_a_balance_end_where_it_saturates)
{
    /* y = nearest(1.5 x) + 100: 21778 gives 32767, and -21912 gives -32768. */
    const sgc_proof *proof = proof_of("balance ref_max=1000 set_min=100 set_max=1600");
    ck_assert(proof->filter.safe_input_min == -21912 && proof->filter.safe_input_max == 21778);
    ck_assert(proof->error_reached == 0.5 && proof->error_reached_evidence == SGC_EXHAUSTIVE);
}

/* The formula, apart from the library's reference: in long double, and never saturated. */
typedef struct {
    sgc_iir filter;
    long double x[SGC_MOST_IIR_TAPS], y[SGC_MOST_IIR_TAPS];
} formula;

static double step_formula(formula *self, double x)
{
    long double sum = self->filter.b[0] * x;
    for (size_t k = self->filter.order; k > 0; k--) {
        self->x[k] = self->x[k - 1];
        self->y[k] = self->y[k - 1];
        sum += self->filter.b[k] * self->x[k] - self->filter.a[k] * self->y[k];
    }
    self->x[0] = x;
    self->y[0] = sum / self->filter.a[0];
    return (double)self->y[0];
}

static formula formula_of(const sgc_model *model)
{
    return (formula){.filter = sgc_model_iir(model, SGC_REFERENCE)};
}

/* Holds every tick to the bound, which saturation would break, and returns the error of the last. */
static double replay(sgc_model *model, const sgc_proof *proof, const double *inputs, size_t ticks)
{
    formula real = formula_of(model);
    double distance = 0, y;
    ASSERT_OK(sgc_model_reset(model, &error));
    for (size_t tick = 0; tick < ticks; tick++) {
        sgc_model_step(model, inputs + tick, &y);
        distance = fabs(y - step_formula(&real, inputs[tick]));
        ASSERT_QUIETLY(distance <= proof->error_bound, "%s: %.12g at tick %zu", proven_line(), distance, tick);
    }
    return distance;
}

/* The safe input with the signs of the impulse response drives the output highest. Hostile noise follows. */
static void check_safe_inputs(sgc_model *model, const sgc_proof *proof)
{
    enum { TICKS = 1500 };
    double inputs[2 * TICKS], sum = 0, safe = proof->filter.safe_input_max;
    formula real = formula_of(model);
    for (size_t age = 0; age < TICKS; age++) {
        double term = step_formula(&real, age == 0);
        sum += fabs(term);
        inputs[TICKS - 1 - age] = copysign(safe, term);
        inputs[TICKS + age] = random_hostile((int32_t)proof->filter.safe_input_min, (int32_t)safe);
    }
    ASSERT_QUIETLY(sum <= proof->filter.peak_gain * (1 + 1e-14), "%s: a gain of %.15g", proven_line(), sum);
    (void)replay(model, proof, inputs, SGC_COUNT(inputs));
}

static const sgc_proof *prove_random_filter(int trial)
{
    bool third = trial % 2;
    int shift = random_between(2, third ? 11 : 14), d = 1 << shift, reach = d >> random_between(0, shift - 1);
    double radius = 1 - exp2(-random_between(1, 800) / 100.0), real = third ? random_between(-99, 99) / 100.0 : 0;
    double sum = 2 * radius * cos(random_between(0, 314) / 100.0), product = radius * radius;
    char more[48] = "";
    if (third)
        snprintf(more, sizeof more, "b3=%d a3=%.0f", random_hostile(-reach, reach), d * product * real);
    int b[3];
    for (size_t k = 0; k < SGC_COUNT(b); k++)
        b[k] = random_hostile(-reach, reach);
    return proof_of("%s b0=%d b1=%d b2=%d a1=%.0f a2=%.0f %s shift=%d rounding=%s", third ? "iir3" : "biquad", b[0],
                    b[1], b[2], trunc(d * (sum + real)), -d * (product + sum * real), more, shift,
                    roundings[trial / 2 % 4]);
}

START_TEST(random_stable_filters_never_exceed_the_bound_and_most_come_near_it)
{
    int stable = 0, near = 0;
    for (int trial = 0; trial < 320; trial++) {
        const sgc_proof *proof = prove_random_filter(trial);
        if (!proof->filter.stable)
            continue;
        sgc_model *model = model_of(proven_line(), SGC_FIXED);
        double reached = replay(model, proof, proof->error_witness.inputs, proof->error_witness.ticks);
        ASSERT_NEAR(reached, proof->error_reached, 1e-6 * (1 + reached));
        check_safe_inputs(model, proof);
        sgc_model_free(model);
        stable++;
        near += reached >= 0.9 * proof->error_bound;
    }
    ck_assert_int_gt(stable, 250);
    ck_assert_int_gt(near, stable / 2);
}

START_TEST(a_missing_hook_is_not_taken_for_a_fact)
{
    sgc_model *model = model_of("boxcar n=4", SGC_FIXED);
    const sgc_descriptor *whole = model->descriptor;
    sgc_descriptor lacking = *whole;
    model->descriptor = &lacking;
    lacking.proof.window = NULL;
    ASSERT_REFUSED(sgc_prove(model, NULL, &error), "no proof is known");
    lacking.proof.method = SGC_PROOF_NONE;
    ASSERT_REFUSED(sgc_prove(model, NULL, &error), "no proof is known");

    sgc_worst_input worst;
    ASSERT_OK(sgc_find_worst_input(model, 1, &worst, &error));
    ck_assert_int_eq(worst.evidence, SGC_SEARCHED);
    free(worst.witness.inputs);
    model->descriptor = whole;
    sgc_model_free(model);
}

SUITE(a_missing_hook_is_not_taken_for_a_fact, gains_and_bounds_agree_with_scipy,
      a_response_too_long_to_sum_is_bounded_in_closed_form, a_pole_on_the_circle_is_unstable,
      a_swapped_feedback_sign_is_pointed_out, what_passes_its_input_or_nothing_has_no_error_and_never_saturates,
      the_averages_reach_their_closed_forms, the_search_sees_through_the_output_rounding_of_lowpass2,
      the_accumulators_are_as_wide_as_the_largest_sums, the_safe_inputs_of_a_balance_end_where_it_saturates,
      random_stable_filters_never_exceed_the_bound_and_most_come_near_it)
