/* Networks that are built by hand, against closed forms. */
#include "support/support.h"

#include "3_math/network/bound.h"
#include "3_math/network/loop.h"

#define DECIDED(call) ASSERT_OK((call) == SGC_DECIDED)

static sgc_network *network;

static sgc_clock clock_of(int64_t hz)
{
    return (sgc_clock){{1, hz}, {0, 1}};
}

/* Each test's network starts with an input that nothing drives. */
static sgc_cell start(void)
{
    sgc_network_free(network);
    ASSERT_OK(network = sgc_network_new(&error));
    return sgc_network_analog(network);
}

/* gain/(1 + s seconds) */
static sgc_cell lag(sgc_cell x, double gain, double seconds)
{
    sgc_cell y = sgc_network_state(network);
    sgc_network_define(network, y, SGC_FORM({gain / seconds, x}, {-1 / seconds, y}));
    return y;
}

/* y = floor(pole*y + (1 - |pole|)*x), in 16 bits. */
static sgc_cell average(sgc_clock clock, sgc_cell x, double pole, const char *place)
{
    sgc_cell y = sgc_network_held(network);
    sgc_cell exact = sgc_network_sum(network, clock, SGC_FORM({pole, y}, {1 - fabs(pole), x}));
    sgc_cell next = sgc_network_round(network, clock, exact, sgc_rounding_of(SGC_ROUND_FLOOR, 8), place);
    sgc_network_limit(network, next, (sgc_limit){INT16_MIN, INT16_MAX, SGC_SATURATES}, place);
    sgc_network_assign(network, clock, y, SGC_FORM({1, next}));
    return next;
}

static void assert_response(sgc_transfer *transfer, double hz, double complex expected)
{
    ASSERT_NEAR(cabs(sgc_transfer_at(transfer, hz) - expected), 0, 1e-9 * (1 + cabs(expected)));
}

START_TEST(a_delayed_lag_is_sampled_and_aliased_as_it_is)
{
    sgc_cell x = start(), late = sgc_network_delay(network, lag(x, 3, 0.02), (sgc_ratio){37, 1000});
    sgc_cell y = average(clock_of(205), late, 0.875, "a");
    sgc_transfer transfer;
    DECIDED(sgc_transfer_open(&transfer, network, x, y, &error));
    ck_assert(transfer.modes.stable && transfer.nyquist_hz == 102.5 && transfer.dead_time_s == 0.037);
    ASSERT_NEAR(transfer.dc_gain, 3, 1e-9);
    ASSERT_NEAR(transfer.modes.decay, -205 * log(0.875), 1e-6);
    for (int i = 0; i < 20; i++) {
        double hz = 0.3 * pow(1.5, i);
        double complex s = 2 * M_PI * I * hz;
        assert_response(&transfer, hz, 3 * cexp(-0.037 * s) / (1 + 0.02 * s) * 0.125 / (1 - 0.875 * cexp(-s / 205)));
    }
    sgc_transfer_clear(&transfer);
}

START_TEST(each_hold_between_unrelated_clocks_adds_its_droop_and_half_its_period)
{
    sgc_cell x = start(), first = sgc_network_sum(network, clock_of(100), SGC_FORM({1, x}));
    sgc_cell y = lag(sgc_network_delay(network, first, (sgc_ratio){1, 3}), 1, 0.1);
    sgc_cell second = sgc_network_sum(network, clock_of(205), SGC_FORM({1, first}));
    sgc_transfer held, sampled;
    DECIDED(sgc_transfer_open(&held, network, x, y, &error));
    DECIDED(sgc_transfer_open(&sampled, network, x, second, &error));
    double complex s = 2 * M_PI * I * 17, mean = 0;
    assert_response(&held, 17, (1 - cexp(-s / 100)) / (s / 100) * cexp(-s / 3) / (1 + 0.1 * s));
    /* Over a period, the second clock finds the first one's sample at each of 41 equally spaced ages. */
    for (int age = 0; age < 41; age++)
        mean += cexp(-s * age / 4100) / 41;
    assert_response(&sampled, 17, mean);
    sgc_transfer_clear(&held);
    sgc_transfer_clear(&sampled);
}

START_TEST(a_step_waits_out_a_dead_time)
{
    sgc_cell x = start(), y = lag(sgc_network_delay(network, x, (sgc_ratio){255, 1000}), 2, 0.5);
    double response[100];
    DECIDED(sgc_network_step(network, x, y, (sgc_ratio){100, 1}, response, SGC_COUNT(response), &error));
    for (int i = 0; i < 100; i++)
        ASSERT_NEAR(response[i], 2 * (1 - exp(-fmax(i / 100.0 - 0.255, 0) / 0.5)), 1e-12);
}

