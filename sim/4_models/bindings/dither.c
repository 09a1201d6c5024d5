#include "blocks.h"

#include <sigchain/dither.h>

SGC_BIND_BLOCK(dither, int16_t, (uint16_t)v[0], (uint16_t)v[1]);
