#include "blocks.h"

#include <sigchain/biquad.h>

SGC_BIND_FILTER(biquad, (int16_t)v[0], (int16_t)v[1], (int16_t)v[2], (int16_t)v[3], (int16_t)v[4], (uint8_t)v[5],
                (sgc_rounding)v[6]);