/* gain * z^-ticks/(z - 1), which is stable up to 2 sin(pi/(4 ticks + 2)). */
static sgc_cell delayed_integrator(double gain, int64_t ticks)
{
    sgc_cell back = start(), sum = sgc_network_held(network);
    sgc_cell y = sgc_network_sum(network, clock_of(1000), SGC_FORM({1, sum}));
    sgc_cell e = sgc_network_sum(network, clock_of(1000), SGC_FORM({-gain, back}));
    sgc_network_assign(network, clock_of(1000), sum, SGC_FORM({1, sum}, {1, e}));
    sgc_network_define(network, back, SGC_FORM({1, sgc_network_delay(network, y, (sgc_ratio){ticks, 1000})}));
    return back;
}

START_TEST(eigenvalues_and_the_count_agree_with_the_closed_form_of_a_delayed_integrator)
{
    static const int64_t ticks[] = {0, 1, 7, 45, 50, 333, 3001};
    for (size_t i = 0; i < SGC_COUNT(ticks); i++) {
        double limit = 2 * sin(M_PI / (4.0 * (double)ticks[i] + 2)), angle = 2 * asin(limit / 6);
        double phase = M_PI / 2 - ((double)ticks[i] + 0.5) * angle;
        sgc_loop loop;
        sgc_cell at = delayed_integrator(limit / 3, ticks[i]);
        DECIDED(sgc_loop_analyse(&loop, network, at, &error));
        ck_assert(loop.stable && loop.gain_down.value == 0);
        ASSERT_NEAR(loop.gain_up.value, 3, 1e-5);
        ASSERT_NEAR(loop.gain_up.hz * (4.0 * (double)ticks[i] + 2), 1000, 1e-2);
        ASSERT_NEAR(loop.phase_deg.value, phase * 180 / M_PI, 1e-5);
        ASSERT_NEAR(loop.delay_s.value * 1000 * angle / phase, 1, 1e-6);
        sgc_loop_clear(&loop);
        at = delayed_integrator(limit * 1.001, ticks[i]);
        DECIDED(sgc_loop_analyse(&loop, network, at, &error));
        ck_assert(!loop.stable && isnan(loop.gain_up.value) && isnan(loop.phase_deg.value));
        sgc_loop_clear(&loop);
    }
}

START_TEST(continuous_loops_have_the_margins_of_the_textbook)
{
    sgc_loop loop;
    sgc_cell x = start();
    sgc_network_define(network, x, SGC_FORM({-1, lag(lag(lag(x, 4, 1), 1, 1), 1, 1)}));
    DECIDED(sgc_loop_analyse(&loop, network, x, &error));
    ASSERT_NEAR(loop.gain_up.value, 2, 1e-6);
    ASSERT_NEAR(loop.phase_deg.value, 180 - 3 * atan(sqrt(cbrt(16) - 1)) * 180 / M_PI, 1e-6);
    ASSERT_NEAR(loop.sensitivity_peak.value, 3, 0.3);
    sgc_loop_clear(&loop);

    x = start(); /* 5/(s - 1) needs a fifth of its gain, and takes any more. */
    sgc_network_define(network, x, SGC_FORM({-1, lag(x, -5, -1)}));
    DECIDED(sgc_loop_analyse(&loop, network, x, &error));
    ck_assert(loop.stable && isinf(loop.gain_up.value));
    ASSERT_NEAR(loop.gain_down.value, 0.2, 1e-6);
    ASSERT_NEAR(loop.sensitivity_peak.value, 1, 1e-4);
    sgc_loop_clear(&loop);
}

START_TEST(roundings_have_the_sums_of_their_geometric_series)
{
    sgc_clock clock = clock_of(100);
    sgc_cell x = start(), y = average(clock, average(clock, x, 0.875, "first"), 0.5, "second");
    sgc_cell ringing = average(clock, x, -0.75, "ringing");
    sgc_signal_bound bound;
    DECIDED(sgc_network_error_bound(network, x, y, true, &bound, &error));
    ck_assert(bound.stable && bound.sign == -1 && bound.up == 0 && bound.share_count == 2);
    ck_assert(bound.error >= 8.75 && bound.error < 8.75001 && bound.peak_gain >= 1 && bound.peak_gain < 1.000001);
    ck_assert_str_eq(bound.shares[0].place, "first");
    ASSERT_NEAR(bound.shares[1].share, 1.75, 1e-6);
    free(bound.shares);
    DECIDED(sgc_network_error_bound(network, x, ringing, true, &bound, &error));
    ASSERT_NEAR(bound.down, 0.875 / (1 - 0.5625), 1e-6);
    ASSERT_NEAR(bound.up, 0.875 * 0.75 / (1 - 0.5625), 1e-6);
    free(bound.shares);
}

