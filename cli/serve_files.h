/* What serve keeps of a run: its rows as a trace or a figure, and its bus as a log. */
#ifndef CLI_SERVE_FILES_H
#define CLI_SERVE_FILES_H

#include "1_base/output.h"
#include "7_analyses/serve/server.h"

#include <sigchain/plot.h>
#include <sigchain/trace.h>

/* The paths may be NULL, and the rest starts as zero. */
typedef struct {
    const char *rows_path, *log_path;
    sgc_trace *trace;
    sgc_trace_plot *plot;
    sgc_output *log;
    char title[400];
} serve_files;

/* Becomes the server's observer. The server must outlive the files. */
bool open_serve_files(serve_files *files, sgc_server *server, const char *title, sgc_error *error);

/* Once the server has judged: a figure gets the limits, and its title counts those that are missing. */
void mark_serve_figure(serve_files *files, const sgc_server *server, size_t unjudged);

/* The run cannot be repeated, so one file is put in place even if the other fails. */
bool commit_serve_files(serve_files *files, sgc_error *error);
void close_serve_files(serve_files *files);

#endif
