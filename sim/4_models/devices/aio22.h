/* What the AIO22's shell and its linear model share. */
#ifndef SGC_DEVICES_AIO22_H
#define SGC_DEVICES_AIO22_H

#include "4_models/devices/linear.h"

#include <sigchain/aio22.h>

typedef enum {
    SGC_AIO22_BALANCE_BLOCK,
    SGC_AIO22_LOWPASS_BLOCK,
    SGC_AIO22_PID_BLOCK,
    SGC_AIO22_GENERATOR_BLOCK
} sgc_aio22_block_kind;

/* The number of a channel's block in the twin. */
static inline size_t sgc_aio22_block(size_t n, sgc_aio22_block_kind kind)
{
    return (size_t)kind * SGC_AIO22_CHANNELS + n;
}

/* A channel's input and its output have the same. */
sgc_linear_converter sgc_aio22_converter(const sgc_aio22_channel *channel);

bool sgc_aio22_supply_is_faulty(const sgc_model *model);
double sgc_aio22_twin_output(const sgc_model *model, size_t n);

void sgc_aio22_linearise(sgc_linear_device *self);

#endif
