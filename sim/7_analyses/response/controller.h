/* The controller of a closed loop, and what it saw and did during a step. */
#ifndef SGC_RESPONSE_CONTROLLER_H
#define SGC_RESPONSE_CONTROLLER_H

#include "5_scenarios/graph/scenario.h"

#include <sigchain/response.h>

typedef enum {
    SGC_ACTUATOR,
    SGC_SETPOINT,
    SGC_MEASUREMENT,
    SGC_LOWER_LIMIT,
    SGC_UPPER_LIMIT,
    SGC_ENABLED,
    SGC_CONTROLLER_SIGNALS
} sgc_controller_signal;

typedef struct {
    char name[160]; /* "" if the controller has no such point */
    char unit[32];
    double *values; /* at the samples of the step, and not as changes; NULL if they were not recorded */
} sgc_watched;

typedef struct {
    bool in_loop; /* a controller was found */
    sgc_watched signals[SGC_CONTROLLER_SIGNALS];
    double low, high; /* the actuator's limits, where they are no points; infinite if unknown */
} sgc_controller;

/* Looks among the loops that the member `from` drives and the member `to` reads: for a PID block, else a device, else a
 * user's firmware.
 */
bool sgc_find_controller(const sgc_scenario *scenario, size_t from, size_t to, sgc_controller *found, sgc_error *error);

/* That of a step. It is all zero where there is no loop. */
const sgc_controller *sgc_step_controller(const sgc_step *step);
sgc_controller *sgc_step_own_controller(sgc_step *step);

#endif
