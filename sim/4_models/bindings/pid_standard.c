#include "blocks.h"

#include <sigchain/pid_standard.h>

SGC_BIND_PID(pid_standard, (int16_t)v[0], (uint16_t)v[1], (uint16_t)v[2], (uint16_t)v[3], (int16_t)v[4], (int16_t)v[5],
             {(sgc_antiwindup)v[6], (sgc_derivative)v[7], (uint8_t)v[8]}, (sgc_retune)v[9]);
