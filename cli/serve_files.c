#include "serve_files.h"

#include "endings.h"
#include "trace_figure.h"

#include "2_files/frames/log.h"

#include <string.h>

static bool take_row(void *context, double t, const double *row, sgc_error *error)
{
    serve_files *files = context;
    if (files->plot)
        sgc_trace_plot_add(files->plot, t, row);
    return (!files->trace || sgc_trace_write(files->trace, t, row, error)) &&
           (!files->log || sgc_output_check(files->log, error));
}

static void take_frame(void *context, const sgc_passed_frame *passed)
{
    serve_files *files = context;
    if (files->log)
        sgc_log_write(sgc_output_stream(files->log), passed->t, &passed->frame);
}

static bool open_rows(serve_files *files, const sgc_simulation_info *info, sgc_error *error)
{
    if (!sgc_is_figure_path(files->rows_path))
        files->trace = sgc_trace_open(files->rows_path, info->columns, info->column_count, info->rate, error);
    else if (sgc_check_gnuplot(error))
        files->plot = sgc_trace_plot_new(files->title, info->columns, info->column_count, error);
    return files->trace || files->plot;
}

bool open_serve_files(serve_files *files, sgc_server *server, const char *title, sgc_error *error)
{
    snprintf(files->title, sizeof files->title, "%.300s", title);
    sgc_server_observe(server, (sgc_server_observer){take_row, take_frame, files});
    return (!files->rows_path || open_rows(files, sgc_server_describe(server), error)) &&
           (!files->log_path || (files->log = sgc_output_open(files->log_path, error)));
}

void mark_serve_figure(serve_files *files, const sgc_server *server, size_t unjudged)
{
    if (!files->plot)
        return;
    const sgc_scenario *served;
    const sgc_reading *readings = sgc_server_readings(server, &served);
    sgc_trace_plot_mark(files->plot, served, readings);
    size_t length = strlen(files->title);
    if (unjudged)
        snprintf(files->title + length, sizeof files->title - length, " (%zu expectation%s not judged)", unjudged,
                 unjudged == 1 ? "" : "s");
}

bool commit_serve_files(serve_files *files, sgc_error *error)
{
    bool logged = !files->log || sgc_output_commit(files->log, error);
    return (!files->trace || sgc_trace_commit(files->trace, error)) &&
           (!files->plot || sgc_trace_plot_save(files->plot, files->rows_path, error)) && logged;
}

void close_serve_files(serve_files *files)
{
    sgc_trace_close(files->trace);
    sgc_trace_plot_free(files->plot);
    sgc_output_close(files->log);
}
