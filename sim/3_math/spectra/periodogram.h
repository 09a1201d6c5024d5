/* Power spectra, by GSL's FFT. */
#ifndef SGC_SPECTRA_PERIODOGRAM_H
#define SGC_SPECTRA_PERIODOGRAM_H

#include "1_base/error.h"

/* The noise bandwidth of Hann's window, in bins of 1/count. */
#define SGC_HANN_BINS 1.5

/* Frequencies are in cycles a sample. Point i lies at i/length, for i up to length/2. */
typedef struct {
    double *power;
    size_t length; /* a power of two */
} sgc_periodogram;

typedef struct {
    double frequency, power;
} sgc_spectral_line;

static inline size_t sgc_periodogram_points(const sgc_periodogram *spectrum)
{
    return spectrum->length / 2 + 1;
}

/* All zero, with at least two points to a bin of so many samples. The caller frees `power`. */
bool sgc_periodogram_new(sgc_periodogram *spectrum, size_t samples, sgc_error *error);

/* Adds `weight` times the squared magnitudes of the transform of `length` values, which it overwrites. */
void sgc_periodogram_add(const sgc_periodogram *spectrum, double *values, double weight);

/* That of the samples less their mean, under Hann's window. A sine reads as its mean square. */
bool sgc_periodogram_take(const sgc_periodogram *spectrum, const double *samples, size_t count, sgc_error *error);

/* The highest point between two frequencies, refined by its neighbours. */
sgc_spectral_line sgc_periodogram_peak(const sgc_periodogram *spectrum, double low, double high);

double sgc_periodogram_mean(const sgc_periodogram *spectrum, double low, double high);

#endif
