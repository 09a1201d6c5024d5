#include "trace_figure.h"

#include "envelope.h"
#include "gnuplot.h"
#include "trace_marks.h"

#include "5_scenarios/graph/scenario.h"

#include <stdlib.h>
#include <string.h>

typedef enum { SIGNAL, REFERENCE, DIFFERENCE } column_role;

typedef struct {
    const sgc_port *port;
    column_role role;
    size_t signal; /* the column that it belongs to; its own index for a signal */
    sgc_envelope envelope;
} column;

struct sgc_trace_plot {
    const char *title;
    sgc_marks marks; /* the subject of each is a column */
    size_t count;
    column columns[];
};

static void find_role(column *self, const sgc_port *columns, size_t count)
{
    const char *name = self->port->name;
    for (size_t i = 0; i < count; i++) {
        size_t length = strlen(columns[i].name);
        if (strncmp(name, columns[i].name, length) != 0)
            continue;
        bool reference = strcmp(name + length, "_ref") == 0;
        if (reference || strcmp(name + length, "_error") == 0) {
            self->role = reference ? REFERENCE : DIFFERENCE;
            self->signal = i;
        }
    }
}

sgc_trace_plot *sgc_trace_plot_new(const char *title, const sgc_port *columns, size_t count, sgc_error *error)
{
    if (count == 0 || count > SGC_MOST_PLOTTED_COLUMNS) {
        sgc_error_set(error, "a plot shows 1 to %d columns, not %zu; pick some with `sgc_scenario_probe`",
                      SGC_MOST_PLOTTED_COLUMNS, count);
        return NULL;
    }
    sgc_trace_plot *plot = sgc_allocate(1, sizeof *plot + count * sizeof(column), error);
    if (!plot)
        return NULL;
    plot->title = title;
    plot->count = count;
    for (size_t i = 0; i < count; i++) {
        plot->columns[i].port = &columns[i];
        plot->columns[i].signal = i;
        find_role(&plot->columns[i], columns, count);
    }
    return plot;
}

void sgc_trace_plot_free(sgc_trace_plot *plot)
{
    free(plot);
}

void sgc_trace_plot_add(sgc_trace_plot *plot, double t, const double *values)
{
    for (size_t i = 0; i < plot->count; i++)
        sgc_envelope_add(&plot->columns[i].envelope, t, values[i]);
}

static bool is_point(const sgc_scenario *scenario, const char *name, const char *point)
{
    sgc_point a, b;
    sgc_error unused;
    return strcmp(name, point) == 0 || (sgc_scenario_point(scenario, name, &a, &unused) &&
                                        sgc_scenario_point(scenario, point, &b, &unused) && sgc_same_point(&a, &b));
}

/* plot->count if there is none. */
static size_t column_for(const sgc_trace_plot *plot, const sgc_scenario *scenario, const sgc_expectation *wanted)
{
    column_role role = sgc_measures_the_error(wanted->measure) ? DIFFERENCE : SIGNAL;
    size_t i = 0;
    while (i < plot->count && !(plot->columns[i].role == role &&
                                is_point(scenario, plot->columns[plot->columns[i].signal].port->name, wanted->point)))
        i++;
    return i;
}

void sgc_trace_plot_mark(sgc_trace_plot *plot, const sgc_scenario *scenario, const sgc_reading *readings)
{
    for (size_t i = 0; i < scenario->expectation_count; i++) {
        sgc_mark mark = {.text = scenario->expectations[i].text, .reading = readings[i]};
        sgc_error unused; /* it was parsed for its reading */
        if (!mark.reading.rows || !sgc_expectation_parse(scenario, mark.text, &mark.wanted, &unused) ||
            mark.wanted.property != SGC_OF_A_RUN)
            continue;
        mark.subject = column_for(plot, scenario, &mark.wanted);
        if (mark.subject < plot->count) {
            sgc_marks_add(&plot->marks, &mark);
        } else {
            plot->marks.left_out++;
            plot->marks.failed_left_out += !mark.reading.met;
        }
    }
}

