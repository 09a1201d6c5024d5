/* A beam search through the firmware's code for an input whose roundings all push the output one way. */
#ifndef SGC_PROVE_STEER_H
#define SGC_PROVE_STEER_H

#include <sigchain/prove.h>

/* For a recursive filter that has an error bound, with inputs in -limit..limit and about `steps` steps of its code.
 * The input ends early, perhaps with no tick, where every way on saturates. The caller frees it.
 */
bool sgc_steer(const sgc_model *model, int32_t limit, double steps, sgc_witness *found, sgc_error *error);

#endif
