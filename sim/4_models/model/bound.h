/* How far a model can lie from its reference. docs/verification.md derives the bounds. */
#ifndef SGC_MODEL_BOUND_H
#define SGC_MODEL_BOUND_H

#include "3_math/systems/iir.h"

#include <sigchain/model.h>

typedef struct {
    const char *missing; /* NULL, or why there is no bound: "the filter is unstable" */
    double error;        /* in LSB of the output, from power-on */
    double input_limit;  /* it holds while no input is larger than this, which may be infinite */
} sgc_error_bound;

/* For the settings in effect, and a run of at most `ticks`. Its input limit is at least 1. */
sgc_error_bound sgc_model_error_bound(const sgc_model *model, uint64_t ticks);

/* The same with an input limit that may be 0. A filter's bound holds for larger inputs too, until one saturates it. */
sgc_error_bound sgc_unsaturated_error_bound(const sgc_model *model, uint64_t ticks);

/* Of a block whose method of proof is SGC_PROOF_IIR. */
sgc_iir sgc_model_iir(const sgc_model *model, sgc_variant variant);

/* What rounding adds to an IIR filter: a signal in low..high, in the state's last bit, that enters through these taps.
 */
typedef struct {
    double low, high, entry[SGC_MOST_IIR_TAPS];
} sgc_rounding_noise;

sgc_rounding_noise sgc_iir_noise(const sgc_iir *filter);

/* How far it can move the state up (sign 1) or down (-1), given the sums of the response to its entry. */
double sgc_noise_reach(const sgc_rounding_noise *noise, sgc_impulse_sums path, int sign);

/* No input up to this magnitude saturates a stable filter with this error bound. Infinite if none in its range does. */
double sgc_iir_safe_input(const sgc_iir *filter, double error);

#endif
