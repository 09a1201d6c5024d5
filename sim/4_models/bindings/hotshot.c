#include "blocks.h"

#include <sigchain/hotshot.h>

SGC_BIND_BLOCK(hotshot, bool, (int16_t)v[0], (int16_t)v[1], (uint16_t)v[2]);
