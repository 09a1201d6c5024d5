/* The brute force here is written from docs/arithmetic.md, and knows nothing of regions, classes of inputs or lanes. */
#include "support/scenario.h"

#include "7_analyses/prove/exhaust.h"
#include "7_analyses/prove/resting.h"

#include <stdio.h>

static const char *const roundings[] = {"floor", "zero", "nearest", "carry"};

typedef struct {
    int order, b[4], a[4], shift;
    sgc_rounding rounding;
    int forward, back;
    char line[160];
} section;

static int64_t floor_divide(int64_t n, int64_t d)
{
    return n / d - (n % d < 0);
}

static int64_t divide(int64_t n, int64_t d, sgc_rounding rounding, int *remainder)
{
    if (rounding != SGC_ROUND_CARRY)
        return rounding == SGC_ROUND_ZERO ? n / d
                                          : floor_divide(2 * n + (rounding == SGC_ROUND_NEAREST ? d : 0), 2 * d);
    int64_t quotient = floor_divide(n + *remainder, d);
    *remainder = (int)(n + *remainder - quotient * d);
    return quotient;
}

static double saturated(double value)
{
    return value < INT16_MIN ? INT16_MIN : value > INT16_MAX ? INT16_MAX : value;
}

/* Before saturation. */
static int next_output(const section *f, int x, const int *y, int *remainder)
{
    return (int)divide(f->forward * x + f->a[1] * y[0] + f->a[2] * y[1] + f->a[3] * y[2], 1 << f->shift, f->rounding,
                       remainder);
}

/* The absolute sum of the feedback's impulse response, and huge if that does not die down soon. */
static double noise_gain(const section *f)
{
    double h[4] = {1}, sum = 0;
    for (int tick = 0; tick < 1000 && sum < 1e6; tick++) {
        sum += fabs(h[0]);
        memmove(h + 1, h, 3 * sizeof *h);
        h[0] = (f->a[1] * h[1] + f->a[2] * h[2] + f->a[3] * h[3]) / (1 << f->shift);
    }
    return sum;
}

static section random_section(int most_shift, double most_gain)
{
    section f;
    do {
        f = (section){random_between(2, 3), .shift = random_between(1, most_shift),
                      .rounding = (sgc_rounding)random_between(0, 3)};
        f.back = 1 << f.shift;
        for (int k = 0, d = f.back; k <= f.order; k++) {
            f.forward += f.b[k] = random_between(-d, d);
            f.back -= f.a[k] = k && random_between(0, 5) ? random_between(-2 * d, 2 * d) : 0;
        }
    } while (noise_gain(&f) > most_gain);
    int length = snprintf(f.line, sizeof f.line, "%s shift=%d rounding=%s b0=%d b1=%d b2=%d a1=%d a2=%d",
                          f.order == 2 ? "biquad" : "iir3", f.shift, roundings[f.rounding], f.b[0], f.b[1], f.b[2],
                          f.a[1], f.a[2]);
    if (f.order == 3)
        snprintf(f.line + length, sizeof f.line - (size_t)length, " b3=%d a3=%d", f.b[3], f.a[3]);
    return f;
}

static sgc_resting_proof resting_of(const char *line, double effort)
{
    sgc_model *model = model_of(line, SGC_FIXED);
    sgc_resting_proof proof;
    ASSERT_OK(sgc_prove_resting(model, effort, &proof, &error));
    sgc_model_free(model);
    for (size_t i = 0; i < proof.cycle_count; i++)
        if (proof.cycles[i].witness.inputs)
            keep_until_the_end(proof.cycles[i].witness.inputs);
    return proof;
}

enum { MOST_SWING = 64, MOST_PERIOD = 2048 };
typedef bool kinds[MOST_SWING][MOST_PERIOD];

typedef struct {
    int low, side, remainders, states;
} box;

/* The state after this one, or -1 outside the box. A biquad's third output is carried along. */
static int successor(const section *f, int x, const box *in, int state)
{
    int side = in->side, remainder = state / side / side / side;
    int y[] = {in->low + state % side, in->low + state / side % side, in->low + state / side / side % side};
    int next = next_output(f, x, y, &remainder) - in->low;
    return next < 0 || next >= side ? -1 : next + state % (side * side) * side + remainder * side * side * side;
}

