/* A deck while it is read. reader.c makes statements of the lines of its files, and deck.c sorts them in. */
#ifndef SGC_CIRCUIT_READER_H
#define SGC_CIRCUIT_READER_H

#include "2_files/text/lines.h"
#include "4_models/circuit/deck.h"
#include "4_models/circuit/include.h"

/* What the files of a deck share while they are read. */
typedef struct {
    int open; /* the subcircuit that takes the statements */
    int depth;
    sgc_node_tally nodes;
    sgc_includes includes;
} sgc_deck_progress;

/* Of one file. */
typedef struct {
    sgc_deck *deck;
    sgc_deck_progress *shared;
    const char *file;
    int outermost;       /* the subcircuit that was open when the file began */
    bool included;       /* so it has no title, and .end ends nothing */
    bool library;        /* of ".lib FILE": elements outside its subcircuits are left out, as in LTspice */
    const char *section; /* the only one to read, or NULL */
    bool in_section;
    char *text; /* the statement so far, which a further line may continue */
    size_t length, room;
    unsigned long line, control_line, skipped_line; /* where it began, an open .control did, and a section not read */
    bool ended;
} sgc_deck_reader;

/* To the end of the file or of its section, with all that it includes. The caller frees r->text. */
bool sgc_deck_read_lines(sgc_deck_reader *r, sgc_lines *lines, sgc_error *error);

/* One that stands at r->line. */
bool sgc_deck_take_statement(sgc_deck_reader *r, const char *text, sgc_error *error);

/* Within a subcircuit, keeps a located error until that is used, and is true: a library may hold anything. */
bool sgc_deck_defer(const sgc_deck_reader *r, sgc_error *error);

void sgc_deck_note_not_applied(const sgc_deck_reader *r, unsigned long line, const char *what, const char *mend);

/* Of a line within .control. */
void sgc_deck_note_command(const sgc_deck_reader *r, const char *text, unsigned long line);

#endif
