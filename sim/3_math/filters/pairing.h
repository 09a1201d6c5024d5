/* From poles and zeros to sections. */
#ifndef SGC_FILTERS_PAIRING_H
#define SGC_FILTERS_PAIRING_H

#include "3_math/filters/sos_matrix.h"

/* Which real zeros share a section. Those of a band pass lie at 1 and -1. Neighbours make high and low passes of them,
 * which suits a wide band, and opposites make band passes, which suits a narrow one.
 */
typedef enum { SGC_PAIR_NEIGHBOURS, SGC_PAIR_OPPOSITES } sgc_pairing;

/* The product of all 1 - zero/z over that of all 1 - pole/z. A zero at INFINITY stands for a delay, 1/z.
 * The poles nearest to the unit circle get the zeros nearest to them.
 */
sgc_sos_matrix sgc_pair_roots(const sgc_roots *zeros, const sgc_roots *poles, sgc_pairing pairing);

/* The same from b and a in powers of 1/z, as lfilter takes them. It fails if the sections would not have their
 * response.
 */
bool sgc_sos_matrix_of_quotient(const double *b, size_t b_count, const double *a, size_t a_count, sgc_pairing pairing,
                                sgc_sos_matrix *filter, sgc_error *error);

#endif
