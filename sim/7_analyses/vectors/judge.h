/* Comparing answers with what a vector expects. */
#ifndef SGC_VECTORS_JUDGE_H
#define SGC_VECTORS_JUDGE_H

#include "7_analyses/vectors/execute.h"

#include <stdio.h>

/* Whether every bit agrees. If not, the first difference is described, without a final line end. */
bool sgc_judge_answers(const sgc_vector *vector, const sgc_answers *answers, FILE *description);

#endif
