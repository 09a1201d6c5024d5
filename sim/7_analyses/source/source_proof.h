/* What holds for every input of a user's own source, from power-on. docs/own-proof.md has the method.
 *
 * A figure that was not established is NaN. Places and names are texts of the proof's flow.
 */
#ifndef SGC_SOURCE_SOURCE_PROOF_H
#define SGC_SOURCE_SOURCE_PROOF_H

#include "4_models/model/descriptor.h"
#include "4_models/programs/flow_sums.h"

#include <sigchain/prove.h>
#include <sigchain/target.h>

typedef enum { SGC_ANSWER_UNKNOWN, SGC_ANSWER_NO, SGC_ANSWER_YES } sgc_answer;

/* y = kp x + ki (the sum of x up to this tick) + kd (x less the x before), or NaN for another form. */
typedef struct {
    double kp, ki, kd;
} sgc_pid_gains;

/* From one input to one output, with idle clamps, as scipy.signal takes it. A list is NULL if it was not found, or does
 * not give the impulse response back.
 */
typedef struct {
    size_t decimation; /* 1; or n, if every nth output is that of this filter and is held; 0 if it varies otherwise */
    double complex *poles, *zeros;
    size_t pole_count, zero_count;
    double gain;
    double (*sos)[6];
    size_t section_count;
    double *b, *a;
    size_t b_count, a_count;
} sgc_coefficients;

typedef struct {
    const sgc_flow_variable *variable;
    bool wraps_by_design;
    sgc_flow_interval range; /* that it would take if nothing overflowed */
    double bits_needed;      /* NaN for a float too */
} sgc_variable_need;

/* A limit, or a clamp, and what happens beyond it: "overflows", "wraps", "saturates" and so on. */
typedef struct {
    const char *place, *beyond;
} sgc_named_limit;

typedef struct {
    sgc_flow flow;
    size_t from, to; /* the ports of the response */

    sgc_answer stable;
    bool integrates; /* a pole is on the unit circle, as far as can be told */
    double dc_gain, peak_gain;
    sgc_coefficients coefficients;
    sgc_pid_gains gains[SGC_MOST_PORTS]; /* from each input, of a controller */

    /* No sequence within these reaches a limit or a clamp. */
    sgc_flow_interval safe_inputs[SGC_MOST_PORTS];
    sgc_named_limit first_limit;
    const char *branch; /* the place of one that the declared inputs may take; all else holds only until they do */

    sgc_answer overflow;
    sgc_named_limit overflow_at; /* if that is unknown, the first limit that was not ruled out, or none */
    sgc_witness overflow_witness;
    size_t overflow_tick;
    sgc_variable_need *variables; /* one for each of the flow's */

    size_t error_output;
    double error_bound, error_reached;
    bool for_every_input;
    sgc_rounding_share *roundings; /* the largest first */
    size_t rounding_count;
    sgc_witness error_witness;
    size_t checked_ticks; /* on which the compiled code has kept to the reference */

    sgc_resting_proof resting; /* within the safe inputs */
    double dead_band_bound;
    sgc_notes notes;
} sgc_source_proof;

typedef struct {
    sgc_target_options target;
    const char *from, *to; /* NULL: the first. Without `to`, the error is that of the worst output */
    sgc_prove_options search;
} sgc_source_options;

/* Of a program. It fails with the line for code that is not linear. The caller clears the proof, whatever the result.
 */
bool sgc_prove_source(const sgc_model *model, const sgc_source_options *options, sgc_source_proof *proof,
                      sgc_error *error);
void sgc_source_proof_clear(sgc_source_proof *proof);

#endif
