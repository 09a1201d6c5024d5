#include "3_math/systems/iir.h"
#include "3_math/systems/system.h"
#include "4_models/model/descriptor.h"
#include "support/proof.h"
#include "support/scenario.h"

#include <stdlib.h>
#include <string.h>

static double complex value_at(const sgc_system *system, size_t input, size_t output, double complex p)
{
    double complex value;
    ASSERT_OK(sgc_system_at(system, input, output, p, &value, &error));
    return value;
}

/* Two lags: x0' = -x0 + u0 + 2 u1 and x1' = -3 x1 + u1, seen as y0 = x0 and y1 = x0 + x1 + 4 u0. */
static sgc_system two_lags(void)
{
    sgc_system system;
    ASSERT_OK(sgc_system_new(&system, 2, 2, 2, &error));
    memcpy(system.a, (double[]){-1, 0, 0, -3}, 4 * sizeof(double));
    memcpy(system.b, (double[]){1, 2, 0, 1}, 4 * sizeof(double));
    memcpy(system.c, (double[]){1, 0, 1, 1}, 4 * sizeof(double));
    system.d[2] = 4;
    return system;
}

START_TEST(each_path_has_its_own_response_and_zeros)
{
    sgc_system system = two_lags();
    double complex s = 2 * I, zeros[2];
    ASSERT_NEAR(cabs(value_at(&system, 1, 0, s) - 2 / (s + 1)), 0, 1e-15);
    ASSERT_NEAR(cabs(value_at(&system, 0, 1, s) - (4 + 1 / (s + 1))), 0, 1e-15);
    size_t count;
    ASSERT_OK(sgc_system_zeros(&system, 1, 1, zeros, &count, &error));
    ck_assert_uint_eq(count, 1);
    ASSERT_NEAR(cabs(zeros[0] + 7.0 / 3), 0, 1e-14);
    sgc_system_clear(&system);
}

START_TEST(sampling_holds_every_input)
{
    sgc_system system = two_lags(), sampled;
    ASSERT_OK(sgc_system_sample(&system, (sgc_ratio){10, 1}, 0, &sampled, &error));
    double complex z = cexp(0.3 * I);
    double slow = exp(-0.1), fast = exp(-0.3);
    ASSERT_NEAR(cabs(value_at(&sampled, 1, 1, z) - (2 * (1 - slow) / (z - slow) + (1 - fast) / 3 / (z - fast))), 0,
                1e-14);
    sgc_system_clear(&system);
    sgc_system_clear(&sampled);
}

START_TEST(the_matrices_of_a_pid_give_its_formula)
{
    sgc_model *model = model_of("pid_standard kpm=2000 tn=40 tv=30 ts=10 derivative=measurement", SGC_FIXED);
    sgc_system pid;
    ASSERT_OK(model->descriptor->linear.system(model, SGC_REFERENCE, &pid, &error));
    ck_assert(pid.inputs == 2 && pid.rate.num == 100 * pid.rate.den);
    pid.denominator = NULL;
    double complex z = cexp(0.3 * I), pi = 2 + 0.5 / (1 - 1 / z);
    ASSERT_NEAR(cabs(value_at(&pid, 0, 0, z) - pi), 0, 1e-13);
    ASSERT_NEAR(cabs(value_at(&pid, 1, 0, z) + pi + 6 * (1 - 1 / z)), 0, 1e-13);
    sgc_system_clear(&pid);
    sgc_model_free(model);
}

/* Multiplies the denominator by a0 z^2 + a1 z + a2. */
static void add_section(sgc_iir *filter, double a0, double a1, double a2)
{
    filter->order += 2;
    for (size_t k = filter->order + 1; k-- > 0;)
        filter->a[k] = a0 * filter->a[k] + (k > 0 ? a1 * filter->a[k - 1] : 0) + (k > 1 ? a2 * filter->a[k - 2] : 0);
}

/* A section is stable inside its triangle. Many of these lie on its edge. */
START_TEST(stability_is_exact_at_every_order)
{
    int stable = 0;
    for (int round = 0; round < 150; round++) {
        sgc_iir filter = {.a = {1}};
        bool inside = true;
        for (int sections = 2 + round % 3; sections > 0; sections--) {
            int a2 = random_between(-100, 100), a1 = random_between(0, 4) ? random_between(-60, 60) : 100 + a2;
            add_section(&filter, 100, a1, a2);
            inside = inside && a2 < 100 && abs(a1) < 100 + a2;
        }
        ASSERT_QUIETLY(sgc_iir_is_stable(&filter) == inside, "round %d", round);
        stable += inside;
    }
    ck_assert(stable > 20 && stable < 130);
}

/* With positive poles the response is positive, and its sum is the gain at DC. The second is too long to be summed. */
START_TEST(impulse_sums_bound_a_fourth_order_filter)
{
    static const double impulse[SGC_MOST_IIR_TAPS] = {1}, slowest[] = {16, 1000000};
    for (size_t i = 0; i < SGC_COUNT(slowest); i++) {
        double n = slowest[i], gain = n * 2 * (4.0 / 3) * 4;
        sgc_iir filter = {.a = {1}};
        add_section(&filter, 2 * n, 2 - 3 * n, n - 1);
        add_section(&filter, 16, -16, 3);
        sgc_impulse_sums sums;
        ck_assert(sgc_iir_impulse_sums(&filter, impulse, &sums) && (sums.ticks > SGC_LONGEST_SUM) == (i == 1));
        ck_assert(sums.positive >= gain && sums.positive + sums.negative < 1.001 * gain);
    }
}

SUITE(each_path_has_its_own_response_and_zeros, sampling_holds_every_input, the_matrices_of_a_pid_give_its_formula,
      stability_is_exact_at_every_order, impulse_sums_bound_a_fourth_order_filter)
