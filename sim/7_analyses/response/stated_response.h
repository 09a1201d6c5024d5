/* The ideal curves of a user's code that is alone, from the design that it states. Without one, nothing is added. */
#ifndef SGC_RESPONSE_STATED_RESPONSE_H
#define SGC_RESPONSE_STATED_RESPONSE_H

#include "7_analyses/response/injection.h"

/* At the frequencies of the analytic curve. */
bool sgc_add_stated_bode(const sgc_injection *bench, sgc_bode *bode, sgc_error *error);

/* Beside the reference, for rows that are the model's ticks. */
bool sgc_add_stated_step(const sgc_injection *bench, sgc_step *step, sgc_error *error);

#endif
