#include "2_files/recordings/audio_file.h"

#include "1_base/error.h"

#include <errno.h>
#include <pthread.h>

SNDFILE *sgc_audio_file_open(int descriptor, int mode, SF_INFO *info, sgc_error *error)
{
    /* libsndfile keeps the outcome of an open in globals. */
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&lock);
    SNDFILE *file = sf_open_fd(descriptor, mode, info, SF_FALSE);
    int cause = errno;
    if (!file)
        sgc_error_set(error, "%s", sf_strerror(NULL));
    if (!file && sf_error(NULL) == SF_ERR_SYSTEM)
        sgc_error_set_errno(error, cause);
    pthread_mutex_unlock(&lock);
    return file;
}
