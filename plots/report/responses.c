#include "report/responses.h"

#include "report/html.h"
#include "text.h"

#include <math.h>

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

static void give_keys(sgc_report *report, const sgc_bode *bode, const sgc_step_metrics *step)
{
    char path[sizeof report->chapters->keys->of];
    snprintf(path, sizeof path, "%.60s to %.60s", bode->path.from, bode->path.to);
    if (isfinite(bode->dc_gain))
        sgc_report_key(report, SGC_KEY_GAIN, path, "%s",
                       sgc_format_gain(bode->dc_gain, bode->path.from_unit, bode->path.to_unit).text);
    if (isfinite(bode->cutoff_hz))
        sgc_report_key(report, SGC_KEY_CUTOFF, "-3 dB", "%s Hz", SGC_BRIEF(bode->cutoff_hz));
    if (isfinite(step->settling_s))
        sgc_report_key(report, SGC_KEY_SETTLING, "to within 2 %", "%s s", SGC_BRIEF(step->settling_s));
    if (isfinite(step->overshoot_pct))
        sgc_report_key(report, SGC_KEY_OVERSHOOT, "of a step", "%s %%", sgc_format_number(step->overshoot_pct, 3).text);
}

static const char *describe_curve(const sgc_bode *bode)
{
    if (!bode->analytic.count || bode->path.method == SGC_OF_PLANT)
        return "";
    if (bode->path.method == SGC_OF_BLOCK)
        return "; the analytic curve is that of the stored coefficients";
    return bode->exact ? "; the curve is that of its linear model" : "; the curve is that of its floating-point twin";
}

bool sgc_report_frequency_response(sgc_report *report, const char *name, const sgc_bode *bode, sgc_error *error)
{
    char subject[2 * sizeof(sgc_error)];
    snprintf(subject, sizeof subject, "Frequency response of %s%s%s.", name,
             bode->path.method == SGC_OF_PLANT ? ", from its transfer function"
                                               : ". Points are measured through the fixed-point code",
             describe_curve(bode));
    sgc_report_lead_with_next(report, false);
    return sgc_report_bode(report, bode, subject, error);
}

bool sgc_report_responses(sgc_report *report, const char *name, const sgc_bode *bode, const sgc_step *step,
                          sgc_error *error)
{
    write_figures_of_merit(report->body, bode, &step->metrics);
    give_keys(report, bode, &step->metrics);
    char subject[2 * sizeof(sgc_error)];
    if (!sgc_report_frequency_response(report, name, bode, error))
        return false;
    snprintf(subject, sizeof subject, "Response of %s to a step of %s at %s.", name,
             sgc_format_amount(step->amplitude, step->path.from_unit).text, step->path.from);
    return sgc_report_step(report, step, subject, error);
}
