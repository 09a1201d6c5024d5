/* The search for a controller that meets a target of overshoot or sensitivity. It stays within the rule's family, and
 * tries the strongest integral first, since that is what removes a disturbance.
 */
#include "7_analyses/tuning/proposal.h"

#include <stdlib.h>

/* Lambda grows by a tenth to a hundredfold, and the integral time's stretch by the root of 2 to 64-fold. */
enum { LAMBDAS = 49, STRETCHES = 13, WEIGHTS = 5, MOST_RUNS = 24, DEVICE_RUN = 3 /* counts as so many */ };

typedef struct {
    double lambda_s, stretch, weight;
    double integral_gain;
    double excess; /* the worst figure as a share of its target; infinite for a loop that fails outright */
} trial;

typedef struct {
    sgc_proposal *proposal;
    int weights; /* how many of the setpoint are tried, from 1 down to 0 */
    int runs;
    double skip_above; /* the integral gain: a run that has failed would fail for its near neighbours too */
    trial nearest;
    sgc_error *error;
} search;

static int by_integral_gain(const void *left, const void *right)
{
    const trial *a = left, *b = right;
    if (a->integral_gain != b->integral_gain)
        return a->integral_gain < b->integral_gain ? 1 : -1;
    return (a->lambda_s > b->lambda_s) - (a->lambda_s < b->lambda_s);
}

/* A stretch that the plant's lag or the registers cut short ends those of its lambda. */
static bool list_trials(sgc_proposal *proposal, trial *trials, size_t *count, sgc_error *error)
{
    const sgc_tuning *tuning = &proposal->tuning;
    double shortest_s = tuning->lambda_s, longest_s = sgc_pid_reach_of(&proposal->registers, tuning->pid).integral.high;
    for (int i = 0; i < LAMBDAS; i++) {
        double before_s = 0;
        for (int k = 0; k < STRETCHES; k++) {
            trial next = {.lambda_s = shortest_s * pow(1.1, i), .stretch = pow(2, k / 2.0), .weight = 1};
            if (!sgc_follow_rule(proposal, next.lambda_s, next.stretch, error))
                return false;
            double integral_s = fmin(tuning->wanted.integral_time, longest_s);
            if (integral_s == before_s)
                break;
            before_s = integral_s;
            next.integral_gain = tuning->wanted.gain / integral_s;
            trials[(*count)++] = next;
        }
    }
    qsort(trials, *count, sizeof *trials, by_integral_gain);
    return true;
}

static bool set_trial(const search *self, const trial *which)
{
    sgc_proposal *proposal = self->proposal;
    return (self->weights == 1 || sgc_model_set(proposal->tuning.pid, "b", SGC_NUMBER(which->weight), self->error)) &&
           sgc_follow_rule(proposal, which->lambda_s, which->stretch, self->error) &&
           sgc_set_controller(proposal, proposal->tuning.wanted, self->error);
}

/* A peak cannot fall below 1, so it counts from there. */
static double excess_of_sensitivity(const sgc_proposal *proposal)
{
    if (!proposal->tuning.stable)
        return INFINITY;
    return proposal->max_sensitivity > 0 ? (proposal->tuning.sensitivity_peak - 1) / (proposal->max_sensitivity - 1)
                                         : 0;
}

static double excess_of_overshoot(const sgc_proposal *proposal, double overshoot_pct)
{
    return proposal->max_overshoot_pct > 0 ? overshoot_pct / proposal->max_overshoot_pct : 0;
}

/* Needs the margins. */
static bool judge_linear(const search *self, double ticks, trial *which)
{
    sgc_proposal *proposal = self->proposal;
    which->excess = excess_of_sensitivity(proposal);
    proposal->tuning.linear_overshoot_pct = NAN;
    if (proposal->max_overshoot_pct == 0 || isinf(which->excess))
        return true;
    if (!sgc_find_linear_overshoot(proposal, (size_t)ticks, self->error))
        return false;
    which->excess = fmax(which->excess, excess_of_overshoot(proposal, proposal->tuning.linear_overshoot_pct));
    return true;
}

