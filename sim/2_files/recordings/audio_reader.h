/* Reads a recording that is WAV, RF64 or FLAC. */
#ifndef SGC_RECORDINGS_AUDIO_READER_H
#define SGC_RECORDINGS_AUDIO_READER_H

#include "2_files/text/input.h"

typedef struct sgc_audio_reader sgc_audio_reader;

typedef struct {
    const char *container, *samples; /* in words */
    size_t channel_count;
    int rate_hz;
    bool open_ended; /* the header gives no length, so that a cut cannot be seen */
    uint64_t frames_read;
} sgc_audio_facts;

bool sgc_is_audio(const sgc_input *input);

/* Takes the input over, also when it fails. */
sgc_audio_reader *sgc_audio_reader_open(sgc_input *input, sgc_error *error);
void sgc_audio_reader_close(sgc_audio_reader *reader);

const sgc_audio_facts *sgc_audio_reader_facts(const sgc_audio_reader *reader);

sgc_next sgc_audio_reader_read(sgc_audio_reader *reader, double *t, double *values, sgc_error *error);

#endif
