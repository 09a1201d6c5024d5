/* A list of checks for machines, shared by the verbs that make one. */
#ifndef CLI_CHECKS_H
#define CLI_CHECKS_H

#include "json.h"
#include "verb.h"

#include <sigchain/verify.h>

extern const option junit_option, strict_option;

json_t *verification_json(const sgc_verification *verification);

/* For a verb that ends with this error: puts it into the file of --junit, if that was given. */
exit_status report_junit_error(const arguments *given, sgc_error *error);

#endif
