#include <sigchain/plot.h>

#include "endings.h"
#include "gnuplot.h"
#include "response_figure.h"
#include "response_set.h"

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

static void write_label(FILE *stream, const sgc_response_set *set, const char *label)
{
    if (set->overlaid) {
        sgc_csv_put_text(stream, label);
        fputc(',', stream);
    }
}

static void write_bode(FILE *stream, const sgc_response_set *set)
{
    bool injected = set->overlaid || set->each->bode->path.method >= SGC_BY_INJECTION;
    write_label(stream, set, "subject");
    fprintf(stream, "hz,gain_db,phase_deg,amplitude,at_floor,saturated%s%s\n", injected ? ",unsettled,alias_hz" : "",
            set->group_delay ? ",group_delay_s" : "");
    for (const sgc_labelled_response *member = set->each; member != set->each + set->count; member++) {
        for (size_t i = 0; i < member->bode->measured.count; i++) {
            const sgc_bode_point *at = &member->bode->measured.points[i];
            double row[9] = {at->hz,       at->gain_db,   at->phase_deg, at->amplitude,
                             at->at_floor, at->saturated, at->unsettled, at->aliased ? at->alias_hz : NAN};
            size_t count = injected ? 8 : 6;
            if (set->group_delay)
                row[count++] = member->delays.measured[i];
            write_label(stream, set, member->label);
            write_row(stream, row, count);
        }
    }
}

static void write_step(FILE *stream, const sgc_response_set *set)
{
    bool reference = set->overlaid || set->each->step->reference, ideal = set->overlaid || set->each->step->ideal;
    write_label(stream, set, "subject");
    fprintf(stream, "t,measured%s%s\n", reference ? ",reference" : "", ideal ? ",ideal" : "");
    for (const sgc_labelled_response *member = set->each; member != set->each + set->count; member++) {
        const sgc_step *step = member->step;
        for (size_t i = 0; i < step->count; i++) {
            double row[4] = {(double)i * step->interval_s, step->measured[i]};
            size_t count = 2;
            if (reference)
                row[count++] = step->reference ? step->reference[i] : NAN;
            if (ideal)
                row[count++] = step->ideal ? step->ideal[i] : NAN;
            write_label(stream, set, member->label);
            write_row(stream, row, count);
        }
    }
}

static bool save_table(const sgc_response_set *set, const char *path, sgc_error *error)
{
    sgc_output *output = sgc_output_open(path, error);
    if (output)
        (set->each->bode ? write_bode : write_step)(sgc_output_stream(output), set);
    bool saved = output && sgc_output_commit(output, error);
    sgc_output_close(output);
    return saved;
}

static void make_figure(sgc_figure *figure, const sgc_response_set *set)
{
    const sgc_labelled_response *first = set->each;
    if (set->overlaid)
        (first->bode ? sgc_bode_overlay_figure : sgc_step_overlay_figure)(figure, set);
    else if (first->bode)
        sgc_bode_figure(figure, set->title, first->bode);
    else
        sgc_step_figure(figure, set->title, first->step);
    if (set->group_delay)
        sgc_add_group_delay_panel(figure, set);
}

bool sgc_response_set_save(const sgc_response_set *set, const char *path, sgc_error *error)
{
    if (is_table(path))
        return save_table(set, path, error);
    sgc_figure figure;
    make_figure(&figure, set);
    bool saved = sgc_check_response_path(path, error) && sgc_figure_save(&figure, path, error);
    sgc_figure_free(&figure);
    return saved;
}

static bool save_alone(sgc_labelled_response alone, const char *title, const char *path, sgc_error *error)
{
    const sgc_response_set set = {.title = title, .each = &alone, .count = 1};
    return sgc_response_set_save(&set, path, error);
}

bool sgc_bode_save(const sgc_bode *bode, const char *title, const char *path, sgc_error *error)
{
    return save_alone((sgc_labelled_response){.bode = bode}, title, path, error);
}

bool sgc_step_save(const sgc_step *step, const char *title, const char *path, sgc_error *error)
{
    return save_alone((sgc_labelled_response){.step = step}, title, path, error);
}
