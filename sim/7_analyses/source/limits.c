/* Which limits the declared inputs keep, the widest inputs that keep all, and the bits that the variables need. */
#include "7_analyses/source/prediction.h"
#include "7_analyses/source/stimuli.h"
#include "7_analyses/source/study.h"

#include <stdlib.h>
#include <string.h>

/* Code counts as linear about rest if its inputs may move this far each way; or, where it integrates, by 1 for a while.
 */
enum { LEAST_NEIGHBOURHOOD = 8, TRIAL_TICKS = 32 };

sgc_named_limit sgc_name_limit(const sgc_flow *flow, const sgc_flow_limit *limit)
{
    static const char *const names[] = {[SGC_FLOW_OVERFLOWS] = "overflows",
                                        [SGC_FLOW_WRAPS] = "wraps",
                                        [SGC_FLOW_EXCEEDS] = "exceeds",
                                        [SGC_FLOW_BRANCHES] = "branches"};
    return (sgc_named_limit){flow->places.items[limit->place], names[limit->beyond]};
}

/* By the ranges that were last found. */
static const sgc_flow_limit *first_unkept(const sgc_study *study, bool branches_only)
{
    const sgc_flow_limit *first = NULL;
    size_t rank = SIZE_MAX;
    for (size_t phase = 0; phase < study->flow->period; phase++) {
        for (size_t i = 0; i < study->flow->phases[phase].limit_count && i < rank; i++) {
            const sgc_flow_limit *limit = &study->flow->phases[phase].limits[i];
            if ((!branches_only || limit->beyond == SGC_FLOW_BRANCHES) &&
                !sgc_flow_within(sgc_flow_range_at(&study->ranges, phase, limit->node)->value, limit->low,
                                 limit->high)) {
                first = limit;
                rank = i;
            }
        }
    }
    return first;
}

/* The reference must not reach a clamp either, but for the margin of the sums. */
static sgc_named_limit first_reached(const sgc_study *study)
{
    const sgc_flow_graph *graph = &study->ranges.graph;
    const sgc_flow_limit *limit = first_unkept(study, false);
    if (limit)
        return sgc_name_limit(study->flow, limit);
    for (size_t i = 0; i < graph->count; i++) {
        const sgc_flow_node *node = graph->vertices[i].node;
        const sgc_flow_range *range = &study->ranges.each[i];
        double margin = 1e-10 * fmin(sgc_magnitude(range->summed), 1e18);
        if (node->kind == SGC_FLOW_CLAMP && (!sgc_flow_within(range->summed, node->low - margin, node->high + margin) ||
                                             !sgc_flow_within(range->operand, node->low, node->high)))
            return (sgc_named_limit){study->flow->places.items[node->place], "saturates"};
    }
    return (sgc_named_limit){0};
}

static bool remember(const sgc_study *study, sgc_regime *regime)
{
    size_t count = study->ranges.graph.count;
    regime->ranges = sgc_allocate(count, sizeof *regime->ranges, study->error);
    if (regime->ranges)
        memcpy(regime->ranges, study->ranges.each, count * sizeof *regime->ranges);
    regime->keeps_limits = !first_unkept(study, false);
    return regime->ranges != NULL;
}

/* The declared inputs within a reach of their middles, or of their values nearest to 0. */
typedef struct {
    bool about_middle;
    double reach; /* -1 if there is none */
    sgc_named_limit limit;
} span;

static double inputs_of(const sgc_study *study, span inputs, sgc_flow_interval *ranges)
{
    double width = 0;
    for (size_t i = 0; i < study->flow->input_count; i++) {
        sgc_flow_interval all = study->declared.inputs[i];
        double anchor = inputs.about_middle ? sgc_middle_of(all, 0).low : fmin(fmax(0, all.low), all.high);
        ranges[i] = (sgc_flow_interval){fmax(all.low, anchor - inputs.reach), fmin(all.high, anchor + inputs.reach)};
        width += ranges[i].high - ranges[i].low;
    }
    return width;
}

static bool try_span(sgc_study *study, span inputs, sgc_named_limit *reached)
{
    (void)inputs_of(study, inputs, study->safe.inputs);
    if (!sgc_flow_ranges_find(&study->ranges, study->safe.inputs, SGC_CLAMPS_IDLE, study->error))
        return false;
    *reached = first_reached(study);
    return true;
}

/* By bisection, after a try at each end. */
static bool widen(sgc_study *study, span *widest)
{
    double beyond = 0;
    for (size_t i = 0; i < study->flow->input_count; i++)
        beyond = fmax(beyond, study->declared.inputs[i].high - study->declared.inputs[i].low + 1);
    widest->reach = -1;
    for (int tries = 0; widest->reach + 1 < beyond; tries++) {
        span trial = {widest->about_middle, floor((widest->reach + beyond) / 2), {0}};
        if (tries < 2)
            trial.reach = tries == 0 ? beyond - 1 : 0;
        if (!try_span(study, trial, &trial.limit))
            return false;
        if (trial.limit.place) {
            beyond = trial.reach;
            widest->limit = trial.limit;
        } else {
            widest->reach = trial.reach;
        }
    }
    return true;
}

