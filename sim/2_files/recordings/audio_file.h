/* Opening a file with libsndfile from any thread. */
#ifndef SGC_RECORDINGS_AUDIO_FILE_H
#define SGC_RECORDINGS_AUDIO_FILE_H

#include <sigchain/base.h>

#include <sndfile.h>

/* As sf_open_fd. The descriptor stays the caller's. The error is libsndfile's own words, without a place. */
SNDFILE *sgc_audio_file_open(int descriptor, int mode, SF_INFO *info, sgc_error *error);

#endif
