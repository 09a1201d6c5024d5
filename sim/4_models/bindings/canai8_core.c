#include "device.h"

#include <sigchain/canai8.h>

SGC_BIND_DEVICE(canai8_core, sgc_canai8_device, sgc_canai8);
