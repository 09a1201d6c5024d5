/* Loops without a rounding have whole weights, so their poles lie on the unit circle or outside it. A running sum and a
 * CIC cancel those exactly, which no analysis in floating point could be sure of.
 */
#ifndef SGC_READER_CANCEL_H
#define SGC_READER_CANCEL_H

#include "graph.h"

/* Writes each sum in or after such a loop as its impulse response, where that is finite. A variable that is then left
 * holding an endless sum which nothing sees loses its holdings.
 */
void cancel_exact_loops(graph *of);

#endif
