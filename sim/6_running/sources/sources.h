/* All that drives a simulation from outside. Each source is read once, however many models take it. */
#ifndef SGC_SOURCES_SOURCES_H
#define SGC_SOURCES_SOURCES_H

#include "6_running/sources/feed.h"
#include "6_running/sources/waveform.h"

/* What a source is wanted for. The port and the place must outlive the set. */
typedef struct {
    const sgc_port *port;
    sgc_ratio rate;
    sgc_ratio shift;   /* sources with another shift read their own copy of a file */
    const char *place; /* the FILE:LINE that names it, or NULL */
} sgc_source_use;

typedef struct {
    char *text;  /* as it was given */
    char *label; /* PORT=SOURCE, for messages */
    const char *place;
    const sgc_port *port;
    sgc_waveform *waveform; /* or else */
    sgc_feed *feed;
    size_t tap;
} sgc_source;

typedef struct {
    char *path;
    sgc_ratio rate, shift;
    sgc_feed *feed;
} sgc_open_feed;

/* All zero is an empty set. */
typedef struct {
    const char *hints; /* for recordings */
    double scale;
    sgc_source *each;
    size_t count;
    sgc_open_feed *feeds;
    size_t feed_count;
    const sgc_source *ended; /* the recording that has run out */
    sgc_notes notes;
} sgc_sources;

/* Adds a constant, a waveform or "@FILE#COLUMN" as the last source. */
bool sgc_sources_add(sgc_sources *sources, const char *text, sgc_source_use use, sgc_error *error);

/* Adds the file's column that has the port's name, or in a file without names the input's index.
 * Gives SGC_END if there is none, with a message that says so. A required input may take a column that would
 * otherwise be guessed to be the time.
 */
sgc_next sgc_sources_add_named(sgc_sources *sources, const char *path, size_t input, bool required, sgc_source_use use,
                               sgc_error *error);

/* Rounded if the port takes whole numbers. Fails if the port cannot carry it, and ends when its recording does. */
sgc_next sgc_source_value(sgc_sources *sources, size_t index, double t, double *value, sgc_error *error);

/* The same as a straight piece, without a waveform's tones, and unchecked. */
sgc_next sgc_source_piece(sgc_sources *sources, size_t index, double t, sgc_piece *piece, sgc_error *error);

void sgc_sources_notes(sgc_sources *sources, sgc_notes *notes);
void sgc_sources_clear(sgc_sources *sources);

#endif
