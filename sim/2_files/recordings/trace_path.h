/* Which paths a trace can be saved under, so that no work is wasted on another. */
#ifndef SGC_RECORDINGS_TRACE_PATH_H
#define SGC_RECORDINGS_TRACE_PATH_H

#include <sigchain/base.h>

/* Refuses what sgc_trace_open would refuse for its ending. */
bool sgc_check_trace_path(const char *path, sgc_error *error);

#endif
