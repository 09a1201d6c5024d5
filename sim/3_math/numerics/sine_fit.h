/* Fitting a sine of a known frequency to two signals by least squares, as their samples stream by. */
#ifndef SGC_NUMERICS_SINE_FIT_H
#define SGC_NUMERICS_SINE_FIT_H

#include "1_base/error.h"

#include <complex.h>

enum { SGC_SINE_FIT_TERMS = 4 };

/* All zero at first. */
typedef struct {
    double normal[SGC_SINE_FIT_TERMS * SGC_SINE_FIT_TERMS], x[SGC_SINE_FIT_TERMS], y[SGC_SINE_FIT_TERMS];
} sgc_sine_fit;

/* `progress` runs from 0 to 1 over the samples. */
void sgc_sine_fit_add(sgc_sine_fit *sums, double angle, double progress, double x, double y);

/* The phasors, of which cos(angle) is 1. This uses the sums up. */
bool sgc_sine_fit_solve(sgc_sine_fit *sums, double complex *x, double complex *y, sgc_error *error);

#endif
