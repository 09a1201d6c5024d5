#include "spectrum_results.h"

#include "text.h"

#include "1_base/number.h"

enum { NAME_WIDTH = 20, CELL_WIDTH = 11 };

/* It leaves its line open. */
static void print_figure(const char *name, double value, const char *unit)
{
    if (isfinite(value))
        printf("%-*s%.2f %s", NAME_WIDTH, name, value, unit);
    else
        printf("%-*snone", NAME_WIDTH, name);
}

static void print_conditions(const sgc_spectrum *spectrum)
{
    if (*spectrum->from)
        printf("%-*s%s at %s\n", NAME_WIDTH, "Stimulus",
               sgc_format_amount(spectrum->stimulus, spectrum->from_unit).text, spectrum->from);
    printf("%-*s%llu samples of ", NAME_WIDTH, "Record", (unsigned long long)spectrum->samples);
    print_padded(spectrum->to, 0);
    printf(" at %s Hz", SGC_NUMBER(spectrum->rate_hz));
    if (spectrum->purity.segments > 1)
        printf(", averaged over %zu segments", spectrum->purity.segments);
    printf("\n%-*s%s Hz, amplitude ", NAME_WIDTH, "Tone", SGC_NUMBER(spectrum->tone_hz));
    print_padded(sgc_format_amount(spectrum->tone_amplitude, spectrum->to_unit).text, 0);
    if (isfinite(spectrum->tone_dbfs))
        printf(", %.2f dB of full scale", spectrum->tone_dbfs);
    putchar('\n');
}

static void print_spectrum(const sgc_spectrum *spectrum)
{
    print_conditions(spectrum);
    print_figure("SNR", spectrum->snr_db, "dB");
    if (isfinite(spectrum->predicted_snr_db))
        printf("; the linear model predicts %.2f dB", spectrum->predicted_snr_db);
    putchar('\n');
    print_figure("SINAD", spectrum->sinad_db, "dB");
    putchar('\n');
    print_figure("THD", spectrum->thd_db, "dB");
    putchar('\n');
    print_figure("SFDR", spectrum->sfdr_db, "dB");
    if (isfinite(spectrum->spur_hz))
        printf(", at %s Hz", SGC_NUMBER(spectrum->spur_hz));
    if (isfinite(spectrum->spur_hz) && spectrum->spur_order)
        printf(" (harmonic %zu)", spectrum->spur_order);
    putchar('\n');
    print_figure("ENOB", spectrum->enob, "bits");
    if (isfinite(spectrum->enob_full_scale))
        printf("; %.2f referred to full scale", spectrum->enob_full_scale);
    putchar('\n');
}

static void print_row(const sgc_spectrum *spectrum)
{
    const double cells[] = {spectrum->snr_db, spectrum->predicted_snr_db, spectrum->sinad_db,
                            spectrum->thd_db, spectrum->sfdr_db,          spectrum->enob};
    printf("%*s%*s", CELL_WIDTH, sgc_format_number(spectrum->tone_hz, 5).text, CELL_WIDTH,
           sgc_format_number(spectrum->tone_amplitude, 4).text);
    for (size_t i = 0; i < SGC_COUNT(cells); i++) {
        if (isfinite(cells[i]))
            printf("%*.2f", CELL_WIDTH, cells[i]);
        else
            printf("%*s", CELL_WIDTH, "none");
    }
    putchar('\n');
}

void print_spectra(const subject_list *list, const sgc_labelled_spectrum *spectra)
{
    static const char *const heads[] = {"Tone, Hz",  "Amplitude", "SNR, dB",  "predicted",
                                        "SINAD, dB", "THD, dB",   "SFDR, dB", "ENOB"};
    if (!list->overlaid) {
        print_spectrum(spectra->spectrum);
        return;
    }
    int width = 1;
    for (size_t i = 0; i < list->count; i++)
        width = (int)fmax(width, (double)sgc_count_glyphs(spectra[i].label) + 1);
    print_padded("", width);
    for (size_t i = 0; i < SGC_COUNT(heads); i++)
        printf("%*s", CELL_WIDTH, heads[i]);
    putchar('\n');
    for (size_t i = 0; i < list->count; i++) {
        print_padded(spectra[i].label, width);
        print_row(spectra[i].spectrum);
    }
}

static json_t *harmonics_json(const sgc_spectrum *spectrum)
{
    json_t *all = json_array();
    for (size_t order = 2; order <= spectrum->purity.harmonics; order++) {
        sgc_spectral_line line = sgc_purity_harmonic(&spectrum->purity, order);
        all = json_append(all, json_pack("{si so so sb}", "order", (int)order, "hz",
                                         json_figure(line.frequency * spectrum->rate_hz), "level_db",
                                         json_figure(sgc_power_db(line.power / spectrum->purity.power[0])),
                                         "above_noise", sgc_spectrum_shows_harmonic(spectrum, order)));
    }
    return all;
}

static json_t *spectrum_json(const sgc_spectrum *spectrum)
{
    const struct {
        const char *key;
        double value;
    } figures[] = {{"tone_hz", spectrum->tone_hz},
                   {"snr_db", spectrum->snr_db},
                   {"sinad_db", spectrum->sinad_db},
                   {"thd_db", spectrum->thd_db},
                   {"sfdr_db", spectrum->sfdr_db},
                   {"enob", spectrum->enob},
                   {"enob_full_scale", spectrum->enob_full_scale},
                   {"predicted_snr_db", spectrum->predicted_snr_db},
                   {"tone_amplitude", spectrum->tone_amplitude},
                   {"tone_dbfs", spectrum->tone_dbfs},
                   {"offset", spectrum->purity.offset},
                   {"noise_rms", spectrum->noise_rms},
                   {"spur_hz", spectrum->spur_hz},
                   {"rate_hz", spectrum->rate_hz},
                   {"amplitude", spectrum->stimulus}};
    json_t *object = json_object();
    for (size_t i = 0; i < SGC_COUNT(figures); i++)
        object = json_merge(object, json_pack("{so}", figures[i].key, json_figure(figures[i].value)));
    return json_merge(object, json_pack("{so so sI sI sb so}", "from", json_text_if_any(spectrum->from), "to",
                                        json_text(spectrum->to), "samples", (json_int_t)spectrum->samples, "segments",
                                        (json_int_t)spectrum->purity.segments, "clipped", spectrum->clipped,
                                        "harmonics", harmonics_json(spectrum)));
}

json_t *spectra_json(const subject_list *list, const sgc_labelled_spectrum *spectra)
{
    if (!list->overlaid)
        return spectrum_json(spectra->spectrum);
    json_t *all = json_array();
    for (const listed_subject *each = list->each; each != list->each + list->count; each++) {
        json_t *names = json_pack("{so so so}", "label", json_text(each->label), "subject", json_text(each->operand),
                                  "value", json_text_if_any(each->value ? each->value : ""));
        all = json_append(all, json_merge(names, spectrum_json(spectra[each - list->each].spectrum)));
    }
    return json_pack("{so so}", "vary", json_text_if_any(list->varied_key ? list->varied_key : ""), "subjects", all);
}
