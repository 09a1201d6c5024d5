/* A chapter for each scenario: its expectations with what was measured, and its trace beside the reference twin's. */
#include "report/chain.h"
#include "report/html.h"
#include "report/open_loop.h"
#include "report/section.h"
#include "title.h"
#include "trace_figure.h"

#include "1_base/installation.h"
#include "1_base/names.h"
#include "1_base/search.h"
#include "5_scenarios/file/file.h"
#include "5_scenarios/graph/scenario.h"
#include "6_running/engine/simulation.h"
#include "7_analyses/expectations/evaluate.h"

#include <stdlib.h>
#include <string.h>

static void write_models(FILE *html, const sgc_scenario *scenario, const char *name)
{
    fputs("<p>", html);
    sgc_html_element(html, "code", name);
    for (size_t i = 0; i < scenario->member_count; i++) {
        fputs(i ? ", " : " runs ", html);
        sgc_html_element(html, "b", scenario->members[i].name);
        fputs(" (", html);
        sgc_html_element(html, "span", sgc_model_describe(scenario->members[i].model)->name);
        fputc(')', html);
    }
    fputs(".</p>\n", html);
}

static sgc_report_counts write_expectations(sgc_report *report, const sgc_scenario *scenario,
                                            const sgc_reading *readings)
{
    if (scenario->expectation_count == 0) {
        sgc_html_element(report->body, "p", "It states no expectation.");
        return (sgc_report_counts){.skipped = 1};
    }
    sgc_report_counts tally = {0};
    sgc_html_table(report->body, "Expectation|Measured|Verdict");
    for (size_t i = 0; i < scenario->expectation_count; i++) {
        const char *text = scenario->expectations[i].text;
        bool met = readings[i].met;
        ++*(met ? &tally.passed : &tally.failed);
        sgc_html_row(report->body, text);
        sgc_html_element(report->body, "td", readings[i].text);
        sgc_html_element(report->body, met ? "td class=passed" : "td class=failed", met ? "passed" : "FAILED");
        if (!met)
            sgc_report_finding(report, SGC_WEIGHT_FAILED, "Expected %s; measured %s.", text, readings[i].text);
    }
    sgc_html_end_table(report->body);
    return tally;
}

static const char *describe_twin(const sgc_simulation *simulation)
{
    size_t probes = sgc_simulation_describe(simulation)->column_count / 3, lacking = 0;
    for (size_t i = 0; i < probes; i++)
        lacking += sgc_simulation_lacks_reference(simulation, i) != NULL;
    if (lacking == probes)
        return "There is no floating-point reference for them.";
    return lacking
               ? "Each broad, pale line is from a twin run in floating point, and the error is the distance from it. "
                 "The other probes have no reference."
               : "Each broad, pale line is from a twin run in floating point, and the error is the distance from it.";
}

static bool draw_run(sgc_report *report, sgc_simulation *simulation, const sgc_scenario *scenario,
                     const sgc_reading *readings, const char *name, sgc_error *error)
{
    const sgc_simulation_info *info = sgc_simulation_describe(simulation);
    if (info->endless)
        return SGC_FAIL(error, "%s: a report needs a run that ends; give it a duration", name);
    bool crowded = info->column_count > SGC_MOST_PLOTTED_COLUMNS;
    sgc_trace_plot *plot =
        sgc_trace_plot_new("", info->columns, crowded ? SGC_MOST_PLOTTED_COLUMNS : info->column_count, error);
    sgc_next next = plot ? SGC_MORE : SGC_FAILED;
    const double *row;
    double t;
    while (next == SGC_MORE && (next = sgc_simulation_next(simulation, &t, &row, error)) == SGC_MORE)
        sgc_trace_plot_add(plot, t, row);
    sgc_figure figure;
    if (next == SGC_END) {
        sgc_trace_plot_mark(plot, scenario, readings);
        sgc_trace_figure(&figure, plot);
    }
    sgc_trace_plot_free(plot);
    return next == SGC_END && sgc_report_figure(report, &figure, error, "The %sprobes of %s. %s",
                                                crowded ? "first " : "", name, describe_twin(simulation));
}

