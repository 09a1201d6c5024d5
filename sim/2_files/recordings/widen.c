#include "2_files/recordings/widen.h"

#include "1_base/error.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static bool is_regular_file(const char *path)
{
    struct stat status;
    return strcmp(path, "-") != 0 && stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

bool sgc_recording_widen(sgc_recording **recording, const char *path, const char *hints, size_t wanted,
                         sgc_error *error)
{
    const sgc_recording_info *info = sgc_recording_describe(*recording);
    if (info->channel_count + 1 != wanted || !info->timed || info->audio || strcmp(info->channels[0].name, "1") != 0 ||
        !is_regular_file(path))
        return true;
    /* The user's own hints come later, and so outrank this one. */
    char *more = sgc_format_text(error, "time=named %s", hints ? hints : "");
    sgc_recording *other = more ? sgc_recording_open(path, more, error) : NULL;
    free(more);
    if (!other)
        return false;
    bool wider = sgc_recording_describe(other)->channel_count == wanted;
    sgc_recording_close(wider ? *recording : other);
    if (wider)
        *recording = other;
    return true;
}
