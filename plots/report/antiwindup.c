/* The anti-windup modes under one error, which drives the output into its limit and then reverses. Both PIDs share
 * the step that has these modes, so pid_standard stands for both.
 */
#include "report/html.h"
#include "report/subjects.h"

#include "1_base/ratio.h"
#include "4_models/blocks/pid_reference.h"
#include "5_scenarios/graph/scenario.h"

#include <math.h>

enum { TICKS = 700, REVERSAL = 200, LIMIT = 10000 };

/* The second level tells the modes that hold the integral from the one that takes it back. */
static double error_at(size_t tick)
{
    return tick < 20 ? 0 : tick < 130 ? 4000 : tick < REVERSAL ? 7000 : -2000;
}

static sgc_model *open_controller(const char *mode, sgc_error *error)
{
    const char *const settings[] = {"kpm", "1000", "tn", "500", "max", SGC_NUMBER(LIMIT), "antiwindup", mode, NULL};
    sgc_scenario *scenario = sgc_open_example("pid_standard", settings, error);
    sgc_model *model = scenario ? sgc_scenario_model(scenario, SGC_FIXED, error) : NULL;
    sgc_scenario_free(scenario);
    return model;
}

/* Adds the mode's curve to the figure and its row to the table. */
static bool run_mode(sgc_report *report, size_t index, sgc_figure *figure, double *period_s, sgc_error *error)
{
    const char *mode = sgc_antiwindup_names[index];
    sgc_model *model = open_controller(mode, error);
    if (!model)
        return false;
    *period_s = 1 / sgc_ratio_value(sgc_model_rate(model));
    double y[TICKS], delay_s = NAN;
    sgc_figure_series(figure, (sgc_style){SGC_STEPS, index, index}, "%s", mode);
    for (size_t tick = 0; tick < TICKS; tick++) {
        sgc_model_step(model, (const double[]){error_at(tick), 0}, &y[tick]);
        sgc_figure_point(figure, (double)tick * *period_s, y[tick]);
        if (tick >= REVERSAL && y[tick] < LIMIT && isnan(delay_s))
            delay_s = (double)(tick - REVERSAL) * *period_s;
    }
    sgc_model_free(model);
    sgc_html_row(report->body, mode);
    sgc_html_number(report->body, delay_s);
    sgc_html_number(report->body, y[REVERSAL]);
    if (delay_s > 0)
        sgc_report_finding(report, SGC_WEIGHT_NOTE,
                           "With antiwindup=%s the output stays at its limit for %s s after the error has reversed.",
                           mode, SGC_BRIEF(delay_s));
    return true;
}

bool sgc_report_antiwindup(sgc_report *report, sgc_error *error)
{
    if (!sgc_report_covers(report, "pid_standard") && !sgc_report_covers(report, "pid_percent"))
        return true;
    sgc_report_chapter(report, "Anti-windup modes");
    sgc_html_table(report->body, "Mode|>At the limit after the reversal (s)|>First output after it (counts)");
    sgc_figure figure;
    sgc_figure_start(&figure, "", "Time (s)", false);
    sgc_figure_panel(&figure, "Output y", "counts", (sgc_y_axis){0});
    double period_s = 0;
    for (size_t i = 0; sgc_antiwindup_names[i]; i++) {
        if (!run_mode(report, i, &figure, &period_s, error)) {
            sgc_figure_free(&figure);
            return false;
        }
    }
    sgc_html_end_table(report->body);
    sgc_figure_panel(&figure, "Error w - x", "counts", (sgc_y_axis){0});
    sgc_figure_series(&figure, (sgc_style){SGC_STEPS, SGC_BLACK, 0}, "%s", "");
    for (size_t tick = 0; tick < TICKS; tick++)
        sgc_figure_point(&figure, (double)tick * period_s, error_at(tick));
    return sgc_report_figure(report, &figure, error,
                             "The anti-windup modes, which both PIDs share, on pid_standard with kpm=1000, tn=500 and "
                             "max=%d, in open loop. The error reverses at %s s.",
                             LIMIT, SGC_BRIEF(REVERSAL * period_s));
}
