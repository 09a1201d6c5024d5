#include "1_base/scratch.h"

#include "1_base/error.h"
#include "1_base/leftovers.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>

/* No signal may come between making the folder and noting it. Returns an errno value. */
static int make_folder(char *folder)
{
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    int cause = mkdtemp(folder) ? 0 : errno;
    if (!cause)
        sgc_leftover_note(folder);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return cause;
}

char *sgc_scratch_open(sgc_error *error)
{
    const char *parent = getenv("TMPDIR");
    if (!parent || *parent != '/')
        parent = "/tmp";
    char *folder = sgc_format_text(error, "%s/sigchain-XXXXXX", parent);
    int cause = folder ? make_folder(folder) : 0;
    if (!cause)
        return folder;
    sgc_error_set_system(error, cause, "%s: cannot make a folder", parent);
    free(folder);
    return NULL;
}

void sgc_scratch_close(char *folder)
{
    if (!folder)
        return;
    sgc_remove_folder(folder);
    sgc_leftover_forget(folder);
    free(folder);
}
