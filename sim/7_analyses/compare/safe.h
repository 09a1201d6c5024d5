/* Keeping a comparison's hostile inputs where neither side reaches a limit. */
#ifndef SGC_COMPARE_SAFE_H
#define SGC_COMPARE_SAFE_H

#include "7_analyses/compare/pair.h"

/* Narrows the pair's inputs, and notes their ranges. It fails for firmware whose safe range is not known. */
bool sgc_pair_keep_safe(sgc_pair *pair, sgc_error *error);

#endif
