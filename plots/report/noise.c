#include "report/noise.h"

#include "report/html.h"
#include "spectrum_figure.h"
#include "text.h"

#include <math.h>

static void write_table(FILE *html, const sgc_spectrum *spectrum)
{
    const double row[] = {spectrum->snr_db, spectrum->predicted_snr_db, spectrum->sinad_db,
                          spectrum->thd_db, spectrum->sfdr_db,          spectrum->enob};
    sgc_html_table(html, "At|>SNR (dB)|>Predicted (dB)|>SINAD (dB)|>THD (dB)|>SFDR (dB)|>ENOB (bits)");
    sgc_html_row(html, spectrum->to);
    for (size_t i = 0; i < SGC_COUNT(row); i++)
        sgc_html_number(html, row[i]);
    sgc_html_end_table(html);
}

static bool write_spectrum(sgc_report *report, const sgc_spectrum *spectrum, sgc_error *error)
{
    write_table(report->body, spectrum);
    char tone[64];
    snprintf(tone, sizeof tone, "tone at %s Hz", SGC_BRIEF(spectrum->stimulus_hz));
    if (isfinite(spectrum->sinad_db))
        sgc_report_key(report, SGC_KEY_SINAD, tone, "%s dB", sgc_format_number(spectrum->sinad_db, 3).text);
    sgc_figure figure;
    sgc_spectrum_figure(&figure, "", spectrum);
    bool written = sgc_report_figure(report, &figure, error, "Spectrum of %s under a tone of %s at %s Hz into %s.",
                                     spectrum->to, sgc_format_amount(spectrum->stimulus, spectrum->from_unit).text,
                                     SGC_BRIEF(spectrum->stimulus_hz), spectrum->from);
    for (size_t i = 0; sgc_notes_at(&spectrum->notes, i); i++)
        sgc_html_element(report->body, "p class=quiet", sgc_notes_at(&spectrum->notes, i));
    return written;
}

bool sgc_report_noise(sgc_report *report, const sgc_scenario *scenario, const sgc_response_path *path, sgc_error *error)
{
    if (report->whole)
        return true;
    sgc_report_part(report, "Noise");
    const sgc_spectrum_options options = {.from = path->from, .to = path->to};
    sgc_error why;
    sgc_spectrum *spectrum = sgc_spectrum_of_model(scenario, &options, &why);
    if (!spectrum)
        sgc_report_undecided(report, "The noise could not be measured", why.message);
    bool written = !spectrum || write_spectrum(report, spectrum, error);
    sgc_spectrum_free(spectrum);
    return written;
}
