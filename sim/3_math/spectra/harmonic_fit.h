/* A least-squares fit of an offset, a tone of unknown frequency, and its harmonics.
 *
 * What is left after subtracting them has nothing large to leak, so no window limits what can be seen of it.
 */
#ifndef SGC_SPECTRA_HARMONIC_FIT_H
#define SGC_SPECTRA_HARMONIC_FIT_H

#include <stddef.h>

enum { SGC_MOST_HARMONICS = 10, SGC_LONGEST_FIT = 1 << 20 };

/* Frequencies are in cycles a sample. */
typedef struct {
    double frequency; /* the caller's guess, within half a bin; and then the result */
    size_t harmonics; /* the highest that is fitted, where the tone is the first */
    double spur;      /* 0, or a guess at another line that would disturb the fit. It stays in the residual */

    double offset;
    double power[SGC_MOST_HARMONICS]; /* the mean square of each. Of two that coincide, the lower has it all */
    double squares;                   /* the sum of those of the residual */
    size_t parameters;                /* that were taken out of the residual */
} sgc_harmonic_fit;

void sgc_fit_harmonics(sgc_harmonic_fit *fit, const double *samples, size_t count, double *residual);

#endif
