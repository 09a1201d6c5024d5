#include "prove_chain.h"

#include "json.h"

#include "1_base/names.h"
#include "1_base/output.h"
#include "1_base/ratio.h"
#include "5_scenarios/graph/scenario.h"
#include "7_analyses/prove/proof.h"
#include "7_analyses/prove/witness.h"

#include <math.h>

json_t *roundings_json(const sgc_rounding_share *shares, size_t count)
{
    json_t *roundings = json_array();
    for (size_t i = 0; i < count; i++)
        roundings = json_append(
            roundings, json_pack("{so so}", "at", json_text(shares[i].at), "share_lsb", json_figure(shares[i].share)));
    return roundings;
}

json_t *chain_proof_json(const sgc_chain_proof *proof)
{
    json_t *object = json_pack("{so so so sb so so}", "from", json_text(proof->from.name), "to",
                               json_text(proof->to.name), "unit", json_text(proof->to.unit), "stable", proof->stable,
                               "dc_gain", json_figure(proof->dc_gain), "peak_gain", json_figure(proof->peak_gain));
    object = json_merge(object, json_pack("{so so sb so}", "safe_input_min", json_figure(proof->safe_input_min),
                                          "safe_input_max", json_figure(proof->safe_input_max), "input_is_added",
                                          proof->input_is_added, "first_limit",
                                          proof->first_limit ? json_text(proof->first_limit) : json_null()));
    sgc_evidence reached = isnan(proof->error_reached) ? SGC_UNDECIDED : SGC_SEARCHED;
    return json_merge(object, json_pack("{so sb so so ss}", "error_bound_lsb", json_figure(proof->error_bound),
                                        "for_every_input", isinf(proof->safe_input_min) && isinf(proof->safe_input_max),
                                        "roundings", roundings_json(proof->roundings, proof->rounding_count),
                                        "error_reached_lsb", json_figure(proof->error_reached),
                                        "error_reached_evidence", sgc_evidence_name(reached)));
}

/* A recording is interpolated between its rows, so a value that is held takes two. Each step comes just before its
 * tick, which so samples the new value however its time was rounded.
 */
static void write_steps(FILE *file, const sgc_chain_proof *proof)
{
    const sgc_witness *witness = &proof->error_witness;
    const double rate = sgc_ratio_value(proof->witness_rate);
    fprintf(file, "t,%s\n0,%.17g\n", proof->from.name, witness->inputs[0]);
    for (size_t tick = 1; tick < witness->ticks; tick++) {
        double t = (double)tick / rate, edge_s = fmax(1e-11, 1e-14 * t);
        if (witness->inputs[tick] != witness->inputs[tick - 1])
            fprintf(file, "%.17g,%.17g\n%.17g,%.17g\n", t - 2 * edge_s, witness->inputs[tick - 1], t - edge_s,
                    witness->inputs[tick]);
    }
    fprintf(file, "%.17g,%.17g\n", ((double)witness->ticks - 0.01) / rate, witness->inputs[witness->ticks - 1]);
}

bool save_chain_witness(const sgc_chain_proof *proof, const sgc_scenario *scenario, const char *path, sgc_error *error)
{
    sgc_point from;
    if (!sgc_scenario_point(scenario, proof->from.name, &from, error))
        return false;
    if (from.kind == SGC_POINT_INPUT && sgc_is_firmware(scenario->members[from.member].model))
        return sgc_save_inputs(&proof->error_witness, &proof->from, 1, proof->witness_rate, path, error);
    if (sgc_has_ending(path, ".wav") || sgc_has_ending(path, ".flac") || sgc_has_ending(path, ".npy"))
        return SGC_FAIL(error, "%s: the witness at %s has steps, which only a .csv can hold", path, proof->from.name);
    sgc_output *output = sgc_output_open(path, error);
    if (output)
        write_steps(sgc_output_stream(output), proof);
    bool saved = output && sgc_output_commit(output, error);
    sgc_output_close(output);
    return saved;
}
