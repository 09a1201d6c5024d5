/* The six settings of lowpass2 side by side. */
#include "report/html.h"
#include "report/subjects.h"
#include "response_figure.h"

#include <math.h>

enum { SETTINGS = 6, POINTS = 18 };

/* Where the dense curve of the design falls to half power, between its two nearest points. */
static double design_cutoff(const sgc_bode_curve *ideal)
{
    double level = 10 * log10(0.5);
    for (size_t i = 1; i < ideal->count; i++) {
        sgc_bode_point a = ideal->points[i - 1], b = ideal->points[i];
        if (b.gain_db <= level)
            return a.hz + (b.hz - a.hz) * (level - a.gain_db) / (b.gain_db - a.gain_db);
    }
    return NAN;
}

static bool measure(size_t setting, sgc_family_member *member, sgc_error *error)
{
    double hz[POINTS];
    for (size_t i = 0; i < POINTS; i++)
        hz[i] = pow(100, (double)i / (POINTS - 1));
    const sgc_response_options options = {.hz = hz, .hz_count = POINTS, .duration = "0.25s"};
    sgc_scenario *scenario =
        sgc_open_example("lowpass2", (const char *const[]){"setting", SGC_NUMBER((double)setting), NULL}, error);
    member->bode = scenario ? sgc_bode_measure(scenario, &options, error) : NULL;
    member->step = member->bode ? sgc_step_measure(scenario, &options, error) : NULL;
    sgc_scenario_free(scenario);
    if (member->step)
        snprintf(member->label, sizeof member->label, "setting %zu, %s Hz", setting,
                 sgc_format_number(design_cutoff(&member->bode->ideal), 3).text);
    return member->step != NULL;
}

static void write_table(sgc_report *report, const sgc_family_member *members)
{
    double worst = 0;
    size_t worst_setting = 1;
    sgc_html_table(report->body, "Setting|>Designed cut-off (Hz)|>Measured (Hz)|>Rise, 10 to 90 % (s)|"
                                 ">Settling, 2 % (s)|>Overshoot (%)");
    for (size_t i = 0; i < SETTINGS; i++) {
        const sgc_step_metrics *step = &members[i].step->metrics;
        double designed = design_cutoff(&members[i].bode->ideal), measured = members[i].bode->cutoff_hz;
        const double row[] = {designed, measured, step->rise_s, step->settling_s, step->overshoot_pct};
        sgc_html_row(report->body, SGC_NUMBER((double)i + 1));
        for (size_t k = 0; k < SGC_COUNT(row); k++)
            sgc_html_number(report->body, row[k]);
        if (fabs(measured / designed - 1) > worst) {
            worst = fabs(measured / designed - 1);
            worst_setting = i + 1;
        }
    }
    sgc_html_end_table(report->body);
    sgc_report_finding(report, SGC_WEIGHT_NOTE,
                       "Of the six cut-offs, that of setting %zu is furthest from its design, by %s %%.", worst_setting,
                       sgc_format_number(100 * worst, 2).text);
}

static bool write_chapter(sgc_report *report, const sgc_family_member *members, sgc_error *error)
{
    sgc_report_chapter(report, "lowpass2 settings");
    write_table(report, members);
    sgc_figure figure;
    sgc_bode_family_figure(&figure, members, SETTINGS);
    if (!sgc_report_figure(report, &figure, error,
                           "Frequency responses of the six settings of lowpass2. Lines are analytic and points are "
                           "measured; open points lie at the quantisation floor."))
        return false;
    sgc_step_family_figure(&figure, members, SETTINGS);
    return sgc_report_figure(report, &figure, error,
                             "Responses of the six settings to a step of %s counts. Lines are the reference and points "
                             "are measured.",
                             SGC_NUMBER(members[0].step->amplitude));
}

bool sgc_report_lowpass_settings(sgc_report *report, sgc_error *error)
{
    if (!sgc_report_covers(report, "lowpass2"))
        return true;
    sgc_family_member members[SETTINGS] = {0};
    bool written = true;
    for (size_t i = 0; written && i < SETTINGS; i++)
        written = measure(i + 1, &members[i], error);
    written = written && write_chapter(report, members, error);
    for (size_t i = 0; i < SETTINGS; i++) {
        sgc_bode_free(members[i].bode);
        sgc_step_free(members[i].step);
    }
    return written;
}
