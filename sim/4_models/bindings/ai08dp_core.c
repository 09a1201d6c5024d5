#include "device.h"

#include <sigchain/ai08dp.h>

SGC_BIND_DEVICE(ai08dp_core, sgc_ai08dp_device, sgc_ai08dp);
