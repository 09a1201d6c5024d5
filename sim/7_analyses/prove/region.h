/* The states that a limit cycle can pass through while it does not saturate. docs/verification.md derives them.
 *
 * A box around the past levels would be mostly empty, as a narrow filter's levels move together. So each axis is a
 * level plus small multiples of the newer ones, such as a difference, and has an error bound of its own.
 */
#ifndef SGC_PROVE_REGION_H
#define SGC_PROVE_REGION_H

#include "7_analyses/prove/orbit.h"

typedef struct {
    int32_t weights[SGC_MOST_LEVELS]; /* of the levels, newest first. Axis k has 1 for level k, and 0 after it */
    sgc_impulse_sums path;            /* from the rounding to this sum */
} sgc_axis;

/* What the regions of all inputs share. */
typedef struct {
    const sgc_stepper *code;
    sgc_rounding_noise noise;
    sgc_axis axes[SGC_MOST_LEVELS];
} sgc_region_axes;

/* Fails if the filter has no error bound. */
bool sgc_region_axes_of(const sgc_stepper *code, sgc_region_axes *frame);

typedef struct {
    const sgc_region_axes *frame;
    int16_t x;
    int64_t low[SGC_MOST_LEVELS], size[SGC_MOST_LEVELS]; /* on each axis; 0 and 1 past the filter's order */
    int64_t remainders;
    double states; /* may be 0 */
    bool clipped;  /* the outputs' range has cut it, or touches it */
    int sign;      /* that every level in it has, or 0 */
} sgc_region;

sgc_region sgc_region_at(const sgc_region_axes *frame, int16_t x);

/* The states are numbered from 0, in regions of fewer than this. It also stands for a state outside. */
#define SGC_NO_STATE (UINT32_C(1) << 28)

/* Writes the levels and remainders of `count` states in a row to the lanes, ready to be placed, and their input. */
void sgc_region_fill(const sgc_region *region, uint32_t first, size_t count, sgc_lanes *lanes);

/* The number of the state that each of `before` has gone to in one step. */
void sgc_region_successors(const sgc_region *region, const sgc_lanes *before, const sgc_lanes *after, size_t count,
                           uint32_t *successors);

#endif
