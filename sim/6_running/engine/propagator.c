#include "6_running/engine/propagator.h"

#include "1_base/error.h"
#include "3_math/numerics/exponential.h"

#include <gsl/gsl_cblas.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { SLOT_BITS = 8, SLOTS = 1 << SLOT_BITS, MOST_CACHED_NUMBERS = 1 << 20 };

struct sgc_propagator {
    size_t size, kept, power_count, room, used;
    double *powers;   /* each `size` by `size` */
    double *products; /* `room` of them and one to work in, each `kept` by `size` */
    double *work;
    struct {
        int64_t interval; /* 0 while the slot is free */
        const double *product;
    } slots[SLOTS];
};

sgc_propagator *sgc_propagator_new(size_t size, size_t kept, int64_t usual_interval, sgc_error *error)
{
    sgc_propagator *self = sgc_allocate(1, sizeof *self, error);
    if (!self)
        return NULL;
    self->size = size;
    self->kept = kept;
    while (usual_interval >> self->power_count)
        self->power_count++;
    self->room = MOST_CACHED_NUMBERS / (kept * size + 1);
    self->room = self->room < SLOTS / 2 ? self->room : SLOTS / 2;
    self->powers = sgc_allocate(self->power_count * size * size, sizeof(double), error);
    self->products = sgc_allocate((self->room + 1) * kept * size, sizeof(double), error);
    self->work = sgc_allocate(size, sizeof(double), error);
    if (self->powers && self->products && self->work)
        return self;
    sgc_propagator_free(self);
    return NULL;
}

void sgc_propagator_free(sgc_propagator *propagator)
{
    if (!propagator)
        return;
    free(propagator->powers);
    free(propagator->products);
    free(propagator->work);
    free(propagator);
}

static double *power(const sgc_propagator *self, size_t k)
{
    return self->powers + k * self->size * self->size;
}

bool sgc_propagator_set(sgc_propagator *propagator, const double *m, int64_t units_a_second, sgc_error *error)
{
    memset(propagator->slots, 0, sizeof propagator->slots);
    propagator->used = 0;
    for (size_t k = 0; k < propagator->power_count; k++)
        if (!sgc_matrix_exponential(propagator->size, m, ldexp(1, (int)k) / (double)units_a_second,
                                    power(propagator, k), error))
            return false;
    return true;
}

/* A decayed state is made 0 before it turns subnormal, which processors take a hundred times as long for. */
static inline void apply(const sgc_propagator *self, const double *matrix, size_t rows, double *z)
{
    size_t size = self->size;
    for (size_t i = 0; i < rows; i++) {
        double sum = 0;
        for (size_t j = 0; j < size; j++)
            sum += matrix[i * size + j] * z[j];
        self->work[i] = sum;
    }
    for (size_t i = 0; i < rows; i++)
        z[i] = fabs(self->work[i]) < 1e-250 ? 0 : self->work[i];
}

static const double *compose(sgc_propagator *self, int64_t interval)
{
    size_t numbers = self->kept * self->size;
    int rows = (int)self->kept, size = (int)self->size;
    double *product = self->products + self->used++ * numbers, *before = self->products + self->room * numbers;
    for (size_t i = 0; i < numbers; i++)
        product[i] = i / self->size == i % self->size;
    for (size_t k = 0; k < self->power_count; k++) {
        if (!(interval >> k & 1))
            continue;
        memcpy(before, product, numbers * sizeof *product);
        cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, rows, size, size, 1, before, size, power(self, k), size,
                    0, product, size);
    }
    return product;
}

void sgc_propagate(sgc_propagator *propagator, double *z, int64_t interval)
{
    size_t top = propagator->power_count - 1;
    for (; interval >> propagator->power_count; interval -= INT64_C(1) << top)
        apply(propagator, power(propagator, top), propagator->size, z);
    size_t at = (size_t)((uint64_t)interval * UINT64_C(0x9E3779B97F4A7C15) >> (64 - SLOT_BITS));
    while (propagator->slots[at].interval && propagator->slots[at].interval != interval)
        at = (at + 1) % SLOTS;
    if (!propagator->slots[at].interval && propagator->used < propagator->room) {
        propagator->slots[at].interval = interval;
        propagator->slots[at].product = compose(propagator, interval);
    }
    if (propagator->slots[at].interval)
        apply(propagator, propagator->slots[at].product, propagator->kept, z);
    else
        for (size_t k = 0; k <= top; k++)
            if (interval >> k & 1)
                apply(propagator, power(propagator, k), propagator->size, z);
}