/* Whether it, or what it is the reference of, has a mark. */
static bool is_marked(const sgc_trace_plot *plot, size_t index)
{
    size_t subject = plot->columns[index].role == REFERENCE ? plot->columns[index].signal : index;
    for (size_t i = 0; i < plot->marks.count; i++)
        if (plot->marks.each[i].subject == subject)
            return true;
    return false;
}

static const char *unit_of(const sgc_trace_plot *plot, size_t index)
{
    return plot->columns[plot->columns[index].signal].port->unit;
}

/* A signal without a reference has no number in its two other columns. */
static bool is_drawn(const column *self)
{
    return self->role == SIGNAL || self->envelope.count > 0;
}

/* A limit would seem to hold for every signal of its panel. */
static bool share_panel(const sgc_trace_plot *plot, size_t a, size_t b)
{
    if (plot->columns[a].signal != plot->columns[b].signal && (is_marked(plot, a) || is_marked(plot, b)))
        return false;
    return is_drawn(&plot->columns[a]) && is_drawn(&plot->columns[b]) &&
           (plot->columns[a].role == DIFFERENCE) == (plot->columns[b].role == DIFFERENCE) &&
           strcmp(unit_of(plot, a), unit_of(plot, b)) == 0;
}

static bool opens_panel(const sgc_trace_plot *plot, size_t index)
{
    for (size_t i = 0; i < index; i++)
        if (share_panel(plot, i, index))
            return false;
    return is_drawn(&plot->columns[index]);
}

/* A signal, its reference and its error have one colour. */
static sgc_style style_of(const sgc_trace_plot *plot, size_t index)
{
    const column *self = &plot->columns[index];
    size_t rank = 0;
    for (size_t i = 0; i < self->signal; i++)
        rank += plot->columns[i].role == SIGNAL && share_panel(plot, i, self->signal);
    if (self->role == REFERENCE)
        return (sgc_style){SGC_BROAD_LINE, rank, 0};
    return (sgc_style){self->port->integer ? SGC_STEPS : SGC_LINE, rank, rank};
}

static void add_panel(const sgc_trace_plot *plot, size_t first, sgc_figure *figure)
{
    const column *opener = &plot->columns[first];
    const char *quantity = opener->port->name;
    for (size_t i = first; i < plot->count; i++)
        if (share_panel(plot, first, i) && plot->columns[i].signal != opener->signal)
            quantity = "Value";
    sgc_figure_panel(figure, opener->role == DIFFERENCE ? "Error" : quantity, unit_of(plot, first),
                     (sgc_y_axis){.least_span = opener->port->integer ? 4 : 0, .roomy = is_marked(plot, first)});
    for (size_t i = first; i < plot->count; i++)
        if (share_panel(plot, first, i))
            sgc_envelope_draw(&plot->columns[i].envelope, figure, style_of(plot, i), plot->columns[i].port->name);
    sgc_pen pen = sgc_pen_for(figure);
    for (size_t i = 0; i < plot->marks.count; i++) {
        sgc_pen_take(&pen, &plot->marks, i);
        if (share_panel(plot, first, pen.mark->subject))
            sgc_draw_run_mark(&pen);
    }
}

void sgc_trace_figure(sgc_figure *figure, const sgc_trace_plot *plot)
{
    sgc_figure_start(figure, plot->title, "Time (s)", false);
    for (int errors = 0; errors <= 1; errors++)
        for (size_t i = 0; i < plot->count; i++)
            if ((plot->columns[i].role == DIFFERENCE) == errors && opens_panel(plot, i))
                add_panel(plot, i, figure);
    sgc_marks_finish(figure, &plot->marks);
}

bool sgc_trace_plot_save(const sgc_trace_plot *plot, const char *path, sgc_error *error)
{
    sgc_figure figure;
    sgc_trace_figure(&figure, plot);
    bool saved = sgc_figure_save(&figure, path, error);
    sgc_figure_free(&figure);
    return saved;
}
