#include "1_base/names.h"
#include "1_base/ratio.h"
#include "4_models/programs/reading.h"
#include "7_analyses/prove/proof.h"
#include "7_analyses/source/study.h"

#include <stdlib.h>

/* The inputs of one run. An emulator takes a hundred times as long over them. */
enum { MOST_VALUES_ON_HOST = 1 << 21, MOST_VALUES_ON_TARGET = 1 << 14 };

/* A counter that wraps later than in a thousand years limits nothing. */
static const double for_ever_s = 3.2e10;

static void start_proof(sgc_source_proof *proof)
{
    *proof = (sgc_source_proof){.dc_gain = NAN,
                                .peak_gain = NAN,
                                .coefficients.gain = NAN,
                                .error_bound = NAN,
                                .error_reached = NAN,
                                .resting = {.dead_band = NAN,
                                            .dead_band_input = NAN,
                                            .dead_band_output = NAN,
                                            .dead_band_reached = NAN,
                                            .effort_needed = INFINITY},
                                .dead_band_bound = NAN};
    for (size_t i = 0; i < SGC_MOST_PORTS; i++) {
        proof->gains[i] = (sgc_pid_gains){NAN, NAN, NAN};
        proof->safe_inputs[i] = (sgc_flow_interval){NAN, NAN};
    }
}

static bool find_ports(const sgc_model_info *info, const sgc_source_options *options, sgc_source_proof *proof,
                       sgc_error *error)
{
    if ((options->from &&
         !sgc_find_name(SGC_NAMES(info->inputs, info->input_count), "input", options->from, &proof->from, error)) ||
        (options->to &&
         !sgc_find_name(SGC_NAMES(info->outputs, info->output_count), "output", options->to, &proof->to, error)))
        return false;
    proof->error_output = proof->to;
    return true;
}

static void plan_runs(sgc_study *study, const sgc_model *model)
{
    const sgc_model_info *info = &model->descriptor->info;
    sgc_flow_span *horizon = &study->proof->flow.horizon;
    for (size_t i = 0; i < info->input_count; i++)
        study->declared.inputs[i] = (sgc_flow_interval){info->inputs[i].min, info->inputs[i].max};
    if ((double)horizon->ticks / sgc_ratio_value(sgc_model_rate(model)) > for_ever_s)
        horizon->ticks = 0;
    study->most_ticks = study->code.build ? MOST_VALUES_ON_TARGET : MOST_VALUES_ON_HOST;
    if (info->input_count > 1)
        study->most_ticks /= info->input_count;
    if (horizon->ticks && horizon->ticks < study->most_ticks)
        study->most_ticks = (size_t)horizon->ticks;
}

/* What holds only for a time is not a verdict. */
static void heed_spans(sgc_source_proof *proof, const sgc_model *model)
{
    const sgc_flow *flow = &proof->flow;
    if (flow->startup.ticks)
        sgc_note(&proof->notes,
                 "Until tick %llu it computes something else, at %s. So it has a response, but neither a bound nor a "
                 "safe input.",
                 (unsigned long long)flow->startup.ticks, flow->places.items[flow->startup.place]);
    if (!flow->horizon.ticks)
        return;
    sgc_note(&proof->notes,
             "All this holds for the first %llu ticks, which are %s s. Then the counter at %s may wrap%s.",
             (unsigned long long)flow->horizon.ticks,
             SGC_NUMBER((double)flow->horizon.ticks / sgc_ratio_value(sgc_model_rate(model))),
             flow->places.items[flow->horizon.place],
             proof->overflow == SGC_ANSWER_NO ? "; nothing overflows before that" : "");
    if (proof->overflow == SGC_ANSWER_NO)
        proof->overflow = SGC_ANSWER_UNKNOWN;
    proof->for_every_input = false;
}

static bool take_steps(sgc_study *study, const sgc_model *model, const sgc_source_options *options)
{
    sgc_source_proof *proof = study->proof;
    if (!sgc_read_effort(&options->search, &study->effort, study->error) ||
        !find_ports(&model->descriptor->info, options, proof, study->error) ||
        !sgc_compiled_open(&study->code, model, &options->target, study->error) ||
        !sgc_program_read(model, options->target.name, &proof->flow, study->error) ||
        !sgc_flow_ranges_open(&study->ranges, &proof->flow, study->error))
        return false;
    plan_runs(study, model);
    if (!sgc_study_stability(study) || !sgc_study_limits(study) || !sgc_study_response(study) ||
        !sgc_study_error_bound(study) || !sgc_study_agreement(study) || !sgc_study_overflow(study) ||
        !sgc_study_rest(study))
        return false;
    heed_spans(proof, model);
    return true;
}

bool sgc_prove_source(const sgc_model *model, const sgc_source_options *options, sgc_source_proof *proof,
                      sgc_error *error)
{
    start_proof(proof);
    sgc_study study = {.proof = proof, .flow = &proof->flow, .every_output = !options->to, .error = error};
    bool proven = take_steps(&study, model, options);
    free(study.declared.ranges);
    free(study.declared.departures);
    free(study.safe.ranges);
    free(study.safe.departures);
    sgc_flow_ranges_clear(&study.ranges);
    sgc_compiled_clear(&study.code);
    return proven || SGC_FAIL_AT(error, "%s", model->descriptor->info.name);
}

void sgc_source_proof_clear(sgc_source_proof *proof)
{
    sgc_flow_clear(&proof->flow);
    free(proof->coefficients.poles);
    free(proof->coefficients.zeros);
    free(proof->coefficients.sos);
    free(proof->coefficients.b);
    free(proof->coefficients.a);
    free(proof->overflow_witness.inputs);
    free(proof->variables);
    free(proof->roundings);
    free(proof->error_witness.inputs);
    free(proof->resting.cycles[0].witness.inputs);
    sgc_notes_clear(&proof->notes);
    *proof = (sgc_source_proof){0};
}
