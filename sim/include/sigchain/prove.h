/* What holds for every input of a filter or a PID, at one setting and from power-on; and between two points of a device
 * or a scenario. docs/verification.md derives it.
 *
 * A figure that does not exist is NaN. Errors are in LSB of the output.
 */
#ifndef SIGCHAIN_PROVE_H
#define SIGCHAIN_PROVE_H

#include <sigchain/scenario.h>

SGC_BEGIN_DECLS

/* What a result rests on. */
typedef enum {
    SGC_UNDECIDED,  /* nothing: the budget ran out */
    SGC_SEARCHED,   /* it happened in the firmware's code, and worse may exist */
    SGC_EXHAUSTIVE, /* every case was tried */
    SGC_PROVEN      /* it follows from the settings */
} sgc_evidence;

/* An input from power-on, with a row for each tick and a value for each port. There is none if `ticks` is 0. */
typedef struct {
    double *inputs;
    size_t ticks;
} sgc_witness;

/* All of it is proven. */
typedef struct {
    bool stable;               /* every pole lies inside the unit circle */
    bool opposite_sign_stable; /* there is feedback, and the same holds with its coefficients negated */
    double dc_gain;
    double peak_gain;                      /* an upper bound on the absolute sum of the impulse response */
    double safe_input_min, safe_input_max; /* no sequence between these saturates the output */
    int accumulator_bits;                  /* with the sign; enough for every input */
} sgc_filter_proof;

/* An oscillation that never dies down under a constant input. */
typedef struct {
    double input, min, max; /* the constant, and the output's extremes */
    double amplitude;       /* half their distance */
    size_t period;          /* ticks until the state repeats */
    size_t onset;           /* the witness's ticks before the cycle; two periods follow */
    sgc_witness witness;    /* has no ticks if no input was found that leads there */
} sgc_limit_cycle;

enum { SGC_MOST_CYCLES = 8 };

/* Under any constant input, from any state. An unstable filter leaves both results undecided. */
typedef struct {
    double dead_band; /* the farthest that a resting output lies from the real-valued one */
    sgc_evidence dead_band_evidence;
    double dead_band_input, dead_band_output; /* where */
    double dead_band_reached;                 /* searched: the farthest that a constant input left it from power-on */

    /* One of each period and amplitude, the largest first. A count of 0 means none, unless that is undecided. */
    sgc_limit_cycle cycles[SGC_MOST_CYCLES];
    size_t cycle_count;
    bool more_cycles;            /* were found than fit */
    sgc_evidence cycle_evidence; /* searched, if states were left out or a cycle saturates */
    bool covers_saturation;      /* otherwise cycles that saturate were only searched for */
    double effort_needed;        /* to exhaust the states: 0 if that was done, infinite if no effort can */
} sgc_resting_proof;

typedef struct {
    const char *name;     /* "kp", "ki", "kd" */
    double stored, ideal; /* in LSB of the output for one of the input, each tick */
} sgc_stored_gain;

typedef struct {
    const char *name; /* "proportional", "derivative", "integral", "total" */
    double bound;     /* on its magnitude */
    int bits;         /* with the sign and 30 fraction bits, or the 24 of `pid` */
} sgc_sum_bound;

/* The output stays at one limit for ever, although a constant error drives the integral toward the other. */
typedef struct {
    bool possible;
    sgc_evidence evidence;
    double error, output; /* w - x, and where the output stays */
    sgc_witness witness;  /* its last row repeats for ever without a change of state */
} sgc_lock_up;

typedef struct {
    sgc_stored_gain gains[3];
    sgc_sum_bound sums[4]; /* proven */
    sgc_lock_up lock_up;
} sgc_pid_proof;

typedef struct {
    bool is_pid; /* which of the next two is filled in */
    sgc_filter_proof filter;
    sgc_pid_proof pid;
    sgc_resting_proof resting; /* of a filter */

    /* The distance from the real-valued formula with the same coefficients. */
    double error_bound;   /* proven */
    bool for_every_input; /* otherwise, until an input saturates the output */
    double error_reached; /* by the firmware's code, on the witness's last tick */
    sgc_evidence error_reached_evidence;
    sgc_witness error_witness;

    char advice[512]; /* a likely mistake in the settings, or "" */
} sgc_proof;

typedef struct {
    double effort; /* scales the budget of each search; 0 means 1 */
    sgc_reserved reserved;
} sgc_prove_options;

/* Fails for a model that is neither one of the catalogue's filters nor a PID. An unstable filter is a result.
 * The model is left as it is, and the same settings always give the same proof. `options` may be NULL.
 */
sgc_proof *sgc_prove(const sgc_model *model, const sgc_prove_options *options, sgc_error *error);
void sgc_proof_free(sgc_proof *proof);

/* Whether there is an error bound, and it is at most `max_error`, to a millionth of an LSB. */
bool sgc_proof_is_within(const sgc_proof *proof, double max_error);

/* "undecided", "searched", "exhaustive" or "proven". */
const char *sgc_evidence_name(sgc_evidence evidence);

/* Writes a witness of this model as a trace of its inputs, which `sigchain run --input` replays. */
bool sgc_witness_save(const sgc_witness *witness, const sgc_model *model, const char *path, sgc_error *error);

typedef struct {
    const char *at; /* a model's name, an input that rounds what it is given, or FILE:LINE */
    double share;   /* of the error bound */
} sgc_rounding_share;

/* Errors are in the unit of `to`. They hold while no limit is reached. Without `stable` there are no figures. */
typedef struct {
    sgc_port from, to;
    bool stable;
    double dc_gain, peak_gain;

    /* No sequence between these reaches a limit, while the other inputs rest. They may be infinite, and are NaN if even
     * rest is not sure to keep the limits.
     */
    double safe_input_min, safe_input_max;
    bool input_is_added;     /* these and the witness are added to what drives `from`, such as a wire */
    const char *first_limit; /* the place whose limit ends that range, or NULL */

    double error_bound;                  /* proven: the distance from the floating-point twin */
    const sgc_rounding_share *roundings; /* the largest first */
    size_t rounding_count;
    double error_reached;      /* searched: by the fixed-point code, during the witness's last tick */
    sgc_witness error_witness; /* of `from` alone */
    sgc_ratio witness_rate;

    const char *const *notes; /* what was left out or taken at its mean, in whole sentences */
    size_t note_count;
} sgc_chain_proof;

/* From an input or a writable object to any point, with every loop closed; NULL chooses as a response does. An unstable
 * chain is a result. It fails with the reason for one that is not linear or cannot be decided. `options` may be NULL.
 */
sgc_chain_proof *sgc_prove_chain(const sgc_scenario *scenario, const char *from, const char *to,
                                 const sgc_prove_options *options, sgc_error *error);
void sgc_chain_proof_free(sgc_chain_proof *proof);

SGC_END_DECLS

#endif
