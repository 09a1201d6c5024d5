/* Has sigchain-reader find the flow of a user's source. */
#ifndef SGC_PROGRAMS_READING_H
#define SGC_PROGRAMS_READING_H

#include "4_models/programs/flow.h"

#include <sigchain/model.h>

/* The flow of a program from power-on with the model's settings, on a target or with NULL on the host. The error names
 * the line that is not linear, or what is missing. A program keeps the reader's answers, so only the first call takes
 * long. Any thread may call it. The caller clears the flow, whatever the result.
 */
bool sgc_program_read(const sgc_model *model, const char *target, sgc_flow *flow, sgc_error *error);

#endif
