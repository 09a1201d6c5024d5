#include "blocks.h"

#include <sigchain/current_loop.h>

SGC_BIND_PID(current_loop, (uint16_t)v[0], (uint16_t)v[1], (uint16_t)v[2]);