static bool write_trace(sgc_report *report, const sgc_scenario *scenario, const sgc_reading *readings, const char *name,
                        sgc_error *error)
{
    sgc_simulation *simulation = sgc_simulation_new(scenario, &(sgc_simulation_options){.reference = true}, error);
    bool written = simulation && draw_run(report, simulation, scenario, readings, name, error);
    for (size_t i = 0; written && sgc_simulation_note(simulation, i); i++)
        sgc_report_finding(report, SGC_WEIGHT_WARNING, "%s", sgc_simulation_note(simulation, i));
    sgc_simulation_free(simulation);
    return written;
}

static bool write_run(sgc_report *report, const sgc_scenario *scenario, const char *name, const sgc_reading *readings,
                      sgc_error *error)
{
    sgc_report_verdict(report, sgc_title_of_path(name), "The expectations of a scenario",
                       write_expectations(report, scenario, readings));
    return write_trace(report, scenario, readings, name, error);
}

/* The examples are there to be glanced at. */
static bool write_glance(sgc_report *report, const sgc_scenario *scenario, const char *name,
                         const sgc_reading *readings, sgc_error *error)
{
    return write_run(report, scenario, name, readings, error) &&
           (!scenario->loop || sgc_report_open_loop(report, scenario, scenario->loop, error));
}

static bool write_review(sgc_report *report, const sgc_scenario *scenario, const char *name,
                         const sgc_reading *readings, sgc_error *error)
{
    sgc_reviewed_chain chain = {.report = report, .scenario = scenario, .readings = readings};
    bool written = sgc_reviewed_chain_open(&chain, error) && sgc_report_chain_parts(&chain, error);
    if (written) {
        sgc_report_part(report, "Specification");
        if (sgc_chain_misses(&chain, SGC_OF_A_RUN) || !chain.bode)
            sgc_report_lead_with_next(report, sgc_chain_misses(&chain, SGC_OF_A_RUN));
        written = write_run(report, scenario, name, readings, error) && sgc_report_chain(&chain, error);
    }
    sgc_reviewed_chain_clear(&chain);
    return written;
}

static bool write_scenario(sgc_report *report, const sgc_scenario *scenario, const char *name, sgc_error *error)
{
    sgc_notes repeated_by_the_trace = {0};
    sgc_reading *readings = sgc_scenario_evaluate(scenario, &repeated_by_the_trace, NULL, error);
    sgc_notes_clear(&repeated_by_the_trace);
    if (!readings)
        return false;
    sgc_report_chapter(report, sgc_title_of(scenario));
    write_models(report->body, scenario, name);
    bool written = report->whole ? write_glance(report, scenario, name, readings, error)
                                 : write_review(report, scenario, name, readings, error);
    free(readings);
    return written;
}

typedef struct {
    sgc_report *report;
    size_t unnamed; /* how much of a path lies before the source tree's own name for it */
} shelf;

static bool is_scenario(const char *path)
{
    return sgc_has_ending(path, SGC_SCENARIO_ENDING);
}

static bool write_example(void *context, const char *path, sgc_error *error)
{
    const shelf *examples = context;
    sgc_scenario *scenario = sgc_scenario_read(path, error);
    bool written = scenario && write_scenario(examples->report, scenario, path + examples->unnamed, error);
    sgc_scenario_free(scenario);
    return written;
}

static bool write_examples(sgc_report *report, sgc_error *error)
{
    char *folder = sgc_data_path(SGC_OWN_SCENARIOS, error);
    if (!folder)
        return false;
    shelf examples = {report, strlen(folder) - strlen(SGC_OWN_SCENARIOS)};
    bool written = sgc_search_path(&(sgc_search){is_scenario, write_example, &examples}, folder, error);
    free(folder);
    return written;
}

bool sgc_report_scenarios(sgc_report *report, sgc_error *error)
{
    for (size_t i = 0; i < report->scenario_count; i++)
        if (!write_scenario(report, report->scenarios[i], sgc_scenario_name(report->scenarios[i]), error))
            return false;
    return !report->whole || write_examples(report, error);
}
