#include <sigchain/plot.h>

#include "gnuplot.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* More markers than these would only blot the page. Vermilion is kept for what fails. */
enum { MOST_PANELS = 12, MOST_MARKERS = 2000, MOST_CURVES = 8 };
static const size_t curve_colours[] = {SGC_BLUE, SGC_GREEN, SGC_PURPLE, SGC_ORANGE, SGC_SKY};

typedef struct {
    double x;
    size_t row;
    size_t curve; /* which levels the other axes have */
} mark;

typedef struct {
    sgc_figure figure;
    const sgc_sweep *sweep;
    const sgc_sweep_info *info;
    bool sorted;   /* each metric is shown as its distribution */
    size_t axis;   /* else against this, or if there is no such axis against the point's number */
    size_t curves; /* that the legend tells apart; 0 if there are too many */
    mark *marks;
    size_t count;
} drawing;

/* The numeric axis with the most values, where one that is drawn has more than any. */
static void choose_layout(drawing *self)
{
    const sgc_sweep_info *info = self->info;
    size_t drawn = 0, most = 1;
    self->axis = info->axis_count;
    for (size_t i = 0; i < info->axis_count; i++) {
        size_t values = info->axes[i].levels ? info->axes[i].levels : SIZE_MAX;
        drawn += !info->axes[i].levels;
        if (info->axes[i].numeric && values > most) {
            most = values;
            self->axis = i;
        }
    }
    self->sorted = drawn > 1 || info->row_count > MOST_MARKERS;
    uint64_t curves = info->points / (drawn ? info->samples : most);
    self->curves = !self->sorted && curves <= MOST_CURVES ? (size_t)curves : 0;
}

static mark place(const drawing *self, size_t row)
{
    uint64_t point = self->info->rows[row].point;
    mark placed = {(double)point, row, 0};
    for (size_t i = 0; i < self->info->axis_count; i++) {
        sgc_sweep_value value;
        (void)sgc_sweep_setting(self->sweep, point, i, &value);
        if (i == self->axis)
            placed.x = value.number;
        else if (self->curves)
            placed.curve = placed.curve * self->info->axes[i].levels + value.level;
    }
    return placed;
}

static int by_curve_and_x(const void *left, const void *right)
{
    const mark *a = left, *b = right;
    if (a->curve != b->curve)
        return a->curve < b->curve ? -1 : 1;
    if (a->x != b->x)
        return a->x < b->x ? -1 : 1;
    return (a->row > b->row) - (a->row < b->row);
}

static void place_marks(drawing *self, size_t metric)
{
    self->count = 0;
    for (size_t row = 0; row < self->info->row_count; row++) {
        double value = self->info->rows[row].values[metric];
        if (!self->sorted)
            self->marks[self->count++] = place(self, row);
        else if (isfinite(value))
            self->marks[self->count++] = (mark){value, row, 0};
    }
    qsort(self->marks, self->count, sizeof *self->marks, by_curve_and_x);
    for (size_t i = 0; self->sorted && i < self->count; i++)
        self->marks[i].x = 100 * ((double)i + 0.5) / (double)self->info->row_count;
}

static void add_mark(drawing *self, size_t index, size_t metric)
{
    sgc_figure_point(&self->figure, self->marks[index].x, self->info->rows[self->marks[index].row].values[metric]);
}

/* A long distribution is thinned, but for its tails. */
static bool is_shown(const drawing *self, size_t index)
{
    return self->count <= MOST_MARKERS || index < 50 || index + 50 >= self->count || index % (self->count / 500) == 0;
}

/* "kpm=2000, tn=100", or the values alone if a legend has no room for that. */
static void label_curve(const drawing *self, size_t row, bool named, char *label, size_t size)
{
    size_t used = 0;
    *label = '\0';
    for (size_t i = 0; i < self->info->axis_count && used < size; i++) {
        const sgc_sweep_axis *axis = &self->info->axes[i];
        sgc_sweep_value value;
        if (i != self->axis && axis->levels > 1)
            used += (size_t)snprintf(label + used, size - used, "%s%s%s%s", used ? ", " : "", named ? axis->name : "",
                                     named ? "=" : "",
                                     sgc_sweep_setting(self->sweep, self->info->rows[row].point, i, &value));
    }
}

/* A point without a figure breaks the line. */
static void add_curve(drawing *self, size_t first, size_t end, size_t metric)
{
    size_t curve = self->marks[first].curve, colour = curve_colours[curve % SGC_COUNT(curve_colours)];
    char label[64] = "";
    if (self->curves)
        label_curve(self, self->marks[first].row, true, label, sizeof label);
    if (strlen(label) > 32)
        label_curve(self, self->marks[first].row, false, label, sizeof label);
    bool joined = self->sorted || (self->curves && !self->info->samples), broken = true;
    for (size_t i = first; joined && i < end; i++) {
        if (broken)
            sgc_figure_series(&self->figure, (sgc_style){SGC_LINE, colour, 0}, "%s",
                              self->sorted ? "points, sorted" : "");
        if (is_shown(self, i))
            add_mark(self, i, metric);
        broken = !isfinite(self->info->rows[self->marks[i].row].values[metric]);
    }
    sgc_figure_series(&self->figure, (sgc_style){SGC_MARKERS, colour, curve}, "%s", *label ? label : "points");
    for (size_t i = first; !self->sorted && i < end; i++)
        add_mark(self, i, metric);
}

