#include "7_analyses/prove/resting.h"

#include "7_analyses/prove/exhaust.h"
#include "7_analyses/prove/nudge.h"
#include "7_analyses/prove/settle.h"
#include "7_analyses/prove/wide_resting.h"

#include <math.h>
#include <stdlib.h>

/* For each lane's input, the least y from which, as every past output, the next is at most y - drop; 32768 if there is
 * none. A stable filter pulls harder the higher y lies, so halving finds it.
 */
static void first_to_drop(const sgc_stepper *code, sgc_lanes *lanes, int32_t drop, int32_t *first)
{
    for (size_t i = 0; i < SGC_LANES; i++)
        first[i] = INT16_MIN;
    /* The last stride is taken twice, to get past the top. */
    for (int bit = 15; bit >= -1; bit--) {
        const int32_t stride = bit < 0 ? 1 : 1 << bit;
        for (size_t i = 0; i < SGC_LANES; i++)
            lanes->word[0][i] = lanes->word[1][i] = lanes->word[2][i] = first[i] + stride - 1;
        code->kernel->place(code->config, lanes, SGC_LANES);
        code->run(code->config, lanes, SGC_LANES, 1);
        for (size_t i = 0; i < SGC_LANES; i++)
            first[i] += lanes->y[i] > first[i] + stride - 1 - drop ? stride : 0;
    }
}

static void keep_farther(const sgc_stepper *code, int16_t x, int32_t y, sgc_rest *farthest)
{
    double distance = sgc_distance_at_rest(code, x, (int16_t)y);
    if (distance > farthest->distance || (distance == farthest->distance && abs(x) <= abs(farthest->x)))
        *farthest = (sgc_rest){distance, x, (int16_t)y, true};
}

/* An input's resting outputs are those between the first that does not rise and the first that falls. */
static sgc_rest farthest_rest(const sgc_stepper *code)
{
    sgc_rest farthest = {.exhaustive = true};
    sgc_lanes lanes = {0};
    for (int32_t batch = INT16_MIN; batch <= INT16_MAX; batch += SGC_LANES) {
        int32_t lowest[SGC_LANES], above[SGC_LANES];
        for (int32_t i = 0; i < SGC_LANES; i++)
            lanes.x[i] = (int16_t)(batch + i);
        first_to_drop(code, &lanes, 0, lowest);
        first_to_drop(code, &lanes, 1, above);
        for (size_t i = 0; i < SGC_LANES; i++) {
            if (lowest[i] < above[i]) {
                keep_farther(code, lanes.x[i], lowest[i], &farthest);
                keep_farther(code, lanes.x[i], above[i] - 1, &farthest);
            }
        }
    }
    return farthest;
}

static void note_dead_band(sgc_rest rest, sgc_resting_proof *proof)
{
    proof->dead_band = rest.distance;
    proof->dead_band_input = rest.x;
    proof->dead_band_output = rest.y;
    proof->dead_band_evidence = rest.exhaustive ? SGC_EXHAUSTIVE : SGC_PROVEN;
}

/* With a DC gain of 1, the state's mean lies off x by the mean rounding times the feedback's DC gain. If that is under
 * half an LSB, a constant output can only be x.
 */
static bool fraction_hides_dead_band(const sgc_iir *filter)
{
    double back = sgc_iir_back_sum(filter);
    return sgc_iir_forward_sum(filter) == back && filter->a[0] <= ldexp(back, filter->fraction_bits - 1);
}

/* With no feedback but the last output, added, a higher output leads to one no lower, so the outputs can only move one
 * way. */
static bool is_monotonic(const sgc_stepper *code)
{
    return code->order == 1 && code->filter.a[1] <= 0 && !code->carries;
}

/* Whether every level that a cycle can have rounds to the same output. */
static bool hides_in_fraction(const sgc_region_axes *frame)
{
    const int bits = frame->code->filter.fraction_bits;
    sgc_region region = sgc_region_at(frame, 0);
    return bits > 0 && region.low[0] >= -(1 << (bits - 1)) && region.low[0] + region.size[0] <= 1 << (bits - 1);
}

