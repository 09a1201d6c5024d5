#include "7_analyses/spectrum/figures.h"

#include "1_base/number.h"

#include <stdlib.h>

/* Below this share of the signal's power, what is left may be the rounding of `double`. */
static const double resolved = 1e-24;

/* A sine dwells at most 2.4 times as long on its last code as on the one before. */
static bool is_flat_at(const double *samples, size_t count, double sign)
{
    double last = -INFINITY, before = -INFINITY;
    size_t on_last = 0, on_before = 0;
    for (size_t i = 0; i < count; i++) {
        double value = sign * samples[i];
        if (value > last) {
            before = last;
            on_before = on_last;
            last = value;
            on_last = 0;
        } else if (value < last && value > before) {
            before = value;
            on_before = 0;
        }
        on_last += value == last;
        on_before += value == before;
    }
    return on_last > 4 * on_before + 4 || on_last + on_before == count;
}

bool sgc_looks_clipped(const double *samples, size_t count)
{
    return is_flat_at(samples, count, 1) || is_flat_at(samples, count, -1);
}

bool sgc_spectrum_shows_harmonic(const sgc_spectrum *spectrum, size_t order)
{
    sgc_spectral_line line = sgc_purity_harmonic(&spectrum->purity, order);
    return line.power > 10 * sgc_purity_floor(&spectrum->purity, line.frequency) &&
           line.power > resolved * spectrum->purity.power[0];
}

/* The tone's power over another, or NAN if that is too small to be known. */
static double below_tone_db(const sgc_purity *purity, double power)
{
    double all = purity->power[0] + purity->offset * purity->offset;
    return power > resolved * all ? sgc_power_db(purity->power[0] / power) : NAN;
}

static void note_hidden_harmonic(sgc_spectrum *spectrum)
{
    const sgc_purity *purity = &spectrum->purity;
    double reach = 0.5 / (double)purity->length;
    for (size_t order = 2; order <= purity->harmonics; order++) {
        double frequency = sgc_purity_harmonic(purity, order).frequency;
        if (frequency >= reach && fabs(frequency - purity->frequency) >= reach)
            continue;
        sgc_note(&spectrum->notes,
                 "Harmonic %zu folds onto %s and cannot be told from it, so the figures may be wrong. Choose a tone "
                 "that is no simple fraction of the rate.",
                 order, frequency < reach ? "0 Hz" : "the tone");
        return;
    }
}

static void note_doubts(sgc_spectrum *spectrum)
{
    const sgc_purity *purity = &spectrum->purity;
    sgc_notes *notes = &spectrum->notes;
    double length = (double)purity->length;
    bool any_harmonic = false;
    for (size_t order = 2; order <= purity->harmonics; order++)
        any_harmonic = any_harmonic || sgc_spectrum_shows_harmonic(spectrum, order);
    if (spectrum->clipped)
        sgc_note(notes, "The signal is flat at its highest or lowest value, as if clipped. The figures include that.");
    note_hidden_harmonic(spectrum);
    if (isnan(spectrum->snr_db + spectrum->thd_db))
        sgc_note(notes, "Noise or distortion lies over 240 dB below the signal, which is too little to have a figure.");
    else if (!any_harmonic)
        sgc_note(notes, "No harmonic stands out from the noise, so THD is only an upper limit.");
    if (purity->length < 512)
        sgc_note(notes,
                 "With %zu samples the noise is uncertain by about %.1f dB, and harmonics count up to number %zu.",
                 purity->length, sgc_power_db(1 + 2 * sqrt(2 / length)), purity->harmonics);
    if (purity->frequency * length < 5)
        sgc_note(notes, "The record has only %s periods of the tone, so slow noise may pass for harmonics.",
                 SGC_ROUGHLY(purity->frequency * length));
    if ((purity->highest - purity->lowest) * length > 1)
        sgc_note(notes, "The tone moves between %s and %s Hz from segment to segment.",
                 SGC_NUMBER(purity->lowest * spectrum->rate_hz), SGC_NUMBER(purity->highest * spectrum->rate_hz));
}

static void refer_to_full_scale(sgc_spectrum *spectrum)
{
    spectrum->tone_dbfs = spectrum->enob_full_scale = NAN;
    if (spectrum->full_scale == 0)
        return;
    double share = 2 * spectrum->tone_amplitude / spectrum->full_scale;
    spectrum->tone_dbfs = 20 * log10(share);
    spectrum->enob_full_scale = spectrum->enob - log2(share);
    if (share > 1.01 && !spectrum->clipped)
        sgc_note(&spectrum->notes, "The tone is larger than full scale, which is the span from lowest to highest.");
}

void sgc_spectrum_find_figures(sgc_spectrum *spectrum)
{
    const sgc_purity *purity = &spectrum->purity;
    sgc_spectral_line spur = sgc_purity_spur(purity, &spectrum->spur_order);
    spectrum->tone_hz = purity->frequency * spectrum->rate_hz;
    spectrum->tone_amplitude = sqrt(2 * purity->power[0]);
    spectrum->snr_db = below_tone_db(purity, purity->noise);
    spectrum->noise_rms = isnan(spectrum->snr_db) ? NAN : sqrt(purity->noise);
    spectrum->sinad_db = below_tone_db(purity, purity->noise_and_distortion);
    spectrum->thd_db = -below_tone_db(purity, sgc_purity_distortion(purity));
    spectrum->sfdr_db = below_tone_db(purity, spur.power);
    spectrum->spur_hz = isnan(spectrum->sfdr_db) ? NAN : spur.frequency * spectrum->rate_hz;
    spectrum->enob = (spectrum->sinad_db - sgc_power_db(1.5)) / sgc_power_db(4);
    spectrum->predicted_snr_db = below_tone_db(purity, spectrum->predicted.power);
    refer_to_full_scale(spectrum);
    note_doubts(spectrum);
}

sgc_spectrum_bin sgc_spectrum_bin_at(const sgc_spectrum *spectrum, size_t index)
{
    const sgc_purity *purity = &spectrum->purity;
    double bins = (double)purity->rest.length / 2, frequency = (double)index / bins, tone = purity->power[0];
    sgc_spectrum_bin bin = {frequency * spectrum->rate_hz, purity->rest.power[2 * index] / tone, 0, NAN};
    for (size_t order = 1; order <= purity->harmonics; order++) {
        sgc_spectral_line line = sgc_purity_harmonic(purity, order);
        bin.lines += (size_t)round(line.frequency * bins) == index ? line.power / tone : 0;
    }
    if (spectrum->predicted.power > 0)
        bin.predicted = sgc_periodogram_mean(&spectrum->predicted.density, frequency, frequency) * 2 * SGC_HANN_BINS /
                        (double)purity->length / tone;
    return bin;
}

void sgc_spectrum_free(sgc_spectrum *spectrum)
{
    if (!spectrum)
        return;
    free(spectrum->purity.rest.power);
    free(spectrum->predicted.density.power);
    sgc_notes_clear(&spectrum->notes);
    free(spectrum);
}