static void add_verdicts(drawing *self, size_t metric)
{
    const sgc_sweep_info *info = self->info;
    const sgc_sweep_metric *column = &info->metrics[metric];
    sgc_figure_series(&self->figure, (sgc_style){SGC_LEVELS, SGC_VERMILION, 1}, "limit");
    sgc_figure_point(&self->figure, 0, column->min);
    sgc_figure_point(&self->figure, 0, column->max);
    sgc_figure_series(&self->figure, (sgc_style){SGC_CROSSES, SGC_VERMILION, 0}, "%zu of %zu fail this", column->failed,
                      info->row_count);
    for (size_t i = 0; i < self->count; i++)
        if (info->rows[self->marks[i].row].missed[metric] && is_shown(self, i))
            add_mark(self, i, metric);
    for (size_t i = 0; i < self->count; i++) {
        if (self->marks[i].row != info->worst)
            continue;
        sgc_figure_series(&self->figure, (sgc_style){SGC_UPRIGHTS, SGC_BLACK, 2}, "worst case, point %llu",
                          (unsigned long long)info->rows[info->worst].point);
        sgc_figure_point(&self->figure, self->marks[i].x, 0);
        sgc_figure_series(&self->figure, (sgc_style){SGC_MARKERS, SGC_BLACK, 3}, "%s", "");
        add_mark(self, i, metric);
    }
}

/* A rule stands for each point without a figure. A distribution leaves their share free, between two rules. */
static void add_missing(drawing *self, size_t metric)
{
    const sgc_sweep_info *info = self->info;
    size_t missing = 0;
    for (size_t i = 0; i < info->row_count; i++)
        missing += !isfinite(info->rows[i].values[metric]);
    sgc_figure_series(&self->figure, (sgc_style){SGC_UPRIGHTS, SGC_ORANGE, 2}, "%zu without a finite value", missing);
    if (self->sorted && missing) {
        sgc_figure_point(&self->figure, 100 * (double)self->count / (double)info->row_count, 0);
        sgc_figure_point(&self->figure, 100, 0);
    }
    for (size_t i = 0; i < self->count; i++)
        if (!isfinite(info->rows[self->marks[i].row].values[metric]))
            sgc_figure_point(&self->figure, self->marks[i].x, 0);
}

static void add_panel(drawing *self, size_t metric)
{
    const sgc_sweep_metric *column = &self->info->metrics[metric];
    sgc_figure_panel(&self->figure, column->name, column->unit, (sgc_y_axis){0});
    place_marks(self, metric);
    for (size_t first = 0, end = 0; first < self->count; first = end) {
        while (end < self->count && self->marks[end].curve == self->marks[first].curve)
            end++;
        add_curve(self, first, end, metric);
    }
    add_verdicts(self, metric);
    add_missing(self, metric);
}

/* If not all metrics have room, those that fail go first. */
static void add_panels(drawing *self)
{
    const sgc_sweep_info *info = self->info;
    size_t failing = 0, shown = 0;
    for (size_t i = 0; i < info->metric_count; i++)
        failing += info->metrics[i].failed > 0;
    for (size_t i = 0; i < info->metric_count && shown < MOST_PANELS; i++) {
        bool fails = info->metrics[i].failed > 0;
        failing -= fails;
        if (fails || shown + failing < MOST_PANELS) {
            add_panel(self, i);
            shown++;
        }
    }
}

bool sgc_sweep_save_figure(const sgc_sweep *sweep, const char *title, const char *path, sgc_error *error)
{
    const sgc_sweep_info *info = sgc_sweep_describe(sweep);
    if (!info->rows)
        return SGC_FAIL(error, "the sweep has not been run");
    drawing self = {.sweep = sweep, .info = info, .marks = sgc_allocate(info->row_count, sizeof(mark), error)};
    if (!self.marks)
        return false;
    choose_layout(&self);
    const sgc_sweep_axis *axis = !self.sorted && self.axis < info->axis_count ? &info->axes[self.axis] : NULL;
    char x_label[256], heading[sizeof self.figure.title];
    if (axis)
        snprintf(x_label, sizeof x_label, *axis->unit ? "%s (%s)" : "%s%s", axis->name, axis->unit);
    else
        snprintf(x_label, sizeof x_label, "%s", self.sorted ? "Points at or below the value (%)" : "Point");
    int length = snprintf(heading, sizeof heading, "%.400s: %zu of %zu points pass", title,
                          info->counts[SGC_SWEEP_PASSED], info->row_count);
    if (info->metric_count > MOST_PANELS)
        snprintf(heading + length, sizeof heading - (size_t)length, "; %d of %zu metrics", MOST_PANELS,
                 info->metric_count);
    sgc_figure_start(&self.figure, heading, x_label, axis && axis->logarithmic);
    add_panels(&self);
    bool saved = sgc_figure_save(&self.figure, path, error);
    sgc_figure_free(&self.figure);
    free(self.marks);
    return saved;
}
