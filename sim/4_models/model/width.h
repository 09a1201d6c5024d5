/* How wide a model's signal is. */
#ifndef SGC_MODEL_WIDTH_H
#define SGC_MODEL_WIDTH_H

#include <sigchain/model.h>

/* The bits of its widest whole output, or else of its widest whole input, as a dac has. 0 if no port is whole. */
int sgc_model_bits(const sgc_model *model);

#endif
