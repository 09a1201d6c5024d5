/* How wide a model's signal is. */
#ifndef SGC_MODEL_WIDTH_H
#define SGC_MODEL_WIDTH_H

#include <sigchain/model.h>

/* The resolution of a converter, and otherwise the bits of its widest whole output. 0 if it has none. */
int sgc_model_bits(const sgc_model *model);

#endif
