/* GSL aborts on an error unless told otherwise. */
#ifndef SGC_NUMERICS_GSL_H
#define SGC_NUMERICS_GSL_H

#include <sigchain/base.h>

#include <gsl/gsl_rng.h>

/* Makes GSL return its errors, unless the program has a handler of its own. Call it before any GSL function. */
void sgc_gsl_prepare(void);

/* The same sequence for the same seed, on every machine. */
gsl_rng *sgc_random_new(uint32_t seed, sgc_error *error);

#endif
