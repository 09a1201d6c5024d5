/* The integers of a cascade's sections. */
#ifndef SGC_DESIGN_SOS_INTEGERS_H
#define SGC_DESIGN_SOS_INTEGERS_H

#include "3_math/filters/arrange.h"

#include <sigchain/sos.h>

typedef struct {
    int32_t coefficients[SGC_SOS_MOST_SECTIONS * SGC_SOS_SECTION_LENGTH]; /* as the block takes them */
    sgc_sos_matrix stored;                                                /* the same as real numbers */
    int shift;
    bool fast; /* the block sums them in 64 bits */
    bool stable;
} sgc_sos_integers;

/* Keeps a gain of 1 at DC and a zero at DC exact, and zeros on the unit circle there. False if 32 bits do not hold
 * them. */
bool sgc_sos_quantise(const sgc_sos_matrix *ideal, const sgc_arrangement *arrangement, int shift,
                      sgc_sos_integers *integers);

#endif
