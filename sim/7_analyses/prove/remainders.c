#include "7_analyses/prove/remainders.h"

#include "1_base/error.h"

#include <stdlib.h>

static int32_t modulo(int64_t value, int64_t divisor)
{
    int64_t rest = value % divisor;
    return (int32_t)(rest < 0 ? rest + divisor : rest);
}

/* A counting sort. */
bool sgc_remainders_init(sgc_remainders *table, int64_t factor, int64_t divisor, int32_t min, int32_t max,
                         sgc_error *error)
{
    *table = (sgc_remainders){factor, divisor, sgc_allocate((size_t)(max - min) + 1, sizeof(int32_t), error),
                              sgc_allocate((size_t)divisor + 1, sizeof(int32_t), error)};
    if (!table->inputs || !table->first)
        return false;
    for (int32_t x = min; x <= max; x++)
        table->first[modulo(factor * x, divisor)]++;
    for (int64_t rest = 1; rest <= divisor; rest++)
        table->first[rest] += table->first[rest - 1];
    for (int32_t x = min; x <= max; x++)
        table->inputs[--table->first[modulo(factor * x, divisor)]] = x;
    return true;
}

void sgc_remainders_free(sgc_remainders *table)
{
    free(table->inputs);
    free(table->first);
}

int32_t sgc_remainders_lowest(const sgc_remainders *table, int64_t rest)
{
    return table->first[modulo(-rest, table->divisor)];
}

int32_t sgc_remainders_draw(const sgc_remainders *table, int32_t place, const gsl_rng *random)
{
    int32_t input = table->inputs[modulo(place, table->first[table->divisor])];
    const int32_t *first = &table->first[modulo(table->factor * input, table->divisor)];
    uint64_t equals = (uint64_t)(first[1] - first[0]);
    return equals == 1 ? input : table->inputs[first[0] + (int32_t)(gsl_rng_get(random) * equals >> 32)];
}
