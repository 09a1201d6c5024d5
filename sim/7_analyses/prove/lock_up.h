/* Whether a PID can lock up. docs/verification.md has the argument. */
#ifndef SGC_PROVE_LOCK_UP_H
#define SGC_PROVE_LOCK_UP_H

#include <sigchain/prove.h>

/* The caller frees the witness's inputs, whatever the result. */
bool sgc_find_lock_up(const sgc_model *model, double effort, sgc_lock_up *result, sgc_error *error);

#endif
