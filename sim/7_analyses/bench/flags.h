/* The compiler's flags behind a measurement. */
#ifndef SGC_BENCH_FLAGS_H
#define SGC_BENCH_FLAGS_H

#include "1_base/texts.h"

#include <sigchain/target.h>

/* Adds those of the model that was measured last. Code that was compiled beforehand, for the host, has none. */
void sgc_bench_add_flags(const sgc_bench *bench, const sgc_model *model, sgc_texts *flags);

#endif
