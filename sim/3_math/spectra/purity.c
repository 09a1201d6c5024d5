#include "3_math/spectra/purity.h"

#include <stdlib.h>

/* The largest of a million bins of white noise has about 15 times their mean. */
static const double stands_out = 50;

/* A tone with this many times the power of all noise is one, whatever lies beside it. */
static const double dominates = 10;

enum { NEIGHBOURS = 24, SAMPLES_FOR_A_HARMONIC = 8 };

typedef struct {
    const double *samples;
    size_t count;
    double *residual;
    sgc_periodogram spectrum;
    sgc_harmonic_fit fit;
} segment;

static double floor_of(const sgc_periodogram *spectrum, size_t count, double frequency)
{
    double reach = NEIGHBOURS / (double)count;
    return sgc_periodogram_mean(spectrum, frequency - reach, frequency + reach) / SGC_HANN_BINS;
}

static bool check_moves(const segment *part, sgc_error *error)
{
    double swing = 0;
    for (size_t i = 1; i < part->count; i++)
        swing = fmax(swing, fabs(part->samples[i] - part->samples[0]));
    if (swing == 0)
        return SGC_FAIL(error, "there is no tone: the signal is constant");
    return (swing > 1e-100 && swing < 1e100) ||
           SGC_FAIL(error, "the signal's swing lies outside 1e-100..1e100, so its power cannot be computed");
}

static bool guess_tone(segment *part, double expected, sgc_error *error)
{
    if (!sgc_periodogram_take(&part->spectrum, part->samples, part->count, error))
        return false;
    double bin = 1 / (double)part->count, reach = expected > 0 ? fmax(2 * bin, 0.02 * expected) : 0.5;
    double peak = sgc_periodogram_peak(&part->spectrum, expected - reach, expected + reach).frequency;
    /* At either end a line merges with its image, and the fit could not leave from there. */
    part->fit.frequency = fmin(fmax(peak, bin), 0.5 - 0.75 * bin);
    return true;
}

static bool fit(segment *part, sgc_error *error)
{
    sgc_fit_harmonics(&part->fit, part->samples, part->count, part->residual);
    return sgc_periodogram_take(&part->spectrum, part->residual, part->count, error);
}

/* A large spur leaks into the fit of the harmonics, unless it is fitted with them. */
static bool fit_with_spur(segment *part, sgc_error *error)
{
    sgc_spectral_line spur = sgc_periodogram_peak(&part->spectrum, 0, 0.5);
    double count = (double)part->count;
    if (spur.power < 0.25 * part->fit.squares / count ||
        spur.power < 4 * stands_out * part->fit.squares / count / count)
        return true;
    part->fit.spur = spur.frequency;
    return fit(part, error);
}

static bool check_tone(const segment *part, double expected, sgc_error *error)
{
    const sgc_harmonic_fit *found = &part->fit;
    double count = (double)part->count, periods = found->frequency * count;
    if (periods < 0.99 * SGC_LEAST_TONE_PERIODS)
        return SGC_FAIL(error,
                        "the largest component has under %d periods in %zu samples: the record is too short for its "
                        "tone, or drifts",
                        SGC_LEAST_TONE_PERIODS, part->count);
    if (!(found->power[0] > dominates * found->squares / count ||
          found->power[0] > stands_out * floor_of(&part->spectrum, part->count, found->frequency)))
        return SGC_FAIL(error, "no tone stands out from the noise%s", expected > 0 ? " at the tone's frequency" : "");
    return periods <= count / 2 - 0.99 ||
           SGC_FAIL(error, "the tone lies within one bin of half the rate, where its amplitude depends on its phase");
}

static void average(double *mean, double value, double share)
{
    *mean += share * (value - *mean);
}

/* Each fitted parameter has taken one sample's worth of noise with it, which is given back. */
static void gather(sgc_purity *purity, const segment *part, double weight)
{
    const sgc_harmonic_fit *found = &part->fit;
    double count = (double)part->count, distortion = 0;
    purity->weight += weight;
    double share = weight / purity->weight;
    for (size_t i = 0; i < SGC_MOST_HARMONICS; i++) {
        average(&purity->power[i], found->power[i], share);
        distortion += i > 0 ? found->power[i] : 0;
    }
    double all = (found->squares + count * distortion) / (count - 4);
    average(&purity->noise_and_distortion, all, share);
    average(&purity->noise, fmin(found->squares / (count - (double)found->parameters), all), share);
    average(&purity->frequency, found->frequency, share);
    average(&purity->offset, found->offset, share);
    for (size_t i = 0; i < sgc_periodogram_points(&purity->rest); i++)
        average(&purity->rest.power[i], part->spectrum.power[i], share);
    purity->lowest = purity->segments ? fmin(purity->lowest, found->frequency) : found->frequency;
    purity->highest = fmax(purity->highest, found->frequency);
    purity->length = part->count;
    purity->harmonics = found->harmonics;
    purity->segments++;
}

bool sgc_purity_add(sgc_purity *purity, const double *samples, size_t count, double expected, double weight,
                    sgc_error *error)
{
    if (count < SGC_LEAST_TONE_SAMPLES)
        return SGC_FAIL(error, "a spectrum needs at least %d samples, and there are %zu", SGC_LEAST_TONE_SAMPLES,
                        count);
    segment part = {.samples = samples, .count = count, .residual = sgc_allocate(count, sizeof(double), error)};
    part.fit.harmonics = (size_t)fmin(SGC_MOST_HARMONICS, (double)count / SAMPLES_FOR_A_HARMONIC);
    bool added = part.residual && check_moves(&part, error) && sgc_periodogram_new(&part.spectrum, count, error) &&
                 (purity->rest.power || sgc_periodogram_new(&purity->rest, count, error)) &&
                 guess_tone(&part, expected, error) && fit(&part, error) && fit_with_spur(&part, error) &&
                 check_tone(&part, expected, error);
    if (added)
        gather(purity, &part, weight);
    free(part.residual);
    free(part.spectrum.power);
    return added;
}

double sgc_purity_distortion(const sgc_purity *purity)
{
    double sum = 0;
    for (size_t i = 1; i < purity->harmonics; i++)
        sum += purity->power[i];
    return sum;
}

sgc_spectral_line sgc_purity_spur(const sgc_purity *purity, size_t *order)
{
    sgc_spectral_line spur = sgc_periodogram_peak(&purity->rest, 1 / (double)purity->length, 0.5);
    *order = 0;
    for (size_t i = 2; i <= purity->harmonics; i++) {
        if (purity->power[i - 1] > spur.power) {
            spur = sgc_purity_harmonic(purity, i);
            *order = i;
        }
    }
    return spur;
}

double sgc_purity_floor(const sgc_purity *purity, double frequency)
{
    return floor_of(&purity->rest, purity->length, frequency);
}
