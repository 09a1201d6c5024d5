#include <sigchain/plot.h>

#include "endings.h"
#include "gnuplot.h"
#include "response_figure.h"

#include "1_base/names.h"
#include "1_base/output.h"
#include "2_files/text/csv.h"

#include <math.h>

static bool is_table(const char *path)
{
    return path && sgc_has_ending(path, ".csv");
}

bool sgc_check_response_path(const char *path, sgc_error *error)
{
    return !path || is_table(path) || sgc_is_figure_path(path) ||
           SGC_FAIL(error, "%s: the name must end in .svg, .png, .pdf or .csv", path);
}

/* A figure that does not exist leaves its cell empty. */
static void write_row(FILE *stream, const double *values, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (isfinite(values[i]))
            sgc_csv_put_number(stream, values[i], 12);
        fputc(i + 1 < count ? ',' : '\n', stream);
    }
}

static void write_bode(FILE *stream, const void *response)
{
    const sgc_bode *bode = response;
    const sgc_bode_curve *curve = &bode->measured;
    bool injected = bode->path.method >= SGC_BY_INJECTION;
    fprintf(stream, "hz,gain_db,phase_deg,amplitude,at_floor,saturated%s\n", injected ? ",unsettled,alias_hz" : "");
    for (const sgc_bode_point *at = curve->points; at != curve->points + curve->count; at++) {
        const double row[] = {at->hz,       at->gain_db,   at->phase_deg, at->amplitude,
                              at->at_floor, at->saturated, at->unsettled, at->aliased ? at->alias_hz : NAN};
        write_row(stream, row, SGC_COUNT(row) - (injected ? 0 : 2));
    }
}

static void write_step(FILE *stream, const void *response)
{
    const sgc_step *step = response;
    fprintf(stream, "t,measured%s%s\n", step->reference ? ",reference" : "", step->ideal ? ",ideal" : "");
    for (size_t i = 0; i < step->count; i++) {
        double row[4] = {(double)i * step->interval_s, step->measured[i]};
        size_t count = 2;
        if (step->reference)
            row[count++] = step->reference[i];
        if (step->ideal)
            row[count++] = step->ideal[i];
        write_row(stream, row, count);
    }
}

static bool save_table(void (*write)(FILE *, const void *), const void *response, const char *path, sgc_error *error)
{
    sgc_output *output = sgc_output_open(path, error);
    if (output)
        write(sgc_output_stream(output), response);
    bool saved = output && sgc_output_commit(output, error);
    sgc_output_close(output);
    return saved;
}

static bool save_figure(sgc_figure *figure, const char *path, sgc_error *error)
{
    bool saved = sgc_check_response_path(path, error) && sgc_figure_save(figure, path, error);
    sgc_figure_free(figure);
    return saved;
}

bool sgc_bode_save(const sgc_bode *bode, const char *title, const char *path, sgc_error *error)
{
    if (is_table(path))
        return save_table(write_bode, bode, path, error);
    sgc_figure figure;
    sgc_bode_figure(&figure, title, bode);
    return save_figure(&figure, path, error);
}

bool sgc_step_save(const sgc_step *step, const char *title, const char *path, sgc_error *error)
{
    if (is_table(path))
        return save_table(write_step, step, path, error);
    sgc_figure figure;
    sgc_step_figure(&figure, title, step);
    return save_figure(&figure, path, error);
}