START_TEST(the_worst_phase_of_a_running_sum_is_its_last)
{
    sgc_clock clock = clock_of(1000);
    sgc_cell x = start(), sum = sgc_network_held(network);
    sgc_cell term = sgc_network_round(network, clock, x, sgc_rounding_of(SGC_ROUND_NEAREST, 0), "term");
    sgc_network_assign(network, clock, sum, SGC_FORM({1, sum}, {1, term}));
    sgc_cell seen = sgc_network_sum(network, clock, SGC_FORM({1, sum}));
    sgc_network_limit(network, seen, (sgc_limit){INT16_MIN, INT16_MAX, SGC_WRAPS}, "sum");
    sgc_network_assign(network, sgc_network_divide_clock(network, clock, 24, 5), sum, (sgc_form){0});
    sgc_signal_bound bound;
    DECIDED(sgc_network_error_bound(network, x, seen, true, &bound, &error));
    ck_assert(bound.error == 12 && bound.peak_gain == 24 && bound.phase == 5);
    free(bound.shares);
    sgc_safe_range safe = {.down = INFINITY, .up = INFINITY};
    DECIDED(sgc_network_safe_range(network, x, seen, true, &safe, &error));
    ASSERT_NEAR(safe.up, (32767 - 12) / 24.0, 1e-9);
    ck_assert(safe.down == safe.up && safe.limit.beyond == SGC_WRAPS);
}

START_TEST(a_continuous_input_has_the_absolute_integral_of_its_impulse_response)
{
    const double damping = 0.1, omega = 200;
    sgc_cell x = start(), y = sgc_network_state(network), v = sgc_network_state(network);
    sgc_network_define(network, y, SGC_FORM({omega, v}));
    sgc_network_define(network, v, SGC_FORM({omega, x}, {-omega, y}, {-2 * damping * omega, v}));
    sgc_signal_bound bound;
    DECIDED(sgc_network_error_bound(network, x, sgc_network_sum(network, clock_of(7), SGC_FORM({1, y})), true, &bound,
                                    &error));
    double exact = 1 / tanh(M_PI * damping / 2 / sqrt(1 - damping * damping));
    ck_assert_msg(bound.peak_gain >= exact && bound.peak_gain < 1.2 * exact, "%g for %g", bound.peak_gain, exact);
    free(bound.shares);
}

START_TEST(the_safe_range_leans_away_from_a_near_limit_and_is_none_beyond_it)
{
    sgc_cell x = start();
    sgc_network_define(network, x, SGC_FORM({10, SGC_ONE}));
    sgc_cell y = sgc_network_sum(network, clock_of(10), SGC_FORM({2, x}));
    sgc_network_limit(network, y, (sgc_limit){0, 100, SGC_SATURATES}, "output");
    sgc_safe_range safe = {.down = INFINITY, .up = INFINITY};
    const char *beyond;
    DECIDED(sgc_network_safe_range(network, x, y, true, &safe, &error));
    ASSERT_NEAR(safe.down, 10, 1e-6);
    ASSERT_NEAR(safe.up, 40, 1e-6);
    DECIDED(sgc_network_limit_at_rest(network, y, &beyond, &error));
    ck_assert_ptr_null(beyond);
    sgc_network_limit(network, y, (sgc_limit){0, 19, SGC_SATURATES}, "narrow");
    DECIDED(sgc_network_safe_range(network, x, y, true, &safe, &error));
    DECIDED(sgc_network_limit_at_rest(network, y, &beyond, &error));
    ck_assert(isnan(safe.up) && strcmp(safe.place, "narrow") == 0 && strcmp(beyond, "narrow") == 0);
}

START_TEST(the_limits_on_the_way_to_a_condition_count_too)
{
    sgc_cell x = start(), y = sgc_network_sum(network, clock_of(10), SGC_FORM({1, x}));
    sgc_cell wrapping = sgc_network_sum(network, clock_of(10), SGC_FORM({4, x}));
    sgc_network_limit(network, wrapping, (sgc_limit){-8, 8, SGC_WRAPS}, "on the way");
    sgc_cell compared = sgc_network_sum(network, clock_of(10), SGC_FORM({1, wrapping}));
    sgc_network_condition(network, y, compared, (sgc_limit){-100, 100, SGC_BRANCHES}, "condition");
    sgc_safe_range safe = {.down = INFINITY, .up = INFINITY};
    DECIDED(sgc_network_safe_range(network, x, y, true, &safe, &error));
    ASSERT_NEAR(safe.up, 2, 1e-9);
    ck_assert_str_eq(safe.place, "on the way");
}

