#include "response_table.h"

#include "subjects.h"

#include "text.h"

#include "1_base/number.h"
#include "1_base/output.h"
#include "2_files/text/csv.h"

#include <math.h>
#include <string.h>

enum { MOST_COLUMNS = 10, GAP = 2, DIGITS = 4 };

typedef struct {
    const char *key, *heading;
    double value; /* NAN if there is none */
    char text[sizeof(sgc_amount_text)];
} cell;

typedef struct {
    const sgc_response_path *path;
    cell cells[MOST_COLUMNS];
    size_t count;
} row;

static void add(row *to, const char *key, const char *heading, double value, const char *text)
{
    cell *added = &to->cells[to->count++];
    *added = (cell){key, heading, value, ""};
    snprintf(added->text, sizeof added->text, "%s", text);
}

static double rounded(double value)
{
    double scale = pow(10, DIGITS - 1 - floor(log10(fabs(value))));
    return isnormal(scale) && scale > 1 ? round(value * scale) / scale : value;
}

static void add_amount(row *to, const char *key, const char *heading, double value, const char *unit)
{
    add(to, key, heading, value, isfinite(value) ? sgc_format_amount(rounded(value), unit).text : "none");
}

static void add_margin(row *to, const char *key, const char *heading, double value, double shown, const char *unit)
{
    if (isfinite(shown))
        add(to, key, heading, value, sgc_format_amount(rounded(shown), unit).text);
    else
        add(to, key, heading, value, isnan(shown) ? "-" : "no limit");
}

static void add_loop(row *to, const sgc_bode *bode)
{
    const char *verdict = bode->closed_loop_stable ? "stable" : "unstable";
    add(to, "closed_loop_stable", "Closed loop", bode->loop_decided ? (double)bode->closed_loop_stable : NAN,
        bode->loop_decided ? verdict : "not established");
    add_margin(to, "phase_margin_deg", "Phase margin", bode->phase_margin_deg, bode->phase_margin_deg, "deg");
    add_margin(to, "gain_margin_up", "Gain margin", bode->gain_margin_up, 20 * log10(bode->gain_margin_up), "dB");
    add_margin(to, "gain_margin_down", "Downward", bode->gain_margin_down, 20 * log10(bode->gain_margin_down), "dB");
    add_margin(to, "delay_margin_s", "Delay margin", bode->delay_margin_s, bode->delay_margin_s, "s");
    add_margin(to, "sensitivity_peak", "Sensitivity peak", bode->sensitivity_peak, bode->sensitivity_peak, "");
}

static void add_chain(row *to, const sgc_bode *bode)
{
    sgc_amount_text gain = sgc_format_gain(rounded(bode->dc_gain), bode->path.from_unit, bode->path.to_unit);
    add(to, "dc_gain", "Gain at DC", bode->dc_gain, isfinite(bode->dc_gain) ? gain.text : "none");
    add_amount(to, "cutoff_hz", "Cut-off, -3 dB", bode->cutoff_hz, "Hz");
}

static void add_step(row *to, const sgc_step *step)
{
    const sgc_step_metrics *metrics = &step->metrics;
    add_amount(to, "amplitude", "Step", step->amplitude, step->path.from_unit);
    add_amount(to, "final", "Final change", metrics->final, step->path.to_unit);
    add_amount(to, "rise_s", "Rise", metrics->rise_s, "s");
    add_amount(to, "settling_s", "Settling", metrics->settling_s, "s");
    add_amount(to, "overshoot_pct", "Overshoot", metrics->overshoot_pct, "%");
    add_amount(to, "undershoot_pct", "Undershoot", metrics->undershoot_pct, "%");
    add_amount(to, "peak", "Peak", step->peak, step->path.to_unit);
    add_amount(to, "peak_time_s", "Peak time", step->peak_time_s, "s");
    add_amount(to, "recovery_s", "Recovery", step->recovery_s, "s");
}

static row row_of(const sgc_labelled_response *member)
{
    row made = {.path = sgc_path_of(member)};
    if (!member->bode)
        add_step(&made, member->step);
    else if (made.path->method == SGC_OF_OPEN_LOOP)
        add_loop(&made, member->bode);
    else
        add_chain(&made, member->bode);
    return made;
}

static int wider(int width, const char *text)
{
    return (int)fmax(width, (double)sgc_count_glyphs(text) + GAP);
}

/* 0 for a figure that no subject has. */
static int width_of(const row *rows, size_t count, size_t column)
{
    int width = wider(0, rows->cells[column].heading);
    bool any = column == 0;
    for (size_t i = 0; i < count; i++) {
        width = wider(width, rows[i].cells[column].text);
        any = any || !isnan(rows[i].cells[column].value);
    }
    return any ? width : 0;
}

static void print_cells(const row *cells, const int *widths, bool headings)
{
    for (size_t i = 0; i < cells->count; i++) {
        const char *text = headings ? cells->cells[i].heading : cells->cells[i].text;
        if (widths[i]) {
            printf("%*s", widths[i] - (int)sgc_count_glyphs(text), "");
            print_padded(text, 0);
        }
    }
}

void print_response_table(const sgc_response_set *set)
{
    row rows[MOST_SUBJECTS] = {{0}};
    int widths[MOST_COLUMNS] = {0}, label_width = wider(0, "Subject");
    for (size_t i = 0; i < set->count; i++) {
        rows[i] = row_of(&set->each[i]);
        label_width = wider(label_width, set->each[i].label);
    }
    for (size_t i = 0; i < rows->count; i++)
        widths[i] = width_of(rows, set->count, i);
    bool loop = set->count && rows->path->method == SGC_OF_OPEN_LOOP;
    print_padded("Subject", label_width);
    print_cells(rows, widths, true);
    puts(loop ? "" : "  Path");
    for (size_t i = 0; i < set->count; i++) {
        print_padded(set->each[i].label, label_width);
        print_cells(&rows[i], widths, false);
        if (!loop)
            printf("  %s to %s", rows[i].path->from, rows[i].path->to);
        putchar('\n');
    }
}

static void write_row(FILE *stream, const char *label, const row *cells)
{
    const sgc_response_path *path = cells->path;
    const char *const texts[] = {label, path->from, path->from_unit, path->to, path->to_unit};
    for (size_t i = 0; i < SGC_COUNT(texts); i++) {
        sgc_csv_put_text(stream, texts[i]);
        fputc(',', stream);
    }
    for (size_t i = 0; i < cells->count; i++) {
        double value = cells->cells[i].value;
        if (isfinite(value))
            sgc_csv_put_number(stream, value, 12);
        else if (isinf(value))
            fputs("inf", stream);
        fputc(i + 1 < cells->count ? ',' : '\n', stream);
    }
}

bool save_response_table(const sgc_response_set *set, const char *path, sgc_error *error)
{
    sgc_output *output = sgc_output_open(path, error);
    if (!output)
        return false;
    FILE *stream = sgc_output_stream(output);
    const row first = row_of(set->each);
    fputs("subject,from,from_unit,to,to_unit", stream);
    for (size_t i = 0; i < first.count; i++)
        fprintf(stream, ",%s", first.cells[i].key);
    fputc('\n', stream);
    for (size_t i = 0; i < set->count; i++) {
        const row cells = row_of(&set->each[i]);
        write_row(stream, set->each[i].label, &cells);
    }
    bool saved = sgc_output_commit(output, error);
    sgc_output_close(output);
    return saved;
}
