#include "7_analyses/budget/budget.h"

#include "3_math/network/parts.h"
#include "5_scenarios/graph/expectation.h"
#include "7_analyses/prove/proof.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char for_every_input[] = "for every input", while_linear[] = "while no stage reaches a limit";

static void start(sgc_budget *budget, const char *of, const char *unit, double bound)
{
    *budget = (sgc_budget){.bound = bound, .condition = while_linear, .reached = NAN, .limit = INFINITY};
    snprintf(budget->of, sizeof budget->of, "%s", of);
    snprintf(budget->unit, sizeof budget->unit, "%s", unit);
}

/* Of a long FILE:LINE the end matters. */
static void add_bar(sgc_budget *budget, const char *at, double share)
{
    sgc_budget_bar *bar = &budget->bars[budget->count++];
    size_t length = strlen(at);
    size_t skipped = length < sizeof bar->at ? 0 : length - (sizeof bar->at - 1);
    snprintf(bar->at, sizeof bar->at, "%s", at + skipped);
    bar->share = share;
}

/* A place, and where it stands in the chain. */
typedef struct {
    const char *at;
    double share;
    size_t stage, step;
} ranked_share;

static int by_rank(const void *left, const void *right)
{
    const ranked_share *a = left, *b = right;
    if (a->stage != b->stage)
        return a->stage > b->stage ? 1 : -1;
    return (a->step > b->step) - (a->step < b->step);
}

/* The shares come with the largest first. */
static void add_bars(sgc_budget *budget, ranked_share *shares, size_t count, size_t room)
{
    size_t kept = count > room ? room - 1 : count;
    qsort(shares, kept, sizeof *shares, by_rank);
    for (size_t i = 0; i < kept; i++)
        add_bar(budget, shares[i].at, shares[i].share);
    double rest = 0;
    for (size_t i = kept; i < count; i++)
        rest += shares[i].share;
    char name[64];
    snprintf(name, sizeof name, "%zu smaller ones", count - kept);
    if (kept < count)
        add_bar(budget, name, rest);
}

static void add_sections(sgc_budget *budget, const sgc_cascade *cascade)
{
    sgc_cascade_sums sums = sgc_cascade_sums_of(cascade);
    sgc_cascade_bound bound = sgc_cascade_bound_of(cascade, &sums);
    for (size_t i = 0; i < cascade->count; i++) {
        char name[32];
        snprintf(name, sizeof name, "section %zu", i + 1);
        add_bar(budget, name, bound.shares[i]);
    }
    add_bar(budget, "output", bound.shares[cascade->count]);
}

void sgc_block_budget(const sgc_model *model, sgc_budget *budget)
{
    const sgc_model_info *info = sgc_model_describe(model);
    const sgc_proof_part *part = &model->descriptor->proof;
    sgc_error_bound bound = sgc_unsaturated_error_bound(model, 0);
    start(budget, info->outputs[0].name, "LSB", bound.missing ? NAN : bound.error);
    if (bound.missing)
        return;
    budget->founded = true;
    if (sgc_bound_is_for_every_input(model, &bound))
        budget->condition = for_every_input;
    if (sgc_proof_method_of(model) == SGC_PROOF_CASCADE && bound.error > 0) {
        sgc_cascade cascade = part->cascade(model);
        add_sections(budget, &cascade);
    } else {
        add_bar(budget, info->name, bound.error);
    }
}

static ranked_share rank_in_chain(const sgc_network *network, const sgc_stages *stages, const sgc_share *share)
{
    ranked_share ranked = {share->place, share->share, SIZE_MAX, 0};
    for (size_t i = 0; i < network->assignment_count && ranked.stage == SIZE_MAX; i++) {
        const sgc_assignment *each = &network->assignments[i];
        if (each->kind == SGC_ASSIGN_ERROR && strcmp(sgc_network_text(network, each->text), share->place) == 0)
            ranked = (ranked_share){share->place, share->share, stages->of_cell[each->cell], i};
    }
    return ranked;
}

static bool names_point(const sgc_scenario *scenario, const char *name, const sgc_point *wanted)
{
    sgc_point point;
    sgc_error unused;
    return sgc_scenario_point(scenario, name, &point, &unused) && sgc_same_point(&point, wanted);
}

