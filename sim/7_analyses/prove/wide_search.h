/* Inputs that are hard on the blocks with a `width`, whose ports are too wide for every value to be tried. */
#ifndef SGC_PROVE_WIDE_SEARCH_H
#define SGC_PROVE_WIDE_SEARCH_H

#include "3_math/systems/cascade.h"

#include <sigchain/prove.h>
#include <sigchain/sos.h>

/* A whole number in -limit..limit. The seed may start anywhere. */
int32_t sgc_draw_input(uint64_t *seed, double limit);

/* The firmware of a cascade. It must not be moved, since its configuration points into it. */
typedef struct {
    int32_t coefficients[SGC_MOST_CASCADE_SECTIONS * SGC_SOS_SECTION_LENGTH];
    sgc_sos_config config;
} sgc_cascade_code;

typedef struct {
    sgc_sos_state of[SGC_SOS_STATES(SGC_MOST_CASCADE_SECTIONS)];
} sgc_cascade_state;

void sgc_cascade_code_open(sgc_cascade_code *code, const sgc_cascade *cascade);

/* An input that does not saturate a stable cascade, and steers its roundings toward the largest error on the last tick,
 * in about `budget` steps. The caller frees its inputs.
 */
bool sgc_steer_cascade(const sgc_cascade *cascade, double budget, sgc_witness *witness, sgc_error *error);

/* Whether the full-scale input that follows the signs of a section's response does saturate one. */
bool sgc_saturate_section(const sgc_cascade *cascade, size_t section, size_t ticks, bool *saturates, sgc_error *error);

#endif
