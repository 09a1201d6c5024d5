#include "device.h"

#include <sigchain/rm200.h>

SGC_BIND_DEVICE(rm200_core, sgc_rm200_device, sgc_rm200);