/* `walks` has room for the box. */
static void find_kinds(const section *f, int x, const box *in, int *walks, kinds found)
{
    memset(walks, 0, (size_t)in->states * sizeof *walks);
    for (int start = 0; start < in->states; start++) {
        int at = start, period = 0, low = in->side, high = 0;
        for (; at >= 0 && !walks[at]; at = successor(f, x, in, at))
            walks[at] = start + 1;
        for (; at >= 0 && walks[at] == start + 1; at = successor(f, x, in, at), period++) {
            walks[at] = -1;
            low = (int)fmin(low, at % in->side);
            high = (int)fmax(high, at % in->side);
        }
        ASSERT_QUIETLY(period < MOST_PERIOD, "%s: a period of %d", f->line, period);
        if (high > low)
            found[high - low][period] = true;
    }
}

/* Tries the inputs around zero, out to where every remainder has come with outputs of one sign. False if that is too
 * much. */
static bool find_all_kinds(const section *f, kinds found)
{
    const int reach = (int)noise_gain(f) + 2, last = f->forward ? f->back + 2 * reach * f->back / abs(f->forward) : 1;
    box in = {.side = 2 * reach + 1, .remainders = f->rounding == SGC_ROUND_CARRY ? 1 << f->shift : 1};
    in.states = in.side * in.side * in.side * in.remainders;
    if (2.0 * last * in.states > 6e5)
        return false;
    int *walks = malloc((size_t)in.states * sizeof *walks);
    ck_assert_ptr_nonnull(walks);
    memset(found, 0, sizeof(kinds));
    for (int x = -last; x <= last; x++) {
        in.low = f->forward * x / f->back - reach;
        find_kinds(f, x, &in, walks, found);
    }
    free(walks);
    return true;
}

static sgc_cycle_list exhausted(const char *line)
{
    sgc_model *model = model_of(line, SGC_FIXED);
    sgc_stepper code = sgc_stepper_of(model);
    sgc_region_axes frame;
    sgc_cycle_list list = {0};
    double needed;
    ck_assert(sgc_region_axes_of(&code, &frame));
    ASSERT_OK(sgc_exhaust(&frame, 1e8, &list, &needed, &error));
    ck_assert_double_le(needed, 1e8);
    sgc_model_free(model);
    return list;
}

START_TEST(the_cycles_are_those_that_brute_force_finds)
{
    static kinds found;
    size_t with = 0, without = 0;
    while (with + without < 120) {
        section f = random_section(4, 12);
        if (!find_all_kinds(&f, found))
            continue;
        sgc_cycle_list list = exhausted(f.line);
        size_t count = 0;
        for (int swing = MOST_SWING - 1; swing > 0; swing--) {
            for (uint64_t period = 0; period < MOST_PERIOD; period++) {
                if (!found[swing][period] || count++ >= SGC_MOST_CYCLES)
                    continue;
                const sgc_orbit *cycle = &list.cycles[count - 1];
                ck_assert_msg(cycle->period == period && cycle->high - cycle->low == swing, "%s: cycle %zu", f.line,
                              count);
            }
        }
        ck_assert_msg(list.count + list.more == (count > SGC_MOST_CYCLES ? SGC_MOST_CYCLES + 1 : count), "%s", f.line);
        *(count ? &with : &without) += 1;
    }
    ck_assert(with >= 30 && without >= 10);
}

static bool rests(const section *f, int x, int y)
{
    int remainder = 0, next = next_output(f, x, (int[]){y, y, y}, &remainder);
    return saturated(next) == y && remainder == 0;
}

START_TEST(the_dead_band_is_the_farthest_rest_that_brute_force_finds)
{
    for (int trial = 0; trial < 12; trial++) {
        section f = random_section(trial % 2 ? 12 : 4, 10);
        const int reach = (int)noise_gain(&f) + 2;
        double farthest = 0;
        for (int x = INT16_MIN; x <= INT16_MAX; x++) {
            double real = saturated((double)f.forward * x / f.back);
            for (int y = (int)saturated(real - reach); y <= saturated(real + reach); y++)
                if (fabs(y - real) > farthest && rests(&f, x, y))
                    farthest = fabs(y - real);
        }
        sgc_resting_proof proof = resting_of(f.line, 0.005);
        ck_assert_msg(fabs(proof.dead_band - farthest) < 1e-9, "%s: %g for %g", f.line, proof.dead_band, farthest);
        ck_assert(rests(&f, (int)proof.dead_band_input, (int)proof.dead_band_output));
        ASSERT_NEAR(fabs(proof.dead_band_output - saturated(f.forward * proof.dead_band_input / f.back)), farthest,
                    1e-9);
        ck_assert(!(proof.dead_band_reached > proof.dead_band));
    }
}

