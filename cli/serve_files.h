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
} serve_files;

/* Becomes the server's observer. The server and the title must outlive the files. */
bool open_serve_files(serve_files *files, sgc_server *server, const char *title, sgc_error *error);

/* The run cannot be repeated, so one file is put in place even if the other fails. */
bool commit_serve_files(serve_files *files, sgc_error *error);
void close_serve_files(serve_files *files);

#endif
