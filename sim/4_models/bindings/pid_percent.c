#include "blocks.h"

#include <sigchain/pid_percent.h>

SGC_BIND_PID(pid_percent, (uint8_t)v[0], (uint8_t)v[1], (uint8_t)v[2], (uint16_t)v[3], (uint16_t)v[4], (uint16_t)v[5],
             (uint8_t)v[6], (sgc_pid_response)v[7], {(sgc_antiwindup)v[8], (sgc_derivative)v[9], (uint8_t)v[10]},
             (sgc_retune)v[11]);
