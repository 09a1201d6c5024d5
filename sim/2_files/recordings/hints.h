/* What the user says of a recording in its hints. */
#ifndef SGC_RECORDINGS_HINTS_H
#define SGC_RECORDINGS_HINTS_H

#include "2_files/recordings/number_type.h"

typedef struct {
    char *text;           /* holds the names */
    char separator, mark; /* 0 if not given, like all the others */
    unsigned orders;      /* a set of sgc_date_order */
    bool no_header, no_time;
    bool prefixes, no_prefixes;               /* whether the m of 100m is milli */
    unsigned radix, bits;                     /* of the channels' cells; with bits they are two's complement */
    sgc_number_type type;                     /* of a pattern or a C array that does not show its own */
    bool samples_in_rows, samples_in_columns; /* of a matrix */
    bool words_in_sequence, words_in_columns; /* where a line has several */
    uint64_t header_line;
    const char *time;
    double time_unit_s, interval_s;
    const char **skipped;
    size_t skipped_count;
} sgc_hints;

/* KEY=VALUE pairs between spaces, or NULL. A value may hold spaces. The caller frees the hints, whatever the result. */
bool sgc_hints_parse(const char *text, sgc_hints *hints, sgc_error *error);
void sgc_hints_free(sgc_hints *hints);

#endif
