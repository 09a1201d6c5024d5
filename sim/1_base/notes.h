/* Sentences for the user that are not errors. */
#ifndef SGC_BASE_NOTES_H
#define SGC_BASE_NOTES_H

#include "1_base/error.h"

/* All zero is an empty list. Adding cannot fail: if memory runs out, a last note says so. */
typedef struct {
    char **text;
    size_t count;
    size_t kept; /* with those from before a restart, which lie behind the others */
    bool lost;
} sgc_notes;

/* A sentence that is there already is not repeated. */
void sgc_note(sgc_notes *notes, const char *format, ...) SGC_PRINTF(2, 3);
void sgc_note_all(sgc_notes *notes, const sgc_notes *more);

/* NULL past the last. It lasts until the list is cleared. */
const char *sgc_notes_at(const sgc_notes *notes, size_t index);

/* Empties a list that is composed anew each time it is asked for. */
static inline void sgc_notes_restart(sgc_notes *notes)
{
    notes->count = 0;
}

void sgc_notes_clear(sgc_notes *notes);

#endif
