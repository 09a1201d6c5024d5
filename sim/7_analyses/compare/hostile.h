/* Inputs on which fixed-point code goes wrong. */
#ifndef SGC_COMPARE_HOSTILE_H
#define SGC_COMPARE_HOSTILE_H

#include "7_analyses/compare/pair.h"

/* In so many ticks a 16-bit counter wraps twice, and a 32-bit sum of full scales overflows. */
enum { SGC_LONGEST_HOSTILE_INPUT = 140000 };

/* Takes a sequence that starts at power-on: rows of the pair's width, in which the inputs are filled in. */
typedef bool (*sgc_sequence_taker)(void *context, const char *name, sgc_pair_rows rows, sgc_error *error);

/* Hands over each sequence, the simplest first. Both sides must step. */
bool sgc_hostile_inputs(const sgc_pair *pair, uint32_t seed, sgc_sequence_taker take, void *context, sgc_error *error);

/* The value nearest to this one that a port carries. A port without limits counts as one of 16 bits. */
double sgc_fit_port(const sgc_port *port, double value);

#endif
