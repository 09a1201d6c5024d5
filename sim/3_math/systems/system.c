#include "3_math/systems/system.h"

#include "3_math/systems/polynomial.h"

#include <stdlib.h>
#include <string.h>

/* So that no product of two sizes overflows. Memory ends long before. */
static const size_t largest_size = (size_t)1 << (4 * sizeof(size_t) - 2);

/* One allocation, which starts at `a`, holds the matrices and has room for the polynomials after them. */
static size_t numbers_in(size_t states, size_t inputs, size_t outputs)
{
    return (states + outputs) * (states + inputs) + (inputs + 1) * (states + 1);
}

static void place_polynomials(sgc_system *system)
{
    system->denominator = system->d + system->outputs * system->inputs;
    system->numerators = system->denominator + system->states + 1;
}

bool sgc_system_new(sgc_system *system, size_t states, size_t inputs, size_t outputs, sgc_error *error)
{
    *system = (sgc_system){.rate = {0, 1}, .delay = {0, 1}};
    if (states > largest_size || inputs > largest_size || outputs > largest_size)
        return SGC_FAIL_MEMORY(error);
    system->a = sgc_allocate(numbers_in(states, inputs, outputs), sizeof *system->a, error);
    if (!system->a)
        return false;
    system->states = states;
    system->inputs = inputs;
    system->outputs = outputs;
    system->b = system->a + states * states;
    system->c = system->b + states * inputs;
    system->d = system->c + outputs * states;
    return true;
}

bool sgc_system_copy(sgc_system *copy, const sgc_system *system, sgc_error *error)
{
    size_t states = system->states, inputs = system->inputs, outputs = system->outputs;
    if (!sgc_system_new(copy, states, inputs, outputs, error))
        return false;
    if (system->a)
        memcpy(copy->a, system->a, numbers_in(states, inputs, outputs) * sizeof *copy->a);
    if (system->denominator)
        place_polynomials(copy);
    copy->rate = system->rate;
    copy->delay = system->delay;
    return true;
}

void sgc_system_clear(sgc_system *system)
{
    free(system->a);
    *system = (sgc_system){0};
}

bool sgc_system_of_polynomials(sgc_system *system, size_t order, size_t inputs, const double *numerators,
                               const double *denominator, sgc_error *error)
{
    if (!sgc_system_new(system, order, inputs, 1, error))
        return false;
    if (order <= SGC_MOST_ORDER) {
        place_polynomials(system);
        memcpy(system->denominator, denominator, (order + 1) * sizeof *denominator);
        memcpy(system->numerators, numerators, inputs * (order + 1) * sizeof *numerators);
    }
    for (size_t i = 0; i < order; i++) {
        system->c[i] = i == 0;
        system->a[i * order] = -denominator[i + 1] / denominator[0];
        if (i + 1 < order)
            system->a[i * order + i + 1] = 1;
    }
    for (size_t input = 0; input < inputs; input++) {
        const double *numerator = &numerators[input * (order + 1)];
        system->d[input] = numerator[0] == 0 ? 0 : numerator[0] / denominator[0];
        for (size_t i = 0; i < order; i++)
            system->b[i * inputs + input] = (numerator[i + 1] - system->d[input] * denominator[i + 1]) / denominator[0];
    }
    return true;
}
