/* A tuning as it is worked out, and its stages in order. */
#ifndef SGC_TUNING_PROPOSAL_H
#define SGC_TUNING_PROPOSAL_H

#include "1_base/notes.h"
#include "1_base/number.h"
#include "7_analyses/tuning/registers.h"

#include <math.h>

typedef struct {
    sgc_tuning tuning; /* first, so that a pointer to it is one to the whole */
    const sgc_pid_registers *registers;
    sgc_notes notes;
} sgc_proposal;

static inline double sgc_span_width(sgc_tuning_span span)
{
    return span.to - span.from;
}

/* The plant's gain, in full scales for a full scale. */
static inline double sgc_scaled_gain(const sgc_tuning *tuning)
{
    return tuning->plant.gain * sgc_span_width(tuning->drive) / sgc_span_width(tuning->sensor);
}

/* The change of the plant's input for a count of the PID's output, and of its output for a count of the measurement. */
static inline double sgc_drive_step(const sgc_proposal *proposal)
{
    return sgc_span_width(proposal->tuning.drive) / proposal->registers->output_full;
}

static inline double sgc_sensor_step(const sgc_proposal *proposal)
{
    return sgc_span_width(proposal->tuning.sensor) / proposal->registers->input_full;
}

/* The period that suits the plant, within the PID's range. */
double sgc_usual_period_s(const sgc_proposal *proposal, double lambda_s);

/* Needs the period in effect. Fills in lambda, the controllers and the margins, and sets the PID. */
bool sgc_apply_rule(sgc_proposal *proposal, const sgc_tuning_options *options, sgc_error *error);

/* Of the sampled loop, with the gains that the PID stores. */
bool sgc_find_loop_margins(sgc_proposal *proposal, sgc_error *error);

/* Fills in the step. `setpoint` may be NULL. */
bool sgc_check_loop(sgc_proposal *proposal, const sgc_tuning_span *setpoint, sgc_error *error);

#endif
