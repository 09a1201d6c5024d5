/* Tells the samples of a serial log from its other lines, by the label with which most lines start. */
#ifndef SGC_RECORDINGS_SERIAL_LOG_H
#define SGC_RECORDINGS_SERIAL_LOG_H

#include "2_files/recordings/terminal.h"

typedef enum {
    SGC_ROW_PLAIN,  /* for the table reader to judge */
    SGC_ROW_STATUS, /* words that are no sample */
    SGC_ROW_DAMAGED /* perhaps a sample, but garbled or partial; or a restart */
} sgc_row_kind;

typedef struct {
    char *text;
    uint64_t line; /* where it starts */
    bool unended;  /* the file stops before its line end */
    sgc_row_kind kind;
    sgc_line_prefix prefix;
} sgc_row;

typedef struct {
    bool terminal;     /* a banner, colours, noise at the start or prefixes show that a terminal saved the file */
    bool sifted;       /* the rows have their kinds, and the rest of this is known */
    bool zero_ended;   /* the firmware sends the zero at the end of each string too */
    bool started;      /* a line of the board's has been seen */
    size_t first;      /* the first sample among the first rows, or 0 */
    size_t label_size; /* of what stands before the first number of a sample */
    char example[256]; /* the start of a sample */
    sgc_line_prefix prefix;
    const char *others; /* one of many rows that hold numbers under another label, or NULL */
} sgc_serial_log;

/* Finds whether a terminal saved the first rows, and then takes off them what it added. */
void sgc_serial_log_recognise(sgc_serial_log *log, sgc_row *rows, size_t count);

/* Gives the first rows their kinds, if a terminal saved them or their values have labels. */
void sgc_serial_log_sift(sgc_serial_log *log, sgc_row *rows, size_t count);

/* Whether a damaged row above the samples cannot be their header. */
bool sgc_serial_log_is_debris(const char *text);

/* Both for a later row. */
void sgc_serial_log_take(sgc_serial_log *log, sgc_row *row);

#endif
