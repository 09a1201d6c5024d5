#include "7_analyses/expectations/evaluate.h"

#include "1_base/names.h"
#include "1_base/number.h"
#include "1_base/ratio.h"
#include "5_scenarios/graph/scenario.h"
#include "6_running/engine/simulation.h"
#include "7_analyses/expectations/property.h"

#include <stdlib.h>

/* With a reference twin, each probe has these columns. */
enum { VALUE, REFERENCE, DIFFERENCE, TWIN_COLUMNS };

typedef struct {
    sgc_gauge gauge;
    size_t probe, column;
    size_t line; /* among all expectations */
} probed_gauge;

typedef struct {
    const sgc_scenario *scenario;
    probed_gauge *gauges; /* one for each expectation about the run */
    size_t gauge_count;
    const char **probes;
    sgc_simulation_options options;
    sgc_windows *columns; /* for each of a row's */
    size_t column_count;
    sgc_ratio *changes; /* the times of the actions, in rising order */
    size_t step_count;
    sgc_ratio rate;
    uint64_t rows;
    bool only_run;
} evaluation;

static bool blame(const evaluation *self, size_t index, sgc_error *error)
{
    const sgc_statement *statement = &self->scenario->expectations[index];
    sgc_error_locate(error, "%s: %.200s", statement->place ? statement->place : self->scenario->name, statement->text);
    return false;
}

static bool parse_all(evaluation *self, sgc_error *error)
{
    for (size_t i = 0; i < self->scenario->expectation_count; i++) {
        probed_gauge *each = &self->gauges[self->gauge_count];
        sgc_expectation *wanted = &each->gauge.expectation;
        if (!sgc_expectation_parse(self->scenario, self->scenario->expectations[i].text, wanted, error))
            return blame(self, i, error);
        if (wanted->property != SGC_OF_A_RUN)
            continue;
        self->gauge_count++;
        each->line = i;
        each->probe = sgc_name_index(SGC_NAMES(self->probes, self->options.probe_count), wanted->point);
        if (each->probe == self->options.probe_count)
            self->probes[self->options.probe_count++] = wanted->point;
        self->options.reference |= sgc_measures_the_error(wanted->measure);
        self->step_count += sgc_measures_a_step(wanted->measure);
    }
    return true;
}

static int by_time(const void *left, const void *right)
{
    double a = sgc_ratio_value(*(const sgc_ratio *)left), b = sgc_ratio_value(*(const sgc_ratio *)right);
    return (a > b) - (a < b);
}

static bool sort_changes(evaluation *self, sgc_error *error)
{
    size_t count = self->scenario->action_count;
    self->changes = sgc_allocate(count, sizeof *self->changes, error);
    if (!self->changes)
        return false;
    for (size_t i = 0; i < count; i++)
        self->changes[i] = self->scenario->actions[i].time;
    qsort(self->changes, count, sizeof *self->changes, by_time);
    return true;
}

