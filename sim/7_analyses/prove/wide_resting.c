#include "7_analyses/prove/wide_resting.h"

#include "1_base/ratio.h"
#include "4_models/model/descriptor.h"
#include "7_analyses/prove/wide_search.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_CONSTANTS = 256, LONGEST_WITNESS = 1 << 22 };

static void note_rest(sgc_resting_proof *proof, double x, double y, double distance)
{
    if (proof->dead_band_evidence != SGC_UNDECIDED && distance <= proof->dead_band)
        return;
    proof->dead_band = proof->dead_band_reached = distance;
    proof->dead_band_input = x;
    proof->dead_band_output = y;
    proof->dead_band_evidence = SGC_SEARCHED;
}

static void note_no_cycles(sgc_resting_proof *proof)
{
    proof->cycle_evidence = SGC_PROVEN;
    proof->covers_saturation = true;
    proof->effort_needed = 0;
}

/* Its constant input leads there from power-on. */
static bool note_cycle(sgc_resting_proof *proof, sgc_limit_cycle cycle, sgc_evidence evidence, sgc_error *error)
{
    sgc_limit_cycle *kept = &proof->cycles[proof->cycle_count++];
    *kept = cycle;
    kept->amplitude = (cycle.max - cycle.min) / 2;
    proof->cycle_evidence = evidence;
    if (cycle.period > LONGEST_WITNESS)
        return true;
    size_t ticks = cycle.onset + 2 * cycle.period;
    double *inputs = sgc_allocate(ticks, sizeof *inputs, error);
    for (size_t tick = 0; inputs && tick < ticks; tick++)
        inputs[tick] = cycle.input;
    kept->witness = (sgc_witness){inputs, inputs ? ticks : 0};
    return inputs != NULL;
}

/* Brent's search for a state that repeats. The period is 0 if none did within the budget, which it draws on. */
static sgc_limit_cycle hold_input(const sgc_cascade_code *code, int32_t x, size_t most_ticks, double *budget)
{
    sgc_cascade_state state = {0}, marked = state;
    sgc_limit_cycle cycle = {.input = x, .min = INFINITY, .max = -INFINITY};
    for (size_t tick = 1; tick <= most_ticks && !cycle.period; tick++) {
        *budget -= 1;
        double y = sgc_sos_step(&code->config, state.of, x);
        cycle.min = fmin(cycle.min, y);
        cycle.max = fmax(cycle.max, y);
        if (memcmp(&state, &marked, sizeof state) == 0) {
            cycle.period = tick - cycle.onset;
        } else if (tick >= 2 * cycle.onset) {
            marked = state;
            cycle = (sgc_limit_cycle){.input = x, .min = INFINITY, .max = -INFINITY, .onset = tick};
        }
    }
    return cycle;
}

static bool feeds_back(const sgc_cascade *cascade)
{
    for (size_t j = 0; j < cascade->count; j++)
        if (cascade->sections[j].a1 != 0 || cascade->sections[j].a2 != 0)
            return true;
    return cascade->rounding == SGC_ROUND_CARRY;
}

bool sgc_rest_cascade(const sgc_model *model, double budget, sgc_resting_proof *proof, sgc_error *error)
{
    sgc_cascade cascade = model->descriptor->proof.cascade(model);
    sgc_cascade_sums sums = sgc_cascade_sums_of(&cascade);
    if (!sums.stable)
        return true;
    sgc_cascade_bound bound = sgc_cascade_bound_of(&cascade, &sums);
    double safe = fmin(bound.input_limit, sgc_model_describe(model)->inputs->max);
    sgc_cascade_code code = {0};
    sgc_cascade_code_open(&code, &cascade);
    sgc_limit_cycle largest = {0};
    uint64_t seed = 0;
    budget /= (double)cascade.count;
    for (int i = 0; i < MOST_CONSTANTS && budget > 0; i++) {
        int32_t x = sgc_draw_input(&seed, fmin(safe, ldexp(1, i % cascade.width)));
        sgc_limit_cycle cycle = hold_input(&code, x, (size_t)fmin(16 * sums.ticks + 4096, budget + 1), &budget);
        if (cycle.period && cycle.min == cycle.max)
            note_rest(proof, x, cycle.min, fabs(cycle.min - bound.dc_gain * x));
        else if (cycle.period && cycle.max - cycle.min > largest.max - largest.min)
            largest = cycle;
    }
    if (!feeds_back(&cascade))
        note_no_cycles(proof);
    return !largest.period || note_cycle(proof, largest, SGC_SEARCHED, error);
}

