#include "7_analyses/prove/chain.h"

#include "1_base/number.h"
#include "1_base/ratio.h"

#include <math.h>
#include <stdlib.h>

/* At an effort of 1, each is a few tenths of a second. */
static const double search_steps = 5e7, most_settling_ticks = 2e6;

/* How far a search moves an input that nothing limits. */
static const double widest_swing = 32767;

/* The twin rounds too, in double: by at most this share of a value, over a whole run. */
static const double twin_precision = 1e-9, negligible_error = 1e-6;

static bool is_wired_or_faulty(const sgc_scenario *scenario, const sgc_point *point)
{
    for (const sgc_action *at = scenario->actions; at != scenario->actions + scenario->action_count; at++) {
        bool acts = at->kind == SGC_ACT_FAULT;
        for (size_t i = 0; i < at->sum.count; i++)
            acts = acts || !at->sum.each[i].source;
        if (acts && sgc_action_is_on(at, point))
            return true;
    }
    return false;
}

/* A write may capture an input, as a calibration does. Then the input's later changes must stay where they are. */
static bool changes_after_a_write(const sgc_scenario *scenario, const sgc_point *point)
{
    double first_write_s = INFINITY, last_change_s = 0;
    for (const sgc_action *at = scenario->actions; at != scenario->actions + scenario->action_count; at++) {
        if (sgc_action_is_on(at, point))
            last_change_s = fmax(last_change_s, sgc_ratio_value(at->time));
        else if (at->kind == SGC_ACT_SET && at->time.num > 0)
            first_write_s = fmin(first_write_s, sgc_ratio_value(at->time));
    }
    return first_write_s < last_change_s;
}

static sgc_outcome find_rest(sgc_chain *chain, sgc_error *error)
{
    const sgc_linear_model *model = &chain->model;
    const char *limit;
    sgc_outcome outcome = sgc_network_limit_at_rest(model->network, model->sampled_to, &limit, error);
    if (outcome == SGC_DECIDED && limit)
        return SGC_UNDECIDE(error, "it rests beyond a limit of %s, where it is not linear", limit);
    sgc_resting_value gain = {0}, input = {0};
    chain->added = is_wired_or_faulty(chain->scenario, &chain->from.point) ||
                   changes_after_a_write(chain->scenario, &chain->from.point);
    if (outcome == SGC_DECIDED)
        outcome = sgc_network_rest(model->network, model->from, model->sampled_to, &gain, error);
    if (outcome == SGC_DECIDED)
        outcome = sgc_network_rest(model->network, SGC_NO_CELL, model->sampled_to, &chain->output, error);
    if (outcome == SGC_DECIDED && !chain->added)
        outcome = sgc_network_rest(model->network, SGC_NO_CELL, model->from, &input, error);
    chain->dc_gain = gain.mean;
    chain->rest = chain->from.point.port.integer ? round(input.mean) : input.mean;
    return outcome;
}

static sgc_outcome find_safe_range(sgc_chain *chain, sgc_error *error)
{
    const sgc_port *port = &chain->from.point.port;
    sgc_safe_range *safe = &chain->safe;
    *safe = (sgc_safe_range){.down = INFINITY, .up = INFINITY};
    if (!chain->added)
        *safe = (sgc_safe_range){.down = chain->rest - port->min, .up = port->max - chain->rest};
    safe->loads = sgc_allocate(chain->model.network->limit_count, sizeof *safe->loads, error);
    if (!safe->loads)
        return SGC_BROKEN;
    sgc_outcome outcome =
        sgc_network_safe_range(chain->model.network, chain->model.from, chain->model.sampled_to, true, safe, error);
    if (outcome != SGC_DECIDED)
        safe->down = safe->up = NAN;
    if (port->integer) {
        safe->down = floor(safe->down + negligible_error);
        safe->up = floor(safe->up + negligible_error);
    }
    return outcome;
}

