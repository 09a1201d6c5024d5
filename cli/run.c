#include "endings.h"
#include "notes.h"
#include "progress.h"
#include "subject.h"
#include "values.h"
#include "verbs.h"

#include "title.h"
#include "trace_figure.h"

#include "1_base/error.h"
#include "5_scenarios/graph/files.h"
#include "5_scenarios/graph/scenario.h"
#include "6_running/engine/log_writer.h"
#include "7_analyses/expectations/evaluate.h"

#include <sigchain/plot.h>
#include <sigchain/trace.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const option output_option = {"-o", "FILE", "write .csv, .npy, .wav or .flac, or draw .svg, .png or .pdf",
                                     WRITES};
static const option probe_option = {"--probe", "NAME",
                                    "a column to record: a port or an object; by default the outputs", REPEATS};
static const option log_option = {"--log", "FILE", "write the bus as candump -l does", WRITES};
static const option reference_option = {"--reference", NULL, "add the floating-point reference and the error", 0};

/* Where the rows go: one of the two. */
typedef struct {
    sgc_trace *trace;
    sgc_trace_plot *plot;
} sink;

static bool pour(sgc_simulation *simulation, sink into, progress *shown, sgc_error *error)
{
    double t;
    const double *row;
    sgc_next next;
    while ((next = sgc_simulation_next(simulation, &t, &row, error)) == SGC_MORE) {
        show_progress(shown, t);
        if (into.plot)
            sgc_trace_plot_add(into.plot, t, row);
        else if (!sgc_trace_write(into.trace, t, row, error))
            return false;
    }
    end_progress(shown);
    for (size_t i = 0; next == SGC_END && sgc_simulation_note(simulation, i); i++)
        print_note(sgc_simulation_note(simulation, i));
    return next == SGC_END;
}

/* Whether a figure shows the expectations. They were written for the scenario's own stimulus and length. */
static bool shows_expectations(const sgc_scenario *scenario, const arguments *given)
{
    static const option *const of_the_test[] = {SOURCE_OPTIONS, &rate_option, &replay_option};
    if (!sgc_is_figure_path(option_value(given, &output_option)) || !scenario->expectation_count)
        return false;
    char note[160] = "";
    for (size_t i = 0; i < SGC_COUNT(of_the_test); i++)
        if (option_value(given, of_the_test[i]))
            snprintf(note, sizeof note, "The expectations are not drawn, since %s changes the run that they are about.",
                     of_the_test[i]->name);
    if (!*note && !sgc_scenario_is_repeatable(scenario))
        snprintf(note, sizeof note,
                 "The expectations are not drawn, since a run with a pipe or an EEPROM cannot be repeated.");
    if (*note)
        print_note(note);
    return !*note;
}

/* A trace is worth seeing even where its expectations cannot be judged. */
static void mark(sgc_trace_plot *plot, const sgc_scenario *scenario)
{
    sgc_error why;
    sgc_reading *readings = sgc_scenario_evaluate_run(scenario, &why);
    if (readings) {
        sgc_trace_plot_mark(plot, scenario, readings);
    } else {
        sgc_error_locate(&why, "The expectations are not drawn");
        print_note(why.message);
    }
    free(readings);
}

static void compose_title(const sgc_scenario *scenario, const arguments *given, char *title, size_t size)
{
    snprintf(title, size, "%s", sgc_title_of(scenario));
    for (const given_option *each = given->options; each != given->options + given->option_count; each++) {
        size_t length = strlen(title);
        if (each->option == &set_option && scenario->expectation_count && !strchr(each->value, '/'))
            snprintf(title + length, size - length, ", %s", each->value);
    }
}

/* `judged` is the scenario if its expectations are to be drawn, and otherwise NULL. */
static bool write_rows(sgc_simulation *simulation, const sgc_scenario *judged, const char *title, const char *path,
                       sgc_error *error)
{
    const sgc_simulation_info *info = sgc_simulation_describe(simulation);
    if (info->endless)
        return SGC_FAIL(error, "nothing ends this run; give a --duration");
    sink into = {0};
    if (path && sgc_is_figure_path(path))
        into.plot = sgc_trace_plot_new(title, info->columns, info->column_count, error);
    else
        into.trace = sgc_trace_open(path, info->columns, info->column_count, info->rate, error);
    progress shown = start_progress(info->duration_s, "s", !path);
    bool written = (into.plot || into.trace) && pour(simulation, into, &shown, error);
    if (written && judged)
        mark(into.plot, judged);
    written =
        written && (into.plot ? sgc_trace_plot_save(into.plot, path, error) : sgc_trace_commit(into.trace, error));
    end_progress(&shown);
    sgc_trace_plot_free(into.plot);
    sgc_trace_close(into.trace);
    return written;
}

static exit_status run(const arguments *given, sgc_error *error)
{
    const char *path = option_value(given, &output_option);
    if (sgc_is_figure_path(path) && !sgc_check_gnuplot(error))
        return STATUS_BAD_INPUT;
    const char **probes = sgc_allocate(given->option_count, sizeof *probes, error);
    sgc_simulation_options options = {.probes = probes, .reference = option_value(given, &reference_option) != NULL};
    options.probe_count = probes ? gather_values(given, &probe_option, probes) : 0;

    sgc_scenario *scenario = probes ? open_subject(given->operands[0], given, error) : NULL;
    const sgc_scenario *judged = scenario && shows_expectations(scenario, given) ? scenario : NULL;
    /* The rows that are drawn must be those that are judged. */
    options.sparse = !judged;
    char title[512] = "";
    if (scenario)
        compose_title(scenario, given, title, sizeof title);
    sgc_simulation *simulation = scenario ? sgc_simulation_new(scenario, &options, error) : NULL;
    const char *log_path = option_value(given, &log_option);
    sgc_bus_log *log = simulation && log_path ? sgc_bus_log_open(simulation, log_path, error) : NULL;
    bool done = simulation && (log || !log_path) && write_rows(simulation, judged, title, path, error) &&
                (!log || sgc_bus_log_commit(log, error));
    sgc_bus_log_close(log);
    sgc_simulation_free(simulation);
    sgc_scenario_free(scenario);
    free(probes);
    return done ? STATUS_PASSED : STATUS_BAD_INPUT;
}

const verb run_verb = {
    .name = "run",
    .operands = "MODEL|SCENARIO",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "Run a model or a scenario, and print or save its trace.",
    .options = (const option *const[]){SETTING_OPTIONS, SOURCE_OPTIONS, &probe_option, &reference_option,
                                       &output_option, &log_option, &replay_option, &eeprom_option, NULL},
    .example = "sigchain run lowpass2 --set setting=6 --in 'x=step(0,1000,0.1s)' --duration 1s --reference",
    .run = run,
};
