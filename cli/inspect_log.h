/* What inspect shows of a CAN log. */
#ifndef CLI_INSPECT_LOG_H
#define CLI_INSPECT_LOG_H

#include <sigchain/base.h>

bool inspect_log(const char *path, const char *hints, bool as_json, sgc_error *error);

#endif
