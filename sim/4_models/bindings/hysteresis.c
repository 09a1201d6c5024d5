#include "blocks.h"

#include <sigchain/hysteresis.h>

SGC_BIND_BLOCK(hysteresis, int16_t, (int16_t)v[0], (int16_t)v[1]);
