/* A digital filter as the analog one that the bilinear transform maps it to, s = (1 - 1/z)/(1 + 1/z).
 *
 * A frequency f becomes s = jt with t = tan(pi*f/rate). Whole coefficients stay whole, and the magnitude suffers no
 * cancellation where poles crowd at DC or at half the rate.
 */
#ifndef SGC_DESIGN_PROTOTYPE_H
#define SGC_DESIGN_PROTOTYPE_H

#include "3_math/systems/iir.h"

#include <sigchain/design.h>

/* The room in the public sgc_design_filter. */
enum { SGC_DESIGN_TAPS = 4 };

/* In rising powers of s. */
typedef struct {
    double numerator[SGC_DESIGN_TAPS], denominator[SGC_DESIGN_TAPS];
} sgc_prototype;

double sgc_warp(double hz, double rate_hz);
double sgc_unwarp(double t, double rate_hz);

/* The filters of SciPy's butter and iirnotch. */
sgc_prototype sgc_prototype_ideal(const sgc_design_request *request);

sgc_prototype sgc_prototype_of(const sgc_iir *filter, unsigned order);

/* The inverse, with a divisor of 1. */
sgc_iir sgc_prototype_iir(const sgc_prototype *prototype, unsigned order);

double sgc_prototype_gain(const sgc_prototype *prototype, double t);

/* The largest difference in gain around the nulls and resonances of `prototype`, which can be too sharp for any grid
 * that is laid out beforehand. It takes each itself and `points` on either side.
 */
double sgc_prototype_sharp_deviation(const sgc_prototype *prototype, const sgc_prototype *ideal, int points);

/* Values of t from near DC to near half the rate, closest together where the ideal magnitude changes fastest.
 * `place` runs from -1 to 1, and 0 gives the frequency that was asked for.
 */
double sgc_design_grid(const sgc_design_request *request, double place);

#endif
