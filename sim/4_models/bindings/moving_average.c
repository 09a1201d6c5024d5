#include "blocks.h"

#include <sigchain/moving_average.h>

SGC_BIND_FILTER(moving_average, (uint16_t)v[0], (sgc_rounding)v[1]);
