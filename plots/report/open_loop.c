#include "report/open_loop.h"

#include "report/html.h"

#include "3_math/curves/crossings.h"
#include "5_scenarios/graph/scenario.h"

#include <math.h>

/* The least that `design pid` aims for. */
static const double usual_phase_margin_deg = 45, usual_gain_margin = 2;

static void write_margins(sgc_report *report, const sgc_bode *bode)
{
    const sgc_margin *gain = sgc_least_gain_margin(&bode->gain_margins),
                     *phase = sgc_least_phase_margin(&bode->phase_margins);
    const double row[] = {phase ? phase->value : NAN, phase ? phase->hz : NAN, gain ? 20 * log10(gain->value) : NAN,
                          gain ? gain->hz : NAN};
    sgc_html_table(report->body, "Loop broken at|>Phase margin (°)|>At (Hz)|>Gain margin (dB)|>At (Hz)");
    sgc_html_row(report->body, bode->path.from);
    for (size_t i = 0; i < SGC_COUNT(row); i++)
        sgc_html_number(report->body, row[i]);
    sgc_html_end_table(report->body);
    if (phase && fabs(phase->value) < usual_phase_margin_deg)
        sgc_report_finding(report, "The phase margin is only %s°, at %s Hz.", SGC_BRIEF(phase->value),
                           SGC_BRIEF(phase->hz));
    if (gain && fabs(log(gain->value)) < log(usual_gain_margin))
        sgc_report_finding(report, "The gain margin is only %s dB, at %s Hz.", SGC_BRIEF(row[2]), SGC_BRIEF(gain->hz));
}

bool sgc_report_open_loop(sgc_report *report, const sgc_scenario *scenario, sgc_error *error)
{
    /* The sweep takes most of the time, and the examples are there to be glanced at. */
    const sgc_response_options options = {.loop = scenario->loop, .no_sweep = report->whole};
    sgc_error why;
    sgc_bode *bode = sgc_bode_measure(scenario, &options, &why);
    if (!bode) {
        sgc_report_finding(report, "The margins could not be measured: %s.", why.message);
        return true;
    }
    write_margins(report, bode);
    char subject[512];
    snprintf(subject, sizeof subject, "The gain around the loop, broken at %s.%s%s", bode->path.from,
             bode->measured.count ? " Points are measured through the fixed-point code." : "",
             bode->analytic.count ? " The curve and the margins are those of the floating-point twin." : "");
    bool drawn = sgc_report_bode(report, bode, subject, error);
    sgc_bode_free(bode);
    return drawn;
}
