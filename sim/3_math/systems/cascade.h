/* Second-order sections in series, as the block `sos` computes them, and what follows from their coefficients.
 * docs/verification.md derives it.
 *
 *   sgc_cascade_sums sums = sgc_cascade_sums_of(&cascade);         from the coefficients and the shift alone
 *   sgc_cascade_bound bound = sgc_cascade_bound_of(&cascade, &sums);  at no cost, for each width, fraction and rounding
 */
#ifndef SGC_SYSTEMS_CASCADE_H
#define SGC_SYSTEMS_CASCADE_H

#include "3_math/systems/iir.h"

enum { SGC_MOST_CASCADE_SECTIONS = 8 };

/* The feedback is added. */
typedef struct {
    int32_t b0, b1, b2, a1, a2;
} sgc_cascade_section;

typedef struct {
    sgc_cascade_section sections[SGC_MOST_CASCADE_SECTIONS];
    size_t count;
    int shift, width, fraction;
    sgc_rounding rounding;
} sgc_cascade;

/* From five coefficients for each section. The caller adds the other settings. */
sgc_cascade sgc_cascade_of(const int32_t *coefficients, size_t sections, int shift);

/* Exactly, from the integers. */
bool sgc_cascade_section_is_stable(const sgc_cascade *cascade, size_t section);
bool sgc_cascade_is_stable(const sgc_cascade *cascade);

/* How many values the fraction of a section's quotient can take. */
double sgc_cascade_fractions(const sgc_cascade *cascade, size_t section);

/* An impulse response: an upper bound on its absolute sum, and its sum. */
typedef struct {
    double absolute, dc;
} sgc_cascade_path;

/* The responses of each section's output, which is the last index. Without `stable` there are none. */
typedef struct {
    bool stable;
    sgc_cascade_path input[SGC_MOST_CASCADE_SECTIONS];
    sgc_cascade_path rounding[SGC_MOST_CASCADE_SECTIONS][SGC_MOST_CASCADE_SECTIONS]; /* to a section's rounding */
    sgc_cascade_path carried[SGC_MOST_CASCADE_SECTIONS][SGC_MOST_CASCADE_SECTIONS];  /* to that less its last value */
    double ticks; /* until they have died down to about a part in 10^9 */
    bool summed;  /* otherwise they last too long, and are bounded in closed form, less tightly */
} sgc_cascade_sums;

sgc_cascade_sums sgc_cascade_sums_of(const sgc_cascade *cascade);

/* The first terms of the response of a section's output to the input, and of the last one's to a section's rounding. */
void sgc_cascade_input_response(const sgc_cascade *cascade, size_t section, double *terms, size_t count);
void sgc_cascade_rounding_response(const sgc_cascade *cascade, size_t section, double *terms, size_t count);

/* Holds every partial sum of every section, for any input. */
sgc_interval sgc_cascade_widest_sum(const sgc_cascade *cascade);

/* Whether nothing is rounded, here or in the reference. Then they agree even if it is unstable, and saturates. */
bool sgc_cascade_is_exact(const sgc_cascade *cascade);

/* Of a stable cascade. A limit is the largest input, either way, that is sure to keep it; infinite if every input of
 * `width` bits does.
 */
typedef struct {
    double up, down; /* how far y can lie above and below the real-valued filter, until a section saturates */
    double error;    /* the larger of them, in LSB of y */
    double dc_gain, peak_gain;
    double section_limit;                         /* no section saturates, and so the error holds */
    size_t first_section;                         /* the one that ends that range, from 0 */
    double input_limit;                           /* nor does y */
    double shares[SGC_MOST_CASCADE_SECTIONS + 1]; /* of the error: each section's, and then the output's */
} sgc_cascade_bound;

sgc_cascade_bound sgc_cascade_bound_of(const sgc_cascade *cascade, const sgc_cascade_sums *sums);

/* What a quotient with this many fractions gains by its rounding. With `carry` it is that of a floor. */
sgc_interval sgc_rounding_interval(sgc_rounding rounding, double fractions);

#endif
