/* Holding a user's code to the reference that its source gives, and to the design that it states. */
#ifndef SGC_VERIFY_PROGRAM_H
#define SGC_VERIFY_PROGRAM_H

#include <sigchain/model.h>
#include <sigchain/verify.h>

/* Adds those two checks under this name. Code without a bound gets a note in place of the first; if a check is
 * `required` and none can be made, that is an error.
 */
bool sgc_check_program(sgc_verification *verification, const sgc_model *model, const char *name, bool required,
                       sgc_error *error);

#endif
