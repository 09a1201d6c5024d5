#include "7_analyses/verify/twin.h"

#include "1_base/number.h"
#include "7_analyses/prove/chain.h"

#include <math.h>
#include <stdlib.h>

/* Enough to come within a few percent of most bounds, in a millisecond or two. */
static const double effort_of_search = 0.005;

enum { RAMP_TICKS = 1024 };

typedef sgc_outcome input_maker(const sgc_witness_request *request, sgc_input_sequence *sequence, sgc_error *error);

static sgc_outcome make_ramp(const sgc_witness_request *request, sgc_input_sequence *sequence, sgc_error *error)
{
    const sgc_held_input *input = &request->input;
    *sequence = (sgc_input_sequence){request->wait, sgc_allocate(RAMP_TICKS, sizeof(double), error), RAMP_TICKS};
    for (size_t i = 0; sequence->values && i < RAMP_TICKS; i++) {
        double value = input->low + (input->high - input->low) * (double)i / (RAMP_TICKS - 1);
        sequence->values[i] = input->whole ? round(value) : value;
    }
    return sgc_outcome_of(sequence->values != NULL);
}

static const struct {
    const char *name;
    input_maker *make;
} inputs[] = {{"a ramp over the safe range", make_ramp},
              {"the largest swing", sgc_network_follow_signs},
              {"searched worst case", sgc_network_steer_roundings}};

/* Takes a departure into a check, and describes it if it is the first past the bound. */
static void judge(const sgc_chain *chain, const sgc_chain_departure *worst, const char *input, sgc_check *check,
                  FILE *description)
{
    check->error = fmax(check->error, worst->error);
    if (!sgc_chain_is_exceeded(chain, worst) || check->verdict == SGC_VERDICT_FAILED)
        return;
    check->verdict = SGC_VERDICT_FAILED;
    fprintf(description, "the error of %s exceeds the bound of %s\n", sgc_format_number(worst->error, 9).text,
            sgc_format_number(chain->bound.error, 9).text);
    fprintf(description, "tick %s (%s): %s is %s, its twin %s", SGC_NUMBER((double)worst->tick), input, chain->to.name,
            sgc_format_number(worst->fixed, 12).text, sgc_format_number(worst->reference, 12).text);
}

static sgc_outcome try_inputs(const sgc_chain *chain, sgc_check *check, FILE *description, sgc_error *error)
{
    sgc_witness_request request;
    sgc_outcome outcome = sgc_chain_request(chain, effort_of_search, &request, error);
    for (size_t i = 0; outcome == SGC_DECIDED && i < SGC_COUNT(inputs); i++) {
        sgc_input_sequence sequence;
        sgc_chain_departure worst;
        outcome = inputs[i].make(&request, &sequence, error);
        if (outcome == SGC_DECIDED)
            outcome = sgc_chain_replay(chain, &request.input, &sequence, &worst, error);
        if (outcome == SGC_DECIDED) {
            judge(chain, &worst, inputs[i].name, check, description);
            check->ticks += sequence.count;
            check->bound = chain->bound.error;
        }
        free(sequence.values);
    }
    return outcome;
}

bool sgc_judge_twin(const sgc_scenario *scenario, const sgc_scenario *nominal, const char *from, const char *to,
                    sgc_check *check, FILE *description, sgc_error *error)
{
    sgc_chain chain;
    sgc_error reason;
    sgc_outcome outcome = sgc_chain_open(&chain, nominal, from, to, 1, &reason);
    chain.scenario = scenario;
    check->verdict = SGC_VERDICT_PASSED;
    if (outcome == SGC_DECIDED)
        outcome = chain.bound.stable ? try_inputs(&chain, check, description, &reason)
                                     : SGC_UNDECIDE(&reason, "the path is unstable");
    sgc_chain_clear(&chain);
    if (outcome == SGC_BROKEN)
        return SGC_FAIL(error, "%s", reason.message);
    if (outcome != SGC_DECIDED && check->verdict != SGC_VERDICT_FAILED) {
        check->verdict = SGC_VERDICT_SKIPPED;
        check->error = check->bound = NAN;
        fputs(reason.message, description);
    }
    return true;
}
