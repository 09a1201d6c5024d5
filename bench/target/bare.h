/* What the boards without a C library share: start-up, and semihosting for their console. */
#ifndef BENCH_BARE_H
#define BENCH_BARE_H

#include "board.h"

/* Prepares memory, and runs the constructors and the runner. */
void bare_start(void);

/* The board's trap into the debugger or emulator. */
void bare_semihost(uintptr_t operation, uintptr_t argument);

#endif
