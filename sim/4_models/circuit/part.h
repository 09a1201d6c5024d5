/* What an element's statement says after its nodes. */
#ifndef SGC_CIRCUIT_PART_H
#define SGC_CIRCUIT_PART_H

#include "4_models/circuit/scope.h"

/* What a source says of itself besides its level. A later one is the likelier input. */
typedef enum { SGC_SOURCE_CONSTANT, SGC_SOURCE_WAVEFORM, SGC_SOURCE_AC } sgc_source_signal;

typedef struct {
    double value;                  /* of a source, its DC value */
    double initial;                /* IC=, or NAN */
    double rser, lser, rpar, cpar; /* 0 for none */
    double copies;                 /* m=: so many in parallel */
    sgc_source_signal signal;
} sgc_netlist_part;

/* For all but K and X. */
size_t sgc_part_node_count(const sgc_card *card);
bool sgc_part_parse(sgc_netlist_part *part, const sgc_card *card, const sgc_scope *scope, sgc_error *error);

#endif
