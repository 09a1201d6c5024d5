/* A chapter for each model: what it is, its response, its guarantees and error, and for a user's source its cost. */
#include "report/dynamics.h"
#include "report/error_plot.h"
#include "report/findings.h"
#include "report/guarantees.h"
#include "report/html.h"
#include "report/noise.h"
#include "report/own_cost.h"
#include "report/proof_figures.h"
#include "report/responses.h"
#include "report/settings.h"
#include "title.h"

#include "1_base/markup.h"
#include "1_base/ratio.h"
#include "4_models/model/descriptor.h"

#include <math.h>
#include <string.h>

enum { LONGEST_NAMED_VALUE = 16 };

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
    if (changed == 1 && !model->write_count && strlen(sgc_model_setting(model, last)) <= LONGEST_NAMED_VALUE)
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

static bool write_error(sgc_report *report, const sgc_report_subject *subject, sgc_error *error)
{
    const sgc_model *model = subject->model;
    if (!sgc_is_firmware(model) && !sgc_is_device(model))
        return true;
    sgc_report_part(report, sgc_is_program(model) ? "Coefficients, guarantees and error" : "Guarantees and error");
    return sgc_report_guarantees(report, subject, error) &&
           (!sgc_is_firmware(model) || sgc_report_error_plot(report, model, error));
}

static bool write_block(sgc_report *report, const sgc_report_subject *subject, sgc_error *error)
{
    const char *name = sgc_title_of(subject->scenario);
    sgc_bode *bode = sgc_bode_measure(subject->scenario, NULL, error);
    sgc_step *step = bode ? sgc_step_measure(subject->scenario, NULL, error) : NULL;
    bool written = step || SGC_FAIL_AT(error, "%s", sgc_scenario_name(subject->scenario));
    if (written) {
        start_chapter(report, name, subject->model);
        write_summary(report->body, subject->model);
        written =
            (!sgc_is_device(subject->model) || sgc_report_diagram(report, subject->scenario, NULL, NULL, error)) &&
            sgc_report_settings(report->body, subject->model, error);
        sgc_report_part(report, "Response");
        sgc_find_in_responses(report, subject->model, bode, step);
        written = written && sgc_report_responses(report, name, bode, step, error) &&
                  sgc_report_dynamics(report, subject->scenario, NULL, bode, error) &&
                  write_error(report, subject, error);
    }
    /* A controller that integrates has no spectrum without its loop. */
    if (written && (sgc_is_firmware(subject->model) || sgc_is_device(subject->model)) && isfinite(bode->dc_gain))
        written = sgc_report_noise(report, subject->scenario, &bode->path, error);
    if (written && sgc_is_program(subject->model))
        sgc_report_cost_of_source(report, subject->model);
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
