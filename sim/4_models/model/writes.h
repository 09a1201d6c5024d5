/* The writes to a device's objects that a model holds. */
#ifndef SGC_MODEL_WRITES_H
#define SGC_MODEL_WRITES_H

#include "4_models/model/descriptor.h"

bool sgc_writes_add(sgc_model *model, const char *key, const char *value, sgc_error *error);

/* Keeps the first `count`. */
void sgc_writes_cut(sgc_model *model, size_t count);

/* A running device takes those that wait, one by one, up to a refusal. Any other powers on again with all of them,
 * if some wait or if it has just been prepared.
 */
bool sgc_writes_apply(sgc_model *model, bool prepared, sgc_error *error);

#endif
