/* Inputs that show a result, and what the firmware's code does on them. */
#ifndef SGC_PROVE_WITNESS_H
#define SGC_PROVE_WITNESS_H

#include <sigchain/prove.h>

typedef struct {
    sgc_witness witness;
    double error; /* from the reference, on its last tick */
    sgc_evidence evidence;
} sgc_worst_input;

/* Searches for the input that takes a filter or a PID with a bound farthest from its reference, without saturating it
 * unless the bound allows that. The caller frees the witness's inputs, whatever the result.
 */
bool sgc_find_worst_input(const sgc_model *model, double effort, sgc_worst_input *worst, sgc_error *error);

bool sgc_save_inputs(const sgc_witness *witness, const sgc_port *ports, size_t count, sgc_ratio rate, const char *path,
                     sgc_error *error);

#endif
