#include "prove_chain.h"

#include "json.h"

#include "7_analyses/prove/proof.h"
#include "7_analyses/prove/witness.h"

#include <math.h>

static json_t *roundings_json(const sgc_chain_proof *proof)
{
    json_t *roundings = json_array();
    for (size_t i = 0; i < proof->rounding_count; i++)
        roundings = json_append(roundings, json_pack("{so so}", "at", json_text(proof->roundings[i].at), "share_lsb",
                                                     json_figure(proof->roundings[i].share)));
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
                                        "roundings", roundings_json(proof), "error_reached_lsb",
                                        json_figure(proof->error_reached), "error_reached_evidence",
                                        sgc_evidence_name(reached)));
}

bool save_chain_witness(const sgc_chain_proof *proof, const char *path, sgc_error *error)
{
    return sgc_save_inputs(&proof->error_witness, &proof->from, 1, proof->witness_rate, path, error);
}
