#include "device.h"

#include <sigchain/ax022401.h>

SGC_BIND_DEVICE(ax022401_core, sgc_ax022401_device, sgc_ax022401);
