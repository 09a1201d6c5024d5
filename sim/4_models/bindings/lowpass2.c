#include "blocks.h"

#include <sigchain/lowpass2.h>

SGC_BIND_FILTER(lowpass2, (uint8_t)v[0], (int16_t)v[1], (int16_t)v[2]);
