/* What prove shows of a device or a scenario. */
#ifndef CLI_PROVE_CHAIN_H
#define CLI_PROVE_CHAIN_H

#include <sigchain/prove.h>

#include <jansson.h>

json_t *roundings_json(const sgc_rounding_share *shares, size_t count);
json_t *chain_proof_json(const sgc_chain_proof *proof);

/* With one column, which has the name of the point. */
bool save_chain_witness(const sgc_chain_proof *proof, const sgc_scenario *scenario, const char *path, sgc_error *error);

#endif