/* Each cycle's search gets half of what the one before it had, so the largest gets most. */
static bool find_witnesses(const sgc_stepper *code, const sgc_cycle_list *list, double budget, sgc_resting_proof *proof,
                           sgc_error *error)
{
    proof->more_cycles = list->more;
    for (size_t i = 0; i < list->count; i++)
        if (!sgc_reach_cycle(code, &list->cycles[i], (int64_t)ldexp(budget, i < 3 ? -1 - (int)i : -4),
                             &proof->cycles[proof->cycle_count++], error))
            return false;
    return true;
}

static bool any_saturates(const sgc_cycle_list *list)
{
    for (size_t i = 0; i < list->count; i++)
        if (list->cycles[i].low == INT16_MIN || list->cycles[i].high == INT16_MAX)
            return true;
    return false;
}

static bool prove_cycles(const sgc_stepper *code, double budget, sgc_resting_proof *proof, sgc_error *error)
{
    sgc_region_axes frame;
    sgc_cycle_list list = {0};
    if (!sgc_region_axes_of(code, &frame))
        return true;
    proof->dead_band_reached = sgc_settle(&frame, budget, &list).distance;
    if (list.count == 0 && (is_monotonic(code) || hides_in_fraction(&frame))) {
        proof->cycle_evidence = SGC_PROVEN;
        proof->covers_saturation = true;
        proof->effort_needed = 0;
        return true;
    }
    double needed;
    if (!sgc_exhaust(&frame, budget, &list, &needed, error))
        return false;
    proof->effort_needed = needed <= budget ? 0 : needed / SGC_RESTING_STEPS;
    proof->covers_saturation = code->filter.fraction_bits > 0;
    bool complete = needed <= budget && (proof->covers_saturation || !any_saturates(&list));
    if (complete)
        proof->cycle_evidence = SGC_EXHAUSTIVE;
    else
        proof->cycle_evidence = list.count > 0 ? SGC_SEARCHED : SGC_UNDECIDED;
    return find_witnesses(code, &list, budget, proof, error);
}

bool sgc_prove_resting(const sgc_model *model, double effort, sgc_resting_proof *proof, sgc_error *error)
{
    *proof = (sgc_resting_proof){.dead_band = NAN,
                                 .dead_band_input = NAN,
                                 .dead_band_output = NAN,
                                 .dead_band_reached = NAN,
                                 .effort_needed = INFINITY};
    const sgc_descriptor *descriptor = model->descriptor;
    if (descriptor->proof.rest) {
        sgc_rest rest = descriptor->proof.rest(model);
        *proof = (sgc_resting_proof){
            .dead_band_reached = rest.distance, .cycle_evidence = SGC_PROVEN, .covers_saturation = true};
        note_dead_band(rest, proof);
    }
    if (descriptor->proof.method == SGC_PROOF_CASCADE)
        return sgc_rest_cascade(model, effort * SGC_RESTING_STEPS / 4, proof, error);
    if (descriptor->proof.method == SGC_PROOF_WEIGHTED_SUM)
        return sgc_rest_weighted_sum(model, proof, error);
    if (descriptor->proof.method != SGC_PROOF_IIR || !descriptor->proof.lanes)
        return true;
    const sgc_stepper code = sgc_stepper_of(model);
    if (code.filter.order > SGC_MOST_LEVELS || !sgc_iir_is_stable(&code.filter))
        return true;
    /* A carried remainder rests only where nothing is left over. */
    const sgc_rest exact = {0};
    if (code.filter.fraction_bits ? fraction_hides_dead_band(&code.filter) : code.carries)
        note_dead_band(exact, proof);
    else if (!code.filter.fraction_bits)
        note_dead_band(farthest_rest(&code), proof);
    return prove_cycles(&code, effort * SGC_RESTING_STEPS, proof, error);
}

void sgc_resting_release(sgc_resting_proof *proof)
{
    for (size_t i = 0; i < proof->cycle_count; i++)
        free(proof->cycles[i].witness.inputs);
}
