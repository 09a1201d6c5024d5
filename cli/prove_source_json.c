#include "json.h"
#include "prove_chain.h"
#include "prove_source.h"

#include "1_base/ratio.h"

#include <math.h>

static json_t *answer_json(sgc_answer answer)
{
    return answer == SGC_ANSWER_UNKNOWN ? json_null() : json_boolean(answer == SGC_ANSWER_YES);
}

static json_t *text_or_null(const char *text)
{
    return text ? json_text(text) : json_null();
}

static json_t *numbers_json(const double *numbers, size_t count)
{
    json_t *list = numbers ? json_array() : json_null();
    for (size_t i = 0; numbers && i < count; i++)
        list = json_append(list, json_figure(numbers[i] + 0.0));
    return list;
}

static json_t *roots_json(const double complex *roots, size_t count)
{
    json_t *list = roots ? json_array() : json_null();
    for (size_t i = 0; roots && i < count; i++)
        list = json_append(list, numbers_json((const double[]){creal(roots[i]), cimag(roots[i])}, 2));
    return list;
}

static json_t *coefficients_json(const sgc_coefficients *forms)
{
    json_t *sos = forms->sos ? json_array() : json_null();
    for (size_t i = 0; forms->sos && i < forms->section_count; i++)
        sos = json_append(sos, numbers_json(forms->sos[i], 6));
    return json_pack("{so so so so so so so}", "poles", roots_json(forms->poles, forms->pole_count), "zeros",
                     roots_json(forms->zeros, forms->zero_count), "k", json_figure(forms->gain), "sos", sos, "b",
                     numbers_json(forms->b, forms->b_count), "a", numbers_json(forms->a, forms->a_count), "decimation",
                     forms->decimation ? json_integer((json_int_t)forms->decimation) : json_null());
}

static json_t *gains_json(sgc_pid_gains gains)
{
    if (isnan(gains.kp))
        return json_null();
    return json_pack("{s{so} s{so} s{so}}", "kp", "stored", json_figure(gains.kp), "ki", "stored",
                     json_figure(gains.ki), "kd", "stored", json_figure(gains.kd));
}

static json_t *inputs_json(const sgc_source_proof *proof, const sgc_model_info *info)
{
    json_t *inputs = json_array();
    for (size_t i = 0; i < info->input_count; i++)
        inputs = json_append(inputs,
                             json_pack("{so so so so}", "name", json_text(info->inputs[i].name), "safe_min",
                                       json_figure(proof->safe_inputs[i].low), "safe_max",
                                       json_figure(proof->safe_inputs[i].high), "gains", gains_json(proof->gains[i])));
    return inputs;
}

static json_t *variables_json(const sgc_source_proof *proof)
{
    json_t *variables = json_array();
    for (size_t i = 0; i < proof->flow.variable_count; i++) {
        const sgc_variable_need *need = &proof->variables[i];
        variables =
            json_append(variables, json_pack("{so si so so so sb}", "name", json_text(need->variable->name), "bits",
                                             need->variable->bits, "bits_needed", json_figure(need->bits_needed), "min",
                                             json_figure(need->range.low), "max", json_figure(need->range.high),
                                             "wraps_by_design", need->wraps_by_design));
    }
    return variables;
}

static json_t *limits_json(const sgc_source_proof *proof)
{
    bool overflows = proof->overflow == SGC_ANSWER_YES;
    sgc_named_limit found = overflows ? proof->overflow_at : (sgc_named_limit){0};
    return json_pack("{so so so so so so so so so so}", "safe_input_min",
                     json_figure(proof->safe_inputs[proof->from].low), "safe_input_max",
                     json_figure(proof->safe_inputs[proof->from].high), "first_limit",
                     text_or_null(proof->first_limit.place), "first_limit_kind",
                     text_or_null(proof->first_limit.beyond), "overflow", answer_json(proof->overflow), "overflow_at",
                     text_or_null(found.place), "overflow_kind", text_or_null(found.beyond), "overflow_tick",
                     overflows ? json_integer((json_int_t)proof->overflow_tick) : json_null(), "branch_at",
                     text_or_null(proof->branch), "variables", variables_json(proof));
}

static json_t *error_json(const sgc_source_proof *proof, const sgc_model_info *info)
{
    return json_pack("{so so sb so so ss sI so}", "error_output", json_text(info->outputs[proof->error_output].name),
                     "error_bound_lsb", json_figure(proof->error_bound), "for_every_input", proof->for_every_input,
                     "roundings", roundings_json(proof->roundings, proof->rounding_count), "error_reached_lsb",
                     json_figure(proof->error_reached), "error_reached_evidence",
                     sgc_evidence_name(isnan(proof->error_reached) ? SGC_UNDECIDED : SGC_SEARCHED), "checked_ticks",
                     (json_int_t)proof->checked_ticks, "dead_band_bound_lsb", json_figure(proof->dead_band_bound));
}

json_t *source_proof_json(const sgc_source_proof *proof, const sgc_model *model)
{
    const sgc_model_info *info = sgc_model_describe(model);
    double horizon = proof->flow.horizon.ticks ? (double)proof->flow.horizon.ticks : NAN;
    json_t *object =
        json_pack("{so so so sb so so so so}", "from", json_text(info->inputs[proof->from].name), "to",
                  json_text(info->outputs[proof->to].name), "stable", answer_json(proof->stable), "integrates",
                  proof->integrates, "dc_gain", json_figure(proof->dc_gain), "peak_gain", json_figure(proof->peak_gain),
                  "gains", gains_json(proof->gains[proof->from]), "inputs", inputs_json(proof, info));
    object = json_merge(json_merge(object, coefficients_json(&proof->coefficients)), limits_json(proof));
    return json_merge(json_merge(object, error_json(proof, info)),
                      json_pack("{sI so so}", "startup_ticks", (json_int_t)proof->flow.startup.ticks, "horizon_ticks",
                                json_figure(horizon), "horizon_s",
                                json_figure(horizon / sgc_ratio_value(sgc_model_rate(model)))));
}