/* By the linear model of the bare loop, and only as far as a peak is likely. A loop too slow to be run is left out. */
static bool screen(const search *self, trial *which)
{
    sgc_proposal *proposal = self->proposal;
    const sgc_tuning *tuning = &proposal->tuning;
    proposal->around_host = false;
    which->excess = INFINITY;
    if (!set_trial(self, which))
        return false;
    double ticks = sgc_check_ticks(tuning);
    if (ticks > SGC_MOST_CHECKED_TICKS)
        return true;
    double peak_s = 30 * (which->lambda_s + proposal->ruled.dead_time_s) + 5 * tuning->plant.a1;
    /* The setpoint's weight is outside the loop. */
    return (which->weight < 1 || sgc_find_loop_margins(proposal, self->error)) &&
           judge_linear(self, fmin(ticks, ceil(peak_s / tuning->period_s)), which);
}

/* By the whole loop, both linear and bit for bit. */
static bool confirm(const search *self, trial *which)
{
    sgc_proposal *proposal = self->proposal;
    const sgc_loop_step *step = &proposal->tuning.step;
    if (!set_trial(self, which) || !sgc_check_loop(proposal, self->error))
        return false;
    which->excess = INFINITY;
    proposal->tuning.linear_overshoot_pct = NAN;
    if (step->settled && !judge_linear(self, (double)step->count, which))
        return false;
    if (step->settled)
        which->excess = fmax(which->excess, excess_of_overshoot(proposal, step->metrics.overshoot_pct));
    proposal->tuning.targets_met = which->excess <= 1;
    return true;
}

static bool try_weights(search *self, trial which)
{
    for (int i = 0; i < self->weights; i++) {
        which.weight = 1 - (double)i / (WEIGHTS - 1);
        if (!screen(self, &which))
            return false;
        bool hopeless = isinf(which.excess) || which.excess == excess_of_sensitivity(self->proposal);
        if (which.excess <= 1) {
            self->runs += self->proposal->host ? DEVICE_RUN : 1;
            if (!confirm(self, &which))
                return false;
            self->skip_above = which.integral_gain / fmin(fmax(sqrt(which.excess), 1.15), 2);
        }
        /* A slower loop must be clearly nearer. */
        if (which.excess <= 1 || which.excess < 0.98 * self->nearest.excess)
            self->nearest = which;
        if (which.excess <= 1 || hopeless)
            break;
    }
    return true;
}

static void note_miss(sgc_proposal *proposal)
{
    const sgc_tuning *tuning = &proposal->tuning;
    /* The general PID's weight on the setpoint helps against overshoot alone. */
    proposal->outgrown = proposal->outgrown || excess_of_sensitivity(proposal) <= 1;
    if (!tuning->step.settled) {
        sgc_note(&proposal->notes, "No tuning was found for %s that meets the target and settles.",
                 proposal->registers.model);
        return;
    }
    sgc_note(&proposal->notes,
             "No tuning was found for %s that meets the target. Within reach are an overshoot of %s %% with a "
             "sensitivity peak of %s, by these settings.",
             proposal->registers.model,
             SGC_ROUGHLY(fmax(tuning->step.metrics.overshoot_pct, tuning->linear_overshoot_pct)),
             sgc_format_number(tuning->sensitivity_peak, 5).text);
}

bool sgc_meet_targets(sgc_proposal *proposal, bool may_weigh, sgc_error *error)
{
    const sgc_tuning *tuning = &proposal->tuning;
    search self = {.proposal = proposal,
                   .weights = may_weigh && proposal->max_overshoot_pct > 0 ? WEIGHTS : 1,
                   .skip_above = INFINITY,
                   .nearest = {.lambda_s = tuning->lambda_s, .stretch = 1, .weight = 1, .excess = INFINITY},
                   .error = error};
    size_t count = 0;
    trial *trials = sgc_allocate((size_t)LAMBDAS * STRETCHES, sizeof *trials, error);
    bool searched = trials && list_trials(proposal, trials, &count, error);
    proposal->tuning.targets_met = false;
    for (size_t i = 0; searched && i < count && !tuning->targets_met && self.runs < MOST_RUNS; i++)
        if (trials[i].integral_gain <= self.skip_above)
            searched = try_weights(&self, trials[i]);
    free(trials);
    if (!searched || (!tuning->targets_met && !confirm(&self, &self.nearest)))
        return false;
    sgc_note_controller(proposal);
    if (!tuning->targets_met)
        note_miss(proposal);
    return true;
}