/* A line that cannot be read is no limit; `verify` tells of it. */
static void hold_to_expectations(const sgc_chain *chain, sgc_budget *budget)
{
    const sgc_scenario *scenario = chain->scenario;
    for (size_t i = 0; i < scenario->expectation_count; i++) {
        sgc_expectation wanted;
        sgc_error unused;
        if (!sgc_expectation_parse(scenario, scenario->expectations[i].text, &wanted, &unused) ||
            wanted.property != SGC_ERROR_BOUND || !names_point(scenario, wanted.point, &chain->from.point) ||
            !names_point(scenario, wanted.to_point, &chain->to.point))
            continue;
        double limit = wanted.in_decibels ? pow(10, wanted.high / 20) : wanted.high / wanted.unit_factor;
        if (limit >= budget->limit)
            continue;
        wanted.low = -INFINITY;
        budget->limit = limit;
        budget->limit_name = "the scenario";
        budget->within =
            budget->founded && sgc_expectation_allows(&wanted, sgc_expectation_convert(&wanted, budget->bound));
    }
}

bool sgc_chain_budget(const sgc_chain *chain, const sgc_stages *stages, sgc_budget *budget, sgc_error *error)
{
    const sgc_signal_bound *bound = &chain->bound;
    const sgc_chain_proof points = {.to = chain->to.point.port};
    start(budget, chain->to.name, sgc_error_unit(&points), bound->stable ? bound->error : NAN);
    if (!bound->stable)
        return true;
    budget->founded = !isnan(chain->safe.up);
    ranked_share *shares = sgc_allocate(bound->share_count, sizeof *shares, error);
    if (!shares)
        return false;
    for (size_t i = 0; i < bound->share_count; i++)
        shares[i] = rank_in_chain(chain->model.network, stages, &bound->shares[i]);
    add_bars(budget, shares, bound->share_count, SGC_MOST_BARS);
    free(shares);
    hold_to_expectations(chain, budget);
    return true;
}

/* The code's order: that of the first value which each place computes. */
static ranked_share rank_in_source(const sgc_flow *flow, const sgc_rounding_share *share)
{
    for (size_t phase = 0; phase < flow->period; phase++) {
        for (size_t i = 1; i < flow->phases[phase].node_count; i++) {
            const sgc_flow_node *node = &flow->phases[phase].nodes[i];
            if (node->kind != SGC_FLOW_INPUT && node->kind != SGC_FLOW_SUM &&
                flow->places.items[node->place] == share->at)
                return (ranked_share){share->at, share->share, phase, i};
        }
    }
    return (ranked_share){share->at, share->share, SIZE_MAX, 0};
}

bool sgc_source_budget(const sgc_source_proof *proof, const sgc_model *model, sgc_budget *budget, sgc_error *error)
{
    start(budget, sgc_model_describe(model)->outputs[proof->error_output].name, "LSB", proof->error_bound);
    if (isnan(proof->error_bound))
        return true;
    budget->reached = proof->error_reached;
    budget->founded = proof->overflow == SGC_ANSWER_NO && !proof->branch;
    if (proof->for_every_input)
        budget->condition = for_every_input;
    ranked_share *shares = sgc_allocate(proof->rounding_count, sizeof *shares, error);
    if (!shares)
        return false;
    double left = proof->error_bound;
    for (size_t i = 0; i < proof->rounding_count; i++) {
        shares[i] = rank_in_source(&proof->flow, &proof->roundings[i]);
        left -= shares[i].share;
    }
    /* Where the output is itself a clamp or a wrap, the proof may know more or less of it than of what leads there. */
    bool differs = fabs(left) > 1e-6 * proof->error_bound;
    add_bars(budget, shares, proof->rounding_count, SGC_MOST_BARS - (size_t)differs);
    if (differs)
        add_bar(budget, left > 0 ? "at the output" : "less, by a clamp", left);
    free(shares);
    return true;
}

void sgc_budget_hold_to(sgc_budget *budget, double limit, const char *name)
{
    budget->limit = limit;
    budget->limit_name = name;
    budget->within =
        budget->founded && budget->bound <= limit + SGC_NEGLIGIBLE_LSB * (strcmp(budget->unit, "LSB") == 0 ? 1 : limit);
}
