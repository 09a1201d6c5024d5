/* Where a subject's roots come from: a lone model's coefficients, or else the linear model. */
#include "1_base/number.h"
#include "1_base/ratio.h"
#include "3_math/network/bound.h"
#include "3_math/network/loop.h"
#include "4_models/programs/dut.h"
#include "7_analyses/planes/model_roots.h"
#include "7_analyses/planes/path_roots.h"
#include "7_analyses/response/wiring.h"

#include <stdio.h>

static sgc_outcome add_variant(sgc_pole_zero_set *set, const sgc_scenario *scenario, sgc_variant variant, size_t input,
                               sgc_poles *result, sgc_error *error)
{
    sgc_model *model = sgc_scenario_model(scenario, variant, error);
    sgc_outcome outcome = model ? sgc_add_model_roots(set, model, input, error) : SGC_BROKEN;
    if (outcome == SGC_DECIDED) {
        result->rate_hz = model->linear ? 0 : sgc_ratio_value(sgc_model_rate(model));
        if (model->dead_time_s > 0)
            sgc_note(&result->notes, "The dead time of %s s is not shown.", SGC_NUMBER(model->dead_time_s));
        outcome = sgc_outcome_of(sgc_model_notes(model, &result->notes, error));
    }
    sgc_model_free(model);
    return outcome;
}

static bool add_stated_design(const sgc_scenario *scenario, size_t input, sgc_poles *result, sgc_error *error)
{
    sgc_model *model = sgc_scenario_model(scenario, SGC_FIXED, error);
    if (!model)
        return false;
    const sgc_stated_design *design = sgc_dut_design(model);
    sgc_outcome outcome = design ? sgc_add_design_roots(&result->ideal, design, input, error) : SGC_NOT_DECIDED;
    result->has_ideal = outcome == SGC_DECIDED;
    if (!result->has_ideal) {
        result->ideal.poles.count = result->ideal.zeros.count = 0;
        sgc_note(&result->notes, "The stated design gives no poles and zeros for these settings.");
    }
    sgc_model_free(model);
    return outcome != SGC_BROKEN;
}

static sgc_outcome add_block(const sgc_scenario *scenario, size_t input, sgc_poles *result, sgc_error *error)
{
    sgc_outcome outcome = add_variant(&result->stored, scenario, SGC_REFERENCE, input, result, error);
    if (outcome != SGC_DECIDED || !scenario->members[0].model->descriptor->linear.has_ideal)
        return outcome;
    outcome = add_variant(&result->ideal, scenario, SGC_IDEAL, input, result, error);
    result->has_ideal = outcome == SGC_DECIDED;
    return sgc_outcome_of(outcome != SGC_BROKEN);
}

static sgc_outcome check_loop(const sgc_linear_model *model, sgc_error *error)
{
    bool found;
    if (!sgc_network_has_loop(model->network, model->from, &found, error))
        return SGC_BROKEN;
    return found ? SGC_DECIDED : SGC_UNDECIDE(error, "it lies in no loop");
}

/* The poles of a model that does not hold where the scenario rests are not the scenario's. */
static sgc_outcome check_limits(const sgc_linear_model *model, sgc_poles *result, sgc_error *error)
{
    const char *place = NULL;
    sgc_outcome outcome = sgc_network_limit_at_rest(model->network, model->to, &place, error);
    if (outcome == SGC_NOT_DECIDED)
        sgc_note(&result->notes, "The linear model may not hold, since %s.", error->message);
    if (place)
        return SGC_UNDECIDE(
            error, "the operating point lies beyond a limit of %s, where the linear model does not hold", place);
    return sgc_outcome_of(outcome != SGC_BROKEN);
}

static bool add_path(const sgc_scenario *scenario, bool loop, sgc_poles *result, sgc_error *error)
{
    sgc_linear_model model;
    sgc_outcome outcome = sgc_linearise(&model, scenario, result->from, result->to, error);
    if (outcome == SGC_DECIDED && loop)
        outcome = check_loop(&model, error);
    if (outcome == SGC_DECIDED)
        outcome = sgc_add_path_roots(result, &model, !loop, error);
    if (outcome == SGC_DECIDED && sgc_poles_stability(result) == SGC_POLES_STABLE)
        outcome = check_limits(&model, result, error);
    if (outcome == SGC_DECIDED)
        sgc_note_all(&result->notes, &model.notes);
    sgc_linear_model_clear(&model);
    if (outcome == SGC_NOT_DECIDED && loop)
        return SGC_FAIL_AT(error, "no poles can be given for a loop through %s", result->from);
    if (outcome == SGC_NOT_DECIDED)
        return SGC_FAIL_AT(error, "no poles can be given from %s to %s", result->from, result->to);
    return outcome == SGC_DECIDED;
}

bool sgc_poles_find(const sgc_scenario *scenario, const sgc_response_options *options, sgc_poles *result,
                    sgc_error *error)
{
    const char *loop = options->loop;
    sgc_named_point from, to;
    *result = (sgc_poles){0};
    if (loop && (options->from || options->to))
        return SGC_FAIL(error, "a loop takes no other points");
    if (!scenario->member_count)
        return SGC_FAIL(error, "%s: holds no model", scenario->name);
    if (!sgc_choose_from(scenario, loop ? loop : options->from, &from, error) ||
        !sgc_choose_to(scenario, loop ? loop : options->to, &from.point, &to, error))
        return false;
    snprintf(result->from, sizeof result->from, "%s", from.name);
    snprintf(result->to, sizeof result->to, "%s", to.name);
    const sgc_model *first = scenario->members[0].model;
    bool alone = sgc_scenario_is_lone(scenario) && !sgc_has_wires(scenario) && from.point.kind == SGC_POINT_INPUT &&
                 to.point.kind == SGC_POINT_OUTPUT && to.point.index == 0;
    bool has_coefficients = alone && !sgc_is_program(first) && !sgc_is_device(first);
    sgc_outcome outcome = has_coefficients ? add_block(scenario, from.point.index, result, error) : SGC_NOT_DECIDED;
    if (outcome == SGC_BROKEN || (outcome == SGC_NOT_DECIDED && !add_path(scenario, loop != NULL, result, error)))
        return false;
    if (alone && sgc_is_program(first) && first->descriptor->linear.has_ideal &&
        !add_stated_design(scenario, from.point.index, result, error))
        return false;
    return sgc_poles_finish(result, error);
}
