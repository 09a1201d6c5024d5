/* What prove shows of a user's own source. */
#ifndef CLI_PROVE_SOURCE_H
#define CLI_PROVE_SOURCE_H

#include "7_analyses/source/source_proof.h"

#include <jansson.h>

/* All but what a block has too at rest. */
json_t *source_proof_json(const sgc_source_proof *proof, const sgc_model *model);

void print_source_proof(const sgc_source_proof *proof, const sgc_model *model);

#endif
