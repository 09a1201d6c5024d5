#include "3_math/numerics/gsl.h"

#include "1_base/error.h"

#include <gsl/gsl_errno.h>
#include <pthread.h>

static void switch_off_aborting(void)
{
    gsl_error_handler_t *before = gsl_set_error_handler_off();
    if (before)
        gsl_set_error_handler(before);
}

void sgc_gsl_prepare(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, switch_off_aborting);
}

gsl_rng *sgc_random_new(uint32_t seed, sgc_error *error)
{
    sgc_gsl_prepare();
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    if (random)
        gsl_rng_set(random, seed);
    else
        sgc_error_set_no_memory(error);
    return random;
}