/* From every distance and remainder it must stop, and never turn back. */
START_TEST(a_moving_average_comes_to_rest_within_its_dead_band)
{
    static const int lengths[] = {1, 2, 3, 10, 33};
    for (size_t i = 0; i < 4 * SGC_COUNT(lengths); i++) {
        int n = lengths[i / 4], farthest = 0;
        for (int start = 0; start < 6 * n * n; start++) {
            int gap = start / n - 3 * n, remainder = start % n;
            for (int tick = 0; tick < 20 * n; tick++) {
                int before = gap;
                gap -= (int)divide(gap, n, (sgc_rounding)(i % 4), &remainder);
                ASSERT_QUIETLY(abs(gap) <= abs(before) && gap * before >= 0, "it turned back");
            }
            farthest = (int)fmax(farthest, abs(gap));
        }
        char line[64];
        snprintf(line, sizeof line, "moving_average n=%d rounding=%s", n, roundings[i % 4]);
        sgc_resting_proof proof = resting_of(line, 1);
        ck_assert_msg(proof.dead_band == farthest, "%s: %g for %d", line, proof.dead_band, farthest);
        ck_assert(proof.cycle_count == 0 && proof.cycle_evidence == SGC_PROVEN);
        int remainder = 0;
        ck_assert(divide((int64_t)proof.dead_band_input, n, (sgc_rounding)(i % 4), &remainder) == 0);
        ck_assert(proof.dead_band_output == 0 && fabs(proof.dead_band_input) == farthest);
    }
}

START_TEST(filters_that_rest_exactly_do_so_in_the_firmware)
{
    static const char *const lines[] = {"lowpass2",
                                        "lowpass2 setting=1",
                                        "lowpass2 setting=6",
                                        "lowpass2 g=1 a1=32600",
                                        "block_average n=7",
                                        "block_average n=7 rounding=floor",
                                        "block_average n=8 rounding=nearest",
                                        "block_average n=7 rounding=carry"};
    for (size_t i = 0; i < SGC_COUNT(lines); i++) {
        sgc_resting_proof proof = resting_of(lines[i], 0.1);
        ck_assert(proof.dead_band == 0 && proof.cycle_count == 0 && proof.cycle_evidence == SGC_PROVEN &&
                  proof.covers_saturation);
        sgc_model *model = model_of(lines[i], SGC_FIXED);
        for (int spell = 0; spell < 10; spell++) {
            double x = random_hostile(INT16_MIN, INT16_MAX), y;
            for (int tick = 0; tick < 5003; tick++) {
                sgc_model_step(model, &x, &y);
                ASSERT_QUIETLY(tick < 4000 || y == x, "%s: %g for %g", lines[i], y, x);
            }
        }
        sgc_model_free(model);
    }
}

START_TEST(a_lowpass2_whose_fraction_could_show_is_exhausted)
{
    sgc_resting_proof proof = resting_of("lowpass2 g=1 a1=32680", 1);
    ck_assert(proof.cycle_evidence == SGC_EXHAUSTIVE && proof.cycle_count == 0 && proof.covers_saturation);
}

START_TEST(the_dead_band_of_balance_is_the_largest_fraction_of_its_slope)
{
    ck_assert(resting_of("balance", 1).dead_band == 0);
    ck_assert(resting_of("balance set_max=8000", 1).dead_band == 0.5);
    ck_assert(resting_of("balance ref_max=16000", 1).dead_band == 0);
}

/* Jackson's example: y = round(-0.9 y) alternates for ever at up to 1/2 over 1 - 0.9. */
START_TEST(a_negative_pole_alternates_at_the_textbook_amplitude)
{
    sgc_resting_proof proof = resting_of("biquad b0=0 a1=-14746 rounding=nearest", 0.1);
    ck_assert(proof.cycle_count == 5 && proof.cycles[0].period == 2 && proof.cycles[0].amplitude == 5);
    ck_assert_msg(proof.cycles[0].witness.ticks == 0, "no input reaches this filter at all");
    proof = resting_of("biquad b0=0 a1=-14746 rounding=zero", 0.1);
    ck_assert(proof.cycle_count == 0 && proof.cycle_evidence == SGC_EXHAUSTIVE && !proof.covers_saturation);
}

