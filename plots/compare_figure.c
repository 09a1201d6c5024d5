#include "compare_figure.h"

#include "title.h"

#include "1_base/number.h"
#include "7_analyses/compare/tally.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MOST_OUTPUTS = 4, MOST_INPUTS = 6, MOST_SETTINGS = 2, INPUT_HEIGHT = 130, PANEL_HEIGHT = 170 };

#define VALUE(value) (sgc_format_number((value), 10).text)

typedef struct {
    sgc_figure *figure;
    const sgc_compare_record *record;
    const sgc_pair *pair;
    const sgc_close_view *view; /* that is being drawn, or NULL for the whole run */
} drawing;

static const sgc_port *output_port(const sgc_pair *pair, size_t output)
{
    return &pair->sides[pair->lead].ports[output];
}

static void add_panel(const drawing *page, const char *quantity, const sgc_port *port, int height)
{
    sgc_figure_panel(page->figure, quantity, port->unit && *port->unit ? port->unit : NULL,
                     (sgc_y_axis){.least_span = port->integer ? 4 : 0, .height = height});
}

static double error_in(const sgc_pair *pair, const double *row, size_t output)
{
    return sgc_side_error(row[1 + sgc_pair_column(pair, 0) + output], row[1 + sgc_pair_column(pair, 1) + output]);
}

/* The columns past the pair's own are the outputs' errors. */
static void add_curve(const drawing *page, size_t column, sgc_style style, const char *label)
{
    if (!page->view) {
        sgc_envelope_draw(&page->record->envelopes[column], page->figure, style, label);
        return;
    }
    size_t width = sgc_pair_width(page->pair);
    if (page->view->count == 1)
        style.stroke = SGC_MARKERS;
    sgc_figure_series(page->figure, style, "%s", label);
    for (size_t i = 0; i < page->view->count; i++) {
        const double *row = sgc_close_row(page->record, page->view, i);
        sgc_figure_point(page->figure, row[0],
                         column < width ? row[1 + column] : error_in(page->pair, row, column - width));
    }
}

static sgc_stroke stroke_of(const sgc_port *port)
{
    return port->integer ? SGC_STEPS : SGC_LINE;
}

static const double *marked_row(const drawing *page, const sgc_close_view *view)
{
    return sgc_close_row(page->record, view, view->marked);
}

static bool first_is_worst(const drawing *page)
{
    const sgc_close_view *first = &page->record->first, *worst = &page->record->worst;
    return first->count && first->output == worst->output && *marked_row(page, first) == *marked_row(page, worst);
}

static const char *name_of(const drawing *page, const sgc_close_view *view)
{
    if (view == &page->record->worst)
        return "worst";
    return first_is_worst(page) ? "first and worst" : "first";
}

static sgc_style mark_of(const drawing *page, const sgc_close_view *view, sgc_stroke stroke)
{
    bool first = view == &page->record->first;
    return (sgc_style){stroke, SGC_BLACK, first ? 0 : 1};
}

static void add_upright(const drawing *page)
{
    if (!page->view)
        return;
    sgc_figure_series(page->figure, mark_of(page, page->view, SGC_UPRIGHTS), "%s", "");
    sgc_figure_point(page->figure, *marked_row(page, page->view), 0);
}

/* They share one panel. Units that differ go into the legend. */
static void add_inputs(const drawing *page)
{
    const sgc_pair *pair = page->pair;
    size_t count = pair->input_count < MOST_INPUTS ? pair->input_count : MOST_INPUTS;
    bool mixed = false;
    for (size_t i = 1; i < count; i++)
        mixed = mixed || strcmp(pair->inputs[i].unit, pair->inputs[0].unit) != 0;
    const sgc_port unitless = {0};
    add_panel(page, "Input", mixed ? &unitless : &pair->inputs[0], INPUT_HEIGHT);
    for (size_t i = 0; i < count; i++) {
        const sgc_port *port = &pair->inputs[i];
        char label[160];
        snprintf(label, sizeof label, mixed && *port->unit ? "%.100s (%.40s)" : "%.100s", port->name, port->unit);
        add_curve(page, i, (sgc_style){stroke_of(port), SGC_GREEN + i, i}, label);
    }
    add_upright(page);
}