/* Modulo 2^64, by Newton's method, which doubles the bits that are right. */
static uint64_t inverse_of(uint64_t odd)
{
    uint64_t inverse = odd;
    for (int bits = 3; bits < 64; bits *= 2)
        inverse *= 2 - odd * inverse;
    return inverse;
}

static bool try_rest(const sgc_model *model, double x, size_t ticks, sgc_resting_proof *proof, sgc_error *error)
{
    sgc_model *fixed = sgc_model_twin(model, SGC_FIXED, error),
              *reference = sgc_model_twin(model, SGC_REFERENCE, error);
    bool made = fixed && reference;
    double have = 0, want = 0;
    for (size_t tick = 0; made && tick < ticks; tick++) {
        sgc_model_step(fixed, &x, &have);
        sgc_model_step(reference, &x, &want);
    }
    if (made)
        note_rest(proof, x, have, fabs(have - want));
    sgc_model_free(fixed);
    sgc_model_free(reference);
    return made;
}

/* The quotient of a constant x is x times an odd number over `fractions`. The worst fraction is the half, or one next
 * to a whole number, and these inputs give them.
 */
static bool find_dead_band(const sgc_model *model, const sgc_weighted_sum *sum, int64_t odd, int64_t fractions,
                           sgc_resting_proof *proof, sgc_error *error)
{
    const sgc_port *port = sgc_model_describe(model)->inputs;
    int64_t unit = (int64_t)(inverse_of((uint64_t)odd) & (uint64_t)(fractions - 1));
    const int64_t inputs[] = {1, -1, fractions / 2, -fractions / 2, unit, -unit, fractions - unit, unit - fractions};
    for (size_t i = 0; i < SGC_COUNT(inputs); i++) {
        double x = fmin(fmax((double)inputs[i], port->min), port->max);
        if (!try_rest(model, x, sum->length + sum->decimate, proof, error))
            return false;
    }
    if (proof->dead_band >= sgc_interval_reach(sgc_rounding_interval(sum->rounding, (double)fractions)))
        proof->dead_band_evidence = SGC_PROVEN;
    return true;
}

/* A carried remainder makes the output alternate about a quotient that is not whole. A power of two does so soonest. */
static bool note_dither(const sgc_model *model, const sgc_weighted_sum *sum, int64_t fractions,
                        sgc_resting_proof *proof, sgc_error *error)
{
    sgc_range range = sgc_model_range(model);
    if (!(range.safe_input.max >= 1))
        return true;
    int64_t x = (int64_t)fmin(ldexp(1, ilogb(range.safe_input.max)), (double)fractions / 2);
    double period = (double)fractions / (double)x * (double)sum->decimate;
    double below =
        (double)floorl(ldexpl((long double)((sum->positive - sum->negative) * x), -sum->shift)) + sum->offset;
    if (period > UINT32_MAX)
        return true;
    proof->effort_needed = 0;
    proof->more_cycles = fractions > 2;
    sgc_limit_cycle cycle = {.input = (double)x,
                             .min = below,
                             .max = below + 1,
                             .period = (size_t)period,
                             .onset = sum->length + sum->decimate};
    return note_cycle(proof, cycle, SGC_PROVEN, error);
}

bool sgc_rest_weighted_sum(const sgc_model *model, sgc_resting_proof *proof, sgc_error *error)
{
    sgc_weighted_sum sum = model->descriptor->proof.weighted_sum(model);
    int64_t gain = sum.positive - sum.negative, divisor = INT64_C(1) << sum.shift,
            common = sgc_gcd(divisor, llabs(gain));
    int64_t fractions = divisor / common;
    if (fractions > 1 && sum.rounding != SGC_ROUND_CARRY) {
        note_no_cycles(proof);
        return find_dead_band(model, &sum, gain / common, fractions, proof, error);
    }
    bool tried = try_rest(model, 0, sum.decimate, proof, error);
    proof->dead_band_evidence = SGC_PROVEN;
    if (fractions == 1)
        note_no_cycles(proof);
    return tried && (fractions == 1 || note_dither(model, &sum, fractions, proof, error));
}
