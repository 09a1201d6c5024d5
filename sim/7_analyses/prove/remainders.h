/* A range of inputs, ordered by the remainder that each adds to a division. */
#ifndef SGC_PROVE_REMAINDERS_H
#define SGC_PROVE_REMAINDERS_H

#include <sigchain/base.h>

#include <gsl/gsl_rng.h>

typedef struct {
    int64_t factor, divisor;
    int32_t *inputs; /* by factor*input modulo divisor */
    int32_t *first;  /* for each remainder 0..divisor, how many inputs have a smaller one */
} sgc_remainders;

/* The table is to be freed whatever the result. */
bool sgc_remainders_init(sgc_remainders *table, int64_t factor, int64_t divisor, int32_t min, int32_t max,
                         sgc_error *error);
void sgc_remainders_free(sgc_remainders *table);

/* The place of the input that gives factor*input + rest the smallest remainder. The largest is at the place before. */
int32_t sgc_remainders_lowest(const sgc_remainders *table, int64_t rest);

/* Any of the inputs with the same remainder as the one at a place. Places wrap around. */
int32_t sgc_remainders_draw(const sgc_remainders *table, int32_t place, const gsl_rng *random);

#endif
