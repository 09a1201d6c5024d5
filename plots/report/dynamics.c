#include "report/dynamics.h"

#include "plane_figure.h"
#include "report/html.h"
#include "response_set.h"

#include "7_analyses/planes/nyquist.h"

/* These only show otherwise what the Bode plot has established, so their absence is no finding. */
static void tell_absence(FILE *html, const char *what, const sgc_error *why)
{
    char sentence[sizeof why->message + 64];
    snprintf(sentence, sizeof sentence, "%s not drawn: %s.", what, why->message);
    sgc_html_element(html, "p class=quiet", sentence);
}

static bool write_group_delay(sgc_report *report, const sgc_scenario *scenario, const sgc_response_options *options,
                              sgc_bode *bode, sgc_error *error)
{
    sgc_labelled_response response = {.label = "", .bode = bode};
    sgc_error why;
    bool written = true;
    if (sgc_find_group_delays(&response.delays, bode, scenario, options, true, &why)) {
        const sgc_response_set set = {.title = "", .each = &response, .count = 1, .group_delay = true};
        sgc_figure figure;
        sgc_figure_start(&figure, "", "Frequency (Hz)", true);
        sgc_add_group_delay_panel(&figure, &set);
        written =
            sgc_report_figure(report, &figure, error, "Group delay from %s to %s.", bode->path.from, bode->path.to);
    } else {
        tell_absence(report->body, "The group delay is", &why);
    }
    sgc_group_delays_clear(&response.delays);
    return written;
}

static bool write_poles(sgc_report *report, const sgc_scenario *scenario, const sgc_response_options *options,
                        sgc_error *error)
{
    sgc_poles poles = {0};
    sgc_error why;
    bool written = true;
    if (!sgc_poles_find(scenario, options, &poles, &why)) {
        tell_absence(report->body, "Poles and zeros are", &why);
    } else if (poles.stored.poles.count + poles.stored.zeros.count > 0) {
        const sgc_poles_subject subject = {"", &poles};
        sgc_figure figure;
        sgc_poles_figure(&figure, "", &subject, 1);
        written = sgc_report_figure(report, &figure, error, "Poles and zeros from %s to %s%s.", poles.from, poles.to,
                                    poles.has_ideal ? ", of the stored coefficients beside the ideal ones" : "");
        for (size_t i = 0; sgc_notes_at(&poles.notes, i); i++)
            sgc_html_element(report->body, "p class=quiet", sgc_notes_at(&poles.notes, i));
    }
    sgc_poles_clear(&poles);
    return written;
}

bool sgc_report_dynamics(sgc_report *report, const sgc_scenario *scenario, const sgc_response_options *options,
                         sgc_bode *bode, sgc_error *error)
{
    static const sgc_response_options usual = {0};
    if (report->whole)
        return true;
    options = options ? options : &usual;
    fputs("<details><summary>Group delay, poles and zeros</summary>\n", report->body);
    bool written =
        write_group_delay(report, scenario, options, bode, error) && write_poles(report, scenario, options, error);
    fputs("</details>\n", report->body);
    return written;
}

bool sgc_report_nyquist(sgc_report *report, const sgc_scenario *scenario, const sgc_bode *bode, sgc_error *error)
{
    if (report->whole || sgc_nyquist_count(bode) < 2)
        return true;
    const sgc_nyquist_subject subject = {"", bode, sgc_allowed_sensitivity(scenario, bode->path.from)};
    sgc_figure figure;
    sgc_nyquist_figure(&figure, "", &subject, 1);
    return sgc_report_figure(
        report, &figure, error,
        "Nyquist plot of the same loop. The closer the curve comes to -1, the less margin it has.");
}
