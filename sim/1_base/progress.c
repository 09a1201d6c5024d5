#include "1_base/progress.h"

static _Thread_local sgc_progress_listener listening;
static _Thread_local void *listeners_context;

void sgc_progress_listen(sgc_progress_listener listener, void *context)
{
    listening = listener;
    listeners_context = context;
}

void sgc_progress_tell(const char *work, double share)
{
    if (listening)
        listening(listeners_context, work, share);
}