static void replay(const char *line, const sgc_limit_cycle *cycle)
{
    sgc_model *model = model_of(line, SGC_FIXED);
    double *y = keep_until_the_end(calloc(cycle->witness.ticks, sizeof *y)), low = INFINITY, high = -INFINITY;
    ck_assert(y && cycle->witness.ticks == cycle->onset + 2 * cycle->period);
    for (size_t tick = 0; tick < cycle->witness.ticks; tick++)
        sgc_model_step(model, &cycle->witness.inputs[tick], &y[tick]);
    for (size_t tick = 0; tick < 4 * cycle->period; tick++) {
        double later, want = y[cycle->onset + tick % cycle->period];
        sgc_model_step(model, &cycle->input, &later);
        ASSERT_QUIETLY(later == want && y[cycle->onset + tick % (2 * cycle->period)] == want, "%s: it does not repeat",
                       line);
        low = fmin(low, later);
        high = fmax(high, later);
    }
    ck_assert(low == cycle->min && high == cycle->max && cycle->amplitude == (high - low) / 2 && high > low);
    sgc_model_free(model);
}

START_TEST(each_witness_leads_from_power_on_into_its_cycle)
{
    size_t cycles = 0, witnesses = 0, nudged = 0;
    while (cycles < 100) {
        section f = random_section(10, 40);
        sgc_resting_proof proof = resting_of(f.line, 0.005);
        cycles += proof.cycle_count;
        for (const sgc_limit_cycle *cycle = proof.cycles; cycle != proof.cycles + proof.cycle_count; cycle++) {
            if (cycle->witness.ticks == 0)
                continue;
            replay(f.line, cycle);
            witnesses++;
            size_t tick = 0;
            while (tick < cycle->onset && cycle->witness.inputs[tick] == cycle->input)
                tick++;
            nudged += tick < cycle->onset;
        }
    }
    ck_assert_msg(witnesses > cycles * 3 / 4 && nudged >= 10, "%zu of %zu, %zu with a nudge", witnesses, cycles,
                  nudged);
}

START_TEST(a_budget_that_runs_out_never_says_none)
{
    static const char narrow[] = "biquad b0=16 b1=31 b2=16 a1=31708 a2=-15387 rounding=carry";
    sgc_resting_proof proof = resting_of(narrow, 0.001);
    ck_assert(proof.cycle_evidence == SGC_UNDECIDED && proof.cycle_count == 0);
    ck_assert(resting_of(narrow, proof.effort_needed * 0.999).cycle_evidence == SGC_UNDECIDED);
    ck_assert(resting_of(narrow, proof.effort_needed * 1.001).cycle_evidence == SGC_EXHAUSTIVE);
    proof = resting_of("iir3 rounding=carry", 0.001);
    ck_assert(proof.cycle_evidence == SGC_SEARCHED && proof.cycle_count > 0);
}

/* A triple pole near 0.9. */
START_TEST(an_oscillation_that_lives_on_saturation_is_found)
{
    static const char line[] = "iir3 b0=16 b1=0 b2=0 a1=2765 a2=-2488 a3=746";
    sgc_resting_proof proof = resting_of(line, 0.1);
    ck_assert(proof.cycle_count > 0 && proof.cycles[0].amplitude > 10000 && proof.cycles[0].witness.ticks > 0);
    ck_assert(proof.cycle_evidence == SGC_SEARCHED);
    replay(line, &proof.cycles[0]);
}

START_TEST(an_unstable_filter_has_neither_result)
{
    sgc_resting_proof proof = resting_of("biquad a1=16384", 1);
    ck_assert(isnan(proof.dead_band) && proof.cycle_evidence == SGC_UNDECIDED);
}

SUITE(the_cycles_are_those_that_brute_force_finds, the_dead_band_is_the_farthest_rest_that_brute_force_finds,
      a_moving_average_comes_to_rest_within_its_dead_band, filters_that_rest_exactly_do_so_in_the_firmware,
      a_lowpass2_whose_fraction_could_show_is_exhausted, the_dead_band_of_balance_is_the_largest_fraction_of_its_slope,
      a_negative_pole_alternates_at_the_textbook_amplitude, each_witness_leads_from_power_on_into_its_cycle,
      a_budget_that_runs_out_never_says_none, an_oscillation_that_lives_on_saturation_is_found,
      an_unstable_filter_has_neither_result)
