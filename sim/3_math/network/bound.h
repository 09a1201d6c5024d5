/* How far the roundings of a network can move a signal, and which inputs keep the network within its limits. */
#ifndef SGC_NETWORK_BOUND_H
#define SGC_NETWORK_BOUND_H

#include "3_math/network/sums.h"

/* Places are texts of the network, and last as long as it does. */
typedef struct {
    const char *place;
    double share;
} sgc_share;

/* What one signal can do under a stimulus and the roundings, at its worst phase. Without `stable` it has no figures. */
typedef struct {
    bool connected, stable;
    sgc_signed_sums gain; /* from the stimulus: the largest of each */
    double peak_gain;     /* the largest sum of both */
    double up, down;      /* how far the roundings can move it each way */
    double error;         /* the larger of these, which is reached with this sign at this phase */
    int sign;
    size_t phase;
    uint64_t periods;  /* that it takes */
    double work;       /* that its sums took */
    sgc_share *shares; /* of the error, for each place, the largest first */
    size_t share_count;
} sgc_signal_bound;

/* From power-on. `to` has one assignment. `from` may be SGC_NO_CELL. The caller frees the shares, whatever the result.
 */
sgc_outcome sgc_network_error_bound(const sgc_network *network, sgc_cell from, sgc_cell to, bool every_phase,
                                    sgc_signal_bound *bound, sgc_error *error);

/* The same without what is added once, and so from the operating point on. */
sgc_outcome sgc_network_steady_bound(const sgc_network *network, sgc_cell from, sgc_cell to, bool every_phase,
                                     sgc_signal_bound *bound, sgc_error *error);

/* What moves a limited signal. Without `known` it is unstable, has no resting value, or was not looked at. */
typedef struct {
    bool known;
    sgc_signed_sums gain; /* from the input */
    double up, down;      /* how far the roundings move it */
    double above, below;  /* what these leave between its resting value and each end of the limit */
} sgc_limit_load;

/* How far an input may move from its resting value, in any sequence. */
typedef struct {
    double down, up;   /* 0 or more, and perhaps infinite; NAN if even rest is not sure to keep the limits */
    const char *place; /* of the first limit to be reached, or NULL if the input's own room ends first */
    sgc_limit limit;
    sgc_limit_load *loads; /* NULL, or the caller's, to be filled in for each limit of the network */
} sgc_safe_range;

/* For the limits of all that `to` depends on. `safe` comes with the room that the input has, which may be infinite.
 * The range is symmetric, unless another is over 1 % wider.
 */
sgc_outcome sgc_network_safe_range(const sgc_network *network, sgc_cell from, sgc_cell to, bool every_phase,
                                   sgc_safe_range *safe, sgc_error *error);

/* The first limit on the way to `to` that the resting values do not keep; or NULL. If there is none, but a limited
 * signal has no resting value, it is undecided.
 */
sgc_outcome sgc_network_limit_at_rest(const sgc_network *network, sgc_cell to, const char **place, sgc_error *error);

#endif