static void add_sides(const drawing *page, size_t output)
{
    const sgc_port *port = output_port(page->pair, output);
    add_panel(page, page->view ? "Output" : page->pair->sides[page->pair->lead].names.items[output], port,
              PANEL_HEIGHT);
    for (size_t side = 0; side < 2; side++) {
        const char *name = page->pair->sides[side].names.items[output];
        size_t column = sgc_pair_column(page->pair, side) + output;
        char label[160];
        int length = snprintf(label, sizeof label, "%s.%.100s", side ? "b" : "a", name);
        if (page->view)
            snprintf(label + length, sizeof label - (size_t)length, " = %s",
                     VALUE(marked_row(page, page->view)[1 + column]));
        sgc_style a = {page->view ? SGC_OPEN_MARKERS : SGC_BROAD_LINE, SGC_BLUE, 0};
        sgc_style b = {page->view ? SGC_CROSSES : SGC_LINE, SGC_VERMILION, 0};
        add_curve(page, column, side ? b : a, label);
    }
    add_upright(page);
}

static void add_mark(const drawing *page, const sgc_close_view *view, size_t output)
{
    if (!view->count || view->output != output || (view == &page->record->worst && first_is_worst(page)))
        return;
    const double *row = marked_row(page, view);
    double error = error_in(page->pair, row, output);
    sgc_figure_series(page->figure, mark_of(page, view, isfinite(error) ? SGC_OPEN_MARKERS : SGC_UPRIGHTS),
                      "%s: %s at tick %.0f", name_of(page, view), isfinite(error) ? SGC_NUMBER(error) : "no number",
                      row[0]);
    sgc_figure_point(page->figure, row[0], isfinite(error) ? error : 0);
}

static void add_error(const drawing *page, size_t output)
{
    const sgc_compare_record *record = page->record;
    const sgc_port *port = output_port(page->pair, output);
    add_panel(page, "b - a", port, PANEL_HEIGHT);
    add_curve(page, sgc_pair_width(page->pair) + output, (sgc_style){stroke_of(port), SGC_SKY, 0},
              record->largest[output] > 0 ? "b - a" : "b - a: 0 throughout");
    if (record->tolerance > 0) {
        sgc_figure_series(page->figure, (sgc_style){SGC_LEVELS, SGC_ORANGE, 1}, "tolerance: %s",
                          SGC_NUMBER(record->tolerance));
        sgc_figure_point(page->figure, 0, record->tolerance);
        sgc_figure_point(page->figure, 0, -record->tolerance);
    }
    if (page->view != &record->worst)
        add_mark(page, &record->first, output);
    if (page->view != &record->first)
        add_mark(page, &record->worst, output);
}

/* Those of the first and the worst difference, and then those with the largest errors. */
static double weight_of(const sgc_compare_record *record, size_t output)
{
    return record->first.count && record->first.output == output ? INFINITY : record->largest[output];
}

static bool is_shown(const sgc_compare_record *record, size_t output)
{
    size_t ahead = 0;
    double own = weight_of(record, output);
    for (size_t i = 0; i < record->pair->output_count; i++)
        ahead += weight_of(record, i) > own || (weight_of(record, i) == own && i < output);
    return ahead < MOST_OUTPUTS;
}