static sgc_outcome analyse(sgc_chain *chain, double effort, sgc_error *error)
{
    sgc_linear_model *model = &chain->model;
    sgc_outcome outcome = sgc_linearise(model, chain->scenario, chain->from.name, chain->to.name, error);
    if (outcome != SGC_DECIDED)
        return outcome;
    sgc_network_set_effort(model->network, effort);
    outcome = sgc_network_error_bound(model->network, model->from, model->sampled_to, true, &chain->bound, error);
    if (outcome != SGC_DECIDED || !chain->bound.stable)
        return outcome;
    if (!isfinite(chain->bound.error))
        return SGC_UNDECIDE(error, "one of its roundings has no bound");
    outcome = find_rest(chain, error);
    if (outcome == SGC_DECIDED && !chain->bound.connected)
        return SGC_UNDECIDE(error, "%s does not follow %s; name other points with `from` and `to`", chain->to.name,
                            chain->from.name);
    return outcome == SGC_DECIDED ? find_safe_range(chain, error) : outcome;
}

sgc_outcome sgc_chain_open(sgc_chain *chain, const sgc_scenario *scenario, const char *from, const char *to,
                           double effort, sgc_error *error)
{
    *chain = (sgc_chain){.scenario = scenario, .dc_gain = NAN, .safe = {.down = NAN, .up = NAN}};
    if (scenario->member_count == 0)
        return sgc_outcome_of(SGC_FAIL(error, "%s has no model", scenario->name));
    if (!sgc_choose_from(scenario, from, &chain->from, error) ||
        !sgc_choose_to(scenario, to, &chain->from.point, &chain->to, error))
        return SGC_BROKEN;
    chain->from.point.port = sgc_point_port(scenario, &chain->from.point);
    chain->to.point.port = sgc_point_port(scenario, &chain->to.point);
    return analyse(chain, effort, error);
}

void sgc_chain_clear(sgc_chain *chain)
{
    free(chain->bound.shares);
    free(chain->safe.loads);
    sgc_linear_model_clear(&chain->model);
    *chain = (sgc_chain){0};
}

/* The time in which every response between the two points dies down. */
static sgc_outcome find_settling(const sgc_chain *chain, double *seconds, sgc_error *error)
{
    sgc_period period;
    sgc_period_request request = {.source = chain->model.from, .roundings = true, .output = chain->model.sampled_to};
    sgc_outcome outcome = sgc_period_compile(&period, chain->model.network, request, error);
    if (outcome == SGC_DECIDED)
        *seconds = (double)chain->bound.periods * sgc_period_seconds(&period, period.length);
    sgc_period_clear(&period);
    return outcome;
}

sgc_outcome sgc_chain_request(const sgc_chain *chain, double effort, sgc_witness_request *request, sgc_error *error)
{
    const sgc_linear_model *model = &chain->model;
    const sgc_safe_range *safe = &chain->safe;
    if (isnan(safe->up))
        return SGC_UNDECIDE(error, "no input is sure to keep the limits of %s", safe->place ? safe->place : "its port");
    sgc_held_input input = {.from = model->from,
                            .start_s = model->start_s,
                            .low = isinf(safe->down) ? -widest_swing : -safe->down,
                            .high = isinf(safe->up) ? widest_swing : safe->up,
                            .whole = chain->from.point.port.integer};
    sgc_outcome outcome = sgc_sampling_period(model->network, model->from, model->sampled_to, &input.period_s, error);
    double settling_s = 0;
    if (outcome == SGC_DECIDED)
        outcome = find_settling(chain, &settling_s, error);
    if (outcome != SGC_DECIDED)
        return outcome;
    /* The start may reach a limit, and the scenario's own run is what brings it back from there. */
    const sgc_ratio duration = chain->scenario->duration;
    double start_s = fmax(sgc_ratio_value(model->start_s), duration.den ? sgc_ratio_value(duration) : 0);
    double wait = ceil((start_s + settling_s) / sgc_ratio_value(input.period_s));
    if (wait > fmax(effort, 1) * most_settling_ticks)
        return SGC_UNDECIDE(error, "it takes %s ticks to settle, which is more than the effort allows",
                            SGC_NUMBER(wait));
    *request = (sgc_witness_request){model->network,    input,          model->sampled_to,    &chain->bound,
                                     chain->bound.sign, (uint64_t)wait, effort * search_steps};
    return SGC_DECIDED;
}

bool sgc_chain_is_exceeded(const sgc_chain *chain, const sgc_chain_departure *departure)
{
    return !(departure->error <= chain->bound.error + negligible_error + twin_precision * fabs(departure->reference));
}
