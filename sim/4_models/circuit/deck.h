/* A SPICE file and those that it includes, as they are written: their statements, sorted into the subcircuits that hold
 * them. */
#ifndef SGC_CIRCUIT_DECK_H
#define SGC_CIRCUIT_DECK_H

#include "1_base/limit.h"
#include "1_base/notes.h"
#include "1_base/texts.h"
#include "4_models/circuit/card.h"
#include "4_models/circuit/symbols.h"

enum {
    SGC_MOST_NODES = SGC_LIMIT(1000000, 200),
    SGC_MOST_ELEMENTS = SGC_LIMIT(5000000, 1000),
    SGC_MOST_WORDS = SGC_LIMIT(50000000, 10000),
    SGC_DEEPEST_SUBCIRCUIT = 32,
    SGC_MOST_WINDINGS = 64,     /* in one K */
    SGC_MOST_NETLIST_NOTES = 5, /* from reading, and as many from expanding */
    SGC_SHUNT_KINDS = 3,
};

typedef struct {
    sgc_card header; /* .subckt NAME PORTS... PARAMETERS... */
    sgc_card *cards; /* elements and .param */
    size_t card_count;
    int parent;           /* in which it is defined, or -1 */
    sgc_symbols children; /* those defined in it */
    char *fault;          /* why it cannot be used, or NULL */
} sgc_subcircuit;

/* What .options puts from every node to ground. */
typedef struct {
    char kind;    /* R or C */
    double value; /* 0 for none */
    const char *file;
    unsigned long line;
} sgc_shunt;

typedef struct {
    char *name;
    sgc_texts included; /* the names of the other files, which their cards point to */
    sgc_card title;
    sgc_subcircuit *subcircuits; /* the first is the circuit itself, and has no header */
    size_t subcircuit_count;
    int stand_in;    /* the subcircuit that stands in for LTspice's opamp, or 0 */
    sgc_card *steps; /* each cut down to ".step NAME VALUE" */
    size_t step_count;
    sgc_symbols globals;
    sgc_shunt shunts[SGC_SHUNT_KINDS];
    sgc_notes notes; /* of statements that would change the circuit, and are not applied */
    bool shared;     /* sgc_deck_free leaves it: piped.h */
} sgc_deck;

sgc_deck *sgc_deck_read(const char *path, sgc_error *error);
void sgc_deck_free(sgc_deck *deck);

/* The subcircuit that an instance within another one names, or -1. */
int sgc_deck_callee(const sgc_deck *deck, int within, const sgc_card *instance, sgc_error *error);

/* Ground, and the nodes that are the same in every subcircuit. */
bool sgc_is_ground(const char *node);
bool sgc_deck_is_global(const sgc_deck *deck, const char *node);

/* The nodes outside the subcircuits, while the deck is read. All zero at first; the caller clears `seen`. */
typedef struct {
    sgc_symbols seen;
    size_t cards, mentions; /* the cards looked at so far, and their words that name a node */
    size_t surveyed;        /* the cards whose nodes are in `seen` */
} sgc_node_tally;

/* Takes in the cards added since the last call, so that a flat file is refused at its first node too many. */
bool sgc_deck_tally_nodes(const sgc_deck *deck, sgc_node_tally *tally, sgc_error *error);

/* Finds each "E OUT+ OUT- OPAMP IN+ IN-". Where a node has that name, the statement is an ordinary E. */
void sgc_deck_mark_ideal_amplifiers(sgc_deck *deck);

/* Without expanding anything, refuses unsupported elements, recursion, and a circuit that is too deep or too large. */
bool sgc_deck_survey(const sgc_deck *deck, sgc_error *error);

#endif