START_TEST(a_band_has_its_narrowest_peak_and_its_null)
{
    const double damping = 1e-5, omega = 2 * M_PI * 33.3;
    sgc_cell x = start(), y = sgc_network_state(network), v = sgc_network_state(network);
    sgc_network_define(network, y, SGC_FORM({omega, v}));
    sgc_network_define(network, v, SGC_FORM({omega, x}, {-omega, y}, {-2 * damping * omega, v}));
    /* 1 + 2 (2 damping s/omega)/(...) is 1 but for a spike to 3. */
    sgc_cell spiked = sgc_network_sum(network, clock_of(1000), SGC_FORM({1, x}, {4 * damping, v}));
    sgc_cell late = sgc_network_delay(network, spiked, (sgc_ratio){1, 100});
    sgc_cell comb = sgc_network_sum(network, clock_of(1000), SGC_FORM({1, spiked}, {1, late}));
    sgc_transfer transfer;
    sgc_gain_range range;
    DECIDED(sgc_transfer_open(&transfer, network, x, spiked, &error));
    DECIDED(sgc_transfer_gain_range(&transfer, 0, 500, &range, &error));
    ASSERT_NEAR(cabs(range.highest.gain), 3, 1e-4);
    ASSERT_NEAR(range.highest.hz, 33.3, 1e-4);
    sgc_transfer_clear(&transfer);
    DECIDED(sgc_transfer_open(&transfer, network, x, comb, &error));
    DECIDED(sgc_transfer_gain_range(&transfer, 101, 199, &range, &error));
    ASSERT_NEAR(cabs(range.lowest.gain), 0, 1e-6);
    ASSERT_NEAR(range.lowest.hz, 150, 1e-5);
    sgc_transfer_clear(&transfer);
}

START_TEST(what_is_not_linear_stands_only_in_the_way_of_what_moves_it)
{
    sgc_clock clock = clock_of(10);
    sgc_cell x = start(), other = sgc_network_analog(network);
    sgc_cell y = sgc_network_sum(network, clock,
                                 SGC_FORM({1, x}, {1, sgc_network_opaque(network, clock, &other, 1, 7, "a median")}));
    sgc_transfer transfer;
    sgc_resting_value rest;
    DECIDED(sgc_transfer_open(&transfer, network, x, y, &error));
    sgc_transfer_clear(&transfer);
    DECIDED(sgc_network_rest(network, SGC_NO_CELL, y, &rest, &error));
    ck_assert(rest.mean == 7);
    ck_assert(sgc_transfer_open(&transfer, network, other, y, &error) == SGC_NOT_DECIDED);
    ck_assert_str_eq(error.message, "a median");
    sgc_transfer_clear(&transfer);
}

START_TEST(an_integrator_has_no_bound_and_no_rest)
{
    sgc_cell x = start(), sum = sgc_network_held(network);
    sgc_network_assign(network, clock_of(10), sum, SGC_FORM({1, sum}, {1, x}, {1, SGC_ONE}));
    sgc_signal_bound bound;
    sgc_resting_value rest;
    DECIDED(sgc_network_error_bound(network, x, sum, true, &bound, &error));
    DECIDED(sgc_network_rest(network, SGC_NO_CELL, sum, &rest, &error));
    ck_assert(!bound.stable && isnan(rest.mean));
    free(bound.shares);
}

SUITE(a_delayed_lag_is_sampled_and_aliased_as_it_is,
      each_hold_between_unrelated_clocks_adds_its_droop_and_half_its_period, a_step_waits_out_a_dead_time,
      eigenvalues_and_the_count_agree_with_the_closed_form_of_a_delayed_integrator,
      continuous_loops_have_the_margins_of_the_textbook, roundings_have_the_sums_of_their_geometric_series,
      the_worst_phase_of_a_running_sum_is_its_last,
      a_continuous_input_has_the_absolute_integral_of_its_impulse_response,
      the_safe_range_leans_away_from_a_near_limit_and_is_none_beyond_it, the_limits_on_the_way_to_a_condition_count_too,
      a_band_has_its_narrowest_peak_and_its_null, what_is_not_linear_stands_only_in_the_way_of_what_moves_it,
      an_integrator_has_no_bound_and_no_rest)
