#include "3_math/spectra/periodogram.h"

#include "3_math/numerics/gsl.h"

#include <gsl/gsl_fft_real.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

bool sgc_periodogram_new(sgc_periodogram *spectrum, size_t samples, sgc_error *error)
{
    spectrum->length = 2;
    while (spectrum->length < 2 * samples)
        spectrum->length *= 2;
    spectrum->power = sgc_allocate(sgc_periodogram_points(spectrum), sizeof *spectrum->power, error);
    return spectrum->power != NULL;
}

void sgc_periodogram_add(const sgc_periodogram *spectrum, double *values, double weight)
{
    size_t length = spectrum->length;
    sgc_gsl_prepare();
    (void)gsl_fft_real_radix2_transform(values, 1, length); /* fails only for a length that is no power of two */
    for (size_t i = 0; i <= length / 2; i++) {
        double imaginary = i == 0 || i == length / 2 ? 0 : values[length - i];
        spectrum->power[i] += weight * (values[i] * values[i] + imaginary * imaginary);
    }
}

bool sgc_periodogram_take(const sgc_periodogram *spectrum, const double *samples, size_t count, sgc_error *error)
{
    double *values = sgc_allocate(spectrum->length, sizeof *values, error);
    if (!values)
        return false;
    double window_sum = (double)count / 2, mean = 0;
    for (size_t i = 0; i < count; i++) {
        values[i] = 0.5 - 0.5 * cos(2 * M_PI * ((double)i + 0.5) / (double)count);
        mean += values[i] * (samples[i] - samples[0]) / window_sum;
    }
    for (size_t i = 0; i < count; i++)
        values[i] *= samples[i] - samples[0] - mean;
    memset(spectrum->power, 0, sgc_periodogram_points(spectrum) * sizeof *spectrum->power);
    sgc_periodogram_add(spectrum, values, 2 / (window_sum * window_sum));
    free(values);
    return true;
}

static size_t point_at(const sgc_periodogram *spectrum, double frequency)
{
    return (size_t)round(fmin(fmax(frequency, 0), 0.5) * (double)spectrum->length);
}

sgc_spectral_line sgc_periodogram_peak(const sgc_periodogram *spectrum, double low, double high)
{
    const double *power = spectrum->power;
    size_t top = point_at(spectrum, low);
    for (size_t i = top, last = point_at(spectrum, high); i <= last; i++)
        top = power[i] > power[top] ? i : top;
    sgc_spectral_line line = {(double)top / (double)spectrum->length, power[top]};
    if (top == spectrum->length / 2)
        line.power /= 2; /* there a line and its image are one */
    if (top == 0 || top == spectrum->length / 2 || fmax(power[top - 1], power[top + 1]) >= power[top] ||
        fmin(power[top - 1], power[top + 1]) < power[top] / 16)
        return line;
    /* The top of the window's lobe is nearly a parabola in decibels. */
    double left = log(power[top - 1] / power[top]), right = log(power[top + 1] / power[top]);
    double shift = (left - right) / (2 * (left + right));
    return (sgc_spectral_line){line.frequency + shift / (double)spectrum->length,
                               line.power * exp((right - left) * shift / 4)};
}

double sgc_periodogram_mean(const sgc_periodogram *spectrum, double low, double high)
{
    size_t first = point_at(spectrum, low), last = point_at(spectrum, high);
    double sum = 0;
    for (size_t i = first; i <= last; i++)
        sum += spectrum->power[i];
    return sum / (double)(last - first + 1);
}
