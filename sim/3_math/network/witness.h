/* Inputs that take a cell, or its error, as far as they can. They are predictions, which the real code must confirm. */
#ifndef SGC_NETWORK_WITNESS_H
#define SGC_NETWORK_WITNESS_H

#include "3_math/network/influence.h"

/* The values of a held input, which is 0 from power-on until the first of them. The caller frees `values`. */
typedef struct {
    uint64_t first_tick;
    double *values;
    size_t count;
} sgc_input_sequence;

typedef struct {
    const sgc_network *network;
    sgc_held_input input;
    sgc_cell to;
    const sgc_signal_bound *bound; /* of `to` from the input; it is stable. Its phase is the one aimed at */
    int sign;                      /* the way in which `to` is to go */
    uint64_t wait;                 /* the sequence starts no sooner than at this tick */
    double steps;                  /* the budget, in products */
} sgc_witness_request;

/* Follows the signs of the response from the input to the cell, which takes the cell itself furthest. */
sgc_outcome sgc_network_follow_signs(const sgc_witness_request *request, sgc_input_sequence *sequence,
                                     sgc_error *error);

/* At each tick, takes the value under which the next roundings add most to the cell's error. */
sgc_outcome sgc_network_steer_roundings(const sgc_witness_request *request, sgc_input_sequence *sequence,
                                        sgc_error *error);

#endif