static bool find_safe_inputs(sgc_study *study, double *reach)
{
    span best = {.about_middle = false}, other = {.about_middle = true, .reach = -1};
    sgc_flow_interval *inputs = study->safe.inputs;
    bool one_sided = false;
    for (size_t i = 0; i < study->flow->input_count; i++)
        one_sided = one_sided || sgc_middle_of(study->declared.inputs[i], 0).low != 0;
    if (!widen(study, &best) || (one_sided && best.limit.place && !widen(study, &other)))
        return false;
    if (other.reach >= 0 && (best.reach < 0 || inputs_of(study, other, inputs) > inputs_of(study, best, inputs)))
        best = other;
    study->proof->first_limit = best.limit;
    *reach = best.reach;
    sgc_named_limit none;
    bool stands_still = best.reach == 0 && best.limit.place;
    return best.reach < 0 || stands_still || (try_span(study, best, &none) && remember(study, &study->safe));
}

/* No input keeps an integrator from its limits for ever. */
static bool stays_off_branches(const sgc_study *study, bool *stays)
{
    sgc_flow_interval near[SGC_MOST_PORTS];
    for (size_t i = 0; i < study->flow->input_count; i++)
        near[i] = sgc_middle_of(study->declared.inputs[i], 1);
    sgc_witness input;
    sgc_passing passing = {0};
    const sgc_flow_beyond sought = SGC_FLOW_BRANCHES;
    bool done = sgc_hostile_input(&input, near, study->flow->input_count, TRIAL_TICKS, study->error) &&
                sgc_predict_passing(study->flow, &input, &sought, &passing, study->error);
    free(input.inputs);
    *stays = !passing.limit;
    return done;
}

static bool check_neighbourhood(const sgc_study *study, double reach)
{
    sgc_source_proof *proof = study->proof;
    bool linear = reach >= LEAST_NEIGHBOURHOOD && proof->peak_gain != 0;
    if (!linear && proof->stable != SGC_ANSWER_YES && !stays_off_branches(study, &linear))
        return false;
    if (!linear)
        return SGC_FAIL(study->error, "it is not linear: %s: which way it takes depends on the signal", proof->branch);
    sgc_note(&proof->notes,
             "It is linear only about rest: the declared inputs may take another way at %s, and nothing is known of "
             "what follows.",
             proof->branch);
    return true;
}

static double bits_for(sgc_flow_interval range, bool is_signed)
{
    int bits = 1;
    if (!isfinite(range.high - range.low))
        return NAN;
    is_signed = is_signed || range.low < 0;
    while (range.low < -ldexp(1, bits - 1) || range.high >= ldexp(1, bits - is_signed))
        bits++;
    return bits;
}

/* Where nothing overflows, a bound that is wider than the type is only a loose one. */
static sgc_flow_interval within_type(sgc_flow_interval range, const sgc_flow_variable *variable)
{
    double low = variable->type == SGC_FLOW_SIGNED ? -ldexp(1, variable->bits - 1) : 0;
    double high = low + ldexp(1, variable->bits) - 1;
    return sgc_flow_within(range, low, high) ? range : (sgc_flow_interval){low, high};
}

/* `ranges` is NULL if there are none that hold. */
static bool list_variables(const sgc_study *study, const sgc_flow_range *ranges)
{
    const sgc_flow *flow = study->flow;
    sgc_variable_need *needs = sgc_allocate(flow->variable_count, sizeof *needs, study->error);
    study->proof->variables = needs;
    for (size_t i = 0; needs && i < flow->variable_count; i++)
        needs[i] = (sgc_variable_need){&flow->variables[i], true, {NAN, NAN}, NAN};
    for (size_t phase = 0; needs && phase < flow->period; phase++) {
        for (size_t i = 0; i < flow->phases[phase].holding_count; i++) {
            sgc_flow_holding holding = flow->phases[phase].holdings[i];
            sgc_variable_need *need = &needs[holding.variable];
            need->wraps_by_design = false;
            if (!ranges)
                continue;
            sgc_flow_interval held = ranges[study->ranges.graph.first[phase] + holding.node].value;
            need->range = (sgc_flow_interval){fmin(need->range.low, held.low), fmax(need->range.high, held.high)};
            if (need->variable->type == SGC_FLOW_FLOATING)
                continue;
            if (study->declared.keeps_limits)
                need->range = within_type(need->range, need->variable);
            need->bits_needed = bits_for(need->range, need->variable->type == SGC_FLOW_SIGNED);
        }
    }
    return needs != NULL;
}

bool sgc_study_limits(sgc_study *study)
{
    sgc_source_proof *proof = study->proof;
    if (!sgc_flow_ranges_find(&study->ranges, study->declared.inputs, SGC_CLAMPS_ACT, study->error) ||
        !remember(study, &study->declared))
        return false;
    const sgc_flow_limit *branch = first_unkept(study, true), *unkept = first_unkept(study, false);
    if (branch)
        proof->branch = sgc_name_limit(study->flow, branch).place;
    if (unkept)
        proof->overflow_at = sgc_name_limit(study->flow, unkept);
    double reach;
    if (!find_safe_inputs(study, &reach) || (branch && !check_neighbourhood(study, reach)))
        return false;
    if (study->flow->startup.ticks) {
        proof->first_limit = (sgc_named_limit){0};
        return list_variables(study, NULL);
    }
    if (study->safe.ranges)
        memcpy(proof->safe_inputs, study->safe.inputs, sizeof proof->safe_inputs);
    return list_variables(study, branch ? study->safe.ranges : study->declared.ranges);
}
