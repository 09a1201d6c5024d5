/* A tuning as C for firmware. */
#ifndef SGC_TUNING_FIRMWARE_H
#define SGC_TUNING_FIRMWARE_H

#include <sigchain/tuning.h>

#include <stdio.h>

/* Defines the constant `pid_settings` for the block's `configure`. The stream's owner checks for a failed write. */
void sgc_tuning_write_c(FILE *stream, const sgc_tuning *tuning);

#endif
