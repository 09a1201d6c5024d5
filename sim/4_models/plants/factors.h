/* What a ztf keeps out of its polynomials, since they would lose it: a long numerator, or second-order sections. The
 * input passes these first, and then the plant's system.
 */
#ifndef SGC_PLANTS_FACTORS_H
#define SGC_PLANTS_FACTORS_H

#include "3_math/network/network.h"
#include "3_math/systems/polynomial.h"

enum { SGC_MOST_PLANT_TAPS = 1024, SGC_MOST_PLANT_SECTIONS = SGC_MOST_ORDER / 2 };

/* In rising powers of 1/z. a[0] is not 0. */
typedef struct {
    double b[3], a[3];
} sgc_plant_section;

/* Without any taps or sections, the input passes as it is. */
typedef struct {
    double taps[SGC_MOST_PLANT_TAPS];
    sgc_plant_section sections[SGC_MOST_PLANT_SECTIONS];
    size_t tap_count, section_count;
} sgc_plant_factors;

/* All zero at power-on. */
typedef struct {
    double past[2 * SGC_MOST_PLANT_TAPS]; /* each input twice, so that all lie in a row from the newest on */
    size_t newest;
    long double x[SGC_MOST_PLANT_SECTIONS][2];
} sgc_plant_factors_state;

double sgc_plant_factors_step(const sgc_plant_factors *factors, sgc_plant_factors_state *state, double u);

/* At a frequency in turns a tick. It is infinite at a pole. */
double complex sgc_plant_factors_at(const sgc_plant_factors *factors, double turns);

/* Appends the sections' poles, or their zeros, in z. */
bool sgc_plant_factors_roots(const sgc_plant_factors *factors, bool zeros, double complex *roots, size_t *count,
                             sgc_error *error);

/* From the cell before them to the one behind. */
bool sgc_plant_factors_linearise(const sgc_plant_factors *factors, sgc_network *network, sgc_clock clock,
                                 sgc_cell *cell, sgc_error *error);

#endif
