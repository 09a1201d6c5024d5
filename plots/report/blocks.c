/* A chapter for each model: its settings, its Bode and step plots, and for a block its guarantees and error plot. */
#include "report/error_plot.h"
#include "report/findings.h"
#include "report/guarantees.h"
#include "report/html.h"
#include "report/settings.h"
#include "text.h"

#include "1_base/markup.h"
#include "1_base/ratio.h"
#include "4_models/model/descriptor.h"

#include <math.h>
#include <string.h>

/* The heading stands beside each finding, so it says if they are not those of the defaults. */
static void start_chapter(sgc_report *report, const char *name, const sgc_model *model)
{
    const sgc_model_info *info = sgc_model_describe(model);
    size_t changed = 0, last = 0;
    for (size_t i = 0; i < info->setting_count; i++) {
        if (strcmp(sgc_model_setting(model, i), info->settings[i].initial) != 0) {
            changed++;
            last = i;
        }
    }
    char heading[sizeof report->chapters->heading];
    if (changed == 1 && !model->write_count)
        snprintf(heading, sizeof heading, "%s, %s=%s", name, info->settings[last].name, sgc_model_setting(model, last));
    else
        snprintf(heading, sizeof heading, "%s%s", name, changed || model->write_count ? ", custom" : "");
    sgc_report_chapter(report, heading);
}

static void write_summary(FILE *html, const sgc_model *model)
{
    const sgc_model_info *info = sgc_model_describe(model);
    fputs("<p>", html);
    sgc_html_element(html, "b", info->name);
    fputs(": ", html);
    sgc_write_markup_text(html, info->summary);
    if (!sgc_is_continuous(model))
        fprintf(html, ", at %s ticks a second", SGC_NUMBER(sgc_ratio_value(sgc_model_rate(model))));
    fputs(".</p>\n", html);
}

/* A controller in open loop has none of these. */
static void write_figures_of_merit(FILE *html, const sgc_bode *bode, const sgc_step_metrics *step)
{
    if (isnan(bode->dc_gain) && isnan(step->final))
        return;
    const double row[] = {bode->cutoff_hz, step->rise_s, step->settling_s, step->overshoot_pct};
    sgc_html_table(html, "Measured gain at DC|>Cut-off (Hz)|>Rise, 10 to 90 % (s)|>Settling, 2 % (s)|>Overshoot (%)");
    sgc_html_row(html, isnan(bode->dc_gain)
                           ? "–"
                           : sgc_format_gain(bode->dc_gain, bode->path.from_unit, bode->path.to_unit).text);
    for (size_t i = 0; i < SGC_COUNT(row); i++)
        sgc_html_number(html, row[i]);
    sgc_html_end_table(html);
}

static bool write_responses(sgc_report *report, const char *name, const sgc_bode *bode, const sgc_step *step,
                            sgc_error *error)
{
    static const char *const methods[] = {
        [SGC_OF_BLOCK] =
            ". Points are measured through the fixed-point code; the analytic curve is that of the stored coefficients",
        [SGC_OF_PLANT] = ", from its transfer function",
        [SGC_BY_INJECTION] =
            ". Points are measured through the fixed-point code; the curve is that of its floating-point twin"};
    char subject[2 * sizeof(sgc_error)];
    snprintf(subject, sizeof subject, "Frequency response of %s%s.", name,
             bode->analytic.count ? methods[bode->path.method] : ". Points are measured through the fixed-point code");
    if (!sgc_report_bode(report, bode, subject, error))
        return false;
    snprintf(subject, sizeof subject, "Response of %s to a step of %s at %s.", name,
             sgc_format_amount(step->amplitude, step->path.from_unit).text, step->path.from);
    return sgc_report_step(report, step, subject, error);
}

static bool write_block(sgc_report *report, const sgc_report_subject *subject, sgc_error *error)
{
    const char *name = sgc_scenario_name(subject->scenario);
    sgc_bode *bode = sgc_bode_measure(subject->scenario, NULL, error);
    sgc_step *step = bode ? sgc_step_measure(subject->scenario, NULL, error) : NULL;
    bool written = step || SGC_FAIL_AT(error, "%s", name);
    if (written) {
        start_chapter(report, name, subject->model);
        write_summary(report->body, subject->model);
        written = sgc_report_settings(report->body, subject->model, error);
        write_figures_of_merit(report->body, bode, &step->metrics);
        sgc_find_in_responses(report, subject->model, bode, step);
        written = written && sgc_report_guarantees(report, subject->model, error) &&
                  write_responses(report, name, bode, step, error) &&
                  (!sgc_is_firmware(subject->model) || sgc_report_error_plot(report, subject->model, error));
    }
    sgc_bode_free(bode);
    sgc_step_free(step);
    return written;
}

bool sgc_report_blocks(sgc_report *report, sgc_error *error)
{
    for (size_t i = 0; i < report->subject_count; i++)
        if (!write_block(report, &report->subjects[i], error))
            return false;
    return true;
}
