/* Recordings in: delimited text, files of arrays, WAV, RF64 and FLAC. docs/formats.md has their limits. */
#ifndef SIGCHAIN_RECORDING_H
#define SIGCHAIN_RECORDING_H

#include <sigchain/base.h>

SGC_BEGIN_DECLS

typedef struct sgc_recording sgc_recording;

/* A column of values. Time, counter and text columns are not channels. */
typedef struct {
    const char *name; /* UTF-8, without its unit; "1", "2", ... where the file gives none */
    const char *unit; /* as a symbol ("mV"); "" where the file gives none */
} sgc_channel;

typedef struct {
    const char *name; /* of the file, for messages */
    const sgc_channel *channels;
    size_t channel_count;
    bool timed; /* false: there is no time column, and each row is one tick */
    bool audio; /* values are fractions of full scale, -1 to 1 */
} sgc_recording_info;

/* "-" is standard input. `hints` settles what a file leaves ambiguous: KEY=VALUE pairs between spaces, or NULL. */
sgc_recording *sgc_recording_open(const char *path, const char *hints, sgc_error *error);
void sgc_recording_close(sgc_recording *recording);

const sgc_recording_info *sgc_recording_describe(const sgc_recording *recording);

/* The channel with this name, whatever its case and spacing, or else with this number counted from 1.
 * The message of a failure lists the channels.
 */
bool sgc_recording_find(const sgc_recording *recording, const char *name, size_t *channel, sgc_error *error);

/* Every channel is needed until this names one. From then on, those never named may have empty cells, which give NAN.
 */
void sgc_recording_need(sgc_recording *recording, size_t channel);

/* The next row: `t` in seconds since the first row (the row's index if the file is not timed), which never falls,
 * and a finite value for each channel, in the file's unit.
 */
sgc_next sgc_recording_read(sgc_recording *recording, double *t, double *values, sgc_error *error);

/* The line of the last row read, or in a binary file its sample, counted from 1. */
uint64_t sgc_recording_line(const sgc_recording *recording);

/* What has been left out so far or guessed, by index, and NULL past the last. Valid until the next call. */
const char *sgc_recording_note(sgc_recording *recording, size_t index);

SGC_END_DECLS

#endif
