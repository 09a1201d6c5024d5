/* Holding a model to golden data, on the host or on targets. */
#ifndef SGC_VERIFY_GOLDEN_H
#define SGC_VERIFY_GOLDEN_H

#include "7_analyses/vectors/golden_data.h"

#include <sigchain/verify.h>

/* The options' paths are tables, and each is a check. Without any, the request's sources are one. Of the other options,
 * `target` and `strict` count.
 */
sgc_verification *sgc_verify_golden(const sgc_golden_request *request, const sgc_verify_options *options,
                                    sgc_error *error);

#endif
