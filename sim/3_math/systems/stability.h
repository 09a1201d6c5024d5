/* Stability, decided exactly from whole coefficients. */
#ifndef SGC_SYSTEMS_STABILITY_H
#define SGC_SYSTEMS_STABILITY_H

#include <sigchain/base.h>

/* Rounded coefficients lose a higher order's poles, which is why such filters are built of sections. */
enum { SGC_MOST_IIR_ORDER = 8 };

/* Whether every root of a[0] z^order + ... + a[order] lies inside the unit circle. The coefficients are whole and below
 * 2^31 in magnitude, and a[0] is positive.
 */
bool sgc_is_schur_stable(const double *a, size_t order);

#endif
