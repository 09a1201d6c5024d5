#include <sigchain/prove.h>

#include "1_base/number.h"
#include "4_models/catalogue/catalogue.h"
#include "4_models/model/descriptor.h"
#include "7_analyses/prove/controller.h"
#include "7_analyses/prove/lock_up.h"
#include "7_analyses/prove/proof.h"
#include "7_analyses/prove/resting.h"
#include "7_analyses/prove/wide_search.h"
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
    case SGC_PROOF_CASCADE:
        return part->cascade && part->bound && part->range;
    case SGC_PROOF_WEIGHTED_SUM:
        return part->weighted_sum && part->bound && part->range;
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
    proof->filter = (sgc_filter_proof){.dc_gain = range.dc_gain,
                                       .peak_gain = range.peak_gain,
                                       .safe_input_min = range.safe_input.min,
                                       .safe_input_max = range.safe_input.max,
                                       .accumulator_bits = sgc_interval_bits(range.sum)};
    sgc_proof_method method = sgc_proof_method_of(model);
    proof->filter.stable =
        method == SGC_PROOF_MEAN || method == SGC_PROOF_STATELESS || method == SGC_PROOF_WEIGHTED_SUM;
    if (method == SGC_PROOF_IIR) {
        sgc_iir filter = sgc_model_iir(model, SGC_REFERENCE);
        prove_stability(&filter, proof);
    }
}

static void advise_on_unstable_cascade(const sgc_cascade *cascade, sgc_proof *proof)
{
    size_t first = 0;
    while (sgc_cascade_section_is_stable(cascade, first))
        first++;
    snprintf(proof->advice, sizeof proof->advice, "Section %zu is unstable.%s", first + 1,
             proof->filter.opposite_sign_stable ? " With the opposite sign of each a1 and a2, all are stable. Feedback "
                                                  "terms are added here; SciPy and MATLAB subtract them."
                                                : "");
}

static bool opposite_sign_is_stable(const sgc_cascade *cascade)
{
    sgc_cascade opposite = *cascade;
    bool has_feedback = false;
    for (sgc_cascade_section *s = opposite.sections; s != opposite.sections + opposite.count; s++) {
        if (s->a1 == INT32_MIN || s->a2 == INT32_MIN)
            return false;
        s->a1 = -s->a1;
        s->a2 = -s->a2;
        has_feedback = has_feedback || s->a1 != 0 || s->a2 != 0;
    }
    return has_feedback && sgc_cascade_is_stable(&opposite);
}

static bool prove_sections(const sgc_model *model, double effort, sgc_whole_proof *whole, sgc_error *error)
{
    sgc_cascade cascade = model->descriptor->proof.cascade(model);
    sgc_cascade_sums sums = sgc_cascade_sums_of(&cascade);
    whole->proof.filter.stable = sums.stable;
    whole->proof.filter.opposite_sign_stable = opposite_sign_is_stable(&cascade);
    if (!sums.stable) {
        advise_on_unstable_cascade(&cascade, &whole->proof);
        return true;
    }
    sgc_cascade_bound bound = sgc_cascade_bound_of(&cascade, &sums);
    sgc_section_proof *sections = &whole->sections;
    *sections = (sgc_section_proof){false, SGC_PROVEN, bound.section_limit, bound.first_section + 1};
    if (isinf(bound.section_limit))
        return true;
    bool tried = sgc_saturate_section(&cascade, bound.first_section, (size_t)fmin(sums.ticks, effort * 1e6) + 1,
                                      &sections->possible, error);
    sections->evidence = sections->possible ? SGC_SEARCHED : SGC_UNDECIDED;
    return tried;
}

bool sgc_bound_is_for_every_input(const sgc_model *model, const sgc_error_bound *bound)
{
    if (sgc_proof_method_of(model) != SGC_PROOF_PID)
        return isinf(bound->input_limit);
    sgc_pid_law law = model->descriptor->proof.pid(model, SGC_REFERENCE);
    return !sgc_pid_law_parts_at_limit(&law);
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
    proof->for_every_input = sgc_bound_is_for_every_input(model, &bound);
    proof->error_reached = worst.error;
    proof->error_reached_evidence = worst.evidence;
    proof->error_witness = worst.witness;
    return found;
}

static bool prove(const sgc_model *model, double effort, sgc_whole_proof *whole, sgc_error *error)
{
    sgc_proof *proof = &whole->proof;
    const sgc_port *input = sgc_model_describe(model)->inputs;
    whole->method = sgc_proof_method_of(model);
    whole->input = (sgc_interval){input->min, input->max};
    proof->is_pid = sgc_proof_method_of(model) == SGC_PROOF_PID;
    if (!prove_error(model, effort, proof, error))
        return false;
    if (proof->is_pid) {
        sgc_bound_controller(model, &proof->pid);
        return sgc_find_lock_up(model, effort, &proof->pid.lock_up, error);
    }
    prove_filter(model, proof);
    if (whole->method == SGC_PROOF_CASCADE && !prove_sections(model, effort, whole, error))
        return false;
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
    sgc_whole_proof *whole = valid ? sgc_allocate(1, sizeof *whole, error) : NULL;
    if (!whole)
        return NULL;
    if (prove(model, effort, whole, error))
        return &whole->proof;
    sgc_proof_free(&whole->proof);
    return NULL;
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
