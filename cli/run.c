#include "endings.h"
#include "notes.h"
#include "progress.h"
#include "subject.h"
#include "values.h"
#include "verbs.h"

#include "1_base/error.h"
#include "6_running/engine/log_writer.h"

#include <sigchain/plot.h>
#include <sigchain/trace.h>

#include <stdlib.h>

static const option output_option = {"-o", "FILE", "write .csv, .wav or .flac, or draw .svg, .png or .pdf", WRITES};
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

static bool write_rows(sgc_simulation *simulation, const char *title, const char *path, sgc_error *error)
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
    bool written = (into.plot || into.trace) && pour(simulation, into, &shown, error) &&
                   (into.plot ? sgc_trace_plot_save(into.plot, path, error) : sgc_trace_commit(into.trace, error));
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
    sgc_simulation_options options = {
        .probes = probes, .reference = option_value(given, &reference_option) != NULL, .sparse = true};
    options.probe_count = probes ? gather_values(given, &probe_option, probes) : 0;

    sgc_scenario *scenario = probes ? open_subject(given->operands[0], given, error) : NULL;
    sgc_simulation *simulation = scenario ? sgc_simulation_new(scenario, &options, error) : NULL;
    const char *log_path = option_value(given, &log_option);
    sgc_bus_log *log = simulation && log_path ? sgc_bus_log_open(simulation, log_path, error) : NULL;
    bool done = simulation && (log || !log_path) && write_rows(simulation, given->operands[0], path, error) &&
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
