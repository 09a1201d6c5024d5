/* A recording as a function of time, in the units of the ports that it drives.
 *
 * Between rows it is interpolated linearly. A recording whose rows fall on the ticks, as far as its printed times can
 * tell, is put exactly on them and so passes untouched.
 */
#ifndef SGC_SOURCES_FEED_H
#define SGC_SOURCES_FEED_H

#include "1_base/notes.h"
#include "6_running/sources/waveform.h"

#include <sigchain/recording.h>

typedef struct sgc_feed sgc_feed;

/* `scale` is 0 if the user gave none. */
sgc_feed *sgc_feed_open(const char *path, const char *hints, double scale, sgc_ratio rate, sgc_error *error);
void sgc_feed_close(sgc_feed *feed);

const sgc_recording *sgc_feed_recording(const sgc_feed *feed);

/* See sgc_recording_widen. Taps keep their channel's number. The recording may be another one afterwards. */
bool sgc_feed_widen(sgc_feed *feed, const char *path, const char *hints, size_t wanted, sgc_error *error);

/* What a channel's values are multiplied by for a port. */
bool sgc_channel_factor(const sgc_recording_info *info, size_t index, const sgc_port *port, double scale,
                        double *factor, sgc_error *error);

/* Connects a channel to a port, before the first seek. Taps are numbered from 0. The port must outlive the feed. */
bool sgc_feed_tap(sgc_feed *feed, size_t channel, const sgc_port *port, size_t *tap, sgc_error *error);

/* Moves forward to a time. It ends after its last row, and fails on a value that its port cannot carry. */
sgc_next sgc_feed_seek(sgc_feed *feed, double t, sgc_error *error);

double sgc_feed_value(const sgc_feed *feed, size_t tap);

/* The line to the next row. After the last row it lasts until the feed has ended. */
sgc_piece sgc_feed_piece(const sgc_feed *feed, size_t tap);

void sgc_feed_notes(sgc_feed *feed, sgc_notes *notes);

#endif