static void add_heading(const drawing *page)
{
    const sgc_close_view *view = page->view;
    sgc_figure_panel(page->figure, "", NULL, (sgc_y_axis){.hidden = true, .height = 2 * SGC_LINE_HEIGHT});
    sgc_figure_part(page->figure);
    double first = *sgc_close_row(page->record, view, 0), last = *sgc_close_row(page->record, view, view->count - 1);
    sgc_figure_window(page->figure, (sgc_xy){0, 0}, (sgc_xy){0, 1});
    sgc_figure_text(page->figure, (sgc_xy){(first + last) / 2, 0.2}, SGC_ON, SGC_BLACK,
                    "Close to the %s difference%s%s", name_of(page, view),
                    *view->sequence ? ", in the hostile input: " : "", view->sequence);
}

static void add_close_view(drawing page, const sgc_close_view *view)
{
    page.view = view;
    add_heading(&page);
    if (page.pair->input_count)
        add_inputs(&page);
    add_sides(&page, view->output);
    add_error(&page, view->output);
}

/* With the settings that only this side has, since both may be one model. */
static void name_side(const sgc_pair *pair, const sgc_compare_options *options, size_t side, sgc_error *title)
{
    const char *prefix = side ? "b." : "a.";
    sgc_error_append(title, "%c: %.60s", *prefix, sgc_title_of_path(sgc_side_name(&pair->sides[side])));
    for (size_t i = 0, shown = 0; i < options->setting_count && shown <= MOST_SETTINGS; i++) {
        const char *setting = options->settings[i], *value = strchr(setting, '=');
        if (!value || strncasecmp(setting, prefix, 2) != 0)
            continue;
        bool ratio = strspn(value + 1, "0123456789/.-") == strlen(value + 1);
        if (shown++ == MOST_SETTINGS)
            sgc_error_append(title, " ...");
        else
            sgc_error_append(title, " %.*s=%.20s", (int)fmin((double)(value - setting - 2), 20), setting + 2,
                             ratio ? value + 1 : sgc_title_of_path(value + 1));
    }
    sgc_error_append(title, side ? ". " : ", ");
}

static void add_verdict(const sgc_pair *pair, const sgc_comparison_info *result, sgc_error *title)
{
    const sgc_comparison_errors *errors = &result->errors;
    if (errors->differing)
        sgc_error_append(title, "Different on %llu of", (unsigned long long)errors->differing);
    else
        sgc_error_append(title, "%s on all", errors->max_error > 0 ? "Within the tolerance" : "Equal");
    sgc_error_append(title, " %llu tick%s", (unsigned long long)errors->samples, errors->samples == 1 ? "" : "s");
    if (result->kind == SGC_ON_CAPTURE)
        sgc_error_append(title, ", at a delay of %lld tick%s", (long long)result->delay,
                         llabs(result->delay) == 1 ? "" : "s");
    if (result->kind == SGC_ON_HOSTILE_INPUTS && !errors->differing)
        sgc_error_append(title, " (a search, not a proof)");
    if (pair->output_count > MOST_OUTPUTS)
        sgc_error_append(title, "; %d of %zu outputs shown", MOST_OUTPUTS, pair->output_count);
    if (pair->input_count > MOST_INPUTS)
        sgc_error_append(title, "; %d of %zu inputs shown", MOST_INPUTS, pair->input_count);
}

void sgc_compare_figure(sgc_figure *figure, const sgc_compare_record *record, const sgc_compare_options *options,
                        const sgc_comparison_info *result)
{
    const drawing page = {figure, record, record->pair, NULL};
    sgc_error title = {""};
    name_side(page.pair, options, 0, &title);
    name_side(page.pair, options, 1, &title);
    add_verdict(page.pair, result, &title);
    sgc_figure_start(figure, title.message, record->x_label, false);
    if (page.pair->input_count)
        add_inputs(&page);
    for (size_t i = 0; i < page.pair->output_count; i++) {
        if (!is_shown(record, i))
            continue;
        add_sides(&page, i);
        add_error(&page, i);
    }
    if (record->first.count)
        add_close_view(page, &record->first);
    if (record->worst.count && !first_is_worst(&page))
        add_close_view(page, &record->worst);
}