/* The time of the last change before `end`, whose den may be 0 for none. */
static sgc_ratio last_change(const evaluation *self, sgc_ratio end)
{
    size_t low = 0, high = self->scenario->action_count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (!end.den || by_time(&self->changes[middle], &end) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low ? self->changes[low - 1] : (sgc_ratio){0, 1};
}

/* The first row at or after a time, or the last at or before it. */
static bool row_at(const evaluation *self, sgc_ratio time, bool after, uint64_t *row, sgc_error *error)
{
    sgc_ratio rows;
    if (!sgc_ratio_multiply(time, self->rate, &rows))
        return SGC_FAIL(error, "%s s cannot be counted in rows exactly", SGC_NUMBER(sgc_ratio_value(time)));
    *row = (uint64_t)(rows.num / rows.den) + (after && rows.num % rows.den != 0);
    return true;
}

static bool place_window(const evaluation *self, sgc_gauge *gauge, sgc_error *error)
{
    const sgc_expectation *wanted = &gauge->expectation;
    if (wanted->at.den) {
        bool placed = row_at(self, wanted->at, false, &gauge->first, error);
        gauge->end = gauge->first + 1;
        return placed;
    }
    sgc_ratio from = wanted->from.den ? wanted->from : (sgc_ratio){0, 1};
    if (!wanted->from.den && sgc_measures_a_step(wanted->measure))
        from = last_change(self, wanted->to.den ? wanted->to : self->scenario->duration);
    gauge->from_s = sgc_ratio_value(from);
    gauge->end = UINT64_MAX;
    if (!row_at(self, from, true, &gauge->first, error) ||
        (wanted->to.den && !row_at(self, wanted->to, true, &gauge->end, error)))
        return false;
    return gauge->first < gauge->end || SGC_FAIL(error, "the window holds no row; rows come %s s apart",
                                                 SGC_NUMBER(1 / sgc_ratio_value(self->rate)));
}

bool sgc_place_gauge(sgc_gauge *gauge, const sgc_scenario *scenario, sgc_ratio rate, sgc_error *error)
{
    evaluation self = {.scenario = scenario, .rate = rate};
    bool placed = sort_changes(&self, error) && place_window(&self, gauge, error);
    free(self.changes);
    return placed;
}

/* The row that a step starts from lies before this one. */
static uint64_t end_of_initial(const sgc_gauge *gauge)
{
    return gauge->first ? gauge->first : 1;
}

static bool add_window(evaluation *self, probed_gauge *each, sgc_error *error)
{
    sgc_gauge *gauge = &each->gauge;
    bool of_error = sgc_measures_the_error(gauge->expectation.measure);
    size_t columns_per_probe = self->options.reference ? TWIN_COLUMNS : 1;
    each->column = each->probe * columns_per_probe + (of_error ? DIFFERENCE : VALUE);
    sgc_windows *windows = &self->columns[each->column];
    return place_window(self, gauge, error) && sgc_windows_add_edge(windows, end_of_initial(gauge), error) &&
           sgc_windows_add_edge(windows, gauge->end, error);
}

/* The distance of code from itself is 0, whatever it does. */
static bool have_references(const evaluation *self, const sgc_simulation *simulation, sgc_error *error)
{
    for (size_t i = 0; i < self->gauge_count; i++) {
        const probed_gauge *each = &self->gauges[i];
        const char *lacking = sgc_simulation_lacks_reference(simulation, each->probe);
        if (!lacking || !sgc_measures_the_error(each->gauge.expectation.measure))
            continue;
        const char *cause = sgc_simulation_why_unreferenced(simulation, each->probe);
        sgc_error_set(error, "%s has no floating-point reference to measure an error against; expect values instead",
                      lacking);
        if (cause)
            sgc_error_append(error, " (%s)", cause);
        return blame(self, each->line, error);
    }
    return true;
}

static bool place_windows(evaluation *self, const sgc_simulation *simulation, sgc_error *error)
{
    const sgc_simulation_info *info = sgc_simulation_describe(simulation);
    if (info->endless)
        return SGC_FAIL(error, "%s: expectations need a run that ends; give it a duration", self->scenario->name);
    self->rate = info->rate;
    self->columns = sgc_allocate(info->column_count, sizeof *self->columns, error);
    if (!self->columns || !sort_changes(self, error))
        return false;
    self->column_count = info->column_count;
    if (!have_references(self, simulation, error))
        return false;
    for (size_t i = 0; i < self->gauge_count; i++)
        if (!add_window(self, &self->gauges[i], error))
            return blame(self, self->gauges[i].line, error);
    for (size_t i = 0; i < self->column_count; i++)
        if (!sgc_windows_start(&self->columns[i], error))
            return false;
    return true;
}

static bool observe(evaluation *self, sgc_simulation *simulation, sgc_error *error)
{
    const double *row;
    double t;
    sgc_next next;
    for (; (next = sgc_simulation_next(simulation, &t, &row, error)) == SGC_MORE; self->rows++)
        for (size_t i = 0; i < self->column_count; i++)
            sgc_windows_add_row(&self->columns[i], self->rows, (sgc_sample){row[i], t});
    for (size_t i = 0; i < self->column_count; i++)
        sgc_windows_finish(&self->columns[i]);
    for (size_t i = 0; i < self->gauge_count; i++) {
        const sgc_windows *windows = &self->columns[self->gauges[i].column];
        sgc_gauge *gauge = &self->gauges[i].gauge;
        gauge->initial = sgc_windows_summary(windows, 0, end_of_initial(gauge)).last;
        gauge->window = sgc_windows_summary(windows, gauge->first, gauge->end);
        gauge->step = sgc_step_tracker_start(gauge->initial.value, gauge->window.last.value);
    }
    return next == SGC_END;
}

static bool covers_windows(const evaluation *self, sgc_error *error)
{
    for (size_t i = 0; i < self->gauge_count; i++) {
        const sgc_gauge *gauge = &self->gauges[i].gauge;
        if (gauge->window.rows > 0 && (gauge->end == UINT64_MAX || gauge->end <= self->rows))
            continue;
        sgc_error_set(error, "this lies outside the run, whose rows stop short of %s s",
                      SGC_NUMBER((double)self->rows / sgc_ratio_value(self->rate)));
        if (gauge->expectation.at.den)
            sgc_error_append(error, "; the last is %s.final", gauge->expectation.point);
        return blame(self, self->gauges[i].line, error);
    }
    return true;
}

static void gather_notes(const evaluation *self, sgc_simulation *simulation, sgc_notes *notes, sgc_notes *unexercised)
{
    for (size_t i = 0; sgc_simulation_remark(simulation, i); i++)
        sgc_note(notes, "%s: %s", self->scenario->name, sgc_simulation_remark(simulation, i));
    sgc_note_all(notes, sgc_simulation_unexercised(simulation));
    if (unexercised)
        sgc_note_all(unexercised, sgc_simulation_unexercised(simulation));
}

/* Without expectations about the run, this only finds out whether the scenario can start. */
static bool run_first(evaluation *self, sgc_notes *notes, sgc_notes *unexercised, sgc_error *error)
{
    sgc_simulation *simulation = sgc_simulation_new(self->scenario, &self->options, error);
    bool ran = simulation != NULL;
    if (ran && self->gauge_count > 0)
        ran = place_windows(self, simulation, error) && observe(self, simulation, error) &&
              have_references(self, simulation, error) && covers_windows(self, error);
    else if (ran)
        sgc_simulation_forgo(simulation);
    if (ran)
        gather_notes(self, simulation, notes, unexercised);
    sgc_simulation_free(simulation);
    return ran;
}

static int by_first_row(const void *left, const void *right)
{
    uint64_t a = (*(probed_gauge *const *)left)->gauge.first, b = (*(probed_gauge *const *)right)->gauge.first;
    return (a > b) - (a < b);
}

/* `steps` is sorted by first rows. Those from `closed` up to `opened` are the windows that a row lies in. */
static bool review(const evaluation *self, sgc_simulation *simulation, probed_gauge **steps, sgc_error *error)
{
    size_t closed = 0, opened = 0;
    uint64_t rows = 0;
    const double *row;
    double t;
    sgc_next next;
    for (; (next = sgc_simulation_next(simulation, &t, &row, error)) == SGC_MORE; rows++) {
        while (opened < self->step_count && steps[opened]->gauge.first == rows)
            opened++;
        for (size_t i = closed; i < opened; i++) {
            probed_gauge *each = steps[i];
            sgc_step_tracker_add(&each->gauge.step, (sgc_sample){row[each->column], t});
            if (each->gauge.end == rows + 1)
                steps[i] = steps[closed++];
        }
    }
    return next == SGC_END && (rows == self->rows || SGC_FAIL(error, "its input has changed"));
}

static bool run_again(evaluation *self, sgc_error *error)
{
    probed_gauge **steps = sgc_allocate(self->step_count, sizeof(probed_gauge *), error);
    if (!steps)
        return false;
    for (size_t i = 0, count = 0; i < self->gauge_count; i++)
        if (sgc_measures_a_step(self->gauges[i].gauge.expectation.measure))
            steps[count++] = &self->gauges[i];
    qsort(steps, self->step_count, sizeof(probed_gauge *), by_first_row);
    sgc_simulation *simulation = sgc_simulation_new(self->scenario, &self->options, error);
    bool ran = simulation && review(self, simulation, steps, error);
    sgc_simulation_free(simulation);
    free(steps);
    return ran || SGC_FAIL_AT(error, "%s: in the second run, which measuring a step takes", self->scenario->name);
}

/* The gauges are in the order of their lines. */
static bool read_all(const evaluation *self, sgc_reading *readings, sgc_notes *notes, sgc_error *error)
{
    const sgc_scenario *scenario = self->scenario;
    sgc_property_reader reader = {.scenario = scenario, .notes = notes};
    bool read = true;
    for (size_t line = 0, next = 0; read && line < scenario->expectation_count; line++) {
        sgc_expectation wanted;
        if (next < self->gauge_count && self->gauges[next].line == line)
            readings[line] = sgc_gauge_read(&self->gauges[next++].gauge);
        else if (!self->only_run)
            read = (sgc_expectation_parse(scenario, scenario->expectations[line].text, &wanted, error) &&
                    sgc_property_read(&reader, &wanted, &readings[line], error)) ||
                   blame(self, line, error);
    }
    sgc_property_reader_clear(&reader);
    return read;
}

static sgc_reading *evaluate(const sgc_scenario *scenario, bool only_run, sgc_notes *notes, sgc_notes *unexercised,
                             sgc_error *error)
{
    size_t count = scenario->expectation_count;
    evaluation self = {.scenario = scenario,
                       .only_run = only_run,
                       .gauges = sgc_allocate(count, sizeof(probed_gauge), error),
                       .probes = sgc_allocate(count, sizeof(const char *), error)};
    self.options.probes = self.probes;
    bool ran = self.gauges && self.probes && parse_all(&self, error) && run_first(&self, notes, unexercised, error) &&
               (self.step_count == 0 || run_again(&self, error));
    sgc_reading *readings = ran ? sgc_allocate(count, sizeof *readings, error) : NULL;
    if (readings && !read_all(&self, readings, notes, error)) {
        free(readings);
        readings = NULL;
    }
    for (size_t i = 0; i < self.column_count; i++)
        sgc_windows_clear(&self.columns[i]);
    free(self.columns);
    free(self.changes);
    free(self.gauges);
    free(self.probes);
    return readings;
}

sgc_reading *sgc_scenario_evaluate(const sgc_scenario *scenario, sgc_notes *notes, sgc_notes *unexercised,
                                   sgc_error *error)
{
    return evaluate(scenario, false, notes, unexercised, error);
}

sgc_reading *sgc_scenario_evaluate_run(const sgc_scenario *scenario, sgc_error *error)
{
    sgc_notes unwanted = {0};
    sgc_reading *readings = evaluate(scenario, true, &unwanted, NULL, error);
    sgc_notes_clear(&unwanted);
    return readings;
}
