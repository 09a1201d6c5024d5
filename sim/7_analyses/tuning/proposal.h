/* A tuning as it is worked out, and its stages in order. */
#ifndef SGC_TUNING_PROPOSAL_H
#define SGC_TUNING_PROPOSAL_H

#include "1_base/notes.h"
#include "1_base/number.h"
#include "7_analyses/tuning/host.h"

#include <math.h>

typedef struct {
    sgc_tuning tuning; /* first, so that a pointer to it is one to the whole */
    sgc_pid_registers registers;
    const sgc_pid_host *host; /* the device that was asked for, or NULL */
    int channel;
    bool around_host;    /* the loop that is analysed and run has that device, and not the bare PID */
    sgc_lag_plant ruled; /* the plant as the rule sees it: in full scales, and with the hold's dead time */
    bool outgrown;       /* the registers cannot hold the rule's controller, and the general PID could */
    double max_overshoot_pct, max_sensitivity; /* 0 for none */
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
    return sgc_span_width(proposal->tuning.drive) / proposal->registers.output_full;
}

static inline double sgc_sensor_step(const sgc_proposal *proposal)
{
    return sgc_span_width(proposal->tuning.sensor) / proposal->registers.input_full;
}

static inline bool sgc_has_targets(const sgc_proposal *proposal)
{
    return proposal->max_overshoot_pct > 0 || proposal->max_sensitivity > 0;
}

/* rule.c */

/* The period that suits the plant, within the PID's range. */
double sgc_usual_period_s(const sgc_proposal *proposal, double lambda_s);

/* Needs the period in effect. Decides on a derivative, and fills in `ruled`, lambda and the wanted controller. */
bool sgc_choose_controller(sgc_proposal *proposal, const sgc_tuning_options *options, sgc_error *error);

/* Fills in another lambda and its wanted controller. The integral time is at most `stretch` times the rule's, and no
 * longer than the lag that it would cancel.
 */
bool sgc_follow_rule(sgc_proposal *proposal, double lambda_s, double stretch, sgc_error *error);

/* Sets the PID as near to this as it comes, and fills in the achieved controller. */
bool sgc_set_controller(sgc_proposal *proposal, sgc_pid_form form, sgc_error *error);

/* Sets the wanted controller, or a weaker one that keeps the usual margins. `lambda_s` is the user's, or 0. */
bool sgc_keep_margins(sgc_proposal *proposal, double lambda_s, sgc_error *error);

/* For the loop around a device, whose filters the rule does not know. */
void sgc_note_host_margins(sgc_proposal *proposal);

/* For a controller that something else has settled on. */
void sgc_note_controller(sgc_proposal *proposal);

/* linear.c: from the loop's linear model, with the gains that the PID stores. Each needs the setpoints. */

/* In a device, a PID that acts on one side of its target is linear only once a run has brought it to rest there. */
static inline bool sgc_is_one_sided(const sgc_proposal *proposal)
{
    return proposal->around_host && sgc_pid_number(proposal->tuning.pid, "response", 0) != 0;
}

bool sgc_find_loop_margins(sgc_proposal *proposal, sgc_error *error);
bool sgc_find_linear_overshoot(sgc_proposal *proposal, size_t ticks, sgc_error *error);

/* check.c */

enum { SGC_MOST_CHECKED_TICKS = 1 << 21 };

/* `asked` may be NULL. */
bool sgc_choose_setpoints(sgc_proposal *proposal, const sgc_tuning_span *asked, sgc_error *error);

/* How long each setpoint is held at first. */
double sgc_check_ticks(const sgc_tuning *tuning);

/* Fills in the margins and the step, around the device if there is one. */
bool sgc_check_loop(sgc_proposal *proposal, sgc_error *error);
void sgc_note_check(sgc_proposal *proposal);

/* targets.c */

/* Leaves the PID set and checked: as the first that meets the targets, or else the nearest. `may_weigh` frees b. */
bool sgc_meet_targets(sgc_proposal *proposal, bool may_weigh, sgc_error *error);

#endif
