#include <sigchain/prove.h>

#include "1_base/number.h"
#include "1_base/ratio.h"
#include "7_analyses/prove/chain.h"
#include "7_analyses/prove/proof.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    sgc_chain_proof proof;
    sgc_chain chain; /* which holds the names and places */
    sgc_rounding_share *roundings;
    char *units[2];
    sgc_notes notes;
} kept_proof;

const sgc_chain *sgc_chain_of(const sgc_chain_proof *proof)
{
    return &((const kept_proof *)proof)->chain;
}

static bool take_figures(kept_proof *kept, sgc_error *error)
{
    const sgc_chain *chain = &kept->chain;
    sgc_chain_proof *proof = &kept->proof;
    kept->roundings = sgc_allocate(chain->bound.share_count, sizeof *kept->roundings, error);
    if (!kept->roundings)
        return false;
    for (size_t i = 0; i < chain->bound.share_count; i++)
        kept->roundings[i] = (sgc_rounding_share){chain->bound.shares[i].place, chain->bound.shares[i].share};
    proof->roundings = kept->roundings;
    proof->rounding_count = chain->bound.share_count;
    proof->dc_gain = chain->dc_gain;
    proof->peak_gain = chain->bound.peak_gain;
    proof->error_bound = chain->bound.error;
    proof->input_is_added = chain->added;
    proof->safe_input_min = chain->rest - chain->safe.down;
    proof->safe_input_max = chain->rest + chain->safe.up;
    proof->first_limit = chain->safe.place;
    return true;
}

static bool keep_witness(kept_proof *kept, const sgc_held_input *input, const sgc_input_sequence *sequence,
                         const sgc_chain_departure *worst, sgc_error *error)
{
    sgc_witness *witness = &kept->proof.error_witness;
    if (worst->error <= kept->proof.error_reached)
        return true;
    free(witness->inputs);
    witness->inputs = sgc_allocate(worst->tick + 1, sizeof *witness->inputs, error);
    if (!witness->inputs)
        return false;
    witness->ticks = worst->tick + 1;
    for (size_t i = 0; i < witness->ticks; i++)
        witness->inputs[i] =
            kept->chain.rest + (i < sequence->first_tick ? 0 : sequence->values[i - sequence->first_tick]);
    kept->proof.witness_rate = sgc_ratio_inverse(input->period_s);
    kept->proof.error_reached = worst->error;
    return true;
}

/* A timeout or a latch may take a run away from the point that the model describes. Noise moves it only a little. */
static bool check_operating_point(const sgc_chain *chain, const sgc_held_input *input, double rest, sgc_error *error)
{
    double swing = chain->bound.peak_gain * (input->high - input->low);
    double room = 0.02 * swing + chain->bound.error + 1e-6 * (1 + fabs(rest));
    return !(rest < chain->output.low - room || rest > chain->output.high + room) ||
           SGC_FAIL(error, "%s comes to rest at %s, away from the operating point of its linear model at %s",
                    chain->to.name, SGC_NUMBER(rest), SGC_NUMBER(chain->output.mean));
}

static bool check_bound(const sgc_chain *chain, const sgc_chain_departure *worst, sgc_error *error)
{
    if (!sgc_chain_is_exceeded(chain, worst))
        return true;
    sgc_error_set(error, "the fixed-point code reached an error of %s, past the linear model's bound of %s, ",
                  sgc_format_number(worst->error, 9).text, sgc_format_number(chain->bound.error, 9).text);
    if (chain->model.notes.count > 0)
        sgc_error_append(error, "so what that leaves out matters. %s", sgc_notes_at(&chain->model.notes, 0));
    else
        sgc_error_append(error, "so nothing is proven. That is a fault of sigchain's; please report it");
    return false;
}

static bool find_witness(kept_proof *kept, int sign, double effort, sgc_error *error)
{
    const sgc_chain *chain = &kept->chain;
    sgc_witness_request request;
    sgc_input_sequence sequence = {0};
    sgc_chain_departure worst;
    sgc_outcome outcome = sgc_chain_request(chain, effort, &request, error);
    request.sign = sign;
    if (outcome == SGC_DECIDED)
        outcome = sgc_network_steer_roundings(&request, &sequence, error);
    if (outcome == SGC_DECIDED)
        outcome = sgc_chain_replay(chain, &request.input, &sequence, &worst, error);
    bool done = outcome != SGC_BROKEN;
    if (outcome == SGC_DECIDED)
        done = check_operating_point(chain, &request.input, worst.rest, error) && check_bound(chain, &worst, error) &&
               keep_witness(kept, &request.input, &sequence, &worst, error);
    else if (done)
        sgc_note(&kept->notes, "The bound was not tried on the fixed-point code, since %s.", error->message);
    free(sequence.values);
    return done;
}

