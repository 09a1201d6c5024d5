#include "report/open_loop.h"

#include "report/dynamics.h"
#include "report/html.h"

#include <math.h>

/* The least that `design pid` aims for. */
static const double usual_phase_margin_deg = 45, usual_gain_margin = 2;

static void write_margin(FILE *html, double value)
{
    if (isfinite(value))
        sgc_html_number(html, value);
    else
        sgc_html_element(html, "td class=number", isnan(value) ? "not established" : "no limit");
}

static void write_margins(sgc_report *report, const sgc_bode *bode)
{
    double up_db = 20 * log10(bode->gain_margin_up), down_db = 20 * log10(bode->gain_margin_down);
    const double row[] = {bode->phase_margin_deg, up_db, down_db, bode->delay_margin_s, bode->sensitivity_peak};
    sgc_html_table(
        report->body,
        "Loop broken at|>Phase margin (°)|>Gain margin, up (dB)|>Down (dB)|>Delay margin (s)|>Sensitivity peak");
    sgc_html_row(report->body, bode->path.from);
    for (size_t i = 0; i < SGC_COUNT(row); i++)
        write_margin(report->body, row[i]);
    sgc_html_end_table(report->body);
    if (isfinite(bode->phase_margin_deg))
        sgc_report_key(report, SGC_KEY_PHASE_MARGIN, bode->path.from, "%s°", SGC_BRIEF(bode->phase_margin_deg));
    /* The nearer of the two. */
    if (!isnan(up_db) && !isnan(down_db) && isfinite(fmin(up_db, -down_db)))
        sgc_report_key(report, SGC_KEY_GAIN_MARGIN, bode->path.from, "%s dB",
                       SGC_BRIEF(up_db <= -down_db ? up_db : down_db));
    if (bode->phase_margin_deg < usual_phase_margin_deg)
        sgc_report_finding(report, SGC_WEIGHT_WARNING, "The phase margin is only %s°.",
                           SGC_BRIEF(bode->phase_margin_deg));
    if (bode->gain_margin_up < usual_gain_margin)
        sgc_report_finding(report, SGC_WEIGHT_WARNING, "The gain margin is only %s dB.", SGC_BRIEF(up_db));
    if (bode->gain_margin_down > 1 / usual_gain_margin)
        sgc_report_finding(report, SGC_WEIGHT_WARNING, "The gain margin downward is only %s dB.", SGC_BRIEF(down_db));
    if (isnan(bode->gain_margin_up + bode->phase_margin_deg))
        sgc_report_finding(report, SGC_WEIGHT_UNDECIDED, "Not every margin of the loop could be established.");
}

bool sgc_report_open_loop(sgc_report *report, const sgc_scenario *scenario, const char *point, sgc_error *error)
{
    /* The sweep takes most of the time, and the examples are there to be glanced at. */
    const sgc_response_options options = {.loop = point, .no_sweep = report->whole};
    sgc_error why;
    sgc_bode *bode = sgc_bode_measure(scenario, &options, &why);
    if (!bode) {
        sgc_report_undecided(report, "The margins could not be measured", why.message);
        return true;
    }
    if (bode->loop_decided && !bode->closed_loop_stable)
        sgc_report_finding(report, SGC_WEIGHT_FAULT, "The closed loop is unstable.");
    else
        write_margins(report, bode);
    const char *curve = bode->exact ? " The curve and the margins are those of the linear model."
                                    : " The curve and the margins are measured on the floating-point twin.";
    char subject[512];
    snprintf(subject, sizeof subject, "The gain around the loop, broken at %s.%s%s", bode->path.from,
             bode->measured.count && bode->measured.points->amplitude != 0
                 ? " Points are measured through the fixed-point code."
                 : "",
             bode->analytic.count ? curve : "");
    bool drawn = (!bode->analytic.count && !bode->measured.count) || sgc_report_bode(report, bode, subject, error);
    drawn = drawn && sgc_report_nyquist(report, scenario, bode, error);
    sgc_bode_free(bode);
    return drawn;
}
