#include "blocks.h"

#include <sigchain/span_monitor.h>

SGC_BIND_BLOCK(span_monitor, int16_t, (int16_t)v[0], (int16_t)v[1], (int16_t)v[2], (uint16_t)v[3]);