/* A rounding toward zero has the same bound each way, but errs only one way while its operand keeps its sign. */
static bool search_both_ways(kept_proof *kept, double effort, sgc_error *error)
{
    const sgc_signal_bound *bound = &kept->chain.bound;
    if (!find_witness(kept, bound->sign, effort, error))
        return false;
    bool room_left = kept->proof.error_reached < 0.9 * fmin(bound->up, bound->down);
    return !room_left || find_witness(kept, -bound->sign, effort, error);
}

bool sgc_chain_confirm(const sgc_chain *chain, sgc_notes *notes, sgc_error *error)
{
    kept_proof kept = {.chain = *chain, .proof.error_reached = NAN};
    bool confirmed = search_both_ways(&kept, 1, error);
    sgc_note_all(notes, &kept.notes);
    sgc_notes_clear(&kept.notes);
    free(kept.proof.error_witness.inputs);
    return confirmed;
}

static void note_conditions(kept_proof *kept)
{
    const sgc_chain *chain = &kept->chain;
    const char *name;
    sgc_note_all(&kept->notes, &chain->model.notes);
    for (size_t i = 0; (name = sgc_notes_at(&chain->model.swinging, i)); i++)
        sgc_note(&kept->notes, "The source of %s keeps moving, and was taken at its mean.", name);
    if (chain->model.sampled_to != chain->model.to)
        sgc_note(&kept->notes, "%s is read at the scenario's rows, %s times a second.", chain->to.name,
                 SGC_NUMBER(sgc_ratio_value(chain->model.row_rate)));
}

static bool prove(kept_proof *kept, double effort, sgc_error *error)
{
    const sgc_chain *chain = &kept->chain;
    if (!sgc_replace_text(&kept->units[0], chain->from.point.port.unit, error) ||
        !sgc_replace_text(&kept->units[1], chain->to.point.port.unit, error))
        return false;
    kept->proof = (sgc_chain_proof){.from = chain->from.point.port,
                                    .to = chain->to.point.port,
                                    .stable = chain->bound.stable,
                                    .dc_gain = NAN,
                                    .peak_gain = NAN,
                                    .safe_input_min = NAN,
                                    .safe_input_max = NAN,
                                    .error_bound = NAN,
                                    .error_reached = NAN};
    kept->proof.from.name = chain->from.name;
    kept->proof.from.unit = kept->units[0];
    kept->proof.to.name = chain->to.name;
    kept->proof.to.unit = kept->units[1];
    note_conditions(kept);
    if (chain->bound.stable && !(take_figures(kept, error) && search_both_ways(kept, effort, error)))
        return false;
    kept->proof.notes = (const char *const *)kept->notes.text;
    kept->proof.note_count = kept->notes.count;
    return !kept->notes.lost || SGC_FAIL_MEMORY(error);
}

sgc_chain_proof *sgc_prove_chain(const sgc_scenario *scenario, const char *from, const char *to,
                                 const sgc_prove_options *options, sgc_error *error)
{
    double effort;
    sgc_error reason;
    if (!(scenario || SGC_FAIL(error, "a proof needs a scenario")) || !sgc_read_effort(options, &effort, error))
        return NULL;
    kept_proof *kept = sgc_allocate(1, sizeof *kept, error);
    if (!kept)
        return NULL;
    sgc_outcome outcome = sgc_chain_open(&kept->chain, scenario, from, to, effort, &reason);
    if (outcome == SGC_DECIDED && prove(kept, effort, &reason))
        return &kept->proof;
    if (outcome != SGC_BROKEN)
        sgc_error_locate(&reason, "%s: no proof from %s to %s", scenario->name, kept->chain.from.name,
                         kept->chain.to.name);
    if (error)
        *error = reason;
    sgc_chain_proof_free(&kept->proof);
    return NULL;
}

void sgc_chain_proof_free(sgc_chain_proof *proof)
{
    kept_proof *kept = (kept_proof *)proof;
    if (!kept)
        return;
    free(proof->error_witness.inputs);
    free(kept->roundings);
    free(kept->units[0]);
    free(kept->units[1]);
    sgc_notes_clear(&kept->notes);
    sgc_chain_clear(&kept->chain);
    free(kept);
}
