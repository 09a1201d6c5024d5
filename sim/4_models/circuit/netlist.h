/* A circuit of ideal elements, with its subcircuits expanded and its parameters put in. */
#ifndef SGC_CIRCUIT_NETLIST_H
#define SGC_CIRCUIT_NETLIST_H

#include "4_models/circuit/deck.h"
#include "4_models/circuit/part.h"

typedef struct {
    char kind;    /* R, L, C, K, V, I, E, F, G or H; S, the short that an R or L of 0 is; or O, an ideal amplifier */
    int nodes[4]; /* positive and negative, and then those that control it */
    double value;
    double initial; /* IC=, or NAN */
    const char *name, *file;
    unsigned long line;
    int sensed[2]; /* elements: the one whose current controls an F or H, or the two that a K couples */
} sgc_element;

/* A V or I as a candidate for the input. */
typedef struct {
    int element; /* -1 for none */
    sgc_source_signal signal;
    bool outer; /* it stands outside the subcircuits */
} sgc_candidate;

typedef struct {
    const char *file;
    sgc_element *elements;
    size_t element_count;
    const char **node_names; /* node 0 is ground */
    size_t node_count;
    sgc_symbols nodes, names; /* by full name. The name of an instance has the value SGC_INSTANCE */
    sgc_candidate likeliest, runner_up;
    bool stood_in;   /* for LTspice's opamp */
    sgc_notes notes; /* of values that have no effect */
} sgc_netlist;

enum { SGC_INSTANCE = SGC_MOST_ELEMENTS * 8 };

/* `overrides` is as "R1=2k rf=10k". The deck must outlive the netlist, which the caller clears also on failure. */
bool sgc_netlist_expand(sgc_netlist *netlist, const sgc_deck *deck, const char *overrides, sgc_error *error);
void sgc_netlist_clear(sgc_netlist *netlist);

/* What an override would replace. */
typedef struct {
    char *name; /* in full */
    double value;
    char kind; /* of the element, or 0 for a parameter */
} sgc_named_value;

typedef struct {
    sgc_named_value *each; /* a parameter comes before an element of the same name */
    size_t count;
} sgc_named_values;

/* Those of a file, with `overrides` in effect. The caller clears them also on failure. */
bool sgc_netlist_values(const char *path, const char *overrides, sgc_named_values *values, sgc_error *error);
void sgc_named_values_clear(sgc_named_values *values);

/* The source of a name, or the likeliest for "". */
bool sgc_netlist_source(const sgc_netlist *netlist, const char *name, size_t *element, sgc_error *error);

/* Ranks a source by its signal, then by its place outside the subcircuits, and then by its order. */
void sgc_netlist_add_candidate(sgc_netlist *netlist, sgc_candidate source);

/* Adds a note if the runner-up could be the input as well. */
void sgc_netlist_note_doubt(const sgc_netlist *netlist, sgc_notes *notes);

/* The two nodes of "out", "V(out)" or "V(a,b)". */
bool sgc_netlist_voltage(const sgc_netlist *netlist, const char *text, int *nodes, sgc_error *error);

#endif
