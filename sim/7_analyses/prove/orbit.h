/* Where the firmware's code goes under a constant input, and the limit cycles met on the way. */
#ifndef SGC_PROVE_ORBIT_H
#define SGC_PROVE_ORBIT_H

#include "4_models/lanes/lanes.h"
#include "4_models/model/descriptor.h"

#include <sigchain/prove.h>

/* The words of a lane that come before the remainder. */
enum { SGC_MOST_LEVELS = SGC_LANE_REMAINDER };

/* A stable filter that has lanes. Its levels are the values that it feeds back: outputs, or a state with a fraction. */
typedef struct {
    const sgc_lane_kernel *kernel;
    const void *config;
    sgc_lanes_run *run; /* the widest */
    sgc_iir filter;
    size_t order; /* how many past levels matter; at least 1 */
    bool carries; /* a remainder matters too */
} sgc_stepper;

/* It points into the model. */
sgc_stepper sgc_stepper_of(const sgc_model *model);

static inline int16_t sgc_stepper_step(const sgc_stepper *code, sgc_lane *state, int16_t x)
{
    return code->kernel->step(code->config, state, x);
}

/* How far y lies from where the real-valued filter rests, which saturates too. */
double sgc_distance_at_rest(const sgc_stepper *code, int16_t x, int16_t y);

/* A state that comes back after `period` ticks. It is a limit cycle unless `low` equals `high`. */
typedef struct {
    sgc_lane state;
    uint64_t period;
    int16_t x, low, high;
    bool from_power_on; /* x alone is known to lead to it */
} sgc_orbit;

/* From a state that is known to come back. */
sgc_orbit sgc_orbit_through(const sgc_stepper *code, sgc_lane state, int16_t x);

/* From any state. Takes the steps from `budget`, and fails when that runs out. */
bool sgc_orbit_after(const sgc_stepper *code, sgc_lane state, int16_t x, int64_t *budget, sgc_orbit *orbit);

/* The ticks from a state until it is on its orbit, which has this period. */
uint64_t sgc_orbit_onset(const sgc_stepper *code, sgc_lane state, int16_t x, uint64_t period);

/* Of the same period and amplitude. */
bool sgc_orbits_are_alike(const sgc_orbit *a, const sgc_orbit *b);

/* One limit cycle of each kind, the largest first and then the shortest. */
typedef struct {
    sgc_orbit cycles[SGC_MOST_CYCLES];
    size_t count;
    bool more; /* some had no room */
} sgc_cycle_list;

/* Passes over an orbit that is no limit cycle. */
void sgc_cycle_list_add(sgc_cycle_list *list, const sgc_orbit *orbit);

#endif
