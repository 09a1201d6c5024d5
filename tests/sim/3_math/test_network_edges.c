/* Corners of the bounds and margins that a small fault in their code would otherwise get past. Each expected value is a
 * closed form, or a plain search of one.
 */
#include "support/scenario.h"

#include "3_math/curves/crossings.h"
#include "3_math/curves/extremes.h"
#include "3_math/network/bound.h"
#include "3_math/network/loop.h"
#include "3_math/systems/stability.h"
#include "4_models/model/bound.h"
#include "4_models/model/pid_law.h"
#include "4_models/model/range.h"

#include <float.h>

#define DECIDED(call) ASSERT_OK((call) == SGC_DECIDED)
#define ASSERT_BOUNDS(have, exact, factor)                                                                             \
    ck_assert_msg((have) >= (exact) && (have) <= (exact) * (factor), "%s is %.12g for %.12g", #have, have, exact)

static const sgc_clock khz = {{1, 1000}, {0, 1}};
static sgc_network *network;

/* Gives an input that nothing drives. */
static sgc_cell start(void)
{
    sgc_network_free(network);
    ASSERT_OK(network = sgc_network_new(&error));
    return sgc_network_analog(network);
}

/* gain/(s - pole) */
static sgc_cell mode(sgc_cell x, double gain, double pole)
{
    sgc_cell y = sgc_network_state(network);
    sgc_network_define(network, y, SGC_FORM({gain, x}, {pole, y}));
    return y;
}

static sgc_cell later(sgc_cell x, int64_t ms)
{
    return sgc_network_delay(network, x, (sgc_ratio){ms, 1000});
}

/* y = floor(x + echo * y as it was `ms` ago) */
static sgc_cell comb(sgc_cell x, double echo, int64_t ms)
{
    sgc_cell back = sgc_network_analog(network), exact = sgc_network_sum(network, khz, SGC_FORM({1, x}, {echo, back}));
    sgc_cell y = sgc_network_round(network, khz, exact, sgc_rounding_of(SGC_ROUND_FLOOR, 0), "comb");
    sgc_network_define(network, back, SGC_FORM({1, later(y, ms)}));
    return y;
}

static sgc_signal_bound bound_of(sgc_cell from, sgc_cell to)
{
    sgc_signal_bound bound;
    DECIDED(sgc_network_error_bound(network, from, to, true, &bound, &error));
    free(bound.shares);
    ck_assert(bound.stable && bound.connected);
    return bound;
}

static void assert_response(sgc_cell from, sgc_cell to, double hz, double complex expected)
{
    sgc_transfer transfer;
    DECIDED(sgc_transfer_open(&transfer, network, from, to, &error));
    ASSERT_NEAR(cabs(sgc_transfer_at(&transfer, hz) - expected), 0, 1e-9);
    sgc_transfer_clear(&transfer);
}

/* A slow sampler makes the period long, so that the sums look within it whether a response has ended. */
static sgc_signal_bound sampled_slowly(sgc_cell x, sgc_cell y)
{
    return bound_of(x, sgc_network_sum(network, (sgc_clock){{3, 1}, {0, 1}}, SGC_FORM({1, y})));
}

START_TEST(a_response_is_summed_while_a_state_holds_it)
{
    sgc_cell x = start(), y = sgc_network_held(network);
    sgc_cell exact = sgc_network_sum(network, khz, SGC_FORM({0.995, y}, {0.005, x}));
    sgc_cell next = sgc_network_round(network, khz, exact, sgc_rounding_of(SGC_ROUND_FLOOR, 0), "lag");
    sgc_network_assign(network, khz, y, SGC_FORM({1, next}));
    ASSERT_NEAR(sampled_slowly(x, next).error, 200, 1e-3);
}

START_TEST(a_response_is_summed_while_a_dead_time_holds_it)
{
    sgc_cell x = start(), sample = sgc_network_sum(network, khz, SGC_FORM({1, x}));
    sgc_cell y = sgc_network_round(network, khz, sample, sgc_rounding_of(SGC_ROUND_FLOOR, 0), "converter");
    ASSERT_NEAR(sampled_slowly(x, later(y, 10000)).error, 1, 1e-3);
}

START_TEST(only_an_effort_above_1_changes_the_budget)
{
    (void)start();
    const double usual = network->most_summing;
    sgc_network_set_effort(network, 0.5);
    ck_assert_double_eq(network->most_summing, usual);
    sgc_network_set_effort(network, 4);
    ck_assert_double_eq(network->most_summing, 4 * usual);
}

START_TEST(a_roundings_error_reaches_as_far_as_its_fractions_take_it)
{
    for (int n = 1; n <= 9; n++) {
        double low = 0, high = 0, most = (n - 1.0) / n;
        for (int k = 0; k < n; k++) {
            low = fmin(low, floor((double)k / n + 0.5) - (double)k / n);
            high = fmax(high, floor((double)k / n + 0.5) - (double)k / n);
        }
        ASSERT_NEAR(sgc_rounding_of(SGC_ROUND_NEAREST, n).low, low, 1e-15);
        ASSERT_NEAR(sgc_rounding_of(SGC_ROUND_NEAREST, n).high, high, 1e-15);
        ck_assert(sgc_rounding_of(SGC_ROUND_ZERO, n).low == -most && sgc_rounding_of(SGC_ROUND_ZERO, n).high == most);
        ck_assert(sgc_rounding_of(SGC_ROUND_CARRY, n).low == -most && sgc_rounding_of(SGC_ROUND_CARRY, n).high == 0);
    }
    ck_assert(sgc_rounding_of(SGC_ROUND_NEAREST, 0).low == -0.5 && sgc_rounding_of(SGC_ROUND_FLOOR, 0).low == -1);
}

START_TEST(an_error_without_a_limit_on_either_side_has_no_bound)
{
    for (int side = 0; side < 2; side++) {
        const sgc_rounding_error endless = {.low = side ? -INFINITY : 0, .high = side ? 0 : INFINITY};
        sgc_cell x = start(), y = sgc_network_round(network, khz, x, endless, "here");
        sgc_signal_bound bound;
        ck_assert(sgc_network_error_bound(network, x, y, true, &bound, &error) == SGC_NOT_DECIDED);
        free(bound.shares);
    }
}

/* Beside a clock of 9.973 s the period has 9973 ticks, and the response dies down within a few hundred of them. The
 * lag's terms sum to 2, and the slow path adds 1.
 */
START_TEST(a_response_far_shorter_than_the_period_is_summed_at_every_phase)
{
    const sgc_rounding_error half = {.low = -0.5, .high = 0.5};
    sgc_cell x = start(), y = sgc_network_held(network);
    sgc_cell slow = sgc_network_round(network, (sgc_clock){{9973, 1000}, {0, 1}}, SGC_ONE, half, "slow");
    sgc_cell next =
        sgc_network_round(network, khz, sgc_network_sum(network, khz, SGC_FORM({0.5, y}, {1, x})), half, "lag");
    sgc_network_assign(network, khz, y, SGC_FORM({1, next}));
    sgc_cell fast = sgc_network_sum(network, khz, SGC_FORM({1, next}, {1, slow}));
    ASSERT_BOUNDS(bound_of(x, fast).error, 1.5, 1 + 1e-6);
    ASSERT_BOUNDS(bound_of(x, fast).peak_gain, 2.0, 1 + 1e-6);
}

START_TEST(echoes_are_summed_across_their_dead_time)
{
    static const int64_t ms[] = {1, 2, 7, 60};
    for (size_t i = 0; i < SGC_COUNT(ms); i++) {
        sgc_cell x = start();
        sgc_signal_bound bound = bound_of(x, comb(x, -0.5, ms[i]));
        ASSERT_BOUNDS(bound.gain.positive, 4.0 / 3, 1 + 1e-6);
        ASSERT_BOUNDS(bound.gain.negative, 2.0 / 3, 1 + 1e-6);
        ASSERT_BOUNDS(bound.down, 4.0 / 3, 1 + 1e-6);
        ASSERT_BOUNDS(bound.up, 2.0 / 3, 1 + 1e-6);
    }
}

/* Each of its terms is less than a part in 10^9 of the sum, but all of them are a part in 10^6. */
START_TEST(a_faint_slow_tail_is_not_cut_off)
{
    sgc_cell x = start(), tail = sgc_network_held(network);
    sgc_network_assign(network, khz, tail, SGC_FORM({0.9995, tail}, {5e-10, x}));
    sgc_signal_bound bound = bound_of(x, sgc_network_sum(network, khz, SGC_FORM({1, x}, {1, tail})));
    ASSERT_BOUNDS(bound.peak_gain, 1 + 1e-6, 1 + 1e-6);
}

START_TEST(an_input_cancels_itself_only_within_one_instant)
{
    for (int64_t offset = 0; offset < 2; offset++) {
        sgc_cell x = start(), first = sgc_network_sum(network, khz, SGC_FORM({2, x}));
        sgc_cell y = sgc_network_sum(network, (sgc_clock){{1, 1000}, {offset, 3000}}, SGC_FORM({3, x}, {-1, first}));
        sgc_signal_bound bound = bound_of(x, y);
        ck_assert(bound.gain.positive == (offset ? 3 : 1) && bound.gain.negative == (offset ? 2 : 0));
    }
}

/* 2 e^-2t - e^-t changes its sign at ln 2, with an area of 1/4 on either side. */
START_TEST(a_continuous_response_has_its_area_on_each_side)
{
    for (int64_t hz = 1; hz <= 100; hz *= 10) {
        sgc_cell x = start(), fast = mode(x, 2, -2), slow = mode(x, 1, -1);
        sgc_clock clock = {{1, hz}, {0, 1}};
        sgc_cell between = sgc_network_sum(network, (sgc_clock){{1, hz}, {1, 3 * hz}}, SGC_FORM({1, slow}));
        sgc_signal_bound bound = bound_of(x, sgc_network_sum(network, clock, SGC_FORM({1, fast}, {-1, slow})));
        ASSERT_BOUNDS(bound.gain.positive, 0.25, 1 + 0.3 / (double)hz);
        ASSERT_NEAR(bound.gain.positive - bound.gain.negative, 0, 1e-7);
        bound = bound_of(x, sgc_network_sum(network, clock, SGC_FORM({1, between}, {2, fast})));
        ASSERT_BOUNDS(bound.peak_gain, 3.0, 1 + 1e-6);
    }
}

/* y = 3x - x(-1) + 20 and an error of -1..0 stays in -101..220 if 3 up + down <= 200 and up + 3 down <= 120. */
START_TEST(the_safe_range_leaves_room_for_the_roundings_and_ends_with_the_inputs_own)
{
    sgc_cell x = start(), now = sgc_network_sum(network, khz, SGC_FORM({1, x}));
    sgc_cell exact = sgc_network_sum(network, khz, SGC_FORM({3, now}, {-1, later(now, 1)}, {20, SGC_ONE}));
    sgc_cell y = sgc_network_round(network, khz, exact, sgc_rounding_of(SGC_ROUND_FLOOR, 0), "floor");
    sgc_network_limit(network, y, (sgc_limit){-101, 220, SGC_SATURATES}, "output");
    sgc_network_limit(network, sgc_network_sum(network, khz, SGC_FORM({1, x})), (sgc_limit){0, 0, SGC_WRAPS}, "aside");
    sgc_safe_range safe = {.down = INFINITY, .up = INFINITY};
    DECIDED(sgc_network_safe_range(network, x, y, true, &safe, &error));
    ASSERT_NEAR(safe.up, 60, 1e-6);
    ASSERT_NEAR(safe.down, 20, 1e-6);
    ck_assert_str_eq(safe.place, "output");
    safe = (sgc_safe_range){.down = 5, .up = 9};
    DECIDED(sgc_network_safe_range(network, x, y, true, &safe, &error));
    ASSERT_NEAR(safe.up, 9, 1e-6);
    ASSERT_NEAR(safe.down, 5, 1e-6);
    ck_assert_ptr_null(safe.place);
}

/* Two states that do not touch, so that c (p - a)^-1 b + d is a sum of two fractions. */
START_TEST(a_system_joins_each_input_to_each_output)
{
    double a[] = {-0.5, 0, 0, -0.25}, b[] = {1, 2, 3, 4}, c[] = {5, 6, 7, 8}, d[] = {0.1, 0.2, 0.3, 0.4};
    for (int64_t rate = 0; rate <= 1000; rate += 1000) {
        const sgc_system system = {2, 2, 2, a, b, c, d, {rate, 1}, {3, 1000}, NULL, NULL};
        sgc_cell in[2] = {start()}, out[2];
        in[1] = sgc_network_analog(network);
        sgc_network_system(network, khz, &system, in, out);
        double complex s = 2 * M_PI * I * 11, p = rate ? cexp(s / 1000) : s;
        for (size_t i = 0; i < 2; i++)
            for (size_t k = 0; k < 2; k++)
                assert_response(in[k], out[i], 11,
                                cexp(-0.003 * s) * (c[2 * i] * b[k] / (p + 0.5) + c[2 * i + 1] * b[2 + k] / (p + 0.25) +
                                                    d[2 * i + k]));
    }
}

static sgc_clock every_4_ms(int64_t from_ms)
{
    return (sgc_clock){{4, 1000}, {from_ms, 1000}};
}

/* A held input is on for 1 ms of each 4, and a lag is sampled 2 ms after it went off. */
START_TEST(intervals_of_different_lengths_each_get_their_own_decay_in_any_order)
{
    for (int64_t shift = 0; shift < 4; shift++) {
        sgc_cell x = start(), pulse = sgc_network_held(network), seen = sgc_network_analog(network);
        sgc_network_assign(network, every_4_ms(shift), pulse, SGC_FORM({1, x}));
        sgc_network_assign(network, every_4_ms(shift + 1), pulse, (sgc_form){0});
        sgc_cell lag = mode(pulse, 300, -300), y = sgc_network_sum(network, every_4_ms(shift + 3), SGC_FORM({1, lag}));
        double complex s = 2 * M_PI * I * 40;
        assert_response(x, y, 40, (1 - exp(-0.3)) * exp(-0.6) * cexp(-0.003 * s) / (1 - exp(-1.2) * cexp(-0.004 * s)));
        sgc_resting_value rest;
        sgc_network_define(network, seen, SGC_FORM({8, pulse}));
        DECIDED(sgc_network_rest(network, x, seen, &rest, &error));
        ck_assert(rest.low == 0 && rest.high == 8 && rest.mean == 2);
    }
}

START_TEST(what_cannot_be_counted_or_solved_is_undecided)
{
    sgc_transfer transfer;
    sgc_cell x = start(),
             first = sgc_network_sum(network, (sgc_clock){{1, INT64_C(1) << 40}, {0, 1}}, SGC_FORM({1, x}));
    sgc_cell y = sgc_network_sum(network, (sgc_clock){{1, (INT64_C(1) << 40) + 1}, {0, 1}}, SGC_FORM({1, first}));
    ck_assert(sgc_transfer_open(&transfer, network, x, y, &error) == SGC_NOT_DECIDED);
    sgc_transfer_clear(&transfer);

    x = start(); /* The first block overflows, and the one behind it is sound. */
    sgc_cell wild = sgc_network_held(network), tame = sgc_network_held(network);
    sgc_network_assign(network, khz, wild, SGC_FORM({0.5, wild}, {1, x}));
    y = sgc_network_held(network);
    sgc_network_assign(network, khz, y, SGC_FORM({1e120, y}, {1, wild}));
    sgc_network_assign(network, khz, tame, SGC_FORM({0.5, tame}, {1, y}));
    ck_assert(sgc_transfer_open(&transfer, network, x, tame, &error) == SGC_NOT_DECIDED);
    sgc_transfer_clear(&transfer);

    x = start();
    y = sgc_network_analog(network);
    sgc_network_define(network, y, SGC_FORM({1, x}, {0.5, y}));
    ck_assert(sgc_transfer_open(&transfer, network, x, y, &error) == SGC_NOT_DECIDED);
    sgc_transfer_clear(&transfer);
}

static void assert_resonances(sgc_transfer *transfer, double low_hz, double high_hz, const double *wanted,
                              size_t wanted_count, double tolerance)
{
    double *hz;
    size_t count, found = 0;
    ASSERT_OK(sgc_transfer_resonances(transfer, low_hz, high_hz, &hz, &count, &error));
    for (size_t i = 0; i < count && found < wanted_count; i++)
        found += fabs(hz[i] - wanted[found]) < tolerance;
    free(hz);
    ck_assert_uint_eq(found, wanted_count);
}

START_TEST(a_resonance_is_found_at_each_of_its_images)
{
    const double radius = 0.9999, angle = 2 * M_PI * 0.13;
    sgc_clock slow = {{1, 100}, {0, 1}};
    sgc_cell x = start(), last = sgc_network_held(network), older = sgc_network_held(network);
    sgc_cell y =
        sgc_network_sum(network, slow, SGC_FORM({1, x}, {2 * radius * cos(angle), last}, {-radius * radius, older}));
    sgc_network_assign(network, slow, older, SGC_FORM({1, last}));
    sgc_network_assign(network, slow, last, SGC_FORM({1, y}));
    sgc_transfer transfer;
    DECIDED(sgc_transfer_open(&transfer, network, x, sgc_network_sum(network, khz, SGC_FORM({1, y})), &error));
    assert_resonances(&transfer, 1, 290, (const double[]){13, 87, 113, 187, 213, 287}, 6, 1e-6);
    assert_resonances(&transfer, 310, 400, (const double[]){313, 387}, 2, 1e-6);
    sgc_transfer_clear(&transfer);
}

START_TEST(a_long_echo_rings_at_each_multiple_of_its_rate)
{
    sgc_cell x = start(), y = comb(x, 0.99, 100);
    sgc_transfer transfer;
    sgc_gain_range range;
    DECIDED(sgc_transfer_open(&transfer, network, x, y, &error));
    ck_assert(transfer.modes.stable && transfer.modes.counted);
    ASSERT_BOUNDS(-10 * log(0.99), transfer.modes.decay, 4);
    assert_resonances(&transfer, 5, 45, (const double[]){10, 20, 30, 40}, 4, 0.02);
    DECIDED(sgc_transfer_gain_range(&transfer, 103, 128, &range, &error));
    ASSERT_NEAR(cabs(range.highest.gain), 100, 1e-5);
    ASSERT_NEAR(cabs(range.lowest.gain), 1 / 1.99, 1e-9);
    sgc_transfer_clear(&transfer);
}

static void analyse(sgc_loop *loop, sgc_cell x, sgc_form returned)
{
    sgc_network_define(network, x, returned);
    DECIDED(sgc_loop_analyse(loop, network, x, &error));
}

/* gain z^-ms/(1 - 1/z) has the gain gain/(2 sin(angle/2)), and lags by 90 degrees and (ms - 1/2) angle. */
static void analyse_integrator(sgc_loop *loop, double gain, int64_t ms)
{
    sgc_cell x = start(), sum = sgc_network_held(network), sampled = sgc_network_sum(network, khz, SGC_FORM({1, x}));
    sgc_network_assign(network, khz, sum, SGC_FORM({1, sum}, {1, sampled}));
    analyse(loop, x, SGC_FORM({-gain, later(sum, ms)}));
}

START_TEST(every_crossing_is_listed_once_whether_the_loop_is_stable_or_not)
{
    for (int ms = 1; ms <= 6; ms++) {
        for (int stable = 0; stable < 2; stable++) {
            double gain = stable ? 0.1 : 2.5;
            sgc_loop loop;
            analyse_integrator(&loop, gain, ms);
            ck_assert(loop.stable == stable && !loop.more_gain_margins && !loop.more_phase_margins);
            ck_assert_uint_eq(loop.gain_margins.count, (size_t)(ms + 1) / 2);
            for (size_t k = 0; k < loop.gain_margins.count; k++) {
                double angle = (M_PI / 2 + 2 * M_PI * (double)k) / (ms - 0.5);
                ASSERT_NEAR(loop.gain_margins.each[k].hz, 1000 * angle / (2 * M_PI), 1e-4);
                ASSERT_NEAR(loop.gain_margins.each[k].value, 2 * sin(angle / 2) / gain, 1e-4);
                ASSERT_NEAR(loop.gain_margins.each[k].phase_deg, -180 - 360 * (double)k, 1e-3);
            }
            ck_assert_uint_eq(loop.phase_margins.count, stable);
            sgc_loop_clear(&loop);
        }
    }
}

START_TEST(the_sensitivity_peaks_where_a_plain_search_finds_it)
{
    sgc_loop loop;
    analyse_integrator(&loop, 0.2, 5);
    sgc_figure_at peak = {0, 0};
    for (int i = 1; i < 20000; i++) {
        double complex z = cexp(I * M_PI * i / 20000);
        double sensitivity = 1 / cabs(1 + 0.2 * cpow(z, -5) / (1 - 1 / z));
        if (sensitivity > peak.value)
            peak = (sgc_figure_at){sensitivity, i / 40.0};
    }
    ASSERT_NEAR(loop.sensitivity_peak.value, peak.value, 1e-5);
    ASSERT_NEAR(loop.sensitivity_peak.hz, peak.hz, 0.03);
    sgc_loop_clear(&loop);
}

/* The factors 0.2 and 0.05 take turns. Their mean would put the margin at 8, but only their product counts. */
START_TEST(a_gain_that_varies_within_the_period_has_the_margin_of_its_product)
{
    sgc_cell x = start(), y = sgc_network_held(network), seen = sgc_network_sum(network, khz, SGC_FORM({1, x}));
    sgc_network_assign(network, sgc_network_divide_clock(network, khz, 2, 0), y, SGC_FORM({0.2, seen}));
    sgc_network_assign(network, sgc_network_divide_clock(network, khz, 2, 1), y, SGC_FORM({0.05, seen}));
    sgc_loop loop;
    analyse(&loop, x, SGC_FORM({-1, y}));
    ASSERT_BOUNDS(10.0, loop.gain_up.value, 1 + 1e-5);
    ck_assert(loop.gain_down.value == 0 && isinf(loop.phase_deg.value) && isinf(loop.delay_s.value));
    sgc_loop_clear(&loop);
}

/* k (s + 1)^2/s^3 is stable above k = 1/2, and its phase rises through -180 degrees at 1 rad/s. */
START_TEST(three_integrators_need_their_gain)
{
    sgc_cell x = start(), once = mode(x, 4, 0), twice = mode(once, 1, 0), thrice = mode(twice, 1, 0);
    sgc_loop loop;
    analyse(&loop, x, SGC_FORM({-1, once}, {-2, twice}, {-1, thrice}));
    ck_assert(loop.stable && isinf(loop.gain_up.value) && loop.gain_margins.count == 1);
    ASSERT_NEAR(loop.gain_down.value, 0.125, 1e-7);
    ASSERT_NEAR(loop.gain_down.hz, 1 / (2 * M_PI), 1e-7);
    double omega = 2 * M_PI * loop.phase_deg.hz, margin = 2 * atan(omega) - M_PI / 2;
    ASSERT_NEAR(4 * (1 + omega * omega) / pow(omega, 3), 1, 1e-7);
    ASSERT_NEAR(loop.phase_deg.value, margin * 180 / M_PI, 1e-6);
    ASSERT_NEAR(loop.delay_s.value, margin / omega, 1e-8);
    sgc_loop_clear(&loop);
}

/* gain/(s - pole) has a gain of 1 at sqrt(gain^2 - pole^2), however far that is from its corner. */
START_TEST(a_crossover_is_found_far_from_every_corner)
{
    static const double cases[][2] = {{1e9, -1}, {1e-12, 0}, {3e9, -1e9}, {5, 3}};
    for (size_t i = 0; i < SGC_COUNT(cases); i++) {
        double gain = cases[i][0], pole = cases[i][1], omega = sqrt(gain * gain - pole * pole);
        sgc_cell x = start();
        sgc_loop loop;
        analyse(&loop, x, SGC_FORM({-1, mode(x, gain, pole)}));
        ck_assert_uint_eq(loop.phase_margins.count, 1);
        ASSERT_NEAR(2 * M_PI * loop.phase_margins.each[0].hz / omega, 1, 1e-7);
        ASSERT_NEAR(loop.phase_margins.each[0].phase_deg, -atan2(omega, -pole) * 180 / M_PI, 1e-5);
        ck_assert(loop.locus.points[loop.locus.count - 1].hz < 1e6 * fmax(omega, 1));
        sgc_loop_clear(&loop);
    }
}

START_TEST(a_trace_starts_on_its_branch_and_passes_the_fastest_corner)
{
    sgc_cell x = start(), y = sgc_network_analog(network);
    sgc_network_define(network, y, SGC_FORM({1, mode(x, 1e7, -1e8)}));
    sgc_transfer transfer;
    sgc_locus locus;
    DECIDED(sgc_transfer_open(&transfer, network, x, y, &error));
    ASSERT_OK(sgc_transfer_trace(&transfer, 0, &locus, &error));
    ASSERT_NEAR(sgc_find_cutoff(&locus) * 2 * M_PI / 1e8, 1, 1e-7);
    free(locus.points);
    sgc_transfer_clear(&transfer);

    x = start(); /* 5/(s (s - 1)) rises from -270 degrees. */
    y = sgc_network_analog(network);
    sgc_network_define(network, y, SGC_FORM({1, mode(mode(x, 5, 1), 1, 0)}));
    DECIDED(sgc_transfer_open(&transfer, network, x, y, &error));
    ASSERT_OK(sgc_transfer_trace(&transfer, 0, &locus, &error));
    ASSERT_NEAR(locus.points[0].phase_deg, -270, 0.01);
    free(locus.points);
    sgc_transfer_clear(&transfer);
}

/* Its peaks, near the multiples of 2 pi, rise by a thousandth each, and its troughs fall so. */
static double swelling(void *offset, double x)
{
    return *(const double *)offset + exp(x / 6000) * cos(x);
}

START_TEST(the_highest_peak_and_the_lowest_trough_may_lie_between_the_points)
{
    for (int i = 0; i < 21; i++) {
        double offset = 10.0 * (i % 3 - 1), lead = atan(1.0 / 6000);
        sgc_extremes extremes = sgc_extremes_start(swelling, &offset, 1);
        for (int k = 1; 1 + k * (0.5 + 0.02 * i) < 20.5; k++)
            sgc_extremes_add(&extremes, 1 + k * (0.5 + 0.02 * i));
        sgc_extremes_finish(&extremes);
        ASSERT_NEAR(extremes.highest.y, swelling(&offset, 6 * M_PI + lead), 1e-12);
        ASSERT_NEAR(extremes.lowest.y, swelling(&offset, 5 * M_PI + lead), 1e-12);
    }
}

/* Products of factors 8z - k, whose roots are k/8. The last is put inside the circle, on it, or outside. */
START_TEST(the_exact_test_of_stability_agrees_with_known_roots)
{
    for (int round = 0; round < 300; round++) {
        size_t order = (size_t)random_between(1, SGC_MOST_IIR_ORDER);
        double a[SGC_MOST_IIR_ORDER + 1] = {1};
        int last = (7 + round % 3) * (round % 2 ? 1 : -1);
        for (size_t n = 1; n <= order; n++) {
            double k = n == order ? last : (double)random_between(-5, 5);
            for (size_t i = n; i > 0; i--)
                a[i] = 8 * a[i] - k * a[i - 1];
            a[0] *= 8;
        }
        ck_assert(sgc_is_schur_stable(a, order) == (abs(last) < 8));
    }
}

/* An error of 1 moves the sum by at most |kp| + |ki| + 2 |kd|, which is 8. */
START_TEST(a_pids_bound_depends_on_its_anti_windup)
{
    sgc_pid_law law = {.kp = -3, .ki = -1, .kd = -2, .modes.track_shift = 4};
    for (int each = SGC_ANTIWINDUP_NONE; each <= SGC_ANTIWINDUP_TRACK; each++) {
        law.modes.antiwindup = (sgc_antiwindup)each;
        sgc_error_bound bound = sgc_pid_law_bound(&law, 100);
        bool switches = each == SGC_ANTIWINDUP_FREEZE || each == SGC_ANTIWINDUP_CONDITIONAL;
        double largest = 16 * 65535.0 + 32768 + (each == SGC_ANTIWINDUP_NONE ? 100 * 65535.0 : 0);
        double beyond_half = 400 * DBL_EPSILON * largest + (each == SGC_ANTIWINDUP_TRACK ? 0x1p-26 : 0);
        ASSERT_NEAR(bound.error, switches ? 0.5 : 0.5 + beyond_half, 1e-15);
        ck_assert(bound.input_limit == (switches ? 261120 : INFINITY));
    }
}

/* (z^-6 - z^-8)/4 is i sin(angle) z^-7/2, which is negative at (270 + 360 k)/7 degrees. */
START_TEST(a_later_crossing_may_decide)
{
    sgc_cell x = start(), sampled = sgc_network_sum(network, khz, SGC_FORM({1, x}));
    sgc_loop loop;
    analyse(&loop, x, SGC_FORM({-0.25, later(sampled, 6)}, {0.25, later(sampled, 8)}));
    ASSERT_NEAR(loop.gain_up.value, 2, 1e-9);
    ASSERT_NEAR(loop.gain_up.hz, 250, 1e-6);
    ck_assert_uint_eq(loop.gain_margins.count, 3);
    for (size_t k = 0; k < 3; k++)
        ASSERT_NEAR(loop.gain_margins.each[k].hz, (750 + 1000 * (double)k) / 7, 1e-6);
    sgc_loop_clear(&loop);
}

/* Seven roots are at 1/2, and one is within 2^-19 of 1. */
START_TEST(stability_is_exact_for_coefficients_of_30_bits)
{
    for (int beyond = -1; beyond <= 1; beyond++) {
        double a[9] = {0x1p19, -(0x1p19 + beyond)};
        for (size_t n = 2; n <= 8; n++) {
            for (size_t i = n; i > 0; i--)
                a[i] = 2 * a[i] - a[i - 1];
            a[0] *= 2;
        }
        ck_assert(sgc_is_schur_stable(a, 8) == (beyond < 0));
    }
}

START_TEST(a_filter_that_an_input_of_1_may_saturate_has_no_bound)
{
    sgc_model *model = model_of("biquad b0=32767 b1=32767 shift=0", SGC_FIXED);
    ASSERT_CONTAINS(sgc_model_error_bound(model, 1).missing, "an input of 1");
    sgc_model_free(model);
}

START_TEST(a_continuous_input_counts_at_every_phase)
{
    for (int64_t worst = 0; worst < 3; worst++) {
        sgc_cell x = start(), lag = mode(x, 100, -100), scaled = sgc_network_held(network);
        for (int64_t phase = 0; phase < 3; phase++)
            sgc_network_assign(network, sgc_network_divide_clock(network, khz, 3, phase), scaled,
                               SGC_FORM({phase == worst ? 5 : 1, lag}));
        sgc_signal_bound bound = bound_of(x, sgc_network_sum(network, khz, SGC_FORM({1, scaled})));
        ASSERT_BOUNDS(bound.peak_gain, 5.0, 1 + 1e-6);
    }
}

START_TEST(dead_times_side_by_side_keep_their_own_lengths)
{
    static const int64_t ms[] = {2, 5, 5, 3, 3, 9};
    sgc_cell x = start();
    sgc_product paths[SGC_COUNT(ms)];
    double complex expected = 0;
    for (size_t i = 0; i < SGC_COUNT(ms); i++) {
        paths[i] = (sgc_product){1, later(sgc_network_sum(network, khz, SGC_FORM({(double)i + 1, x})), ms[i])};
        expected += ((double)i + 1) * cexp(-2 * M_PI * I * 0.037 * (double)ms[i]);
    }
    sgc_cell y = sgc_network_sum(network, khz, (sgc_form){paths, SGC_COUNT(paths)});
    assert_response(x, y, 37, expected);
    ASSERT_NEAR(bound_of(x, y).peak_gain, 21, 1e-12);
}

/* 8 (s + 1)^2/(s^3 (1 + s/100)^2) is negative where w^2 - 99 w + 100 = 0. */
START_TEST(a_loop_may_have_a_margin_each_way)
{
    sgc_cell x = start(), once = mode(mode(mode(x, 100, -100), 100, -100), 8, 0);
    sgc_cell twice = mode(once, 1, 0), thrice = mode(twice, 1, 0);
    sgc_loop loop;
    analyse(&loop, x, SGC_FORM({-1, once}, {-2, twice}, {-1, thrice}));
    for (int up = 0; up < 2; up++) {
        double w = (99 + (up ? 1 : -1) * sqrt(99 * 99 - 400)) / 2;
        sgc_figure_at margin = up ? loop.gain_up : loop.gain_down;
        ASSERT_NEAR(margin.hz * 2 * M_PI / w, 1, 1e-7);
        ASSERT_NEAR(margin.value * 8 * (1 + w * w) / (w * w * w * (1 + w * w / 1e4)), 1, 1e-7);
    }
    sgc_loop_clear(&loop);
}

START_TEST(what_is_not_a_number_is_never_passed_over)
{
    sgc_cell x = start();
    (void)sgc_network_sum(network, khz, SGC_FORM({NAN, x}));
    ASSERT_REFUSED(sgc_network_check(network, &error), "not a number");
    double offset = 0;
    sgc_extremes extremes = sgc_extremes_start(swelling, &offset, 1);
    sgc_extremes_add(&extremes, NAN);
    sgc_extremes_add(&extremes, 2);
    ck_assert(extremes.broken);
}

START_TEST(a_filters_sum_holds_all_its_products)
{
    sgc_model *model = model_of("biquad b0=100 b1=-200 b2=300", SGC_FIXED);
    sgc_interval sum = sgc_model_range(model).sum;
    ck_assert(sum.max == 400 * 32767 + 200 * 32768 && sum.min == -400 * 32768 - 200 * 32767);
    sgc_model_free(model);
}

SUITE(a_roundings_error_reaches_as_far_as_its_fractions_take_it, an_error_without_a_limit_on_either_side_has_no_bound,
      echoes_are_summed_across_their_dead_time, a_faint_slow_tail_is_not_cut_off,
      an_input_cancels_itself_only_within_one_instant, a_continuous_response_has_its_area_on_each_side,
      the_safe_range_leaves_room_for_the_roundings_and_ends_with_the_inputs_own,
      a_system_joins_each_input_to_each_output, intervals_of_different_lengths_each_get_their_own_decay_in_any_order,
      what_cannot_be_counted_or_solved_is_undecided, a_resonance_is_found_at_each_of_its_images,
      a_long_echo_rings_at_each_multiple_of_its_rate, every_crossing_is_listed_once_whether_the_loop_is_stable_or_not,
      the_sensitivity_peaks_where_a_plain_search_finds_it,
      a_response_far_shorter_than_the_period_is_summed_at_every_phase,
      a_gain_that_varies_within_the_period_has_the_margin_of_its_product, three_integrators_need_their_gain,
      a_crossover_is_found_far_from_every_corner, a_trace_starts_on_its_branch_and_passes_the_fastest_corner,
      the_highest_peak_and_the_lowest_trough_may_lie_between_the_points,
      the_exact_test_of_stability_agrees_with_known_roots, a_pids_bound_depends_on_its_anti_windup,
      a_later_crossing_may_decide, stability_is_exact_for_coefficients_of_30_bits,
      a_filter_that_an_input_of_1_may_saturate_has_no_bound, a_continuous_input_counts_at_every_phase,
      dead_times_side_by_side_keep_their_own_lengths, a_loop_may_have_a_margin_each_way,
      what_is_not_a_number_is_never_passed_over, a_filters_sum_holds_all_its_products,
      a_response_is_summed_while_a_state_holds_it, a_response_is_summed_while_a_dead_time_holds_it,
      only_an_effort_above_1_changes_the_budget)
