/* How pure a tone is: its power, and that of its harmonics, the largest spur and the noise, over segments of a record.
 */
#ifndef SGC_SPECTRA_PURITY_H
#define SGC_SPECTRA_PURITY_H

#include "3_math/spectra/harmonic_fit.h"
#include "3_math/spectra/periodogram.h"

#include <math.h>

enum { SGC_LEAST_TONE_SAMPLES = 32, SGC_LEAST_TONE_PERIODS = 2 };

/* All zero at first. Frequencies are in cycles a sample, and powers are mean squares. The caller frees `rest.power`. */
typedef struct {
    size_t length, segments; /* the samples in a segment, and how many were averaged */
    double weight;
    double frequency, offset;
    double lowest, highest;           /* of the segments' frequencies */
    size_t harmonics;                 /* the highest that was fitted, where the tone is the first */
    double power[SGC_MOST_HARMONICS]; /* of the tone and each harmonic */
    double noise, noise_and_distortion;
    sgc_periodogram rest; /* of what is left without the offset, the tone and the harmonics */
} sgc_purity;

/* Adds a segment, with the length of the first and at most SGC_LONGEST_FIT. The tone is the largest line near
 * `expected`, or with 0 the largest of all. Fails if the segment has no tone that can be measured.
 */
bool sgc_purity_add(sgc_purity *purity, const double *samples, size_t count, double expected, double weight,
                    sgc_error *error);

/* Where a frequency appears, in 0..0.5. */
static inline double sgc_folded(double frequency)
{
    return fabs(frequency - rint(frequency));
}

/* Order 1 is the tone. */
static inline sgc_spectral_line sgc_purity_harmonic(const sgc_purity *purity, size_t order)
{
    return (sgc_spectral_line){sgc_folded((double)order * purity->frequency), purity->power[order - 1]};
}

double sgc_purity_distortion(const sgc_purity *purity);

/* The largest line but the tone and DC. `order` is that of the harmonic that it is, or 0. */
sgc_spectral_line sgc_purity_spur(const sgc_purity *purity, size_t *order);

/* What a line would read at this frequency if there were only the noise around it. */
double sgc_purity_floor(const sgc_purity *purity, double frequency);

#endif
