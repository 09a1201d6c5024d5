#include "device.h"

#include <sigchain/aio22.h>

SGC_BIND_DEVICE(aio22i_core, sgc_aio22i_device, sgc_aio22);
