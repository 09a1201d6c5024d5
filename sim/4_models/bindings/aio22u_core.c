#include "device.h"

#include <sigchain/aio22.h>

SGC_BIND_DEVICE(aio22u_core, sgc_aio22u_device, sgc_aio22);
