#include <sigchain/prove.h>

#include "1_base/number.h"
#include "4_models/catalogue/catalogue.h"
#include "4_models/model/descriptor.h"
#include "7_analyses/prove/controller.h"
#include "7_analyses/prove/lock_up.h"
#include "7_analyses/prove/proof.h"
#include "7_analyses/prove/resting.h"
#include "7_analyses/prove/witness.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

bool sgc_is_provable(const sgc_descriptor *descriptor)
{
    const sgc_proof_part *part = &descriptor->proof;
    switch (part->method) {
    case SGC_PROOF_IIR:
        return part->iir != NULL;
    case SGC_PROOF_PID:
        return part->pid && descriptor->linear.region;
    case SGC_PROOF_MEAN:
        return part->window && part->bound && part->range;
    case SGC_PROOF_STATELESS:
        return part->bound && part->range;
    default:
        return false;
    }
}

bool sgc_refuse_to_prove(const char *name, sgc_error *error)
{
    sgc_error_set(error, "%s: no proof is known for this; prove takes", name);
    const char *separator = "";
    for (size_t i = 0; sgc_catalogue_name(i); i++) {
        sgc_error unused;
        const sgc_descriptor *descriptor = sgc_catalogue_find(sgc_catalogue_name(i), &unused);
        if (descriptor && sgc_is_provable(descriptor)) {
            sgc_error_append(error, "%s %s", separator, descriptor->info.name);
            separator = ",";
        }
    }
    sgc_error_append(error, ", and devices and scenarios. Name a point with `from` to take it as a chain, or hold it "
                            "to a block with compare");
    return false;
}

/* Rounded coefficients leave a DC gain within 1 % of the 1 that was meant. Nobody means one that is 10 % off. */
static const double near_unity = 0.01, far_from_unity = 0.1;

static void advise_opposite_sign(const sgc_iir *opposite, sgc_proof *proof)
{
    char settings[64] = "";
    for (size_t k = 1, length = 0; k <= opposite->order; k++, length = strlen(settings))
        if (opposite->a[k] != 0)
            snprintf(settings + length, sizeof settings - length, " a%zu=%s", k, SGC_NUMBER(-opposite->a[k]));
    snprintf(proof->advice, sizeof proof->advice,
             "With the opposite feedback sign,%s, it is stable and has a DC gain of %s. "
             "Feedback terms are added here; SciPy and MATLAB subtract them.",
             settings, SGC_NUMBER(sgc_iir_dc_gain(opposite)));
}

/* A swapped sign need not be unstable. Then it shows in a gain that only the other sign brings to one. */
static void prove_stability(const sgc_iir *filter, sgc_proof *proof)
{
    sgc_iir opposite = *filter;
    bool has_feedback = false;
    for (size_t k = 1; k <= filter->order; k++) {
        opposite.a[k] = -filter->a[k];
        has_feedback = has_feedback || filter->a[k] != 0;
    }
    proof->filter.stable = sgc_iir_is_stable(filter);
    proof->filter.opposite_sign_stable = has_feedback && sgc_iir_is_stable(&opposite);
    if (!proof->filter.opposite_sign_stable)
        return;
    if (!proof->filter.stable ||
        (fabs(sgc_iir_dc_gain(&opposite) - 1) < near_unity && fabs(proof->filter.dc_gain - 1) > far_from_unity))
        advise_opposite_sign(&opposite, proof);
}

static void prove_filter(const sgc_model *model, sgc_proof *proof)
{
    sgc_range range = sgc_model_range(model);
    proof->filter =
        (sgc_filter_proof){.dc_gain = range.dc_gain,
                           .peak_gain = range.peak_gain,
                           .safe_input_min = range.safe_input.min,
                           .safe_input_max = range.safe_input.max,
                           .accumulator_bits = sgc_signed_bits((int64_t)range.sum.min, (int64_t)range.sum.max)};
    sgc_proof_method method = sgc_proof_method_of(model);
    proof->filter.stable = method == SGC_PROOF_MEAN || method == SGC_PROOF_STATELESS;
    if (method == SGC_PROOF_IIR) {
        sgc_iir filter = sgc_model_iir(model, SGC_REFERENCE);
        prove_stability(&filter, proof);
    }
}

static bool prove_error(const sgc_model *model, double effort, sgc_proof *proof, sgc_error *error)
{
    /* What a PID's bound has for each tick, and its input limit, are only for the sake of the reference's doubles. */
    sgc_error_bound bound = sgc_unsaturated_error_bound(model, 0);
    proof->error_bound = proof->error_reached = NAN;
    if (bound.missing)
        return true;
    sgc_worst_input worst;
    bool found = sgc_find_worst_input(model, effort, &worst, error);
    proof->error_bound = bound.error;
    proof->for_every_input = isinf(bound.input_limit);
    if (proof->is_pid) {
        sgc_pid_law law = model->descriptor->proof.pid(model, SGC_REFERENCE);
        proof->for_every_input = !sgc_pid_law_parts_at_limit(&law);
    }
    proof->error_reached = worst.error;
    proof->error_reached_evidence = worst.evidence;
    proof->error_witness = worst.witness;
    return found;
}

static bool prove(const sgc_model *model, double effort, sgc_proof *proof, sgc_error *error)
{
    proof->is_pid = sgc_proof_method_of(model) == SGC_PROOF_PID;
    if (!prove_error(model, effort, proof, error))
        return false;
    if (proof->is_pid) {
        sgc_bound_controller(model, &proof->pid);
        return sgc_find_lock_up(model, effort, &proof->pid.lock_up, error);
    }
    prove_filter(model, proof);
    return sgc_prove_resting(model, effort, &proof->resting, error);
}

bool sgc_read_effort(const sgc_prove_options *options, double *effort, sgc_error *error)
{
    *effort = options && options->effort != 0 ? options->effort : 1;
    return (*effort > 0 && *effort <= SGC_MOST_EFFORT) ||
           SGC_FAIL(error, "an effort of %s is outside 0..%s", SGC_NUMBER(*effort), SGC_NUMBER(SGC_MOST_EFFORT));
}

sgc_proof *sgc_prove(const sgc_model *model, const sgc_prove_options *options, sgc_error *error)
{
    if (!model) {
        sgc_error_set(error, "a proof needs a model");
        return NULL;
    }
    double effort;
    bool valid = (sgc_is_provable(model->descriptor) || sgc_refuse_to_prove(model->descriptor->info.name, error)) &&
                 sgc_read_effort(options, &effort, error);
    sgc_proof *proof = valid ? sgc_allocate(1, sizeof *proof, error) : NULL;
    if (proof && !prove(model, effort, proof, error)) {
        sgc_proof_free(proof);
        return NULL;
    }
    return proof;
}

void sgc_proof_free(sgc_proof *proof)
{
    if (!proof)
        return;
    free(proof->error_witness.inputs);
    free(proof->pid.lock_up.witness.inputs);
    sgc_resting_release(&proof->resting);
    free(proof);
}

bool sgc_proof_is_within(const sgc_proof *proof, double max_error)
{
    return proof->error_bound <= max_error + SGC_NEGLIGIBLE_LSB;
}

const char *sgc_evidence_name(sgc_evidence evidence)
{
    static const char *const names[] = {[SGC_UNDECIDED] = "undecided",
                                        [SGC_SEARCHED] = "searched",
                                        [SGC_EXHAUSTIVE] = "exhaustive",
                                        [SGC_PROVEN] = "proven"};
    return names[evidence];
}
