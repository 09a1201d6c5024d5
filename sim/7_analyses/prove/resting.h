/* What a filter does in the end under a constant input: its dead band and its limit cycles. */
#ifndef SGC_PROVE_RESTING_H
#define SGC_PROVE_RESTING_H

#include <sigchain/prove.h>

/* How many states an effort of 1 may exhaust. The searches beside that take a fixed share of it again. */
#define SGC_RESTING_STEPS 2e7

/* An unstable filter has neither result, and both stay undecided. Release the proof whatever the outcome. */
bool sgc_prove_resting(const sgc_model *model, double effort, sgc_resting_proof *proof, sgc_error *error);
void sgc_resting_release(sgc_resting_proof *proof);

#endif
