/* Puts a piece of a journal into flash. Its room is fixed, so that every piece sees the model at the same addresses. */
#include "4_models/bindings/protocol.h"

#define QUOTE(text) #text
#define ROOM(bytes) ".org journal + " QUOTE(bytes) "\n"

#ifndef JOURNAL_ROOM
#define JOURNAL_ROOM SGC_JOURNAL_ROOM
#endif
#ifndef INSTANCE_ROOM
#define INSTANCE_ROOM 256
#endif

__asm__(".pushsection .progmem.journal, \"a\"\n.global journal\njournal: .incbin \"sigchain-journal.bin\"\n" ROOM(
    JOURNAL_ROOM) ".popsection");

/* The host gives its own size of the instance, which no target exceeds. */
__attribute__((aligned(8))) uint8_t instance[INSTANCE_ROOM];
