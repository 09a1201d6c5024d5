/* Digital filters by the prewarped bilinear transform, as SciPy's iirfilter and iirnotch give them. */
#ifndef SGC_FILTERS_BILINEAR_H
#define SGC_FILTERS_BILINEAR_H

#include "3_math/filters/band.h"
#include "3_math/filters/pairing.h"

/* A band with two edges doubles the order, which must then still be at most SGC_MOST_FILTER_ORDER. */
bool sgc_bilinear_filter(const sgc_analog_low_pass *prototype, const sgc_band *band, sgc_pairing pairing,
                         sgc_sos_matrix *filter, sgc_error *error);

/* The width is that at half power. */
sgc_sos_matrix sgc_bilinear_notch(double angle, double width);

#endif
