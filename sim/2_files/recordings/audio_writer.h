/* A trace as WAV or FLAC. docs/formats.md gives the sample formats and the scales. */
#ifndef SGC_RECORDINGS_AUDIO_WRITER_H
#define SGC_RECORDINGS_AUDIO_WRITER_H

#include <sigchain/base.h>

typedef struct sgc_audio_writer sgc_audio_writer;

/* The columns must outlive the writer. */
sgc_audio_writer *sgc_audio_writer_open(const char *path, bool flac, const sgc_port *columns, size_t count,
                                        sgc_ratio rate, sgc_error *error);
bool sgc_audio_writer_write(sgc_audio_writer *writer, double t, const double *values, sgc_error *error);
bool sgc_audio_writer_commit(sgc_audio_writer *writer, sgc_error *error);
void sgc_audio_writer_close(sgc_audio_writer *writer);

#endif
