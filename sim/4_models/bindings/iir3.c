#include "blocks.h"

#include <sigchain/iir3.h>

SGC_BIND_FILTER(iir3, (int16_t)v[0], (int16_t)v[1], (int16_t)v[2], (int16_t)v[3], (int16_t)v[4], (int16_t)v[5],
                (int16_t)v[6], (uint8_t)v[7], (sgc_rounding)v[8]);
