/* What holds between two points of a device or a scenario, by its linear model. */
#ifndef SGC_PROVE_CHAIN_H
#define SGC_PROVE_CHAIN_H

#include "3_math/network/steady.h"
#include "3_math/network/witness.h"
#include "6_running/linear/linearise.h"
#include "7_analyses/response/wiring.h"

#include <sigchain/prove.h>

/* Of one that is not stable, only the points, the model and `bound.stable` are known. */
typedef struct {
    const sgc_scenario *scenario;
    sgc_named_point from, to;
    sgc_linear_model model;
    sgc_signal_bound bound;
    double dc_gain;
    sgc_resting_value output; /* where `to` rests */
    /* What drives `from` must stay, as a wire must, so the input is added to that, and `rest` is 0. Otherwise the input
     * takes the place of the source, and rests at that one's value.
     */
    bool added;
    double rest;
    sgc_safe_range safe; /* about `rest` */
} sgc_chain;

/* Without a name, a point is chosen as for a response. It is undecided where it is not linear, or rests beyond a limit.
 * The scenario must outlive it. The caller clears it, whatever the result.
 */
sgc_outcome sgc_chain_open(sgc_chain *chain, const sgc_scenario *scenario, const char *from, const char *to,
                           double effort, sgc_error *error);
void sgc_chain_clear(sgc_chain *chain);

/* Of a proof that sgc_prove_chain has made. */
const sgc_chain *sgc_chain_of(const sgc_chain_proof *proof);

/* For a stable chain: a search over the safe inputs, once it has settled, toward its worst error. Undecided if there is
 * no such input, or settling takes more ticks than the effort allows.
 */
sgc_outcome sgc_chain_request(const sgc_chain *chain, double effort, sgc_witness_request *request, sgc_error *error);

/* Where the fixed-point code lay furthest from its twin. */
typedef struct {
    double error, fixed, reference;
    uint64_t tick; /* of the input, from power-on: the last that had acted */
    double rest;   /* of the twin, just before the sequence */
} sgc_chain_departure;

/* Runs the real code beside its twin, with every other source at its mean. Only the sequence's own ticks count. */
sgc_outcome sgc_chain_replay(const sgc_chain *chain, const sgc_held_input *input, const sgc_input_sequence *sequence,
                             sgc_chain_departure *worst, sgc_error *error);

/* Whether an error is past the bound by more than the twin's own arithmetic explains. */
bool sgc_chain_is_exceeded(const sgc_chain *chain, const sgc_chain_departure *departure);

/* Tries a stable chain's bound and operating point on the fixed-point code, as a proof does. False if either is wrong.
 */
bool sgc_chain_confirm(const sgc_chain *chain, sgc_notes *notes, sgc_error *error);

#endif
