/* A line on a terminal that tells how far a long job has come. It appears after a second, and is wiped at the end. */
#ifndef CLI_PROGRESS_H
#define CLI_PROGRESS_H

#include <stdbool.h>

typedef struct {
    bool wanted, shown;
    double total; /* 0 if it is not known */
    const char *unit;
    double due_s;
    unsigned calls, stride; /* the clock is read on every stride-th call only */
} progress;

/* A job that prints results meanwhile shows none if those go to a terminal too. */
progress start_progress(double total, const char *unit, bool prints_results);
void show_progress(progress *line, double done);
void end_progress(progress *line);

/* Shows the library's long work in the same way, while no job has a line of its own. */
void listen_to_progress(void);

#endif
