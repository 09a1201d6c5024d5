#include "7_analyses/verify/reference.h"

#include "1_base/number.h"
#include "4_models/programs/twin.h"
#include "7_analyses/prove/witness.h"
#include "7_analyses/vectors/stimulus.h"

#include <math.h>
#include <stdlib.h>

/* Enough to come within a few percent of most bounds, in a millisecond or two. */
static const double effort_of_search = 0.01;

/* Where two models lay furthest apart. */
typedef struct {
    double error, fixed, reference;
    size_t tick, output;
    const double *in; /* of that tick */
} departure;

static departure worst_departure(sgc_model *fixed, sgc_model *reference, const double *inputs, size_t ticks)
{
    const sgc_model_info *info = sgc_model_describe(fixed);
    departure worst = {.in = inputs};
    for (size_t tick = 0; tick < ticks; tick++) {
        const double *in = inputs + tick * info->input_count;
        double have[SGC_MOST_PORTS], want[SGC_MOST_PORTS];
        sgc_model_step(fixed, in, have);
        sgc_model_step(reference, in, want);
        for (size_t i = 0; i < info->output_count; i++) {
            double error = isnan(have[i] - want[i]) ? INFINITY : fabs(have[i] - want[i]);
            if (error > worst.error)
                worst = (departure){error, have[i], want[i], tick, i, in};
        }
    }
    return worst;
}

/* Takes a departure into a check, and describes it if it is the first past the bound. */
static void judge(const sgc_model_info *info, departure worst, const char *input, sgc_check *check, FILE *description)
{
    check->error = fmax(check->error, worst.error);
    if (worst.error <= check->bound || check->verdict == SGC_VERDICT_FAILED)
        return;
    check->verdict = SGC_VERDICT_FAILED;
    fprintf(description, "the error of %s LSB exceeds the bound of %s\n", sgc_format_number(worst.error, 9).text,
            sgc_format_number(check->bound, 9).text);
    fprintf(description, "tick %zu (%s): %s is %s, the reference %s", worst.tick, input,
            info->outputs[worst.output].name, SGC_NUMBER(worst.fixed), sgc_format_number(worst.reference, 12).text);
    for (size_t i = 0; i < info->input_count; i++)
        fprintf(description, "%s %s=%s", i ? "" : ", at", info->inputs[i].name, SGC_NUMBER(worst.in[i]));
}

/* A fixed stimulus stays well short of the bound of a filter that feeds its roundings back. */
static bool judge_worst_case(sgc_model *fixed, sgc_model *reference, sgc_check *check, FILE *description,
                             sgc_error *error)
{
    sgc_worst_input worst;
    bool found = sgc_find_worst_input(reference, effort_of_search, &worst, error) && sgc_model_reset(fixed, error) &&
                 sgc_model_reset(reference, error);
    if (found) {
        judge(sgc_model_describe(fixed), worst_departure(fixed, reference, worst.witness.inputs, worst.witness.ticks),
              "searched worst case", check, description);
        check->ticks += worst.witness.ticks;
    }
    free(worst.witness.inputs);
    return found;
}

bool sgc_judge_within(const sgc_model *model, const sgc_model *nominal, const sgc_safe_inputs *safe, sgc_check *check,
                      FILE *description, sgc_error *error)
{
    const sgc_model_info *info = sgc_model_describe(model);
    sgc_model *fixed = sgc_model_twin(model, SGC_FIXED, error);
    sgc_model *reference = sgc_model_twin(nominal, SGC_REFERENCE, error);
    double *stimulus = sgc_model_stimulus(model, safe->ports, error);
    bool ready = fixed && reference && stimulus;
    if (ready) {
        check->verdict = SGC_VERDICT_PASSED;
        check->ticks = SGC_STIMULUS_TICKS;
        check->error = 0;
        check->bound = safe->error;
        departure worst = worst_departure(fixed, reference, stimulus, SGC_STIMULUS_TICKS);
        judge(info, worst, sgc_stimulus_name(worst.tick), check, description);
        sgc_proof_method method = sgc_proof_method_of(nominal);
        if (method == SGC_PROOF_IIR || method == SGC_PROOF_CASCADE)
            ready = judge_worst_case(fixed, reference, check, description, error);
    }
    /* The code that stands in for a lost reference would agree with itself. */
    if (ready && sgc_is_program(reference) && sgc_program_lacks_reference(reference))
        ready = SGC_FAIL(error, "%s has lost its reference on inputs that were shown to be safe: %s", info->name,
                         sgc_program_lacks_reference(reference));
    sgc_model_free(fixed);
    sgc_model_free(reference);
    free(stimulus);
    return ready;
}

bool sgc_judge_reference(const sgc_model *model, const sgc_model *nominal, sgc_check *check, FILE *description,
                         sgc_error *error)
{
    sgc_safe_inputs safe;
    sgc_error missing;
    if (sgc_find_safe_inputs(nominal, SGC_STIMULUS_TICKS, &safe, &missing))
        return sgc_judge_within(model, nominal, &safe, check, description, error);
    check->verdict = SGC_VERDICT_SKIPPED;
    fputs(missing.message, description);
    return true;
}
