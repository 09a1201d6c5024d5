/* Noise, taps and widths of networks that are built by hand, against closed forms. */
#include "support/support.h"

#include "3_math/network/noise.h"
#include "3_math/network/parts.h"
#include "3_math/network/taps.h"

static const sgc_clock tick = {{1, 100}, {0, 1}};

/* y = pole*y + x, with noise of this size added and then an error in this interval. */
static double power_of(double pole, double rms, sgc_rounding_error rounding)
{
    sgc_network *network = sgc_network_new(&error);
    ASSERT_OK(network);
    sgc_cell y = sgc_network_held(network);
    sgc_cell exact = sgc_network_sum(network, tick, SGC_FORM({pole, y}, {1, sgc_network_analog(network)}));
    sgc_network_add_noise(network, exact, rms);
    sgc_cell next = sgc_network_round(network, tick, exact, rounding, "a");
    sgc_network_assign(network, tick, y, SGC_FORM({1, next}));
    sgc_noise noise = {0};
    ASSERT_OK(sgc_periodogram_new(&noise.density, 16, &error));
    ASSERT_OK(sgc_network_noise(network, next, tick, &noise, &error) == SGC_DECIDED);
    free(noise.density.power);
    sgc_network_free(network);
    return noise.power;
}

START_TEST(white_noise_passes_a_pole_with_the_sum_of_its_squares)
{
    const sgc_rounding_error even = {.low = -1.5, .high = 1.5};
    ASSERT_NEAR(power_of(0, 0, even), 0.75, 1e-12);
    ASSERT_NEAR(power_of(0.8, 2, even), (4 + 0.75) / (1 - 0.64), 1e-4);
}

START_TEST(a_rounding_of_two_bits_has_the_variance_of_four_values)
{
    ASSERT_NEAR(power_of(0, 0, sgc_rounding_of(SGC_ROUND_FLOOR, 4)), (1 - 1.0 / 16) / 12, 1e-12);
}

START_TEST(the_response_of_taps_is_their_polynomial)
{
    static const double taps[] = {3, -1, 0.5, 7};
    for (int i = -9; i <= 9; i++) {
        double complex z = cexp(-2 * M_PI * I * i / 8.0);
        ASSERT_NEAR(cabs(sgc_taps_at(taps, 4, i / 8.0) - (3 - z + 0.5 * z * z + 7 * z * z * z)), 0, 1e-12);
    }
}

START_TEST(a_range_has_the_width_of_its_codes)
{
    ck_assert_int_eq(sgc_bits_between(INT16_MIN, INT16_MAX, 1), 16);
    ck_assert_int_eq(sgc_bits_between(0, 10, 10.0 / 4096), 13);
    ck_assert_int_eq(sgc_bits_between(0, INFINITY, 1), 0);
    ck_assert_int_eq(sgc_bits_between(5, 0, 1), 0);
}

SUITE(white_noise_passes_a_pole_with_the_sum_of_its_squares, a_rounding_of_two_bits_has_the_variance_of_four_values,
      the_response_of_taps_is_their_polynomial, a_range_has_the_width_of_its_codes)
