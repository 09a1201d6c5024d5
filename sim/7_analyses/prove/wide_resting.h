/* The blocks with a `width` under a constant input. `proof` comes undecided. */
#ifndef SGC_PROVE_WIDE_RESTING_H
#define SGC_PROVE_WIDE_RESTING_H

#include <sigchain/prove.h>

bool sgc_rest_cascade(const sgc_model *model, double budget, sgc_resting_proof *proof, sgc_error *error);
bool sgc_rest_weighted_sum(const sgc_model *model, sgc_resting_proof *proof, sgc_error *error);

#endif
