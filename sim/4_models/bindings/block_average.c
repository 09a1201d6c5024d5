#include "blocks.h"

#include <sigchain/block_average.h>

SGC_BIND_FILTER(block_average, (uint16_t)v[0], (sgc_rounding)v[1]);
