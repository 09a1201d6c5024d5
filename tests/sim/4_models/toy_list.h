/* The binding of a made-up block with two lists: y = taps[x] + offsets[x], where a missing element is 0.
 * It refuses unless `moment` is 0 or the sum of n * taps[n - 1] modulo 2^31, which shows that the taps arrived whole.
 */
#ifndef TESTS_TOY_LIST_H
#define TESTS_TOY_LIST_H

#include "4_models/bindings/binding.h"

enum { TAPS, MOMENT, OFFSETS, SETTING_COUNT };

typedef struct {
    int32_t sums[SGC_MOST_LIST_ELEMENTS];
} toy_list;

int32_t sgc_toy_list_step(const toy_list *toy, int32_t x);

static sgc_refusal configure(void *instance, const int32_t *v)
{
    const int32_t *taps = v + SETTING_COUNT, *offsets = taps + v[TAPS];
    uint32_t moment = 0;
    for (int32_t i = 0; i < v[TAPS]; i++)
        moment += (uint32_t)(i + 1) * (uint32_t)taps[i];
    if (v[MOMENT] && (uint32_t)v[MOMENT] != (moment & INT32_MAX))
        return "moment does not fit taps";
    for (int32_t i = 0; i < SGC_MOST_LIST_ELEMENTS; i++) {
        int32_t tap = i < v[TAPS] ? taps[i] : 0;
        ((toy_list *)instance)->sums[i] = i < v[OFFSETS] ? tap + offsets[i] : tap;
    }
    return NULL;
}

static void step(void *instance, const int32_t *in, int32_t *out)
{
    out[0] = sgc_toy_list_step(instance, in[0]);
}

const sgc_binding sgc_toy_list_binding = {.size = sizeof(toy_list), .configure = configure, .step = step};

#endif
