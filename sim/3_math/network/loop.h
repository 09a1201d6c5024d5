/* How far the loops through one cell are from instability. */
#ifndef SGC_NETWORK_LOOP_H
#define SGC_NETWORK_LOOP_H

#include "3_math/network/transfer.h"

#include <sigchain/response.h>

typedef struct {
    double value;
    double hz; /* NAN if there is no such frequency */
} sgc_figure_at;

/* It must not move in memory. An unstable loop has no margins, and they are NAN. */
typedef struct {
    bool stable;
    /* The nearest factors on the gain above and below 1 at which it becomes unstable; infinite and 0 if there is none.
     */
    sgc_figure_at gain_up, gain_down;
    sgc_figure_at phase_deg, delay_s; /* the least; infinite if the gain is nowhere 1 */
    sgc_figure_at sensitivity_peak;

    sgc_transfer open; /* the loop as its slowest clock samples it */
    sgc_locus locus;   /* of that, up to half that clock's rate */
    /* Its crossings, whether it is stable or not. The deciding gain margins are the factors above. */
    sgc_margins gain_margins, phase_margins;
    bool more_gain_margins, more_phase_margins; /* than the lists hold */
} sgc_loop;

/* Whether a signal leads from a cell back to it, linearly or not. */
bool sgc_network_has_loop(const sgc_network *network, sgc_cell cell, bool *found, sgc_error *error);

/* For a cell that lies in a loop, and is analog or has one assignment. The caller clears it, whatever the result. */
sgc_outcome sgc_loop_analyse(sgc_loop *loop, const sgc_network *network, sgc_cell cell, sgc_error *error);
void sgc_loop_clear(sgc_loop *loop);

#endif
