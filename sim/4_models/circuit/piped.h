/* A netlist on standard input or in a shell's <(...) can be read once, and each twin of its model needs it. */
#ifndef SGC_CIRCUIT_PIPED_H
#define SGC_CIRCUIT_PIPED_H

#include "4_models/circuit/deck.h"

/* As sgc_deck_read, but the deck of such a pipe is shared, and lasts as long as the process. */
sgc_deck *sgc_deck_open(const char *path, sgc_error *error);

#endif
