#include "blocks.h"

#include <sigchain/polarity.h>

SGC_BIND_BLOCK(polarity, bool, (sgc_polarity_mode)v[0], (uint16_t)v[1]);
